import { reverseComplement, sequencesOf, UNKNOWN_BASE, type SequenceBatch } from '../../core/sequences.js';
import { LONGEST_PRIMER, pairOf, SHORTEST_PRIMER, type PrimerPair } from './pairs.js';
import { OPEN_END, OPEN_START } from './pieces.js';
import { createHits, HEAD, Probe } from './probe.js';
import { createAdapterTrimmer } from './trim.js';

const SEED_SIZE = 10;
/** Seeds come from this many places at the start of a read, where a pair's two primers differ most often. */
const SEED_PLACES = 8;
const SEEDS_TRIED = 4;
/** Fewer reads than this show nothing. */
const LEAST_READS = 4;
/** A read is in step with a flank while it has the flank's last bases, about where they are due. */
const CONTEXT = 5;
const DRIFT = [0, -1, 1, -2, 2, -3, 3, -4, 4];
const LOOK_AHEAD = 5;
/** A flank that goes on for longer is a whole strand, read many times. */
const LONGEST_FLANK = 2 * LONGEST_PRIMER;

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
  const inserts = createAdapterTrimmer().trim(reads);
  yield* guessFrom(inserts);
  // Illumina's adapters are a common choice of primer, and must then stay on.
  const whole = createAdapterTrimmer('nanopore').trim(reads);
  if (whole.bases.length !== inserts.bases.length) yield* guessFrom(whole);
}

function* guessFrom(inserts: SequenceBatch & { flags: Uint8Array }): Generator<PrimerPair> {
  const ends = sequencesOf(inserts).flatMap((bases, i): End[] => {
    const first = inserts.flags[i] & OPEN_START ? undefined : bases;
    const second = inserts.flags[i] & OPEN_END ? undefined : reverseComplement(bases);
    return [
      ...(first ? [{ bases: first, opposite: second }] : []),
      ...(second ? [{ bases: second, opposite: first }] : []),
    ];
  });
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
      word = ((word << 2) | bases[i]) & (4 ** SEED_SIZE - 1);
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
  const dissents: number[] = [];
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
    // Sequencing errors spoil one column. Past the edge, the next ones differ too.
    const noise = dissents.length === 0 ? 0.1 : dissents.toSorted((a, b) => a - b)[dissents.length >> 1];
    if (1 - share > Math.min(0.32, 0.05 + 3 * noise)) {
      let ahead = 0;
      for (let column = 1; column <= LOOK_AHEAD; column++) ahead += voteAt(going, column).share / LOOK_AHEAD;
      endsDiverse = ahead < 0.4 + 0.7 / Math.sqrt(Math.min(going.length, 16));
      if (endsDiverse) break;
    }
    dissents.push(1 - share);
    flank.push(base);
    for (const cursor of cursors) cursor.at++;
  }
  return { bases: flank.slice(seed.length), endsDiverse };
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
