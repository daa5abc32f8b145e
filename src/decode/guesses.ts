// What a decoding has guessed of its run so far: flanks, and readings. Surveys add to them.
import { countOf, type SequenceBatch } from '../core/sequences.js';
import { learnConstants } from '../reads/constants.js';
import { cutReads, type Flanks } from '../reads/cutter.js';
import { nameOfLayout } from '../strand/layout.js';
import { isBuiltIn, parsePrimers } from '../strand/primers.js';
import type { Ledger } from './ledger/ledger.js';
import type { Reading } from './resolvers/lone-jobs.js';
import { findPrimers, findReadings, hasOneLength, NO_PRIMERS, turnedRound, usualLength } from './survey.js';
import type { Workspace } from './workspace.js';

const nameOf = ({ layout, primers }: Reading): string =>
  `${nameOfLayout(layout)}, primers ${primers ?? NO_PRIMERS}`;

export class Guesses {
  flanks: Flanks = { primers: [] };
  /** The latest first. */
  readings: Reading[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly ledger: Ledger,
  ) {}

  get count(): number {
    return this.flanks.primers.length + this.readings.length;
  }

  /** The primers that the user named, as the reads have them. */
  get wantedPrimers(): string | undefined {
    const { primers } = this.workspace.options;
    return primers && primers !== NO_PRIMERS
      ? (this.flanks.primers[0] ?? parsePrimers(primers).name)
      : undefined;
  }

  /** The flanks less all that was learnt from the reads, and so may cut into strands; or nothing, if none was. */
  get plainFlanks(): Flanks | undefined {
    const { primers, unwanted, constants } = this.flanks;
    const builtIn = primers.filter((name) => isBuiltIn(parsePrimers(name)));
    return constants || builtIn.length < primers.length ? { primers: builtIn, unwanted } : undefined;
  }

  /** Looks for primers, and for the codes of reads that decode alone. `isHard` always searches those for two errors. */
  async survey(sample: SequenceBatch, isHard: boolean): Promise<void> {
    const { workspace } = this;
    await this.learnPrimers(sample);
    const pieces = cutReads(sample, this.flanks);
    const found: Reading[] = [];
    for (const errors of [0, 2] as const) {
      // Reads with two errors at most are nearly all of a few lengths.
      if (errors > 0 && (found.length > 0 || !(isHard || hasOneLength(pieces)))) break;
      for (const reading of findReadings(pieces, this.flanks, errors)) {
        if (reading) found.push(reading);
        await workspace.pause();
      }
    }
    for (const reading of found.reverse())
      this.learn({ ...reading, primers: reading.primers && this.orient(reading.primers) });
  }

  async learnPrimers(sample: SequenceBatch): Promise<void> {
    const { workspace } = this;
    this.flanks = { ...this.flanks, ...findPrimers(sample, this.flanks, workspace.options.primers) };
    workspace.trace(
      `surveyed ${countOf(sample)} reads: primers ${this.flanks.primers.join(' ') || NO_PRIMERS}`,
    );
    await workspace.pause();
  }

  learnConstants(sample: SequenceBatch): void {
    const bare = { ...this.flanks, constants: undefined, usualLength: undefined };
    const flanks = { ...bare, constants: learnConstants(cutReads(sample, bare)) ?? this.flanks.constants };
    this.flanks = { ...flanks, usualLength: usualLength(cutReads(sample, flanks)).length };
  }

  learn(reading: Reading): void {
    if (this.readings.some((known) => nameOf(known) === nameOf(reading))) return;
    this.readings.unshift(reading);
    this.workspace.trace(`trying each read alone with ${nameOf(reading)}`);
  }

  /**
   * Reads cannot show which of two learnt primers is the forward one, but a strand can. Takes a pair this way
   * round unless the ledger has it the other, and gives the name that it goes by.
   */
  orient(primers: string): string {
    const other = turnedRound(primers);
    if (this.ledger.shelves.some(({ groups }) => groups.some((group) => group.primers === other)))
      return other;
    this.flanks = {
      ...this.flanks,
      primers: this.flanks.primers.map((name) => (name === other ? primers : name)),
    };
    return primers;
  }
}
