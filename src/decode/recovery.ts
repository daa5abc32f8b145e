// The course of one decoding: the quick pass, then as much more as the outer code needs.
import { RecoveryError } from '../core/errors.js';
import type { SequenceBatch } from '../core/sequences.js';
import { Assembly, DOMINANCE, type RecoveredSegment } from './assembly.js';
import { explainFailure } from './failure.js';
import type { Harvest } from './harvest.js';
import type { Investigation } from './investigation.js';
import { QuickPass } from './quick-pass.js';
import { type DecodeReport, errorReportOf, missingRanges } from './report.js';
import type { DecodeOptions } from './options.js';
import { Workspace } from './workspace.js';

/** The segments of a file in order, and last the hash that they must add up to. */
export type FilePart = RecoveredSegment | { sha256: string };

/** The least that a read costs which the quick pass left. */
const MS_PER_HARD_READ = 0.005;

export class Recovery {
  private readonly workspace: Workspace;
  private readonly quick: QuickPass;
  private source: { harvest?: Harvest; primers?: string; foreign?: number };
  private assembly?: Assembly;

  constructor(private readonly options: DecodeOptions) {
    this.workspace = new Workspace(options);
    this.source = this.quick = new QuickPass(this.workspace);
  }

  async take(reads: SequenceBatch): Promise<void> {
    await this.quick.push(reads);
  }

  async *finish(): AsyncGenerator<FilePart> {
    const { partial, onReport, primers } = this.options;
    try {
      await this.quick.end();
      yield* this.decodeUntilComplete();
      let isWhole = true;
      for (const segment of this.assembly?.finish() ?? []) {
        isWhole &&= segment.isVerified;
        // Nothing more goes out of a file that is known to be incomplete.
        if (partial || (isWhole && this.assembly!.shortfall === 0)) yield segment;
      }
    } catch (error) {
      if (error instanceof RecoveryError)
        onReport?.({ ...this.report(), verdict: 'failed', reason: error.message });
      throw error;
    }

    const report = this.report();
    if (report.verdict !== 'recovered')
      Object.assign(report, explainFailure(report, this.assembly?.reader, primers));
    onReport?.(report);
    if (report.verdict === 'failed') throw new RecoveryError(report.reason!);
    yield { sha256: report.archive!.sha256 };
  }

  close(): Promise<void> {
    return this.workspace.close();
  }

  private async *decodeUntilComplete(): AsyncGenerator<RecoveredSegment> {
    const { quick, options } = this;
    const isDominant =
      options.primers !== undefined || (quick.harvest?.reads ?? 0) >= DOMINANCE * quick.rest.reads;
    if (quick.harvest && isDominant) {
      this.assembly = new Assembly(quick.harvest.archive);
      if (!options.thorough) yield* this.assembly.advance();
    }
    if (this.assembly?.isComplete || quick.rest.reads === 0) return;

    // A worker can be starting up while this thread looks at the sample.
    await this.workspace.jobs.expect(quick.rest.reads * MS_PER_HARD_READ);
    const investigation = await this.investigate();
    quick.rest.close();
    if (!investigation?.harvest) return;
    const { harvest, isOriented } = (this.source = investigation);
    if (this.assembly?.reader !== harvest!.archive) this.assembly = new Assembly(harvest!.archive);
    const { assembly } = this;
    if (!options.thorough && harvest!.reads > quick.reads / 2) yield* assembly.advance();

    const grouping = assembly.isComplete ? undefined : await investigation.groups();
    if (!grouping) return;
    const { ClusterPasses } = await import('./cluster-passes.js');
    const passes = new ClusterPasses(this.workspace, harvest!, assembly, isOriented);
    const pauses = passes.run(grouping, investigation.unprimed);
    while (!assembly.isComplete && !(await pauses.next()).done) yield* assembly.advance();
  }

  /** Looks into the likely archives, the one with the most reads first, until one proves to hold a code. */
  private async investigate(): Promise<Investigation | undefined> {
    const { candidatesIn, requireDominant } = await import('./candidates.js');
    const { Investigation } = await import('./investigation.js');
    const sample = this.quick.sampleOfRest.take();
    const candidates = candidatesIn(this.quick, sample, this.options.primers);
    // Primers that the user picks may be those of one pool among many.
    const isAlone =
      this.options.primers === undefined && candidates.filter(({ primers }) => primers).length === 1;
    for (const [rank, { primers }] of candidates.slice(0, 3).entries()) {
      // Reads with no primers are a rival only if they are known to hold a code.
      const others = candidates
        .slice(rank + 1)
        .filter((other) => other.primers !== undefined || (this.quick.harvest && !this.quick.primers));
      if (primers !== undefined) requireDominant([candidates[rank], ...others]);
      const investigation = new Investigation(this.workspace, this.quick, sample, primers, isAlone);
      await investigation.run();
      if (!investigation.harvest) continue;
      requireDominant([candidates[rank], ...others]);
      return investigation;
    }
    return undefined;
  }

  private report(): DecodeReport {
    const { harvest, primers, foreign = 0 } = this.source;
    const total = this.quick.reads;
    const { archive, segments = [], coverage = [], isComplete } = this.assembly ?? {};
    const missing = missingRanges(segments);
    const lesserVerdict = this.options.partial ? 'partial' : 'failed';
    const { code, length, burst } = harvest?.layout ?? {};
    return {
      verdict: !isComplete ? 'failed' : missing.length === 0 ? 'recovered' : lesserVerdict,
      strand: harvest && { code: code!, length: length!, burst: burst!, primers },
      archive: archive && {
        bytes: archive.manifest.size,
        sha256: archive.manifest.sha256,
        strands: archive.strands,
        pool: archive.manifest.pool,
        version: archive.manifest.version,
      },
      reads: {
        total,
        ...(harvest?.counts ?? { clean: 0, bursts: 0, mended: 0, clustered: 0 }),
        foreign: harvest ? Math.min(foreign, Math.max(0, total - harvest.reads)) : total,
        unused: harvest ? Math.max(0, total - foreign - harvest.reads) : 0,
      },
      coverage,
      errors: harvest && this.options.thorough ? errorReportOf(harvest.errors) : undefined,
      segments,
      missing,
    };
  }
}
