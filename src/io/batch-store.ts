import { SpillFile } from './spill.js';

type TypedArray = Uint8Array | Uint32Array | Int32Array;
type Field = [name: string, type: new (length: number) => TypedArray, length: number];
type Spilled = { place: number; fields: Field[] };

/** About what a typed array takes beside its content. */
const ARRAY_OVERHEAD = 200;

const bytesOf = ({ buffer, byteOffset, byteLength }: TypedArray): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** A list of batches that can be gone through many times, in memory and then on disk. Every field is a typed array. */
export class BatchStore<Batch extends object> {
  private readonly entries: ({ batch: Batch } | Spilled)[] = [];
  private readonly file: SpillFile;

  constructor(
    tempDir: string | undefined,
    private memoryLeft: number,
  ) {
    this.file = new SpillFile(tempDir);
  }

  /** Returns the number to `get` the batch by. */
  add(batch: Batch): number {
    const arrays = Object.entries(batch).filter(([, array]) => array) as [string, TypedArray][];
    this.memoryLeft -= arrays.reduce((sum, [, array]) => sum + array.byteLength + ARRAY_OVERHEAD, 0);
    if (this.memoryLeft >= 0) return this.entries.push({ batch }) - 1;
    const [place] = arrays.map(([, array]) => this.file.append(bytesOf(array)));
    const typeOf = (array: TypedArray): Field[1] =>
      array instanceof Uint8Array ? Uint8Array : (array.constructor as Field[1]);
    return (
      this.entries.push({
        place,
        fields: arrays.map(([name, array]) => [name, typeOf(array), array.length]),
      }) - 1
    );
  }

  get(index: number): Batch {
    const entry = this.entries[index];
    if ('batch' in entry) return entry.batch;
    let { place } = entry;
    const load = ([name, type, length]: Field): [string, TypedArray] => {
      const array = new type(length);
      this.file.read(bytesOf(array), place);
      place += array.byteLength;
      return [name, array];
    };
    return Object.fromEntries(entry.fields.map(load)) as Batch;
  }

  *[Symbol.iterator](): Generator<Batch> {
    for (let index = 0; index < this.entries.length; index++) yield this.get(index);
  }

  close(): void {
    this.entries.length = 0;
    this.file.close();
  }
}
