// Where packets came from. Primers and inputs are hints: they say which packets to try together first.
import type { ReadCounts } from '../report.js';
import { SlotSet } from './slots.js';

export type DecodedCounts = Pick<ReadCounts, 'clean' | 'bursts' | 'mended' | 'clustered'>;

/** The packets of one layout that came with one pair of primers, or with none. */
export class Group {
  readonly counts: DecodedCounts = { clean: 0, bursts: 0, mended: 0, clustered: 0 };
  /** The reads behind all of its packets. */
  votes = 0;
  /** Its packets that were decoded, rather than placed, and the reads behind those. */
  readonly decoded = { packets: 0, votes: 0 };
  /** The addresses of its packets that no verified segment has claimed. */
  readonly open = new SlotSet();

  constructor(readonly primers?: string) {}
}

/** The packets of a group that came from one input. */
export interface Origin {
  group: Group;
  source: string;
  /** The reads behind those that are not claimed. */
  openVotes: number;
}

/** Reads by the number of their origin. */
export type Tally = Map<number, number>;

export function addTo<Key>(tally: Map<Key, number>, key: Key, reads: number): void {
  tally.set(key, (tally.get(key) ?? 0) + reads);
}

export const sumOf = (numbers: Iterable<number>): number =>
  [...numbers].reduce((sum, number) => sum + number, 0);
