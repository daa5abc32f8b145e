import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { SequenceBatch } from '../../core/sequences.js';
import type { DecodeOptions } from '../../decode/options.js';
import { sizeOfInputs } from '../../io/files.js';
import { listInputs } from '../../io/input.js';
import { readRun } from '../../io/read-run.js';
import { SpillFile } from '../../io/spill.js';
import type { RunNotes } from '../support/report-file.js';
import type { Reporter } from '../support/reporter.js';
import type { Flags } from './flags.js';
import { WaitingDisplay } from './waiting.js';

/** What a decoding needs of the command line. */
export interface Run {
  /** The files that must not be written over. */
  inputs: string[];
  options: DecodeOptions;
  /** What the report will hold. */
  notes: RunNotes;
  /** Starts the reads flowing into a stage, and returns it. A failure to read destroys it. */
  through(stage: Transform): Transform;
}

/** Does `work` with the reads, the progress and the report that the flags ask for. Reading stops when it ends. */
export async function withRun(
  paths: string[],
  flags: Flags,
  reporter: Reporter,
  work: (run: Run) => Promise<void>,
): Promise<RunNotes> {
  // An input that cannot be listed fails the work, not the call, so that the report tells of it.
  const listing = listInputs(paths, flags.follow ? {} : { wants: 'reads', onNote: reporter.note });
  const notes: RunNotes = { inputs: await listing.catch(() => paths), output: flags.output, warnings: [] };

  async function run(refreshReport?: () => Promise<void>): Promise<void> {
    // A folder that is followed may still be empty.
    if (!flags.follow) await listing;
    checkTempDir(flags.tempDir);
    const options = optionsOf(flags, notes, reporter);
    const display = flags.follow ? new WaitingDisplay(reporter, notes, refreshReport) : undefined;
    const ending = new AbortController();
    const reading = { onWarning: options.onWarning, signal: ending.signal };
    const inputs = notes.inputs;
    let stage: Transform | undefined;

    async function* reads(): AsyncGenerator<SequenceBatch> {
      if (!display) {
        reporter.phase('Reading', await sizeOfInputs(inputs));
        return yield* readRun(inputs, { ...reading, onBytes: reporter.advance });
      }
      const { followRun } = await import('../../io/follow/follow-run.js');
      const idle = flags.idle === undefined ? undefined : 60_000 * flags.idle;
      yield* display.watch(followRun(paths, { ...reading, idle, onNote: reporter.note }));
    }
    const through = (first: Transform): Transform => {
      // Whoever reads from the stage gets the error.
      pipeline(reads(), (stage = first)).catch(() => {});
      return first;
    };
    try {
      await work({ inputs, options: { ...options, onStatus: display?.show }, notes, through });
    } finally {
      ending.abort();
      stage?.destroy();
      await display?.close();
    }
  }

  try {
    if (flags.report === undefined) await run();
    else await (await import('../support/report-file.js')).withReport(flags.report, notes, run);
  } finally {
    reporter.stop();
  }
  return notes;
}

/** Otherwise a wrong folder would show only once memory is full, perhaps hours on. */
function checkTempDir(folder: string | undefined): void {
  if (folder === undefined) return;
  const trial = new SpillFile(folder);
  trial.append(new Uint8Array(1));
  trial.close();
}

function optionsOf(flags: Flags, notes: RunNotes, reporter: Reporter): DecodeOptions {
  let shown = 0;
  return {
    ...flags,
    thorough: flags.report !== undefined,
    onReport: (findings) => (notes.findings = findings),
    onTrace: flags.verbose ? reporter.print : undefined,
    onWarning(message) {
      notes.warnings.push(message);
      reporter.warn(message);
    },
    onProgress(phase, reads, total) {
      if (reads === 0) reporter.phase(phase, total, 'reads');
      else reporter.advance(reads - shown);
      shown = reads;
    },
  };
}
