// Cuts reads into the pieces that may be of strands.
import { countOf, selectFrom, type SequenceBatch, UNKNOWN_BASE } from '../core/sequences.js';
import { SpanCopier } from '../core/span-copier.js';
import { parsePrimers } from '../strand/primers.js';
import { ConstantCutter, type Constants } from './constants.js';
import { LONGEST_READ } from './list-decoder.js';
import { joinPieces, lengthOf, type Pieces, SHORTEST_PIECE, SOLE, tagOf } from './piles.js';
import { Classifier } from './primers/classify.js';
import { LONGEST_LEADER } from './primers/probe.js';
import { createTrimmer, type Inserts, REVERSED } from './primers/trim.js';
import { unfold } from './repeats.js';

/** What is thought to surround the strands in a run's reads. */
export interface Flanks {
  /** Names of pairs. A piece's tag says which it had. */
  primers: string[];
  /** Those of them whose whole oligos are left out. Broken ones stay, to show whose the pieces between them are. */
  unwanted?: string[];
  /** Whether reads without primers have the adapters of a known kit. */
  adapters?: boolean;
  constants?: Constants;
  /** The length of a piece that is one copy of a strand, going by a sample. */
  usualLength?: number;
}

/** With more pairs than this, a read's own is looked up first. */
const PAIRS_TRIED_IN_TURN = 2;
/** A piece that is no longer than a strand by this much cannot hold two copies of any use. */
const LEAST_SECOND_COPY = 24;
/** A longer piece is cut into windows that overlap by this much. */
const WINDOW_OVERLAP = 500;
/** A piece of more strands' lengths than this is a chain of them. A pile can part two. */
export const LEAST_CHAIN = 2.4;
/** Insertions and deletions move a link by about this much. */
const LINK_SLACK = 12;
const QUALITY_STEP = 4;
const ERROR_CHANCES = Float32Array.from({ length: 256 }, (_, quality) => 10 ** (-quality / 10));

/** `length` is a strand's, if known. The pieces' numbers are the indices of their reads. */
export function cutReads(reads: SequenceBatch, flanks: Flanks, length?: number): Pieces {
  const { primers, unwanted = [] } = flanks;
  const parts: Pieces[] = [];
  const isTaken = new Uint8Array(countOf(reads));
  const taken = new Uint32Array(countOf(reads));
  const trim = (indices: number[], pair: number): void => {
    if (indices.length === 0) return;
    const own = indices.length === countOf(reads) ? reads : selectFrom(reads, indices);
    const trimmer =
      pair > 0
        ? createTrimmer(parsePrimers(primers[pair - 1]), length)
        : flanks.adapters && createTrimmer(undefined);
    const inserts = trimmer ? trimmer.trim(own) : untrimmed(own);
    const numbers = inserts.sources.map((source) => indices[source]);
    numbers.forEach((number, i) => {
      isTaken[number] = 1;
      taken[number] += lengthOf(inserts, i);
    });
    parts.push(piecesOf(inserts, numbers, pair, flanks, length));
  };
  const untaken = (): number[] => [...isTaken.keys()].filter((read) => !isTaken[read]);
  // What one pair leaves of a read may be an oligo of another.
  const unfilled = (): number[] =>
    [...isTaken.keys()].filter(
      (read) => !isTaken[read] || lengthOf(reads, read) - taken[read] > LONGEST_LEADER,
    );

  if (primers.length > PAIRS_TRIED_IN_TURN || unwanted.length > 0) {
    sortByPair(reads, flanks, isTaken).forEach((indices, pair) => trim(indices, pair + 1));
  } else primers.forEach((_, pair) => trim(unfilled(), pair + 1));
  trim(untaken(), 0);

  const pieces = parts.length === 1 ? parts[0] : joinPieces(parts);
  const counts = new Uint32Array(countOf(reads));
  for (const number of pieces.numbers) counts[number]++;
  pieces.numbers.forEach((number, i) => (pieces.tags[i] |= counts[number] === 1 ? SOLE : 0));
  return pieces;
}

let sorter: { names: string; classifier: Classifier } | undefined;

/** The reads of each pair. Those that are left out are marked in `isTaken` instead. */
function sortByPair(
  reads: SequenceBatch,
  { primers: pairs, unwanted }: Flanks,
  isTaken: Uint8Array,
): number[][] {
  const isUnwanted = pairs.map((name) => unwanted?.includes(name));
  const names = pairs.join(' ');
  if (sorter?.names !== names) sorter = { names, classifier: new Classifier(pairs.map(parsePrimers), true) };
  const sorted = pairs.map((): number[] => []);
  const span = { bases: reads.bases, start: 0, end: 0 };
  for (let read = 0; read < countOf(reads); read++) {
    span.start = reads.offsets[read];
    span.end = reads.offsets[read + 1];
    const { items, length } = sorter.classifier.classify(span);
    for (let i = 0; i < length; i++) {
      const { pool, closed } = items[i];
      if (closed && isUnwanted[pool]) isTaken[read] = 1;
      else if (sorted[pool].at(-1) !== read) sorted[pool].push(read);
    }
  }
  return sorted;
}

function untrimmed(reads: SequenceBatch): Inserts {
  const count = countOf(reads);
  return { ...reads, flags: new Uint8Array(count), sources: new Uint32Array(count).map((_, i) => i) };
}

/** Takes constant sequence out of inserts, and parts their copies. */
function piecesOf(
  inserts: Inserts,
  numbers: Uint32Array,
  pair: number,
  { constants, usualLength = 0 }: Flanks,
  strandLength?: number,
): Pieces {
  const [length, isKnown] = [strandLength ?? usualLength, strandLength !== undefined];
  const { bases, offsets, qualities } = inserts;
  const spans: number[] = [];
  let [insert, size] = [0, 0];
  const keep = (start: number, end: number): void => {
    for (let from = start; end - from >= SHORTEST_PIECE; from += LONGEST_READ - WINDOW_OVERLAP) {
      const to = Math.min(end, from + LONGEST_READ);
      spans.push(insert, from, to);
      size += to - from;
      if (to === end) break;
    }
  };
  // Oligos that were ligated have nothing between them, so a chain is cut by length, and the piles do the rest.
  const keepLinks = (start: number, end: number): void => {
    const links = Math.round((end - start) / length);
    if (!isKnown || end - start <= LEAST_CHAIN * length) return keep(start, end);
    for (let link = 0; link < links; link++) {
      const from = start + Math.floor((link * (end - start)) / links);
      keep(Math.max(start, from - LINK_SLACK), Math.min(end, from + length + LINK_SLACK));
    }
  };
  const keepCopies = (start: number, end: number): void => {
    if (end - start < length + LEAST_SECOND_COPY) return keep(start, end);
    // Mates that were joined into more than a strand are strangers, whatever their names said.
    const join = length > 0 ? start + bases.subarray(start, end).indexOf(UNKNOWN_BASE) : -1;
    if (join < start || qualities?.[join] !== 0) return unfold(bases, start, end, keepLinks);
    keep(start, join);
    keep(join + 1, end);
  };
  const cutter = constants && new ConstantCutter(constants);
  for (; insert < numbers.length; insert++) {
    if (cutter) cutter.cut(bases, offsets[insert], offsets[insert + 1], keepCopies);
    else keepCopies(offsets[insert], offsets[insert + 1]);
  }

  const count = spans.length / 3;
  const pieces = {
    turned: new Uint8Array(count),
    numbers: new Uint32Array(count),
    tags: new Uint32Array(count),
  };
  const copier =
    count === numbers.length && size === bases.length ? undefined : new SpanCopier(inserts, count, size);
  for (let i = 0; i < count; i++) {
    const start = spans[3 * i + 1];
    const end = spans[3 * i + 2];
    copier?.add(start, end, false);
    let errors = 0;
    for (let at = start; qualities && at < end; at += QUALITY_STEP) errors += ERROR_CHANCES[qualities[at]];
    pieces.turned[i] = inserts.flags[spans[3 * i]] & REVERSED;
    pieces.numbers[i] = numbers[spans[3 * i]];
    pieces.tags[i] = tagOf(pair, Math.round(QUALITY_STEP * errors));
  }
  return { ...(copier?.batch ?? { bases, offsets, qualities }), ...pieces };
}
