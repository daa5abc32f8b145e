// The loop: reads are added, work is done to a budget, and the choice is asked for, any number of times.
import { countOf, type SequenceBatch, sliceOf } from '../core/sequences.js';
import { Binner } from '../reads/binner.js';
import { cutReads, type Flanks } from '../reads/cutter.js';
import { emptyTally } from '../reads/error-tally.js';
import { nameOfLayout } from '../strand/layout.js';
import { isBuiltIn, parsePrimers } from '../strand/primers.js';
import { Archives } from './archives.js';
import { hintedLayouts } from './hints.js';
import { Intake } from './intake.js';
import { KnownStrands } from './known-strands.js';
import { Ledger } from './ledger/ledger.js';
import type { DecodeOptions } from './options.js';
import { RunRecord } from './outcome/run-record.js';
import { recorder } from './recorder.js';
import { runRound } from './round.js';
import { findPrimers, findReadings, NO_PRIMERS, turnedRound, withConstants } from './survey.js';
import {
  BATCH_BASES,
  type Budget,
  BUDGETS,
  DEEP,
  DOMINANCE,
  FIRST_PILING,
  LARGE_SAMPLE,
  MOST_SLOT_BITS,
  PILING_GROWTH,
  SMALL_SAMPLE,
} from './tuning.js';
import { Workspace } from './workspace.js';

/** Whether more reads are coming at no cost; are coming while someone waits; or have ended. */
export type Stage = 'early' | 'following' | 'last';

export class Decoding {
  readonly workspace: Workspace;
  readonly record: RunRecord;
  readonly archives: Archives;
  readonly known: KnownStrands;
  readonly intake: Intake;
  flanks: Flanks = { primers: [] };
  private readonly ledger: Ledger;
  private readonly learnt = emptyTally();
  private binner?: Binner;
  /** The sizes of the backlog at which it is next surveyed, piled and searched, before the reads have ended. */
  private readonly next = { survey: 0, piling: FIRST_PILING, search: 0 };

  /** `wantsAll` asks for every archive in the run, and not just the one that the run is of. */
  constructor(
    private readonly options: DecodeOptions,
    wantsAll: boolean = false,
  ) {
    this.workspace = new Workspace(options);
    this.record = new RunRecord(options.thorough);
    this.ledger = new Ledger(this.workspace);
    this.known = new KnownStrands(this.workspace, this.ledger);
    this.intake = new Intake(this.workspace, this.ledger, this.known);
    this.archives = new Archives(this, this.ledger, wantsAll);
  }

  /** The hinted primers, as the reads have them. */
  get wantedPrimers(): string | undefined {
    const { primers } = this.options;
    return primers && primers !== NO_PRIMERS
      ? (this.flanks.primers[0] ?? parsePrimers(primers).name)
      : undefined;
  }

  /** Whether the backlog has grown enough for early work on it. */
  get isBehind(): boolean {
    const { reads, bases } = this.intake.backlog;
    return (reads >= SMALL_SAMPLE && reads >= this.next.survey) || bases >= this.next.piling;
  }

  async add(batch: SequenceBatch): Promise<void> {
    const { offsets, source = '' } = batch;
    for (let from = 0, to = 0; from < countOf(batch); from = to) {
      do to++;
      while (to < countOf(batch) && offsets[to] - offsets[from] < BATCH_BASES);
      const reads = to - from === countOf(batch) ? batch : sliceOf(batch, from, to);
      this.record.add(reads);
      await this.intake.take({ reads, source, uses: new Uint8Array(to - from) });
    }
  }

  /** Works until the choice is made, or the stage's budget is spent. */
  async work(stage: Stage): Promise<void> {
    const { archives, intake } = this;
    this.workspace.hasEnded = stage === 'last';
    await intake.drain();
    await archives.verify(stage);
    // Each archive that verifies explains reads, and leaves the rest to be looked at afresh.
    for (let verified = -1; verified < archives.verified;) {
      verified = archives.verified;
      await this.placeKnown();
      if (intake.backlog.reads > 0) await this.lookAtBacklog(stage, verified);
      if (stage === 'last' && verified === archives.verified) await archives.verify(stage, true);
    }
    await this.placeKnown();
    if (stage !== 'early') await this.record.noteBacklog(intake.backlog, this.flanks);
    this.record.noteRound(archives.strands.found);
  }

  close(): Promise<void> {
    return this.workspace.close();
  }

  private async lookAtBacklog(stage: Stage, verified: number): Promise<void> {
    const { archives, intake, next } = this;
    const isThorough = stage === 'last' && !archives.isSafe;
    const isOvertaken = (): boolean => intake.backlog.reads === 0 || archives.verified > verified;
    if (stage === 'last' || intake.backlog.reads >= next.survey) {
      await this.survey(stage, SMALL_SAMPLE, 0);
      next.survey = 4 * intake.backlog.reads;
    }
    if (isOvertaken() || (stage === 'early' && intake.backlog.bases < next.piling)) return;

    let budget: Budget = stage !== 'early' && archives.isSafe ? BUDGETS.glance : BUDGETS[stage];
    if (stage === 'following' && budget.searches) {
      budget = { ...budget, searches: intake.backlog.reads >= next.search };
      if (budget.searches) next.search = 2 * intake.backlog.reads;
    }
    await this.round(stage, budget, true);
    if (isOvertaken() || !isThorough) return;

    // The last resorts: a larger sample, a search for two errors, and no hint that may have been wrong.
    const before = this.flanks.primers.length + intake.readings.length;
    await this.placeKnown();
    if (intake.backlog.reads > SMALL_SAMPLE) await this.survey(stage, LARGE_SAMPLE, 0);
    if (!isOvertaken() && archives.openLayouts.length === 0) await this.survey(stage, SMALL_SAMPLE, 2);
    if (!isOvertaken() && this.flanks.primers.length + intake.readings.length > before)
      await this.round(stage, budget, true);
    const { primers, constants } = this.flanks;
    const hadGuesses = constants !== undefined || primers.some((name) => !isBuiltIn(parsePrimers(name)));
    if (!isOvertaken() && hadGuesses) await this.round(stage, BUDGETS.glance, false);
  }

  /** Draws a sample of the backlog, for primers and for the codes of reads that decode alone. */
  private async survey(stage: Stage, size: number, errors: 0 | 2): Promise<void> {
    const { intake, workspace } = this;
    const sample = await intake.backlog.sample(size);
    if (errors === 0)
      this.flanks = { ...this.flanks, ...findPrimers(sample, this.flanks, this.options.primers) };
    await workspace.pause();
    const before = intake.readings.length;
    for (const reading of findReadings(cutReads(sample, this.flanks), this.flanks, errors)) {
      if (errors > 0 || reading) await workspace.pause();
      if (!reading) continue;
      this.orient(reading.primers);
      const nameOf = ({ layout, primers }: typeof reading): string =>
        `${nameOfLayout(layout)}, primers ${primers ?? NO_PRIMERS}`;
      if (intake.readings.some((known) => nameOf(known) === nameOf(reading))) continue;
      intake.readings.splice(intake.readings.length - before, 0, reading);
      workspace.trace(`some reads decode alone with ${nameOf(reading)}`);
    }
    workspace.trace(
      `surveyed ${countOf(sample)} of ${intake.backlog.reads} reads: primers ${this.flanks.primers.join(' ') || NO_PRIMERS}`,
    );
    if (intake.readings.length === before) return;
    await intake.sweep();
    await this.archives.verify(stage);
  }

  /** Reads cannot show which of two learnt primers is the forward one, but a strand can. */
  private orient(primers?: string): void {
    const isUsed = (name: string): boolean =>
      this.ledger.shelves.some(({ groups }) => groups.some((group) => group.primers === name));
    if (!primers || this.flanks.primers.includes(primers) || isUsed(turnedRound(primers))) return;
    this.flanks = {
      ...this.flanks,
      primers: this.flanks.primers.map((name) => (name === turnedRound(primers) ? primers : name)),
    };
  }

  private async round(stage: Stage, budget: Budget, trustsGuesses: boolean): Promise<void> {
    const { archives, intake, workspace, next } = this;
    await this.placeKnown();
    const { backlog } = intake;
    if (backlog.reads === 0) return;
    const sample = await backlog.sample(SMALL_SAMPLE);
    if (trustsGuesses) this.flanks = withConstants(sample, this.flanks);
    const flanks = trustsGuesses
      ? this.flanks
      : {
          primers: this.flanks.primers.filter((name) => isBuiltIn(parsePrimers(name))),
          unwanted: this.flanks.unwanted,
        };
    const names = [...flanks.primers];
    const take = recorder(this.ledger, this.known, backlog, names);
    const verified = archives.verified;

    const remains = await runRound(workspace, (this.binner ??= new Binner(MOST_SLOT_BITS)), this.learnt, {
      backlog,
      sample,
      flanks,
      budget,
      open: [
        ...new Map(
          [...archives.openLayouts, ...(verified > 0 ? [] : intake.readings.map(({ layout }) => layout))].map(
            (layout) => [nameOfLayout(layout), layout],
          ),
        ).values(),
      ],
      likely: [
        ...this.ledger.shelves.map(({ layout }) => layout),
        ...hintedLayouts(this.options, [this.wantedPrimers, ...flanks.primers]),
      ],
      goal: {
        take,
        wanted: () => archives.shortfall,
        explains: (bases, start, end) => this.known.explains(bases, start, end),
        isMet: async () => {
          await archives.verify(stage);
          return archives.verified > verified && archives.isSettled;
        },
        isNews: (identities) => {
          for (const [pair, name] of names.entries()) {
            const own = identities.filter(({ primers }) => primers === pair + 1);
            if (
              name !== flanks.primers[pair] ||
              2 * own.filter(({ isReversed }) => isReversed).length <= own.length
            )
              continue;
            this.orient(turnedRound(name));
            if (this.flanks.primers.includes(turnedRound(name))) names[pair] = turnedRound(name);
          }
          return identities.some(({ layout, packet }) => !this.ledger.isKnown(layout, packet));
        },
      },
    });
    if (trustsGuesses) this.record.remains = remains;
    this.isSwept = false;
    const [least, most] = PILING_GROWTH;
    const growth =
      remains.depth >= DEEP ? DOMINANCE : Math.min(most, Math.max(least, (1.5 * DEEP) / remains.depth));
    next.piling = growth * Math.max(FIRST_PILING / least, backlog.bases);
  }

  private isSwept = true;

  /** Takes out of the backlog the reads that have given strands, or are of strands that are known. */
  private async placeKnown(): Promise<void> {
    const { intake, workspace } = this;
    for (const { archive, shelf, primers } of this.archives.takeNewlyVerified()) {
      intake.isSkimming = true;
      if (intake.backlog.reads === 0 && workspace.hasEnded) continue;
      await this.known.addArchive(archive!, { layout: shelf.layout, primers });
      this.isSwept = false;
    }
    if (this.isSwept) return;
    const before = intake.backlog.reads;
    await intake.sweep();
    this.isSwept = true;
    workspace.trace(`of ${before} reads, ${intake.backlog.reads} are of no known strand`);
  }
}
