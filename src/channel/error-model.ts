import type { Random } from '../core/random.js';
import { UNKNOWN_BASE } from '../core/sequences.js';
import { failures, unevenness } from './distributions.js';
import { type BurstLengths, type ErrorProfile, totalRate } from './profiles.js';
import type { ReadBuffer } from './read-buffer.js';

/** Scores are drawn from tables of this size, so that one random number gives three. */
const TABLE_SIZE = 1024;
const BEST_SCORE = 40;

/** Copies molecules with the substitutions, insertions and deletions of a profile, and scores the copies. */
export class ErrorModel {
  private readonly insertionStarts: number;
  private readonly deletionStarts: number;
  private readonly heaviestRun: number;
  private readonly rightScores: Uint8Array;
  private readonly wrongScores: Uint8Array;

  constructor(
    private readonly profile: ErrorProfile,
    private readonly random: Random,
  ) {
    this.insertionStarts = profile.insertions / meanLength(profile.insertionBursts);
    this.deletionStarts = profile.deletions / meanLength(profile.deletionBursts);
    this.heaviestRun = Math.max(...profile.runWeights);

    // Bayes' rule: a score q is seen at an error in proportion to its frequency times 10^(−q/10).
    const scores = profile.scores ?? [
      [Math.min(BEST_SCORE, Math.round(-10 * Math.log10(totalRate(profile)))), 1],
    ];
    const wrong = (score: number): number => 10 ** (-Math.max(score, 1) / 10);
    this.rightScores = scoreTable(
      scores.map(([score, frequency]) => [score, frequency * (1 - wrong(score))]),
    );
    this.wrongScores = scoreTable(scores.map(([score, frequency]) => [score, frequency * wrong(score)]));
  }

  /** Adds one read of `molecule` to `reads`, which must have qualities. */
  read(molecule: Uint8Array, reads: ReadBuffer): void {
    const { profile, random } = this;
    const { length } = molecule;
    const factor = unevenness(random, profile.readSpread);
    const substitution = factor * profile.substitutions;
    const insertion = substitution + factor * this.insertionStarts;
    const deletion = factor * this.deletionStarts;
    // Jump between the places where an error could be, at the highest rate, and then thin them out.
    const ceiling = Math.min(1, insertion + deletion * this.heaviestRun);
    const logMiss = Math.log1p(-ceiling) || 0;

    const start = reads.size;
    const doubts: number[] = [];
    reads.reserve(length);
    for (let from = 0; from < length;) {
      const next = Math.min(length, from + failures(random, logMiss));
      const { bases } = reads;
      let to = reads.size;
      while (from < next) bases[to++] = molecule[from++];
      reads.size = to;
      if (from === length) break;

      const draw = random.next() * ceiling;
      if (draw < substitution) {
        bases[reads.size++] = this.substitute(molecule[from++]);
      } else if (draw < insertion) {
        const burst = drawLength(profile.insertionBursts, random);
        reads.reserve(burst + length - from);
        for (let i = 0; i < burst; i++) reads.bases[reads.size++] = random.below(4);
        reads.bases[reads.size++] = molecule[from++];
      } else if (draw < insertion + deletion * this.runWeight(molecule, from)) {
        from += drawLength(profile.deletionBursts, random);
      } else {
        bases[reads.size++] = molecule[from++];
        continue;
      }
      if (random.next() < profile.noticed) doubts.push(to);
    }
    this.score(reads.qualities!, start, reads.size, doubts);
    reads.closeRead(reads.size);
  }

  /** With A, C, G, T as 0 to 3, a transition flips the upper bit. */
  private substitute(base: number): number {
    const { random } = this;
    if (base === UNKNOWN_BASE) return random.below(4);
    return base ^ (random.next() < this.profile.transitions ? 2 : 1 + 2 * random.below(2));
  }

  private runWeight(molecule: Uint8Array, at: number): number {
    const { runWeights } = this.profile;
    let start = at;
    let end = at + 1;
    while (end - start < runWeights.length && start > 0 && molecule[start - 1] === molecule[at]) start--;
    while (end - start < runWeights.length && end < molecule.length && molecule[end] === molecule[at]) end++;
    return runWeights[end - start - 1];
  }

  /** A doubt is at a wrong base, the first of an insertion, or the one after a deletion. */
  private score(qualities: Uint8Array, start: number, end: number, doubts: number[]): void {
    const { random, rightScores, wrongScores } = this;
    if (!this.profile.scores) return void qualities.fill(rightScores[0], start, end);
    let at = start;
    for (; at + 3 <= end; at += 3) {
      const bits = random.uint32();
      qualities[at] = rightScores[bits & (TABLE_SIZE - 1)];
      qualities[at + 1] = rightScores[(bits >>> 10) & (TABLE_SIZE - 1)];
      qualities[at + 2] = rightScores[bits >>> 22];
    }
    for (; at < end; at++) qualities[at] = rightScores[random.below(TABLE_SIZE)];
    for (const doubt of doubts) if (doubt < end) qualities[doubt] = wrongScores[random.below(TABLE_SIZE)];
  }
}

function meanLength({ shares, longMean }: BurstLengths): number {
  return shares.reduce((mean, share, i) => mean + share * (i + 1 - longMean), longMean);
}

function drawLength({ shares, longMean }: BurstLengths, random: Random): number {
  let draw = random.next();
  for (let i = 0; i < shares.length; i++) if ((draw -= shares[i]) < 0) return i + 1;
  return shares.length + 1 + failures(random, Math.log1p(-1 / (longMean - shares.length)));
}

/** Each score takes a part of the table in proportion to its weight. */
function scoreTable(weights: [number, number][]): Uint8Array {
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  const table = new Uint8Array(TABLE_SIZE);
  let before = 0;
  for (const [score, weight] of weights) {
    table.fill(score, Math.round((TABLE_SIZE * before) / total));
    before += weight;
  }
  return table;
}
