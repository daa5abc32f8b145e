import { takeKernel } from './kernel.js';

const measured = new Map<string, Int32Array>();

/** The bits that the constrained coder fits in `columns` columns whose first row is regular in `window`. */
export function regularCapacity(rows: number, window: number, columns: number): number {
  const key = `${rows} ${window}`;
  let capacities = measured.get(key);
  if (!capacities || capacities.length <= columns) {
    // One pass gives every shorter length too, and callers go on to ask about near ones.
    const most = Math.max(columns + 16, 2 * (capacities?.length ?? 0));
    const kernel = takeKernel();
    const address = kernel.area('capacities', 4 * (most + 1));
    kernel.call.measureCapacities(rows, window, most, address);
    measured.set(key, (capacities = new Int32Array(kernel.take(address, 4 * (most + 1)).buffer)));
  }
  return capacities[columns];
}

/** The bits that it fits in `length` bases under the run limit alone. */
export function plainCapacity(length: number): number {
  return regularCapacity(1, 0, length);
}
