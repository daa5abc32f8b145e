// decode --into: every archive of the run, as files in a folder.
import { pipeline } from 'node:stream/promises';
import { OptionError, RecoveryError } from '../../core/errors.js';
import { describeOutcome, overallFindings } from '../../report/outcomes.js';
import { recoverArchives } from '../../stages/decode.js';
import { tubeStage } from '../../stages/tube.js';
import type { ArchiveOutcome } from '../../tube/outcome.js';
import { Target } from '../../tube/target.js';
import { onInterrupt } from '../support/interrupt.js';
import { describeGaps } from '../support/pack-text.js';
import { Reporter } from '../support/reporter.js';
import type { Flags } from './flags.js';
import { withRun } from './run.js';

export async function decodeInto(folder: string, paths: string[], flags: Flags): Promise<void> {
  if (flags.output !== undefined) throw new OptionError('give either -o or --into');
  const reporter = new Reporter(flags);
  const outcomes: ArchiveOutcome[] = [];
  // Made first, since the report may go into it too.
  const target = new Target(folder, { reserved: flags.report, onWarning: reporter.warn });
  const forget = onInterrupt(() => target.close());
  try {
    const { findings } = await withRun(paths, flags, reporter, async ({ options, notes, through }) => {
      notes.archives = outcomes;
      await pipeline(through(recoverArchives(options)), tubeStage(target, options), async (done) => {
        for await (const outcome of done) outcomes.push(outcome as ArchiveOutcome);
      });
      notes.findings = overallFindings(outcomes);
    }).finally(() => outcomes.forEach((outcome) => tell(outcome, folder, reporter)));
    if (findings!.verdict !== 'recovered') throw new RecoveryError(findings!.reason!);
  } finally {
    target.close();
    forget();
  }
}

function tell(outcome: ArchiveOutcome, folder: string, reporter: Reporter): void {
  const { verdict, pack, reports } = outcome;
  (verdict === 'recovered' ? reporter.note : reporter.print)(describeOutcome(outcome, folder));
  if (verdict !== 'partial' || reports[0].archive!.pool) return;
  for (const line of describeGaps(reports[0].missing, pack)) reporter.print(`  ${line}`);
}
