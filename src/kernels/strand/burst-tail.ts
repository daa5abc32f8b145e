// What follows the body of a burst strand: marker 0011 | sketch | marker 01 | φ of the sketch.
import { areEqual, copy } from '../bases';
import { allocate } from '../memory';
import { appendBits, readBits } from './bits';
import { Coder, coderOf, LANES } from './coder';
import { dvt, restoreRow } from './dvt';

/** Bytes that hold the bits of any sketch, and of any φ. */
export const SKETCH_STRIDE: i32 = 80;
const PHI_STRIDE: i32 = 16;

const phiBits = allocate(LANES * PHI_STRIDE);
const scratch = allocate(16);

export class BurstTail {
  readonly sketchCoder: Coder;
  private readonly phiCoder: Coder;
  /** The bases from the sketch's first to the strand's end. */
  readonly length: i32;
  /** Where φ starts, counted from the sketch. */
  private readonly phiAt: i32;

  constructor(
    private readonly b: i32,
    readonly sketchColumns: i32,
    phiColumns: i32,
  ) {
    this.sketchCoder = coderOf(sketchColumns * b, 1, 0);
    this.phiCoder = coderOf(phiColumns * b, 1, 0);
    this.phiAt = (sketchColumns + 2) * b;
    this.length = (sketchColumns + 2 + phiColumns) * b;
  }

  /** Writes φ and both markers around up to LANES sketches, which follow their bodies. */
  frame(sketches: usize, stride: i32, count: i32): void {
    for (let i = 0; i < count; i++) {
      appendBits(phiBits + i * PHI_STRIDE, 0, this.phiCoder.bits, this.phiOf(sketches + i * stride));
    }
    this.phiCoder.unrank(phiBits, PHI_STRIDE, sketches + this.phiAt, stride, count);
    for (let sketch = sketches; count > 0; count--, sketch += stride) {
      this.writeMarker(sketch - 4 * this.b, 4, sketch);
      this.writeMarker(sketch + this.sketchCoder.length, 2, sketch + 4 * this.b);
    }
  }

  /** Whether the second marker and φ are those of the sketch before them. */
  isSound(sketch: usize): bool {
    const marker = this.sketchCoder.length;
    copy(scratch, sketch + marker - 1, 2 * this.b + 2);
    this.writeMarker(scratch + 1, 2, sketch + 4 * this.b);
    if (!areEqual(scratch + 1, sketch + marker, 2 * this.b)) return false;
    return this.storedPhi(sketch + this.length) == i64(this.phiOf(sketch));
  }

  /** Writes the sketch that lost one burst to become `short`, by the φ that ends at `end`. */
  restoreSketch(sketch: usize, short: usize, end: usize): bool {
    let phi = this.storedPhi(end);
    const modulus = 4 * this.sketchColumns;
    for (let row = this.b - 1; row >= 0 && phi >= 0; row--, phi /= modulus) {
      if (
        !restoreRow(sketch + row, short + row, this.b, this.sketchColumns, 3, i32(phi % modulus), modulus)
      ) {
        return false;
      }
    }
    return phi == 0;
  }

  private storedPhi(end: usize): i64 {
    if (!this.phiCoder.rank(end - this.phiCoder.length, phiBits)) return -1;
    return i64(readBits(phiBits, 0, this.phiCoder.bits));
  }

  private phiOf(sketch: usize): u64 {
    const modulus = 4 * this.sketchColumns;
    let phi: u64 = 0;
    for (let row = 0; row < this.b; row++) {
      phi = phi * modulus + (dvt(sketch + row, this.b, this.sketchColumns, 3) % modulus);
    }
    return phi;
  }

  /**
   * Row 1's u bits are 0 in the first half of the columns and 1 in the second. All other bits are borrowed, so that
   * strands share no fixed stretch, and then changed where a run could cross the marker.
   */
  private writeMarker(marker: usize, columns: i32, borrowed: usize): void {
    const b = this.b;
    const last = columns * b - 1;
    let previous = i32(load<u8>(marker - 1));
    for (let column = 0, i = 0; column < columns; column++) {
      for (let row = 0; row < b; row++, i++) {
        let base = i32(load<u8>(borrowed + i));
        if (row == 0) base = (base & 1) | (i32(2 * column >= columns) << 1);
        base ^= i32(base == (i == last ? i32(load<u8>(marker + i, 1)) : previous));
        store<u8>(marker + i, base);
        previous = base;
      }
    }
  }
}
