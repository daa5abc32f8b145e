import type { Transform } from 'node:stream';
import { checkOptions, isRecord, wrongInput } from '../core/checks.js';
import type { ArchiveOutcome } from '../tube/outcome.js';
import { Target } from '../tube/target.js';
import { type TubeOptions, type TubePart, TubeWriter } from '../tube/tube-writer.js';
import { stage, type StageOptions } from './stage.js';

/** What `recoverArchives` gives → files in `folder`, and what became of each archive. Nothing is written over. */
export function writeArchives(folder: string, options: TubeOptions & StageOptions = {}): Transform {
  checkOptions('writeArchives', options);
  return tubeStage(new Target(folder, { onWarning: options.onWarning }), options);
}

export function tubeStage(target: Target, options: TubeOptions & StageOptions): Transform {
  const writer = new TubeWriter(target, options);
  return stage<unknown, ArchiveOutcome>(
    {
      push(part) {
        if (isRecord(part) && ['report', 'isVerified', 'sha256'].some((key) => key in part)) {
          return writer.push(part as TubePart);
        }
        throw wrongInput('writeArchives', 'what recoverArchives gives', part);
      },
      end: () => writer.end(),
      close() {
        writer.close();
        target.close();
      },
    },
    { signal: options.signal },
  );
}
