// The numbers that steer a decoding, each with its reason. None of them can make a wrong file verify.
import type { Seeding } from '../reads/binner.js';

// Choosing

/** An archive is the run's if it has this many times the reads of any other: as barcodes bleed far less than that. */
export const DOMINANCE = 3;
/** Primers are an archive's if this share of its manifest's reads have them. Fewer than 1 in 1,000 are misread. */
export const OWN_PRIMER_SHARE = 0.1;
/** The share of its strands that an archive is taken to need until its manifest says: that of the default parity. */
export const USUAL_SHARE_NEEDED = 0.85;

/** For the margin, a strand that was not decoded counts if this share of the decoded ones had no more reads. */
export const THINNEST_SHARE = 0.05;
/** Deep piles go first, so small ones may never have been tried. So many of each size are, and this share must decode. */
export const PROBE = { sizes: [2, 3, 4], piles: 8, share: 0.6 };

// Samples

/** Enough to learn primers from, in some tens of milliseconds. */
export const SMALL_SAMPLE = 400;
/** Holds 20 reads of an archive that is 1% of a run. */
export const LARGE_SAMPLE = 2000;
/** Reads that are searched for two errors, with each likely code. */
export const MENDED_SAMPLE = 24;
/** Every read is tried alone with this many codes and primers. Further ones are a last resort. */
export const MOST_READINGS = 3;
/** Of a longer read, a sample keeps only this much: three of the longest oligos. */
export const LONGEST_SAMPLED = 6000;

// When to work, before the reads have ended

/** The first piles are made of this many bases: about 10 reads for each strand of 30 kB, and a tenth of a second. */
export const FIRST_PILING = 2_500_000;
/** Shallower piles cost more to decode than reading on does. At this depth nearly all yield to the least effort. */
export const DEEP = 9;
/** The factors by which the backlog grows before it is surveyed or piled again: so all rounds cost a multiple of one. */
export const GROWTH = { survey: 8, least: 1.5, most: 64 };
/** When following, a round is due once the reads have grown by half of what is thought to lack, within these shares. */
export const FOLLOWING_GROWTH = [0.04, 0.5] as const;
/** A source that gives nothing for this long has paused, and the time is free for a round. */
export const PAUSE_MS = 1000;

// Memory

/** A list of reads or segments keeps this much in memory, and the rest on disk. About four are open at a time. */
export const STORE_BYTES = 32 << 20;
/** Bases in one job: some tens of milliseconds of trimming. */
export const BATCH_BASES = 1 << 20;
/** Pieces are sorted by bin this many bases at a time, which holds the thread up for under 100 ms. */
export const BUCKET_BASES = 6 << 20;
/** 128 MB of seeds, for about 200,000 strands. Reads that find no room wait for the next table. */
export const MOST_SLOT_BITS = 25;
/** Words of known strands: 64 MB at most, and 16 MB unless that would leave a strand too few. */
export const INDEX_WORDS = { usual: 1 << 20, most: 1 << 22 };
/** With a word at every 24th base, a read of 300 with 6% errors still has the two that place it, 49 times in 50. */
export const WIDEST_STRIDE = 24;
/** A read longer than its strand by more than this may hold another strand too. Kits add up to 150 bases. */
export const LONGEST_FLANKS = 200;

// Piles

/** Bins from this many piles are enough to look for a code in: they hold five of an archive that is 1% of a run. */
export const MOST_BAITS = 500;
/** A piece is whole if it is within this share of a strand's length. At 28% errors, most of them deletions, it is 13% short. */
export const WHOLE_SLACK = 0.2;
/** The columns that a dense check may fill. More would pass wrong strands more often than once in 64. */
export const MOST_UNKNOWN = 16;
/** A part of a read that its pile does not explain goes back as a piece if it is this long: no tail or UMI is. */
export const LEAST_REMAINDER = 40;
/** It takes a contig of this many pieces to say that a part of one of them does not belong. */
export const LEAST_JURY = 4;
/** A step that repeats does so while it gains this share of the piles, or a strand for each 50 that are wanted. */
export const LEAST_GAIN = 0.02;
/** The error model is learnt from this many bases, beyond which it hardly changes. */
export const LEARNT_BASES = 150_000;

/** How pieces find each other, given their number and mean length. */
export const SEEDINGS = {
  /** Quick, for errors up to about 8%: two such reads share 7 of 40 seeds. */
  sparse: (_count: number, length: number): Seeding => ({
    k: 15,
    share: Math.min(1, Math.max(1 / 16, 40 / length)),
    byPlace: false,
    checks: 3,
    indexedBases: Math.max(2.5 * length, 600),
  }),
  /** For short overlaps. With 4^k in step with the pieces, one in a hundred overlaps another by chance in any run. */
  overlaps: (count: number, length: number): Seeding => ({
    k: Math.max(10, Math.ceil(Math.log2(2000 * count) / 2)),
    share: 1,
    byPlace: false,
    checks: 5,
    indexedBases: 6 * length,
  }),
  /** For whole reads with up to 26% errors, which share only short words. A read meets a few chance hits in any run. */
  noisy: (count: number, length: number): Seeding => ({
    k: Math.max(8, Math.ceil(Math.log2(100 * count) / 2)),
    share: 1,
    byPlace: true,
    checks: 5,
    indexedBases: 10 * length,
  }),
};

/** Which piles to take. */
export interface Selection {
  sizes: [least: number, most: number];
  /** If given, only those whose best piece looks like a strand, or only the others. */
  looksRight?: boolean;
}

/** A way to get strands from piles. */
export interface Pass extends Selection {
  /** A level of the list decoder; a search of each piece for two errors; or the check alone, on each pile's vote. */
  method: 0 | 1 | 2 | 3 | 'mend' | 'check';
  /** It is given up unless it gains a strand for this many piles, or can make up what is wanted. Cheap ones never are. */
  patience?: number;
  /** Whether the list decoder lays pieces by offset, where they do not decode as whole strands. */
  lays?: boolean;
  /** It costs so little that it is not put off until more reads have come. */
  isPrompt?: boolean;
}

/** Assembles each pile, tries its vote against the check, and bins the votes afresh. */
export interface Rebinning {
  seeding: keyof typeof SEEDINGS;
  /** The most times. It repeats while it joins a fair share of the piles or, if it `isPatient`, of those wanted. */
  times: number;
  isPatient?: boolean;
}

/** The order of work on piles: the cheapest gains first. A budget says how far down it goes. */
export const SCHEDULE: Record<'noisy' | 'cheap' | 'costly' | 'margin', (Pass | Rebinning)[]> = {
  /** Very noisy reads start with this, as the least effort gives them nothing. */
  noisy: [
    { method: 1, sizes: [12, Infinity], patience: 4 },
    { seeding: 'noisy', times: 2 },
    { method: 1, sizes: [6, Infinity], patience: 16 },
    { seeding: 'noisy', times: 2 },
    { method: 1, sizes: [4, Infinity], patience: 16 },
  ],
  cheap: [
    { method: 0, sizes: [5, Infinity], isPrompt: true },
    { method: 0, sizes: [3, 4], isPrompt: true },
    { method: 1, sizes: [3, Infinity], patience: 4 },
    { method: 1, sizes: [2, 2], patience: 4 },
    { seeding: 'overlaps', times: 4 },
    { method: 'mend', sizes: [1, Infinity], patience: 8, isPrompt: true },
    { method: 1, sizes: [2, Infinity], patience: 50, lays: true },
  ],
  costly: [
    { seeding: 'noisy', times: 4, isPatient: true },
    { method: 1, sizes: [2, Infinity], patience: 200, lays: true },
    { method: 'check', sizes: [1, 1], patience: 500 },
    { method: 'mend', sizes: [1, Infinity], patience: 500 },
    { method: 2, sizes: [3, Infinity], patience: 64, lays: true },
    { method: 2, sizes: [2, 2], patience: 64, lays: true },
    // Apart, or foreign reads would use up the patience that is meant for ours.
    { method: 2, sizes: [1, 1], looksRight: true, patience: 32 },
    { method: 2, sizes: [1, 1], looksRight: false, patience: 16 },
    // On a lone read the last level hardly ever adds to the one before.
    { method: 3, sizes: [2, Infinity], patience: 16, lays: true },
  ],
  /** For reads of a verified archive that are too noisy to place: which of its other strands they would give. */
  margin: [{ method: 1, sizes: [5, Infinity], patience: 6 }],
};

/** So that a job takes some tens of milliseconds. */
export const PILES_PER_JOB = { 0: 64, 1: 16, 2: 2, 3: 1, mend: 64, check: 24 };

/** A look at some piles for their code. `isHard` adds the list decoder with every code of about their length. */
export interface Trial {
  piles: number;
  isHard?: boolean;
}

/** A larger archive would have shown itself before this many piles showed only strands that are known. */
export const KNOWN_SIGHTINGS = 5;

export const FIRST_TRIAL: Trial = { piles: 24 };

/** How a code is sought if the first trial shows none: first as for pieces, then as for very noisy reads. */
export const SEARCH: (Trial | Rebinning)[] = [
  { seeding: 'overlaps', times: 2 },
  { piles: 300 },
  { seeding: 'noisy', times: 3 },
  { piles: 32, isHard: true },
];

/** A search takes 200 µs a read. So of more foreign reads than this, only those that look like strands are searched. */
export const MOST_UNSIFTED = 30_000;
/** That leaves an archive six times its share of the piles, and no very noisy read. */
export const SIFTED_SEARCH: (Trial | Rebinning)[] = [{ seeding: 'overlaps', times: 1 }, { piles: 48 }];

/** How far a round may go. */
export interface Budget {
  /** It does nothing if the first piles are shallower, and only prompt passes once those left are. */
  leastDepth: number;
  /** The same while there are fewer pieces than this for each strand that is wanted. */
  piecesPerStrand?: number;
  /** Whether it goes on to the costly passes, and whether to the search for a code. */
  isCostly: boolean;
  searches: boolean;
  /** A costly pass goes on if this multiple of its yield would make up what is wanted, as later passes add to it. */
  optimism?: number;
}

export const BUDGETS = {
  /** More reads are coming at no cost, so only a deep run is worth any work. */
  early: { leastDepth: DEEP, isCostly: false, searches: false },
  /** What is left cannot change the choice, and is only to be named. */
  glance: { leastDepth: 0.3, isCostly: false, searches: false },
  /** For the few reads that a wrong guess at their flanks may have spoilt. */
  plain: { leastDepth: 0, isCostly: false, searches: false },
  /** More reads are coming, but someone is waiting. The other passes gain a strand for five pieces at best. */
  following: { leastDepth: 0, piecesPerStrand: 3, isCostly: true, searches: true, optimism: 1.2 },
  last: { leastDepth: 0, isCostly: true, searches: true, optimism: 3 },
} satisfies Record<string, Budget>;

// Diagnosis

/** Reads with more than this share of random DNA's runs of four are not of strands: 30% errors in strands give about 0.7. */
export const FOREIGN_RUNS = 0.85;
/** With more than this share, strands have about 18% errors or more, and two reads seldom share a long word. */
export const VERY_NOISY_RUNS = 0.45;
/** At worst; see docs/format.md. */
export const SEARCHES_PER_WRONG_STRAND = 64;
/** A pile of this many pieces that does not decode has a fault other than its depth. */
export const DEEP_PILE = 8;
/** Errors that more reads hardly make up for: at 28% it takes 32 reads of a strand, and at 30% those are not enough. */
export const HOPELESS_NOISE = 0.18;
/** A pile's vote has next to no errors if its pieces have fewer than this. */
export const LOW_NOISE = 0.12;
