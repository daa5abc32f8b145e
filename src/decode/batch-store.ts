import { SpillFile } from '../io/spill.js';

type TypedArray = Uint8Array | Uint32Array | Int32Array;
type Field = { name: string; place: number; length: number; type: new (length: number) => TypedArray };

/** A store keeps this much in memory, and the rest on disk. A few stores are open at a time. */
const MEMORY_BYTES = 32 << 20;

const bytesOf = ({ buffer, byteOffset, byteLength }: TypedArray): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** A list of batches of reads that can be gone through many times. Every field of a batch is a typed array. */
export class BatchStore<Batch extends { bases: Uint8Array; offsets: Uint32Array }> {
  reads = 0;
  bases = 0;
  private readonly entries: (Batch | Field[])[] = [];
  private readonly file: SpillFile;

  constructor(
    tempDir?: string,
    private memoryLeft: number = MEMORY_BYTES,
  ) {
    this.file = new SpillFile(tempDir);
  }

  /** Returns the number to `get` the batch by. */
  add(batch: Batch): number {
    this.reads += batch.offsets.length - 1;
    this.bases += batch.bases.length;
    const arrays = Object.entries(batch).filter(([, array]) => array) as [string, TypedArray][];
    this.memoryLeft -= arrays.reduce((sum, [, array]) => sum + array.byteLength + 200, 0);
    const spill = ([name, array]: [string, TypedArray]): Field => ({
      name,
      place: this.file.append(bytesOf(array)),
      length: array.length,
      type: array instanceof Uint8Array ? Uint8Array : (array.constructor as Field['type']),
    });
    return this.entries.push(this.memoryLeft >= 0 ? batch : arrays.map(spill)) - 1;
  }

  get(index: number): Batch {
    const entry = this.entries[index];
    if (!Array.isArray(entry)) return entry;
    const load = ({ name, place, length, type }: Field): [string, TypedArray] => {
      const array = new type(length);
      this.file.read(bytesOf(array), place);
      return [name, array];
    };
    return Object.fromEntries(entry.map(load)) as unknown as Batch;
  }

  *[Symbol.iterator](): Generator<Batch> {
    for (let index = 0; index < this.entries.length; index++) yield this.get(index);
  }

  close(): void {
    this.entries.length = 0;
    this.file.close();
  }
}
