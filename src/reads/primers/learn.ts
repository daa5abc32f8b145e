import { reverseComplement, sequencesOf, UNKNOWN_BASE, type SequenceBatch } from '../../core/sequences.js';
import { LONGEST_PRIMER, pairOf, SHORTEST_PRIMER, type PrimerPair } from '../../strand/primers.js';
import { OPEN_END, OPEN_START } from './pieces.js';
import { createHits, HEAD, Probe } from './probe.js';
import { createAdapterTrimmer } from './trim.js';

const SEED_SIZE = 10;
const SEED_MASK = 4 ** SEED_SIZE - 1;
/** Seeds come from this many places at the start of a read, where a pair's two primers differ most often. */
const SEED_PLACES = 8;
const SEEDS_TRIED = 4;
/** Fewer reads than this show nothing. */
const LEAST_READS = 4;
/** A read is in step with a flank while it has the flank's last bases, about where they are due. */
const CONTEXT = 5;
const DRIFT = [0, -1, 1, -2, 2, -3, 3, -4, 4];
const LOOK_AHEAD = 5;
/** The share of wrong votes that is assumed before any column has been seen. */
const FIRST_NOISE = 0.04;
/** Reads with this many next bases in common are of one strand. */
const STRAND_WORD = 8;
/** A flank that goes on for longer is a whole strand, read many times. */
const LONGEST_FLANK = 2 * LONGEST_PRIMER;
/** An insert is long if it has this share of the length at this rank among all. */
const LONG_SHARE = 0.6;
const LONG_RANK = 0.95;

/** One end of a molecule: the read as that strand has it, 5'→3', and the same for the other end. */
interface End {
  bases: Uint8Array;
  opposite: Uint8Array | undefined;
}

/** A read, and the place in it of the next base of the flank that is being followed. */
interface Cursor {
  bases: Uint8Array;
  at: number;
}

/** Guesses at the commonest primer pair of reads, best first: constant flanks around diverse inserts. */
export function* guessPairs(reads: SequenceBatch): Generator<PrimerPair> {
  if (!sharesWords(reads)) return;
  const inserts = createAdapterTrimmer().trim(reads);
  yield* guessFrom(inserts);
  // Illumina's adapters are a common choice of primer, and must then stay on.
  const whole = createAdapterTrimmer('nanopore').trim(reads);
  if (whole.bases.length !== inserts.bases.length) yield* guessFrom(whole);
}

/** Whether any word is common near the starts of the reads. Most samples without primers end here. */
function sharesWords({ bases, offsets }: SequenceBatch): boolean {
  const counts = new Uint8Array(4 ** 8);
  // Of very few reads, only half may start with the same primer.
  const reads = offsets.length - 1;
  const common = Math.max(Math.min(LEAST_READS, reads / 2), Math.min(255, 0.02 * reads));
  for (let read = 0; read + 1 < offsets.length; read++) {
    const end = Math.min(offsets[read + 1], offsets[read] + LONGEST_FLANK);
    for (let at = offsets[read], word = 0; at < end; at++) {
      word = ((word << 2) | (bases[at] & 3)) & 0xffff;
      if (at - offsets[read] >= 7 && ++counts[word] >= common) return true;
    }
  }
  return false;
}

/** A primer dimer makes one primer look like the start of a longer one, so the long inserts are asked first. */
function* guessFrom(inserts: SequenceBatch & { flags: Uint8Array }): Generator<PrimerPair> {
  const ends = sequencesOf(inserts).flatMap((bases, i): End[] => {
    const first = inserts.flags[i] & OPEN_START ? undefined : bases;
    const second = inserts.flags[i] & OPEN_END ? undefined : reverseComplement(bases);
    return [
      ...(first ? [{ bases: first, opposite: second }] : []),
      ...(second ? [{ bases: second, opposite: first }] : []),
    ];
  });
  const lengths = Uint32Array.from(ends, ({ bases }) => bases.length).sort();
  const usual = lengths[Math.floor(LONG_RANK * lengths.length)];
  const long = ends.filter(({ bases }) => bases.length >= LONG_SHARE * usual);
  yield* guessFromEnds(long);
  if (long.length < ends.length) yield* guessFromEnds(ends);
}

function* guessFromEnds(ends: End[]): Generator<PrimerPair> {
  for (const flank of flanksOf(ends.map((end) => end.bases))) {
    const opposites = withFlank(ends, flank).flatMap((end) => (end.opposite ? [end.opposite] : []));
    for (const partner of flanksOf(opposites)) {
      yield pairOf(flank.slice(-LONGEST_PRIMER), partner.slice(-LONGEST_PRIMER));
      break;
    }
  }
}

/** The ends that match best: the better half, so that a partner that is much alike stays out. */
function withFlank(ends: End[], flank: Uint8Array): End[] {
  const probe = new Probe(flank.subarray(0, 24));
  const hits = createHits();
  return ends.filter(({ bases }) => {
    hits.length = 0;
    probe.scan({ bases, start: 0, end: bases.length }, HEAD, hits, 0, LONGEST_FLANK);
    const allowed = probe.pattern.length / 5;
    return hits.items.slice(0, hits.length).some((hit) => hit.bits >= 18 && hit.errors <= allowed);
  });
}

function* flanksOf(reads: Uint8Array[]): Generator<Uint8Array> {
  for (const seed of commonWords(reads)) {
    const places = reads.map((bases) => indexOf(bases, seed));
    const holders = reads.flatMap((bases, i) => (places[i] < 0 ? [] : [{ bases, at: places[i] }]));
    const inner = follow(
      holders.map(({ bases, at }) => ({ bases, at: at + SEED_SIZE })),
      seed,
    );
    if (!inner.endsDiverse) continue;
    const outer = follow(
      holders.map(({ bases, at }) => ({ bases: bases.slice(0, at + SEED_SIZE).reverse(), at: SEED_SIZE })),
      seed.toReversed(),
    );
    const flank = Uint8Array.from([...outer.bases.reverse(), ...seed, ...inner.bases]);
    if (flank.length >= SHORTEST_PRIMER) yield flank;
  }
}

/** The commonest words at the start of reads, leaving out those that overlap a commoner one. */
function commonWords(reads: Uint8Array[]): Uint8Array[] {
  const counts = new Map<number, { count: number; bases: Uint8Array; at: number }>();
  for (const bases of reads) {
    const last = Math.min(bases.length, SEED_SIZE + SEED_PLACES - 1);
    for (let i = 0, word = 0; i < last && bases[i] !== UNKNOWN_BASE; i++) {
      word = ((word << 2) | bases[i]) & SEED_MASK;
      if (i < SEED_SIZE - 1) continue;
      const entry = counts.get(word);
      if (entry) entry.count++;
      else counts.set(word, { count: 1, bases, at: i + 1 - SEED_SIZE });
    }
  }
  const ranked = [...counts.values()]
    .filter(({ count }) => count >= LEAST_READS)
    .sort((a, b) => b.count - a.count);
  const chosen: typeof ranked = [];
  const wordOf = ({ bases, at }: (typeof ranked)[number]): Uint8Array => bases.slice(at, at + SEED_SIZE);
  for (const entry of ranked) {
    if (chosen.length === SEEDS_TRIED) break;
    if (chosen.every(({ bases }) => indexOf(bases, wordOf(entry)) < 0)) chosen.push(entry);
  }
  return chosen.map(wordOf);
}

function indexOf(bases: Uint8Array, word: Uint8Array): number {
  for (let at = 0; at <= LONGEST_PRIMER; at++)
    if (endsWith(bases, at + word.length, word, word.length)) return at;
  return -1;
}

/** Whether the `size` bases before `at` are the last of `word`. */
function endsWith(bases: Uint8Array, at: number, word: ArrayLike<number>, size: number): boolean {
  for (let i = 1; i <= size; i++) if (bases[at - i] !== word[word.length - i]) return false;
  return true;
}

/** Extends `seed` by vote, a base at a time, until the reads end or go their own ways. */
function follow(cursors: Cursor[], seed: Uint8Array): { bases: number[]; endsDiverse: boolean } {
  const flank = [...seed];
  let dissent = 0;
  let endsDiverse = false;
  while (flank.length < LONGEST_FLANK) {
    const inStep = cursors.filter((cursor) => {
      const drift = DRIFT.find((shift) => endsWith(cursor.bases, cursor.at + shift, flank, CONTEXT));
      cursor.at += drift ?? 0;
      return drift !== undefined;
    });
    const going = inStep.filter(({ bases, at }) => at < bases.length);
    if (going.length < LEAST_READS - 1 || going.length <= inStep.length / 2) break;

    const { base, share } = voteAt(going, 0);
    const noise = (dissent + FIRST_NOISE) / (flank.length - seed.length + 1);
    const isSplit = 1 - share > Math.min(0.35, 0.05 + 8 * noise) || splitsStrands(going, base);
    endsDiverse = isSplit && isDiverseAhead(going);
    if (endsDiverse) break;
    dissent += 1 - share;
    flank.push(base);
    for (const cursor of cursors) cursor.at++;
  }
  return { bases: flank.slice(seed.length), endsDiverse };
}

/** Sequencing errors spoil one column. Past the edge of a flank, the next ones differ too. */
function isDiverseAhead(cursors: Cursor[]): boolean {
  const shares = Array.from({ length: LOOK_AHEAD }, (_, column) => voteAt(cursors, column + 1).share);
  const chance = 0.4 + 0.7 / Math.sqrt(Math.min(cursors.length, 16));
  return shares.reduce((sum, share) => sum + share) / LOOK_AHEAD < chance && shares[0] < chance + 0.2;
}

/**
 * Of a few strands, most may start with `base` by luck. The others then show as reads that repeat each
 * other, and that no read with `base` explains as an error of its own strand.
 */
function splitsStrands(cursors: Cursor[], base: number): boolean {
  const wordAt = ({ bases, at }: Cursor, skip: number): number => {
    let word = 0;
    for (let i = 0; i < STRAND_WORD; i++) word = 4 * word + (bases[at + skip + i] & 3);
    return word;
  };
  const agreeing = cursors.filter(({ bases, at }) => bases[at] === base);
  const known = new Set(agreeing.flatMap((cursor) => [wordAt(cursor, 1), wordAt(cursor, 2)]));
  const others = cursors
    .filter(
      (cursor) =>
        cursor.bases[cursor.at] !== base && [0, 1, 2].every((skip) => !known.has(wordAt(cursor, skip))),
    )
    .map((cursor) => wordAt(cursor, 0));
  return others.length - new Set(others).size > 0.02 * cursors.length;
}

function voteAt(cursors: Cursor[], column: number): { base: number; share: number } {
  const votes = [0, 0, 0, 0];
  let voters = 0;
  for (const { bases, at } of cursors) {
    if (!(bases[at + column] < UNKNOWN_BASE)) continue;
    votes[bases[at + column]]++;
    voters++;
  }
  const most = Math.max(...votes);
  return { base: votes.indexOf(most), share: voters === 0 ? 1 : most / voters };
}
