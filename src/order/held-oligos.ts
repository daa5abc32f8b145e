import { countOf, type SequenceBatch } from '../core/sequences.js';
import { SpillFile } from '../io/spill.js';

const MEMORY_BYTES = 64 * 2 ** 20;

/** All the oligos of an order, kept so that they can be checked before any is written. */
export class HeldOligos {
  count = 0;
  bases = 0;
  hadQualities = false;
  /** Each gives one batch, from memory or from disk. */
  readonly batches: (() => SequenceBatch)[] = [];
  private readonly file: SpillFile;

  constructor(
    tempDir?: string,
    private readonly memoryBytes: number = MEMORY_BYTES,
  ) {
    this.file = new SpillFile(tempDir);
  }

  add({ bases, offsets, qualities }: SequenceBatch): void {
    const size = bases.length;
    this.count += countOf({ bases, offsets });
    this.bases += size;
    this.hadQualities ||= qualities !== undefined;
    const load =
      this.bases <= this.memoryBytes ? inMemory(bases) : this.onDisk(this.file.append(bases), size);
    this.batches.push(() => ({ bases: load(), offsets }));
  }

  *[Symbol.iterator](): Generator<SequenceBatch> {
    for (const load of this.batches) yield load();
  }

  close(): void {
    this.file.close();
  }

  private onDisk(place: number, size: number): () => Uint8Array {
    return () => {
      const bases = new Uint8Array(size);
      this.file.read(bases, place);
      return bases;
    };
  }
}

/** Apart from `add`, where a closure would keep the bases that went to disk alive too. */
function inMemory(bases: Uint8Array): () => Uint8Array {
  return () => bases;
}
