import { mateNameOf, type Side, sideOf } from '../../core/read-names.js';
import { countOf, type SequenceBatch } from '../../core/sequences.js';
import { nameAt } from './evidence.js';
import { MateMerger } from './merger.js';

/** Of each side: 220,000 reads of 150. Beyond it, those that have waited longest go on alone. */
const MOST_BASES = 2 ** 25;
/** What a read is charged at the least, for its entry in the index. */
const LEAST_CHARGE = 128;

/** While a run is followed, no read waits longer for its mate than this many milliseconds. */
export const PATIENCE = 3000;

/** The reads of one side of a batch that found no mate when they came. */
interface Party {
  reads: SequenceBatch;
  /** 1 for each read that still waits. */
  waits: Uint8Array;
  count: number;
  /** The read that is likeliest to be asked for. */
  next: number;
  /** How many reads had come to this side before. */
  first: number;
  since: number;
}

interface Seat {
  party: Party;
  index: number;
}

/** The waiting reads of one side, oldest first. */
class Bench {
  readonly parties: Party[] = [];
  charge: number = 0;
  arrived: number = 0;
  /** The place of the latest read to be paired, counted as `arrived` is. */
  paired: number = 0;
  private readonly seats = new Map<number, Seat>();
  /** Parties are indexed only once a mate asks out of turn, which in a tidy run is never. */
  private indexed: number = 0;

  add(party: Party): void {
    this.parties.push(party);
    this.charge += chargeOf(party);
  }

  take(name: number): Seat | undefined {
    const seat = this.nextInLine(name) ?? this.lookUp(name);
    if (!seat) return undefined;
    if (this.seats.size > 0) this.seats.delete(name);
    seat.party.next = seat.index + 1;
    seat.party.waits[seat.index] = 0;
    seat.party.count--;
    this.paired = Math.max(this.paired, seat.party.first + seat.index);
    return seat;
  }

  shift(): Party {
    const party = this.parties.shift()!;
    this.charge -= chargeOf(party);
    if (this.indexed === 0) return party;
    this.indexed--;
    const names = party.reads.names!;
    for (let i = 0; party.count > 0 && i < names.length; i++) {
      if (party.waits[i] && this.seats.get(names[i])?.party === party) this.seats.delete(names[i]);
    }
    return party;
  }

  /** Mates mostly come in the same order, which needs no index. */
  private nextInLine(name: number): Seat | undefined {
    const party = this.parties[this.parties.length - 1];
    const index = party.next;
    return party.waits[index] && party.reads.names![index] === name ? { party, index } : undefined;
  }

  private lookUp(name: number): Seat | undefined {
    while (this.indexed < this.parties.length) this.index(this.parties[this.indexed++]);
    return this.seats.get(name);
  }

  private index(party: Party): void {
    const names = party.reads.names!;
    for (let index = 0; index < names.length; index++) {
      if (party.waits[index] && !this.seats.has(names[index])) this.seats.set(names[index], { party, index });
    }
  }
}

function sidesOf(reads: SequenceBatch): Uint8Array {
  const sides = new Uint8Array(countOf(reads));
  for (let i = 0; i < sides.length; i++) sides[i] = sideOf(nameAt(reads, i));
  return sides;
}

function chargeOf({ reads }: Party): number {
  return Math.max(reads.bases.length, LEAST_CHARGE * countOf(reads));
}

/** Pairs reads by name, however far apart they come, in bounded memory. Only a read that states its side waits. */
export class WaitingRoom {
  private readonly benches = [new Bench(), new Bench()];
  private readonly merger = new MateMerger();

  constructor(private readonly mostBases: number = MOST_BASES) {}

  /** The side whose reads should come next, to keep two files in step. */
  get lagging(): Side {
    const [first, second] = this.benches.map(({ arrived, paired }) => arrived - paired);
    return first <= second ? 1 : 2;
  }

  /** Two files are about to start, level with each other. */
  level(): void {
    for (const bench of this.benches) bench.paired = bench.arrived;
  }

  /** `joins` makes one read of mates that do not overlap. */
  *push(reads: SequenceBatch, joins: boolean): Generator<SequenceBatch> {
    const sides = sidesOf(reads);
    if (!sides.includes(1) && !sides.includes(2)) return yield reads;

    const { merger } = this;
    for (let i = 0; i < sides.length; i++) if (sides[i] === 0) merger.pass(reads, i);
    for (const side of [1, 2] as const) if (sides.includes(side)) this.admit(reads, sides, side, joins);
    yield* merger.finish(reads.source);
    for (const bench of this.benches) {
      while (bench.charge > this.mostBases || bench.parties[0]?.count === 0) yield* this.alone(bench.shift());
    }
  }

  /** Lets go of the reads that have waited this many milliseconds; by default, of all. */
  *release(waited: number = 0): Generator<SequenceBatch> {
    const latest = performance.now() - waited;
    for (const bench of this.benches) {
      while (bench.parties[0]?.since <= latest) yield* this.alone(bench.shift());
    }
  }

  private admit(reads: SequenceBatch, sides: Uint8Array, side: Side, joins: boolean): void {
    const { merger } = this;
    const [own, other] = [this.benches[side - 1], this.benches[2 - side]];
    const waits = new Uint8Array(sides.length);
    let count = 0;
    for (let i = 0; i < sides.length; i++) {
      if (sides[i] !== side) continue;
      const mate = other.parties.length > 0 ? other.take(mateNameOf(reads.names![i])) : undefined;
      if (!mate) {
        waits[i] = 1;
        count++;
        continue;
      }
      own.paired = own.arrived + i;
      if (side === 1) merger.pair(reads, i, mate.party.reads, mate.index, joins);
      else merger.pair(mate.party.reads, mate.index, reads, i, joins);
    }
    if (count > 0)
      own.add({ reads, waits, count, next: waits.indexOf(1), first: own.arrived, since: performance.now() });
    own.arrived += sides.length;
  }

  private alone({ reads, waits, count }: Party): SequenceBatch[] {
    if (count === 0) return [];
    if (count === waits.length) return [reads];
    const { merger } = this;
    for (let i = 0; i < waits.length; i++) if (waits[i]) merger.pass(reads, i);
    return merger.finish(reads.source);
  }
}
