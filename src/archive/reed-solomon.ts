import { Kernel } from '../core/kernel.js';

interface OuterCalls {
  fillErasures(shards: number, slots: number, width: number, erased: number, work: number): void;
  eraseWrong(
    shards: number,
    slots: number,
    width: number,
    erased: number,
    spare: number,
    blend: number,
    inHurry: boolean,
  ): number;
}

/**
 * A codeword: `data` shards and then `parity` shards of `width` bytes each, end to end. In every column of
 * 16-bit symbols, Σ symbol · point(slot)^j is 0 for each j below `parity`.
 */
export interface Codeword {
  shards: Uint8Array;
  width: number;
  data: number;
  parity: number;
}

/** Any field elements will do. A wrong shard that one blend hides shows in the next. */
const BLENDS = [0x9e37, 0x79b9, 0x7f4a, 0x7c15];

let loaded: Kernel<OuterCalls> | undefined;
const outerKernel = (): Kernel<OuterCalls> => (loaded ??= new Kernel<OuterCalls>('outer'));

function fillErasures({ shards, width }: Codeword, erased: Uint8Array): void {
  const kernel = outerKernel();
  const rows = 2 ** Math.max(1, 32 - Math.clz32(erased.length - 1)) + 1;
  const work = kernel.area('work', rows * Math.ceil(width / 32) * 32);
  const address = kernel.put('shards', shards);
  kernel.call.fillErasures(address, erased.length, width, kernel.put('erased', erased), work);
  shards.set(kernel.bytes.subarray(address, address + shards.length));
}

/** Writes the parity shards from the data shards. */
export function addParity(codeword: Codeword): void {
  const { data, parity } = codeword;
  if (parity > 0) fillErasures(codeword, new Uint8Array(data + parity).fill(1, data));
}

/**
 * Mends the data shards in place until `isRight` accepts them, and returns how many wrong shards that took out.
 * It succeeds whenever missing + 2 · wrong is at most the parity; `missing` holds a 1 for each absent shard.
 */
export function mend(codeword: Codeword, missing: Uint8Array, isRight: () => boolean): number | undefined {
  const spare = codeword.parity - missing.reduce((sum, flag) => sum + flag, 0);
  if (spare < 0) return undefined;
  if (missing.subarray(0, codeword.data).includes(1)) fillErasures(codeword, missing);
  if (isRight()) return 0;

  const received = new Uint8Array(codeword.shards);
  for (const inHurry of [true, false]) {
    codeword.shards.set(received);
    let [erased, wrong] = [missing, 0];
    for (const blend of inHurry ? BLENDS.slice(0, 1) : BLENDS) {
      const marked = eraseWrong(codeword, erased, spare - wrong, blend, inHurry);
      if (!marked) break;
      if (marked.count === 0) continue;
      [erased, wrong] = [marked.erased, wrong + marked.count];
      fillErasures(codeword, erased);
      if (isRight()) return wrong;
    }
  }
  return undefined;
}

function eraseWrong(
  { shards, width }: Codeword,
  erased: Uint8Array,
  spare: number,
  blend: number,
  inHurry: boolean,
): { erased: Uint8Array; count: number } | undefined {
  const kernel = outerKernel();
  const [address, marks] = [kernel.put('shards', shards), kernel.put('erased', erased)];
  const count = kernel.call.eraseWrong(address, erased.length, width, marks, spare, blend, inHurry);
  return count < 0 ? undefined : { erased: kernel.take(marks, erased.length), count };
}
