import { ReadBuffer } from '../channel/read-buffer.js';
import type { Random } from '../core/random.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';
import { SpillFile } from './spill.js';

export interface ShuffleOptions {
  /** How many sequences in a row stay together: 2 for pairs. */
  group?: number;
  tempDir?: string;
  /** How much is shuffled in memory. More goes through a temporary file. */
  memoryBytes?: number;
}

const MEMORY_BYTES = 96 * 2 ** 20;
const PILES = 128;
const BATCH_BYTES = 2 ** 19;

/** Reads on disk: where each block is, and what is still to be written. */
interface Pile {
  blocks: { place: number; count: number; size: number }[];
  waiting: ReadBuffer;
}

/**
 * Puts any number of reads in a uniformly random order that does not depend on how they were cut into
 * batches. Too many for the memory are dealt at random onto piles on disk, and each pile is then shuffled
 * in the same way. Either all batches have qualities, or none.
 */
export class Shuffler {
  private readonly group: number;
  private readonly memoryBytes: number;
  private readonly file: SpillFile;
  private held: SequenceBatch[] = [];
  private heldBytes = 0;
  private heldGroups = 0;
  private piles: Pile[] | undefined;

  constructor(
    private readonly random: Random,
    private readonly options: ShuffleOptions = {},
  ) {
    this.group = options.group ?? 1;
    this.memoryBytes = options.memoryBytes ?? MEMORY_BYTES;
    this.file = new SpillFile(options.tempDir);
  }

  add(batch: SequenceBatch): void {
    if (this.piles) return this.deal(batch, this.piles);
    this.held.push(batch);
    this.heldBytes += weightOf(batch.bases.length, countOf(batch), batch.qualities);
    this.heldGroups += countOf(batch) / this.group;
    if (this.heldBytes <= this.memoryBytes || this.heldGroups < 2) return;

    this.piles = Array.from({ length: PILES }, () => ({
      blocks: [],
      waiting: new ReadBuffer(!!batch.qualities),
    }));
    for (let next; (next = this.held.shift());) this.deal(next, this.piles);
  }

  *drain(): Generator<SequenceBatch> {
    if (!this.piles) return yield* this.drainHeld();
    this.piles.forEach((pile) => this.store(pile));
    for (let pile; (pile = this.piles.pop());) {
      const inner = new Shuffler(this.random, this.options);
      try {
        for (const block of pile.blocks) inner.add(this.load(block, !!pile.waiting.qualities));
        yield* inner.drain();
      } finally {
        inner.close();
      }
    }
  }

  close(): void {
    this.file.close();
  }

  private *drainHeld(): Generator<SequenceBatch> {
    const { held, group } = this;
    // A card names a batch and a place in it.
    const cards = new Float64Array(this.heldGroups);
    let filled = 0;
    held.forEach((batch, which) => {
      for (let first = 0; first < countOf(batch); first += group)
        cards[filled++] = first * held.length + which;
    });

    const reads = new ReadBuffer(!!held[0]?.qualities);
    for (const card of this.random.shuffle(cards)) {
      this.copyGroup(held[card % held.length], Math.floor(card / held.length), reads);
      if (weightOf(reads.size, reads.count, reads.qualities) >= BATCH_BYTES) yield reads.take();
    }
    if (reads.count > 0) yield reads.take();
  }

  private deal(batch: SequenceBatch, piles: Pile[]): void {
    for (let first = 0; first < countOf(batch); first += this.group) {
      const pile = piles[this.random.below(PILES)];
      const { waiting } = pile;
      this.copyGroup(batch, first, waiting);
      if (weightOf(waiting.size, waiting.count, waiting.qualities) >= this.memoryBytes / PILES / 8)
        this.store(pile);
    }
  }

  private copyGroup({ bases, offsets, qualities }: SequenceBatch, first: number, reads: ReadBuffer): void {
    const start = offsets[first];
    const end = offsets[first + this.group];
    const shift = reads.size - start;
    reads.reserve(end - start);
    reads.bases.set(bases.subarray(start, end), reads.size);
    reads.qualities?.set(qualities!.subarray(start, end), reads.size);
    for (let i = 1; i <= this.group; i++) reads.closeRead(offsets[first + i] + shift);
  }

  private store({ blocks, waiting }: Pile): void {
    const { count, size } = waiting;
    if (count === 0) return;
    const { bases, offsets, qualities } = waiting.take();
    blocks.push({ place: this.file.append(new Uint8Array(offsets.buffer)), count, size });
    this.file.append(bases);
    if (qualities) this.file.append(qualities);
  }

  private load({ place, count, size }: Pile['blocks'][number], withQualities: boolean): SequenceBatch {
    const start = Uint32Array.BYTES_PER_ELEMENT * (count + 1);
    const bytes = new Uint8Array(start + (withQualities ? 2 : 1) * size);
    this.file.read(bytes, place);
    return {
      offsets: new Uint32Array(bytes.buffer, 0, count + 1),
      bases: bytes.subarray(start, start + size),
      qualities: withQualities ? bytes.subarray(start + size) : undefined,
    };
  }
}

/** The memory that reads take, with an offset and a card for each. */
function weightOf(bases: number, count: number, qualities: Uint8Array | undefined): number {
  return (qualities ? 2 : 1) * bases + 12 * count;
}
