// A burst strand is found by its markers. A whole body is then written again and compared with what there is of the
// tail. Otherwise the sketch is read, and unknown columns of the body are erasures: η gives back row 1's u bits and
// the fold gives the rest, which leaves f to confirm them.
import { areEqual, firstLanes, orient } from '../../bases';
import { allocate } from '../../memory';
import { BurstTail, SKETCH_STRIDE } from '../burst-tail';
import { bitsBelow } from '../bits';
import { Code, ROOM } from '../code';
import { hasLongRun } from '../rules';
import { FOLD_ROOM, Sketch, SketchShape } from '../sketch';
import { chanceOf, risk, spend, takeRisk, work } from './allowance';
import { Draft, UNKNOWN } from './draft';
import { Filler, Freedom } from './filler';
import { MOST_ROW_BITS, rowSolutions, setRowBits, solveRowBits } from './row-bits';

/** Columns that no sum gives back are tried with every base: this many at most, of the body and of the sketch. */
const MOST_GUESSED: i32 = 4;
/** Doubtful columns join the unknown ones up to these numbers. A guess at the sketch is the cheaper to refute. */
const DOUBTS_IN_BODY: i32 = 2;
const DOUBTS_IN_SKETCH: i32 = 4;
const DOUBTS_IN_ROW: i32 = 10;
/** A tail may differ from the draft in as many columns as leave its check this strong. Each takes some bits off. */
const LEAST_BITS_KEPT: i32 = 20;
const BITS_FOR_A_WRONG_COLUMN: i32 = 8;

/** Places of the fold are left as a check where f alone is too short for this many bits of guesses. */
const BITS_FOR_GUESSES: i32 = 8;

const word = allocate(ROOM);
const storedBits = allocate(SKETCH_STRIDE);
const measuredBits = allocate(SKETCH_STRIDE);
const sketchGuesses = new StaticArray<i32>(MOST_GUESSED + 1);
const bodyGuesses = new StaticArray<i32>(MOST_GUESSED + 1);
const rowBits = new StaticArray<i32>(MOST_ROW_BITS + 1);
/** For each place of the fold, the position that takes whatever the fold lacks there, or −1. */
const erasures = new StaticArray<i32>(FOLD_ROOM);
const listed = new StaticArray<i32>(2 * FOLD_ROOM);

export class BurstFiller extends Filler {
  private readonly stored: Sketch;
  private readonly measured: Sketch;
  private readonly sketchAt: i32;
  private readonly sketchEnd: i32;
  /** Where, in the strand, η is over, and f's sums, and all of f. Each is rounded up. */
  private readonly etaEnd: i32;
  private readonly sumsEnd: i32;
  private readonly runsEnd: i32;
  private readonly runsBits: i32;

  /** The window in hand. */
  private window: usize = 0;
  private hasDoubts: bool = false;

  constructor(
    private readonly code: Code,
    private readonly shape: SketchShape,
    private readonly tail: BurstTail,
    private readonly padding: i32,
  ) {
    const sketchAt = code.length - tail.length;
    const runsBits = shape.sumBits + bitsBelow(shape.weightedModulus);
    const etaEnd = sketchAt + ((padding + shape.etaBits + 1) >> 1);
    super();
    this.markersFrom = code.bodyLength - 1;
    this.stored = new Sketch(shape);
    this.measured = new Sketch(shape);
    this.sketchAt = sketchAt;
    this.sketchEnd = sketchAt + tail.sketchCoder.length;
    this.etaEnd = etaEnd;
    this.sumsEnd = etaEnd + ((shape.sumBits + 1) >> 1) + 4;
    this.runsEnd = etaEnd + ((runsBits + 1) >> 1) + 2;
    this.runsBits = runsBits;
  }

  widestGap(mostUnknown: i32): i32 {
    return mostUnknown > 0 ? this.shape.period + 2 : 0;
  }

  longestLostEnd(mostUnknown: i32): i32 {
    return mostUnknown > 0 ? this.code.length - this.sumsEnd : 0;
  }

  /** Its own check limits how many it fills. */
  countCostly(unknown: i32): i32 {
    return min(unknown, 1);
  }

  screen(window: usize, freedom: Freedom): i32 {
    const b = this.shape.rows;
    const sketch = window + this.sketchAt;
    const allowed = i8x16.splat(i8(freedom == Freedom.doubts ? min(2, b) : 0));
    let wrong = countWrongInMarker(sketch - 4 * b, 4, b, sketch);
    spend(20 + 15 * b);
    if (!v128.any_true(i8x16.le_u(wrong, allowed))) return 0;
    wrong = i8x16.add(wrong, countWrongInMarker(window + this.sketchEnd, 2, b, sketch + 4 * b));
    return i8x16.bitmask(i8x16.le_u(wrong, allowed));
  }

  fill(draft: Draft, start: i32, freedom: Freedom, _mostUnknown: i32, _risk: f64): void {
    this.window = draft.bases + start;
    this.hasDoubts = freedom == Freedom.doubts;
    const inBody = draft.countUnknown(start, start + this.code.bodyLength);
    const inSketch = draft.countUnknown(start + this.sketchAt, start + this.sketchEnd);
    const canReadSketch = inSketch <= MOST_GUESSED && inBody <= this.shape.period + MOST_GUESSED;
    if (inBody == 0) this.guessBodies(draft, start, false);
    if (inBody == 0 && !this.hasDoubts) return;
    if (canReadSketch) this.guessSketches(draft, start);
    if (inBody < MOST_GUESSED && (this.hasDoubts || !canReadSketch))
      this.guessBodies(draft, start, this.hasDoubts);
  }

  private guessBodies(draft: Draft, start: i32, withDoubts: bool): void {
    const code = this.code;
    const end = start + code.bodyLength;
    let knownEnd = this.sketchEnd;
    while (knownEnd > this.etaEnd && i32(load<u8>(this.window + knownEnd - 1)) == UNKNOWN) knownEnd--;
    let count = draft.listUnknown(start, end, start, bodyGuesses);
    // Only the fold tells apart two bodies that differ within one run, so without it fewer guesses are safe.
    if (withDoubts)
      count = draft.listDoubts(
        start,
        end,
        start,
        bodyGuesses,
        count,
        knownEnd < this.sketchEnd ? 1 : DOUBTS_IN_BODY,
      );
    // η sees only row 1's u bits, so it is no check on a body that is nearly right. The sums of f see any one wrong
    // base, but guesses could make up for one another in them.
    const bits =
      2 * (knownEnd - this.etaEnd - draft.countUnknown(start + this.etaEnd, start + knownEnd) - count);
    if (knownEnd < (count > 0 ? this.runsEnd : this.sumsEnd)) return;
    const spareBits = this.hasDoubts && knownEnd >= this.runsEnd ? max(0, bits - LEAST_BITS_KEPT) : 0;
    const mostWrong = spareBits / BITS_FOR_A_WRONG_COLUMN;

    for (let guess = 0; guess < 1 << (2 * count) && code.answers == 0 && work > 0; guess++) {
      orient(word, this.window, code.bodyLength, false);
      setGuess(bodyGuesses, count, guess, this.window);
      this.rewriteTail();
      // The last bases of η depend on f too.
      if (this.countWrong(code.bodyLength, this.etaEnd - 3) > mostWrong) continue;
      if (!takeRisk(bits - mostWrong * BITS_FOR_A_WRONG_COLUMN)) return;
      if (this.countWrong(code.bodyLength, code.length) <= mostWrong) this.offer();
    }
  }

  private guessSketches(draft: Draft, start: i32): void {
    const code = this.code;
    const from = start + this.sketchAt;
    const to = start + this.sketchEnd;
    let count = draft.listUnknown(from, to, start, sketchGuesses);
    if (this.hasDoubts)
      count = draft.listDoubts(from, to, start, sketchGuesses, count, this.doubtsInSketch(draft, start));
    for (let guess = 0; guess < 1 << (2 * count) && code.answers == 0 && work > 0; guess++) {
      orient(word, this.window, code.length, false);
      setGuess(sketchGuesses, count, guess, this.window);
      spend(600);
      this.tail.frame(word + this.sketchAt, 0, 1);
      if (this.countWrong(this.sketchEnd, code.length) > i32(this.hasDoubts)) continue;
      if (!this.tail.sketchCoder.rank(word + this.sketchAt, storedBits)) continue;
      if (this.stored.read(storedBits, this.padding)) this.fillBody(draft, start);
    }
  }

  /** The guard refutes nearly all wrong guesses. Without it, each costs a search of the body. */
  private doubtsInSketch(draft: Draft, start: i32): i32 {
    return draft.countUnknown(start + this.sketchEnd, start + this.code.length) > 2 ? 1 : DOUBTS_IN_SKETCH;
  }

  private fillBody(draft: Draft, start: i32): void {
    const code = this.code;
    const end = start + code.bodyLength;
    const unknown = draft.listUnknown(start, end, start, listed);
    const count = this.hasDoubts
      ? draft.listDoubts(start, end, start, listed, unknown, 2 * FOLD_ROOM - 1)
      : unknown;
    spend(4 * count);

    // The least sure column in each place of the fold is an erasure.
    let checkedPlaces = this.shape.period;
    let guessCount = 0;
    let rowBitCount = 0;
    for (let place = 0; place < this.shape.period; place++) erasures[place] = -1;
    for (let i = 0; i < count; i++) {
      const position = listed[i];
      if (position % this.shape.rows == 0 && this.shape.firstRowMask == 1) {
        if (i < unknown && rowBitCount == MOST_ROW_BITS) return;
        if (i < unknown || rowBitCount < DOUBTS_IN_ROW) rowBits[rowBitCount++] = position;
      }
      if (erasures[position % this.shape.period] < 0) {
        if (i >= unknown && chanceOf(this.runsBits + checkedPlaces - BITS_FOR_GUESSES) > risk) continue;
        erasures[position % this.shape.period] = position;
        checkedPlaces--;
      } else if (i < unknown || guessCount < DOUBTS_IN_BODY) {
        if (guessCount == MOST_GUESSED) return;
        bodyGuesses[guessCount++] = position;
      }
    }

    let solutions = 1;
    if (this.shape.firstRowMask == 1)
      solutions = solveRowBits(word, rowBits, rowBitCount, this.stored, this.measured);
    for (let i = 0; i < solutions; i++) {
      for (let guess = 0; guess < 1 << (2 * guessCount) && code.answers == 0 && work > 0; guess++) {
        if (this.repeatsRowBits(guessCount, guess)) continue;
        setGuess(bodyGuesses, guessCount, guess, this.window);
        setRowBits(word, rowBits, rowBitCount, rowSolutions[i]);
        if (!takeRisk(this.runsBits + checkedPlaces)) return;
        if (!this.fillErasures() || !this.hasStoredSketch()) continue;
        this.rewriteTail();
        this.offer();
      }
    }
  }

  /** Whether a guess changes a u bit that is left to η. */
  private repeatsRowBits(count: i32, guess: i32): bool {
    for (let i = 0; i < count && this.shape.firstRowMask == 1; i++)
      if (bodyGuesses[i] % this.shape.rows == 0 && (guess >> (2 * i)) & 2) return true;
    return false;
  }

  private fillErasures(): bool {
    this.measured.measureFold(word);
    spend(150);
    for (let place = 0; place < this.shape.period; place++) {
      const lack = load<u8>(this.stored.fold + place) ^ load<u8>(this.measured.fold + place);
      if (lack == 0) continue;
      if (erasures[place] < 0) return false;
      store<u8>(word + erasures[place], load<u8>(word + erasures[place]) ^ lack);
    }
    return true;
  }

  private hasStoredSketch(): bool {
    spend(200 + 2 * this.code.bodyLength);
    this.measured.measure(word);
    store<u64>(measuredBits, 0);
    this.measured.write(measuredBits, this.padding);
    return areEqual(measuredBits, storedBits, (this.tail.sketchCoder.bits + 7) >> 3);
  }

  private rewriteTail(): void {
    spend(1500 + 2 * this.code.bodyLength);
    this.code.writeTails(word, 0, 1);
  }

  /** The known columns of the window in which the word differs from it. */
  private countWrong(from: i32, to: i32): i32 {
    let wrong = 0;
    for (let at = from; at < to; at += 16) {
      const bases = v128.load(this.window + at);
      const differ = v128.and(i8x16.ne(bases, v128.load(word + at)), isKnown(bases));
      wrong += popcnt(i8x16.bitmask(differ) & firstLanes(to - at));
    }
    return wrong;
  }

  private offer(): void {
    if (!hasLongRun(word, this.code.length)) this.code.offer(word);
  }
}

/** Guess 0 leaves the columns as the draft has them. */
function setGuess(positions: StaticArray<i32>, count: i32, guess: i32, window: usize): void {
  for (let i = 0; i < count; i++)
    store<u8>(word + positions[i], (i32(load<u8>(window + positions[i])) ^ (guess >> (2 * i))) & 3);
}

function isKnown(bases: v128): v128 {
  return i8x16.lt_s(bases, i8x16.splat(i8(UNKNOWN)));
}

/** For 16 windows at once: the bases of a marker that are not what `BurstTail` writes, where the draft can tell. */
function countWrongInMarker(marker: usize, columns: i32, b: i32, borrowed: usize): v128 {
  const one = i8x16.splat(1);
  let wrong = i8x16.splat(0);
  for (let column = 0, i = 0; column < columns; column++) {
    for (let row = 0; row < b; row++, i++) {
      const found = v128.load(marker + i);
      const source = v128.load(borrowed + i);
      const neighbour = v128.load(marker + i + (i == columns * b - 1 ? 1 : -1));
      let base = source;
      if (row == 0) base = v128.or(v128.and(source, one), i8x16.splat(i8(2 * i32(2 * column >= columns))));
      base = v128.xor(base, v128.and(i8x16.eq(base, neighbour), one));
      let told = v128.and(v128.and(isKnown(source), isKnown(neighbour)), one);
      told = v128.or(told, v128.and(row == 0 ? i8x16.splat(2) : isKnown(source), i8x16.splat(2)));
      const isRight = i8x16.eq(v128.and(v128.xor(base, found), told), i8x16.splat(0));
      wrong = i8x16.sub(wrong, v128.andnot(isKnown(found), isRight));
    }
  }
  return wrong;
}
