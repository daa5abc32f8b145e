// Each read's piece of one window, laid out for the pair HMM.
import { allocate } from '../memory';
import {
  INSERT_SHARES,
  INSERTION_GOES_ON,
  modelOf,
  QUALITY_FACTORS,
  ratesAfter,
  SUBSTITUTE_SHARES,
} from './model';
import { coverageAt, draft, draftLength } from './pileup';
import { MOST_READS, Read, readCount, reads } from './read';

const WIDEST_BAND: i32 = 48;
/** The chance of each length of foreign bases at a read's end. */
const OVERHANG: f32 = 2e-4;

/** A piece's table has rows with a number for each place, from the first of its band. */
export const ROW: i32 = 4 * (WIDEST_BAND + 40);
/** For each base of the strand: the chance of the base at that place as a match, a substitution and an insertion. */
export const MATCHES: i32 = 0;
export const SUBSTITUTES: i32 = 4 * ROW;
export const INSERTS: i32 = 8 * ROW;
/** What the qualities make of the rate of each kind of error. */
export const DELETION_FACTORS: i32 = 12 * ROW;
export const SUBSTITUTION_FACTORS: i32 = 13 * ROW;
export const INSERTION_FACTORS: i32 = 14 * ROW;
/** All bits set where there is a base. */
export const PRESENT: i32 = 15 * ROW;

/** A piece's part of a column: a spare vector, then its band of cells for each of three states. */
export const SPARE_BYTES: i32 = 16;
export const MOST_COLUMN_BYTES: i32 = (MOST_READS + 1) * (SPARE_BYTES + 12 * WIDEST_BAND);

export class Piece {
  readonly table: usize = allocate(16 * ROW);
  read: Read = reads[0];
  model: usize = 0;
  /** Its places in the read. Where a read starts or stops in the window, they go beyond it, as unknown bases. */
  start: i32 = 0;
  length: i32 = 0;
  /** After n bases of a guess, its band starts at place n + `lowest`. */
  lowest: i32 = 0;
  bandBytes: i32 = 0;
  /** The weight of a guess that ends before the piece does. */
  overhang: f32 = 0;
}

export const pieces = new StaticArray<Piece>(MOST_READS + 1);
for (let i = 0; i <= MOST_READS; i++) pieces[i] = new Piece();
export let pieceCount = 0;
export let columnBytes = 0;

/** The draft speaks where no read does. */
const draftAsRead = new Read();
draftAsRead.bases = draft;
const sortedGrowths = new StaticArray<i32>(MOST_READS + 1);

/** Cuts the reads at a window of the draft, for guesses of up to `longest`, and writes the empty guess's column. */
export function openWindow(
  from: i32,
  to: i32,
  longest: i32,
  mostReads: i32,
  slack: i32,
  column: usize,
): void {
  pieceCount = 0;
  for (let k = 0, wanted = mostReads * (to - from); k < readCount && wanted > 0; k++) {
    const read = reads[k];
    const covered = min(to, read.to) - max(from, read.from);
    if (read.isRelated && covered > 0 && cut(read, from, to, read.placeOf(from), read.placeOf(to)))
      wanted -= covered;
  }
  if (pieceCount == 0 || hasGap(from, to)) {
    draftAsRead.to = draftAsRead.length = draftLength;
    cut(draftAsRead, from, to, from, to);
  }

  // The original may be as much longer or shorter than the draft as a fair share of the reads are.
  const outliers = pieceCount >> 2;
  const leastGrowth = min(0, sortedGrowths[outliers]);
  const mostGrowth = max(0, sortedGrowths[pieceCount - 1 - outliers]);
  columnBytes = 0;
  for (let k = 0; k < pieceCount; k++) {
    const piece = pieces[k];
    const growth = piece.length - (to - from);
    const lowest = min(0, growth - mostGrowth) - slack;
    const needed = max(0, growth - leastGrowth) + slack + 1 - lowest;
    const band = min(WIDEST_BAND, (needed + 3) & ~3);
    piece.lowest = lowest - ((band - needed + 1) >> 1);
    piece.bandBytes = 4 * band;
    const startsInside = piece.read.from > from;
    const endsInside = piece.read.to < to;
    piece.overhang = endsInside ? 1 : to == draftLength ? OVERHANG : 0;
    writeTable(piece, longest + band + 1, startsInside, endsInside);
    writeFirstCells(piece, column + columnBytes + SPARE_BYTES, startsInside, from == 0 ? OVERHANG : 0);
    columnBytes += SPARE_BYTES + 3 * piece.bandBytes;
  }
}

function hasGap(from: i32, to: i32): bool {
  for (let position = from; position < to; position++) if (coverageAt(position) == 0) return true;
  return false;
}

function cut(read: Read, from: i32, to: i32, start: i32, end: i32): bool {
  const longest = to - from + WIDEST_BAND / 2;
  if (from == 0) start = max(start, end - longest);
  if (to == draftLength) end = min(end, start + longest);
  if (end - start > longest) return false;
  const growth = end - start - (to - from);
  let rank = pieceCount;
  for (; rank > 0 && sortedGrowths[rank - 1] > growth; rank--) sortedGrowths[rank] = sortedGrowths[rank - 1];
  sortedGrowths[rank] = growth;

  const piece = pieces[pieceCount++];
  piece.read = read;
  piece.model = modelOf(read.turned);
  piece.start = start;
  piece.length = end - start;
  return true;
}

function isWithin(places: v128, from: i32, to: i32): v128 {
  return v128.andnot(i32x4.lt_s(places, i32x4.splat(to)), i32x4.lt_s(places, i32x4.splat(from)));
}

/** Chances are taken against a random read, so each known base gains a factor of 4. */
function writeTable(piece: Piece, count: i32, startsInside: bool, endsInside: bool): void {
  const read = piece.read;
  const first = piece.start + piece.lowest;
  const from = startsInside ? first : piece.start;
  const to = endsInside ? first + count : piece.start + piece.length;
  const four = f32x4.splat(4);
  for (let i = 0, entry = piece.table; i < count; i += 4, entry += 16) {
    const places = i32x4.add(i32x4.splat(first + i), i32x4(0, 1, 2, 3));
    const bases = i32x4.extend_low_i16x8_u(v128.load8x8_u(read.bases + max(-4, min(first + i, read.length))));
    const isPresent = isWithin(places, from, to);
    const isKnown = v128.and(isWithin(places, 0, read.length), i32x4.lt_s(bases, i32x4.splat(4)));
    const gain = v128.and(v128.and(isPresent, isKnown), four);
    const unknown = v128.and(v128.andnot(isPresent, isKnown), f32x4.splat(1));
    const lanes = i32x4.add(i32x4.mul(bases, i32x4.splat(0x04040404)), i32x4.splat(0x03020100));
    for (let base = 0, row = entry, model = piece.model; base < 4; base++, row += ROW, model += 16) {
      const substitutes = i8x16.swizzle(v128.load(model, SUBSTITUTE_SHARES), lanes);
      const inserts = i8x16.swizzle(v128.load(model, INSERT_SHARES), lanes);
      v128.store(row, v128.or(v128.and(i32x4.eq(bases, i32x4.splat(base)), gain), unknown), MATCHES);
      v128.store(row, v128.or(f32x4.mul(substitutes, gain), unknown), SUBSTITUTES);
      v128.store(row, v128.or(f32x4.mul(inserts, gain), unknown), INSERTS);
    }
    v128.store(entry, isPresent, PRESENT);
  }

  // The worse of its neighbours speaks for a deletion.
  let before = load<f32>(factorsAt(piece, first - 1));
  for (let i = 0, entry = piece.table; i < count; i++, entry += 4) {
    const factors = factorsAt(piece, first + i);
    const here = load<f32>(factors);
    store<i32>(entry, max(reinterpret<i32>(before), reinterpret<i32>(here)), DELETION_FACTORS);
    store<f32>(entry, load<f32>(factors, 4), SUBSTITUTION_FACTORS);
    store<f32>(entry, load<f32>(factors, 8), INSERTION_FACTORS);
    before = here;
  }
}

function factorsAt(piece: Piece, place: i32): usize {
  const read = piece.read;
  const quality = read.qualities ? i32(load<u8>(read.qualities + max(0, min(place, read.length - 1)))) : 0;
  return piece.model + QUALITY_FACTORS + min(quality, 63) * 12;
}

function writeFirstCells(piece: Piece, cells: usize, startsInside: bool, overhang: f32): void {
  const bandBytes = piece.bandBytes;
  const goesOn = load<f32>(piece.model + INSERTION_GOES_ON);
  let inserted: f32 = load<f32>(ratesAfter(piece.model, 0x1b), 32) * (1 - goesOn);
  for (let place = piece.lowest, end = cells + bandBytes; cells < end; place++, cells += 4) {
    const isLater = place > 0 && place <= piece.length;
    store<f32>(cells, 0);
    store<f32>(cells + bandBytes, place == 0 || startsInside ? 1 : isLater ? overhang : 0);
    store<f32>(cells + 2 * bandBytes, isLater ? inserted : 0);
    if (isLater) inserted *= goesOn;
  }
}
