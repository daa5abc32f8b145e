// Each instance of a kernel reserves 10 GB of address space, so all strand codes of a thread share one.
import { Kernel } from '../core/kernel.js';

interface StrandCalls {
  newBurstCode(
    length: number,
    b: number,
    packetBytes: number,
    columns: number,
    window: number,
    sketchColumns: number,
  ): number;
  newDenseCode(length: number, b: number, packetBytes: number, bodyLength: number): number;
  useCode(address: number, template: number, length: number, strandStart: number): void;
  setRules(leastGc: number, mostGc: number, masks: number, words: number): void;
  encode(packets: number, count: number, firstTry: number, tries: number, oligos: number): number;
  decode(
    bases: number,
    offsets: number,
    count: number,
    sides: number,
    errors: number,
    outcomes: number,
    packets: number,
    strands: number,
  ): number;
  keys(): number;
  expectTail(tails: number, length: number, count: number): number;
  target(): bigint;
  acceptFirst(words: number, count: number, packet: number, strand: number): number;
  measureCapacities(rows: number, window: number, columns: number, capacities: number): void;
  tableBytes(): number;
  setDraft(bases: number, leads: number, length: number): void;
  rejoin(from: number, to: number, codes: number, count: number, mostUnknown: number): void;
  allow(risk: number, work: number): void;
  riskLeft(): number;
  workLeft(): number;
  chooseWindows(freedom: number, leastUnknown: number, mostUnknown: number, slack: number): void;
  search(codes: number, count: number, isRejoined: boolean, result: number): number;
}

/** Twice the tables of the largest code, with room for the keys of every dense one. */
const MOST_TABLE_BYTES = 96 << 20;

export type StrandKernel = Kernel<StrandCalls>;

let shared: StrandKernel | undefined;
let lastUser: object | undefined;

/** The thread's instance. It never frees a table, so a new one takes its place when it has too many. */
export function takeKernel(user?: object): StrandKernel {
  if (!shared || shared.call.tableBytes() > MOST_TABLE_BYTES) shared = new Kernel<StrandCalls>('strand');
  lastUser = user;
  return shared;
}

/** The thread's instance, if nobody else has taken it since `user` did. */
export function kernelKeptFor(user: object): StrandKernel | undefined {
  return lastUser === user ? shared : undefined;
}
