// The ledger's candidates as the loop sees them: which to verify, which to work for, and whether that is settled.
import { type Choice, choose } from './choose.js';
import type { Guesses } from './guesses.js';
import { eligible } from './hints.js';
import type { Intake } from './intake.js';
import type { Candidate } from './ledger/candidates.js';
import type { Ledger } from './ledger/ledger.js';
import { sumOf } from './ledger/origins.js';
import type { RunRecord } from './outcome/run-record.js';
import { DOMINANCE } from './tuning.js';
import type { Workspace } from './workspace.js';

interface Run {
  workspace: Workspace;
  intake: Intake;
  record: RunRecord;
  ledger: Ledger;
  guesses: Guesses;
}

/** An archive is verified early only if its strands are being read again, as then the rest of the run can be skimmed. */
const READS_PER_STRAND = 2;

export class Archives {
  /** How many have verified. */
  verified = 0;
  private newlyVerified: Candidate[] = [];

  constructor(
    private readonly run: Run,
    private readonly wantsAll: boolean,
  ) {}

  /** All in the run, the most reads first. */
  get all(): Candidate[] {
    return this.run.ledger.candidates(this.run.record.strandLike(this.run.intake.backlog));
  }

  /** Those that the hints allow. */
  get eligible(): Candidate[] {
    return eligible(this.all, this.run.workspace.options, this.run.guesses.wantedPrimers);
  }

  /** Those that lack strands. */
  get open(): Candidate[] {
    return this.eligible.filter(({ isVerified, isNewer }) => !isVerified && !isNewer);
  }

  /** Whether the backlog is too small to hold an archive that matters, and none that is known lacks strands. */
  get isSafe(): boolean {
    const choice = this.choice(false);
    if (this.wantsAll) return false;
    return choice.kind === 'chosen' && DOMINANCE * this.run.intake.backlog.reads <= choice.archive.reads;
  }

  /** Whether more strands of the known archives would change nothing. */
  get isSettled(): boolean {
    return this.wanted().length === 0;
  }

  /** The fewest strands that any archive which matters still wants. */
  get shortfall(): number | undefined {
    const wanted = this.wanted();
    const lacks = (
      wanted.length > 0 ? wanted : this.eligible.filter(({ isVerified, isPlain }) => isPlain && !isVerified)
    ).map(({ strands }) => Math.max(1, strands.needed - strands.found));
    return lacks.length > 0 ? Math.min(...lacks) : undefined;
  }

  /** Of the archive that is waited for; or else of the chosen one. */
  get strands(): { found: number; needed?: number } {
    const wanted = this.wanted();
    const shown =
      wanted.length > 0 ? wanted.slice(0, this.wantsAll ? undefined : 1) : this.eligible.slice(0, 1);
    if (shown.length === 0) return { found: 0 };
    return {
      found: sumOf(shown.map(({ strands }) => strands.found)),
      needed: sumOf(shown.map(({ strands }) => strands.needed)),
    };
  }

  /** While following: whether there is nothing more to wait for. */
  get isComplete(): boolean {
    const awaited = this.run.record.strandLike(this.run.intake.backlog);
    if (!this.wantsAll) return choose(this.eligible, { isSpent: true, awaited }).kind === 'chosen';
    const verified = this.eligible.filter(({ isVerified }) => isVerified);
    const pools = verified.flatMap(({ archive }) => archive!.found.manifest.pool ?? []);
    const hasAllPools = pools.every(
      ({ fileHash, count }) =>
        new Set(pools.filter((pool) => pool.fileHash === fileHash).map(({ number }) => number)).size ===
        count,
    );
    return (
      verified.length > 0 &&
      this.isSettled &&
      hasAllPools &&
      DOMINANCE * awaited <= Math.min(...verified.map(({ reads }) => reads))
    );
  }

  choice(isSpent: boolean): Choice<Candidate> {
    return choose(this.eligible, { isSpent, awaited: 0 });
  }

  /** Tries those that seem to have strands enough; on a last try, all. The one with the most reads claims its packets first. */
  async verify(isLastTry: boolean = false): Promise<void> {
    const { workspace, intake } = this.run;
    const { stage } = workspace;
    const expectsMore = stage !== 'last' || intake.backlog.reads > 0;
    for (let before = -1; before < this.verified;) {
      before = this.verified;
      for (const candidate of this.all) {
        const { reads, strands, archive } = candidate;
        if (stage === 'early' && reads < READS_PER_STRAND * strands.written) continue;
        if (!(await this.run.ledger.verify(candidate, isLastTry, expectsMore))) continue;
        this.verified++;
        this.newlyVerified.push(candidate);
        workspace.trace(`verified ${archive!.found.manifest.size} bytes, ${candidate.addresses}`);
      }
    }
  }

  takeNewlyVerified(): Candidate[] {
    return this.newlyVerified.splice(0);
  }

  private wanted(): Candidate[] {
    if (this.wantsAll) {
      const { eligible } = this;
      const isDone = ({ sha256, archive }: Candidate): boolean =>
        eligible.some(
          (other) =>
            other.isVerified &&
            other.sha256 === sha256 &&
            other.archive!.found.manifest.pool?.number === archive!.found.manifest.pool?.number,
        );
      return eligible.filter((candidate) => candidate.isPlain && !candidate.isNewer && !isDone(candidate));
    }
    const choice = this.choice(false);
    return choice.kind === 'wanting' ? choice.wanted : [];
  }
}
