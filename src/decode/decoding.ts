// The loop: reads are added, work is done to a budget, and the choice is asked for, any number of times.
import { countOf, type SequenceBatch, sliceOf } from '../core/sequences.js';
import { Binner } from '../reads/binner.js';
import type { Flanks } from '../reads/cutter.js';
import { emptyTally } from '../reads/error-tally.js';
import { Archives } from './archives.js';
import { RoundGoal } from './goal.js';
import { Guesses } from './guesses.js';
import { hintedLayouts } from './hints.js';
import { Intake } from './intake.js';
import { KnownStrands } from './known-strands.js';
import { Ledger } from './ledger/ledger.js';
import type { DecodeOptions } from './options.js';
import { RunRecord } from './outcome/run-record.js';
import { Round } from './round.js';
import {
  BATCH_BASES,
  type Budget,
  BUDGETS,
  DEEP,
  FIRST_PILING,
  GROWTH,
  LARGE_SAMPLE,
  MOST_READINGS,
  MOST_SLOT_BITS,
  SMALL_SAMPLE,
} from './tuning.js';
import { type Stage, Workspace } from './workspace.js';

export class Decoding {
  readonly workspace: Workspace;
  readonly record: RunRecord;
  readonly ledger: Ledger;
  readonly guesses: Guesses;
  readonly known: KnownStrands;
  readonly intake: Intake;
  readonly archives: Archives;
  private readonly learnt = emptyTally();
  private binner?: Binner;
  /** The run's reads when primers were last sought. */
  private surveyed = 0;
  /** The backlog's reads at which it is next surveyed and searched for a code, and its bases at which it is piled. */
  private next = { survey: 0, search: 0, piling: FIRST_PILING };

  /** `wantsAll` asks for every archive in the run, and not just the one that the run is of. */
  constructor(options: DecodeOptions, wantsAll: boolean = false) {
    this.workspace = new Workspace(options);
    this.record = new RunRecord(options.thorough);
    this.ledger = new Ledger(this.workspace);
    this.guesses = new Guesses(this.workspace, this.ledger);
    this.known = new KnownStrands(this.workspace, this.ledger);
    this.intake = new Intake(this.workspace, this.ledger, this.known, this.guesses);
    this.archives = new Archives(this, wantsAll);
  }

  /** Whether the backlog has grown enough for early work on it. */
  get isBehind(): boolean {
    const { reads, bases } = this.intake.backlog;
    return reads >= Math.max(SMALL_SAMPLE, this.next.survey) || bases >= this.next.piling;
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
    this.workspace.stage = stage;
    await intake.drain();
    await archives.verify();
    // Each archive that verifies explains reads, and leaves the rest to be looked at afresh.
    for (let verified = -1; verified < archives.verified;) {
      verified = archives.verified;
      await this.placeKnown();
      for (const step of this.steps(stage)) {
        if (intake.backlog.reads === 0 || archives.verified > verified) break;
        await step();
      }
      if (stage === 'last' && archives.verified === verified) await archives.verify(true);
    }
    if (stage !== 'early') await this.record.noteBacklog(intake.backlog, this.guesses.flanks);
    // An early round that put its work off says nothing of what its reads hold.
    const { found } = archives.strands;
    if (stage !== 'early' || found > 0) this.record.noteRound(found);
  }

  close(): Promise<void> {
    return this.workspace.close();
  }

  /** What to do about the backlog, cheapest first. Each step is chosen once the one before has been taken. */
  private *steps(stage: Stage): Generator<() => Promise<void>> {
    const { archives, guesses, intake, next } = this;
    // The last reads call for a fresh sample only if they are many.
    if (intake.backlog.reads * (stage === 'last' ? GROWTH.survey / GROWTH.least : 1) >= next.survey)
      yield () => this.survey(SMALL_SAMPLE);
    if (stage === 'early') {
      if (intake.backlog.bases >= next.piling) yield () => this.round(BUDGETS.early);
      return;
    }
    if (archives.isSafe) return yield () => this.round(BUDGETS.glance);
    if (stage === 'following') {
      const searches = intake.backlog.reads >= next.search;
      if (searches) next.search = GROWTH.least * intake.backlog.reads;
      return yield () => this.round({ ...BUDGETS.following, searches });
    }
    yield () => this.round(BUDGETS.last);
    if (this.record.remains.wasBlind && archives.open.some(({ isPlain }) => isPlain))
      yield () => this.round(BUDGETS.last);

    // The last resorts: a larger sample, and no guess that may have been wrong.
    const guessed = guesses.count;
    yield () => this.survey(LARGE_SAMPLE);
    if (guesses.count > guessed) yield () => this.round(BUDGETS.last);
    if (guesses.readings.length > MOST_READINGS) yield () => this.sweep(Infinity);
    if (guesses.plainFlanks && !archives.isSafe) yield () => this.round(BUDGETS.plain, guesses.plainFlanks);
  }

  private async survey(size: number): Promise<void> {
    const { guesses, intake } = this;
    const readings = guesses.readings.length;
    await guesses.survey(await intake.backlog.sample(size), size === LARGE_SAMPLE);
    if (guesses.readings.length > readings) await this.sweep();
    this.surveyed = this.record.reads;
    this.next.survey = GROWTH.survey * intake.backlog.reads;
  }

  private async round(budget: Budget, plainFlanks?: Flanks): Promise<void> {
    const { archives, guesses, record, workspace } = this;
    const { backlog } = this.intake;
    const { verified } = archives;
    const sample = await backlog.sample(SMALL_SAMPLE);
    if (!plainFlanks) {
      // Reads that have come since the last survey may be of other primers, and would pass for having none.
      if (record.reads > this.surveyed) await guesses.learnPrimers(sample);
      guesses.learnConstants(sample);
    }
    this.surveyed = record.reads;
    const flanks = plainFlanks ?? guesses.flanks;
    const round = new Round(workspace, (this.binner ??= new Binner(MOST_SLOT_BITS)), this.learnt, {
      backlog,
      sample,
      flanks,
      budget,
      maySift: !archives.open.some(({ isPlain }) => isPlain),
      open: [...archives.open.map(({ shelf }) => shelf), ...(verified > 0 ? [] : guesses.readings)].map(
        ({ layout }) => layout,
      ),
      likely: [
        ...this.ledger.shelves.map(({ layout }) => layout),
        ...hintedLayouts(workspace.options, [guesses.wantedPrimers, ...flanks.primers]),
      ],
      goal: new RoundGoal(this, backlog, flanks.primers),
    });
    const remains = await round.run();

    if (!plainFlanks) record.remains = remains;
    if (verified === 0 && archives.verified > 0) record.leastPile = remains.leastPile;
    for (const { shelf, primers, isPlain } of archives.open)
      if (isPlain) guesses.learn({ layout: shelf.layout, primers });
    if (archives.verified === verified && remains.hadCode) await this.sweep();
    // The next round is due when its piles should be deep.
    const growth = Math.min(GROWTH.most, Math.max(GROWTH.least, (GROWTH.least * DEEP) / remains.depth));
    this.next.piling = Math.max(FIRST_PILING, growth * backlog.bases);
  }

  /** Takes out of the backlog the reads of the archives that have just verified. */
  private async placeKnown(): Promise<void> {
    const { intake, workspace } = this;
    const verified = this.archives.takeNewlyVerified();
    if (verified.length === 0 || (intake.backlog.reads === 0 && workspace.stage === 'last')) return;
    for (const { archive, shelf, primers } of verified)
      await this.known.addArchive(archive!, { layout: shelf.layout, primers });
    intake.isSkimming = true;
    await intake.sweep();
    this.next = {
      survey: workspace.stage === 'early' ? GROWTH.survey * LARGE_SAMPLE : 0,
      search: 0,
      piling: Math.max(FIRST_PILING, this.next.piling),
    };
  }

  private async sweep(mostReadings?: number): Promise<void> {
    await this.intake.sweep(mostReadings);
    await this.archives.verify();
  }
}
