import type { Transform } from 'node:stream';
import type { ArchivePart, ArchivePlan } from '../archive/writer.js';
import { checkOptions, wrongInput } from '../core/checks.js';
import { checkedName } from '../pack/entry.js';
import type { SourceOptions } from '../pack/sources.js';
import { type EncodeOptions, planEncoding } from '../plan/options.js';
import { generatorStep } from './generator-step.js';
import { stage, type StageOptions, type Step } from './stage.js';

/** Paths of files and folders → the segments of one archive that packs them all, and last its manifest. */
export function packFiles(
  options: EncodeOptions & Pick<SourceOptions, 'onWarning'> & StageOptions = {},
): Transform {
  checkOptions('packFiles', options);
  checkedName(options.name);
  const { archive } = planEncoding(options);
  const paths: string[] = [];
  // A stage notices its end only at its next output, and what shrinks well gives none for a long time.
  const closed = new AbortController();
  return stage<unknown, ArchivePart>(
    {
      push(path) {
        if (typeof path !== 'string') throw wrongInput('packFiles', 'paths, as strings', path);
        paths.push(path);
        return [];
      },
      async *end() {
        const { listSources } = await import('../pack/sources.js');
        const { packedArchive } = await import('../pack/writer.js');
        yield* packedArchive(await listSources(paths, { ...options, signal: closed.signal }), archive);
      },
      close: () => closed.abort(),
    },
    { signal: options.signal },
  );
}

/** The work of `cutSegments` when it packs: its bytes are one file. */
export function packingStep(name: string | undefined, archive: ArchivePlan): Step<Uint8Array, ArchivePart> {
  const path = checkedName(name);
  return generatorStep(async function* (chunks) {
    const { packedArchive } = await import('../pack/writer.js');
    yield* packedArchive([{ path, kind: 'file', chunks: () => chunks }], archive);
  });
}
