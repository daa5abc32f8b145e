import type { Transform } from 'node:stream';
import type { SequenceBatch } from '../core/sequences.js';
import { SpillFile } from '../io/spill.js';
import { OrderSheetWriter, type Vendor } from '../formats/order-sheet.js';
import { stage, type StageOptions } from '../stages/stage.js';

export interface OrderSheetOptions extends StageOptions {
  /** The oligos are called NAME_1, NAME_2, …, and IDT's pool NAME_pool. Default: oligo. */
  name?: string;
}

/** Batches → a vendor's order sheet (CSV). It fails at the first oligo that the vendor does not make. */
export function writeOrderSheet(vendor: Vendor, { name, signal }: OrderSheetOptions = {}): Transform {
  const writer = new OrderSheetWriter(vendor, name);
  return stage({ push: (batch: SequenceBatch) => [writer.write(batch)] }, { to: 'bytes', signal });
}

const HELD_IN_MEMORY = 32 * 2 ** 20;

/** Passes bytes on only when all have come, so that a failure leaves no half of an order in a pipe. */
export function holdBack(tempDir?: string): Transform {
  const file = new SpillFile(tempDir);
  const held: Uint8Array[] = [];
  const spilled: { place: number; size: number }[] = [];
  let total = 0;
  return stage<Uint8Array, Uint8Array>(
    {
      push(chunk) {
        total += chunk.length;
        if (total <= HELD_IN_MEMORY) held.push(chunk);
        else spilled.push({ place: file.append(chunk), size: chunk.length });
        return [];
      },
      *end() {
        yield* held;
        for (const { place, size } of spilled) {
          const chunk = Buffer.allocUnsafe(size);
          file.read(chunk, place);
          yield chunk;
        }
      },
      close: () => file.close(),
    },
    { from: 'bytes', to: 'bytes' },
  );
}
