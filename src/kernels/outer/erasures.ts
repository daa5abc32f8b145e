import { addDerivative, evaluate, interpolate } from './fft';
import { log, ORDER, point, power } from './field';
import { addProduct, BLOCK, fromSymbols, toSymbols } from './rows';

export const MAX_SLOTS: i32 = 16384;

/** log Λ at each slot, where Λ has the erased slots as roots; at those, log Λ′. */
export const locatorLogs = new StaticArray<i32>(MAX_SLOTS);
const pointLogs = new StaticArray<i32>(MAX_SLOTS);
let pointLogsSize = 0;

function reduced(value: i32): i32 {
  return (value & ORDER) + (value >> 16);
}

function walshHadamard(values: StaticArray<i32>, size: i32): void {
  for (let half = 1; half < size; half *= 2) {
    for (let start = 0; start < size; start += 2 * half) {
      for (let i = start; i < start + half; i++) {
        const a = values[i];
        const b = values[i + half];
        values[i] = reduced(a + b);
        values[i + half] = reduced(a + ORDER - b);
      }
    }
  }
}

/** The logs of a product of (x + erased point) are an XOR convolution. Returns the transform's size. */
export function findLocator(erased: usize, slots: i32): i32 {
  const sizeLog = max(1, 32 - clz(slots - 1));
  const size = 1 << sizeLog;
  if (pointLogsSize != size) {
    for (let i = 0; i < size; i++) pointLogs[i] = i32((u32(log(point(i))) << (16 - sizeLog)) % ORDER);
    walshHadamard(pointLogs, size);
    pointLogsSize = size;
  }
  for (let i = 0; i < size; i++) locatorLogs[i] = i < slots ? load<u8>(erased + i) : 0;
  walshHadamard(locatorLogs, size);
  for (let i = 0; i < size; i++) locatorLogs[i] = i32((u32(locatorLogs[i]) * u32(pointLogs[i])) % ORDER);
  walshHadamard(locatorLogs, size);
  return size;
}

/** Rewrites the erased shards from the others. `work` holds one row more than the transform's size. */
export function fillErasures(shards: usize, slots: i32, width: i32, erased: usize, work: usize): void {
  const size = findLocator(erased, slots);
  const rowBytes = (usize(width) + BLOCK - 1) & ~(BLOCK - 1);
  const spare = work + size * rowBytes;
  memory.fill(work, 0, size * rowBytes);
  for (let slot = 0; slot < slots; slot++) {
    if (load<u8>(erased + slot)) continue;
    fromSymbols(spare, shards + slot * width, rowBytes);
    addProduct(work + slot * rowBytes, spare, rowBytes, power(locatorLogs[slot]));
  }
  interpolate(work, size, rowBytes, 0);
  addDerivative(work, size, rowBytes);
  evaluate(work, size, rowBytes, 0);
  for (let slot = 0; slot < slots; slot++) {
    if (!load<u8>(erased + slot)) continue;
    memory.fill(spare, 0, rowBytes);
    addProduct(spare, work + slot * rowBytes, rowBytes, power(ORDER - locatorLogs[slot]));
    toSymbols(shards + slot * width, spare, width >> 1);
  }
}
