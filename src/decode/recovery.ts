// Drives a decoding as reads arrive, and gives out what it came to.
import type { Manifest } from '../archive/manifest.js';
import { InputError, RecoveryError } from '../core/errors.js';
import type { SequenceBatch } from '../core/sequences.js';
import { Decoding } from './decoding.js';
import type { Candidate } from './ledger/candidates.js';
import type { DecodeOptions } from './options.js';
import { moreCoverageOf } from './outcome/diagnosis.js';
import { reportOn, withMeasures } from './outcome/findings.js';
import { warningsBeside, warningsOfSilence, whyAmbiguous } from './outcome/others.js';
import type { DecodeReport, DecodeStatus } from './report.js';
import type { Stage } from './workspace.js';
import { FOLLOWING_GROWTH, FOREIGN_RUNS, SMALL_SAMPLE } from './tuning.js';

/** A stretch of the file. */
export interface RecoveredSegment {
  content: Uint8Array;
  /** False if the content is zeros in place of a segment that was lost. */
  isVerified: boolean;
  /** The archive's format version. */
  version: number;
}

/** The segments of a file in order, and last the hash that they must add up to. */
export type FilePart = RecoveredSegment | { sha256: string };

/** Each archive of a run in turn: its report, and then its parts unless it failed. */
export type RunPart = { report: DecodeReport } | FilePart;

export class Recovery {
  private readonly decoding: Decoding;
  /** The reads at the last round; those at which the next is due; and the time before which they must double. */
  private last = { worked: 0, due: 0, restsUntil: 0 };
  private isComplete = false;

  constructor(
    private readonly options: DecodeOptions,
    private readonly wantsAll: boolean,
  ) {
    this.decoding = new Decoding(options, wantsAll);
  }

  /** Takes reads, or none if their source has paused. When following, it tells whether there is no need for more. */
  async take(batch?: SequenceBatch): Promise<boolean> {
    const { decoding, options } = this;
    if (batch) await decoding.add(batch);
    const { reads } = decoding.record;
    if (batch ? this.isDue() : reads > this.last.worked) {
      const started = performance.now();
      const { moreReads = reads, isVerified } = await this.work(options.follow ? 'following' : 'early');
      const [least, most] = FOLLOWING_GROWTH;
      this.isComplete = options.follow === true && isVerified;
      this.last = {
        worked: reads,
        due: reads + Math.min(most * reads, Math.max(least * reads, moreReads / 2)),
        restsUntil: 2 * performance.now() - started,
      };
    }
    return this.isComplete && reads === this.last.worked && !(this.wantsAll && batch?.hasCompany);
  }

  /** Reads that come faster than rounds can follow are taken in first, so that rounds fill half the time at most. */
  private isDue(): boolean {
    const { decoding, last, options } = this;
    const { reads } = decoding.record;
    if (reads >= Math.max(2 * last.worked, SMALL_SAMPLE)) return true;
    if (!options.follow) return decoding.isBehind;
    return reads >= Math.max(last.due, SMALL_SAMPLE) && performance.now() >= last.restsUntil;
  }

  /** Spends every effort that is needed, as no more reads will come. */
  async end(): Promise<void> {
    await this.work('last');
  }

  /** The archive that the run is of. */
  async *file(): AsyncGenerator<FilePart> {
    const { decoding, options } = this;
    const choice = decoding.archives.choice(true);
    const candidate = choice.kind === 'ambiguous' ? undefined : choice.archive;
    let report = await this.reportOn(candidate);
    if (choice.kind === 'ambiguous') {
      report = {
        ...report,
        cause: 'several-archives',
        reason: whyAmbiguous(choice.archives),
        moreCoverage: undefined,
      };
    }
    for (const warning of candidate ? this.warningsOn(candidate) : []) options.onWarning?.(warning);
    options.onReport?.(report);
    if (report.verdict === 'failed') throw errorOf(report);
    yield* partsOf(candidate!);
  }

  /** Every archive that is plainly there. The pools of one file come together, in order. */
  async *everyArchive(): AsyncGenerator<RunPart> {
    const poolOf = ({ archive, isNewer }: Candidate): Manifest['pool'] =>
      isNewer ? undefined : archive?.found.manifest.pool;
    const files = new Map<string | Candidate, Map<number, Candidate>>();
    const plain = this.decoding.archives.eligible.filter(({ isPlain }) => isPlain);
    for (const candidate of plain.toSorted((a, b) => +b.isVerified - +a.isVerified)) {
      const pool = poolOf(candidate);
      const key = pool ? `${pool.fileHash} ${pool.count}` : (candidate.sha256 ?? candidate);
      const pools = files.get(key) ?? files.set(key, new Map()).get(key)!;
      if (!pools.has(pool?.number ?? 0)) pools.set(pool?.number ?? 0, candidate);
    }
    if (files.size === 0) return yield* this.file();
    for (const pools of files.values()) {
      for (const [, candidate] of [...pools].sort(([a], [b]) => a - b)) {
        const report = await this.reportOn(candidate);
        yield { report };
        if (report.verdict !== 'failed') yield* partsOf(candidate);
      }
    }
  }

  close(): Promise<void> {
    return this.decoding.close();
  }

  private async work(stage: Stage): Promise<DecodeStatus> {
    const { decoding } = this;
    const { archives, record } = decoding;
    await decoding.work(stage);
    const choice = archives.choice(stage === 'last');
    const candidate = choice.kind === 'ambiguous' ? undefined : choice.archive;
    const status: DecodeStatus = {
      isVerified: archives.isComplete,
      ...(choice.kind === 'ambiguous' && !this.wantsAll && { isAmbiguous: true }),
      reads: record.reads,
      strands: archives.strands,
      report: () => reportOn(decoding, candidate, false),
    };
    if (candidate && !candidate.isVerified && !candidate.isNewer) {
      status.moreReads = Math.round(
        record.reads * (moreCoverageOf({ ...status.report(), strands: candidate.strands }, 0) - 1),
      );
    }
    this.options.onStatus?.(status);
    return status;
  }

  /** Archives with other primers than those asked for are no news. */
  private warningsOn(candidate: Candidate): string[] {
    const { archives, record, intake } = this.decoding;
    const named = warningsBeside(archives.eligible, candidate);
    const isForeign = record.leftovers.runs > FOREIGN_RUNS;
    if (named.length > 0 || !candidate.isVerified || this.options.primers || isForeign) return named;
    return warningsOfSilence(candidate, record.strandLike(intake.backlog), record.remains);
  }

  private reportOn(candidate?: Candidate): Promise<DecodeReport> {
    return withMeasures(reportOn(this.decoding, candidate, true), this.decoding, candidate);
  }
}

function errorOf({ cause, reason }: DecodeReport): Error {
  return cause === 'newer-version' ? new InputError(reason!) : new RecoveryError(reason!);
}

function* partsOf({ archive }: Candidate): Generator<FilePart> {
  const { manifest, segments } = archive!.found;
  for (const { index, bytes } of segments) {
    const content = archive!.contentOf(index);
    yield {
      content: content ?? new Uint8Array(bytes),
      isVerified: content !== undefined,
      version: manifest.version,
    };
  }
  yield { sha256: manifest.sha256 };
}
