// The additive FFT of Lin, Chung and Han, on `count` rows of `rowBytes` each.
// In a Cantor basis the twiddle factor of a block is just a point, and the derivative needs no scaling.
import { point } from './field';
import { add, addProduct } from './rows';

/** Coefficients to values. `block` numbers the transform among those of its size. */
export function evaluate(rows: usize, count: i32, rowBytes: usize, block: i32): void {
  const half = usize(count >> 1) * rowBytes;
  addProduct(rows, rows + half, half, point(2 * block));
  add(rows + half, rows, half);
  if (count == 2) return;
  evaluate(rows, count >> 1, rowBytes, 2 * block);
  evaluate(rows + half, count >> 1, rowBytes, 2 * block + 1);
}

export function interpolate(rows: usize, count: i32, rowBytes: usize, block: i32): void {
  const half = usize(count >> 1) * rowBytes;
  if (count > 2) {
    interpolate(rows, count >> 1, rowBytes, 2 * block);
    interpolate(rows + half, count >> 1, rowBytes, 2 * block + 1);
  }
  add(rows + half, rows, half);
  addProduct(rows, rows + half, half, point(2 * block));
}

/** f becomes f + f′, which is f′ wherever f is 0. */
export function addDerivative(rows: usize, count: i32, rowBytes: usize): void {
  for (let i = 1; i < count; i++) {
    const span = usize(i & -i) * rowBytes;
    add(rows + i * rowBytes - span, rows + i * rowBytes, span);
  }
}
