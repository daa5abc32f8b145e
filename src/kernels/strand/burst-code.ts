// The paper's code with the tuned profile, for q = 4.
import { areEqual, copy } from '../bases';
import { GOLDEN, mix } from '../hash';
import { allocate } from '../memory';
import { recoverBody } from './body-recovery';
import { BurstTail, SKETCH_STRIDE } from './burst-tail';
import { Code, ROOM } from './code';
import { Coder, coderOf, LANES } from './coder';
import { isWithinBursts, isWithinErrors, readSpan, strandSpan, undo } from './edits';
import { BurstFiller } from './find/burst-filler';
import { Filler } from './find/filler';
import { findFirstRows, firstRow } from './first-row';
import { findOne, findTwo } from './mender';
import { Sketch, SketchShape } from './sketch';

/** The strand being put together. */
const strand = allocate(ROOM);
const mendedEnd = allocate(ROOM);
const storedBits = allocate(SKETCH_STRIDE);
const measuredBits = allocate(LANES * SKETCH_STRIDE);

/** 1 if the u bit of this base is 0 and that of the one `step` further is 1. */
function risesAt(base: usize, step: i32): i32 {
  return ((~i32(load<u8>(base)) & i32(load<u8>(base + step))) >> 1) & 1;
}

export class BurstCode extends Code {
  private readonly tail: BurstTail;
  private readonly stored: Sketch;
  private readonly measured: Sketch;
  private readonly sketchAt: i32;
  /** The zeros before the sketch, which seldom fills its bases. */
  private padding: i32 = 0;
  /** The read that `consider` must explain, if any. */
  private read: usize = 0;
  private readLength: i32 = 0;
  private errors: i32 = 0;

  constructor(length: i32, b: i32, packetBytes: i32, columns: i32, window: i32, sketchColumns: i32) {
    super(length, b, packetBytes, columns * b);
    this.undoesBursts = true;
    const shape = new SketchShape(b, columns, window);
    this.tail = new BurstTail(b, sketchColumns, length / b - columns - sketchColumns - 6);
    this.stored = new Sketch(shape);
    this.measured = new Sketch(shape);
    this.sketchAt = (columns + 4) * b;
    this.padding = this.tail.sketchCoder.bits - this.measured.write(measuredBits, 0);
  }

  protected buildBody(): Coder {
    return coderOf(this.bodyLength, this.burst, this.stored.shape.window);
  }

  protected buildFiller(): Filler {
    return new BurstFiller(this, this.stored.shape, this.tail, this.padding);
  }

  /** A linear hash of the fold. */
  protected writeKeys(keys: usize): void {
    const b = this.burst;
    const shape = this.stored.shape;
    for (let i = 0; i < 4 * this.bodyLength; i++) {
      const place = u64((i >> 2) % shape.period);
      const base = i & ((i >> 2) % b == 0 ? shape.firstRowMask : 3);
      const low = base & 1 ? mix((2 * place + 1) * GOLDEN) : 0;
      store<u64>(keys + i * 8, low ^ (base & 2 ? mix((2 * place + 2) * GOLDEN) : 0));
    }
  }

  writeTails(strands: usize, stride: i32, count: i32): void {
    for (let i = 0; i < count; i++) this.measure(strands + i * stride, measuredBits + i * SKETCH_STRIDE);
    this.tail.sketchCoder.unrank(measuredBits, SKETCH_STRIDE, strands + this.sketchAt, stride, count);
    this.tail.frame(strands + this.sketchAt, stride, count);
  }

  /** Whether the markers' u bits stand where they would if no burst hit them. */
  looksForward(read: usize, lost: i32): bool {
    const b = this.burst;
    let hasFirst = false;
    let hasBoth = false;
    for (let shift = 0; shift <= lost; shift += b) {
      const first = read + this.bodyLength - shift;
      const second = read + this.sketchAt + this.tail.sketchCoder.length - shift;
      hasFirst = bool(i32(hasFirst) | (risesAt(first, 3 * b) & risesAt(first + b, b)));
      hasBoth = bool(i32(hasBoth) | (i32(hasFirst) & risesAt(second, b)));
    }
    return hasBoth;
  }

  decode(read: usize, length: i32): void {
    const b = this.burst;
    const lost = this.length - length;
    if (lost != 0 && lost != b && lost != 2 * b) return;
    // Cutting the end off is itself a burst, so every read is taken as one with two.
    const marker = read + this.bodyLength;
    const burstsBefore = i32(load<u8>(marker) >> 1) + i32(load<u8>(marker + b) >> 1);
    if (burstsBefore > 0) {
      if (lost > 0 && this.recoverSketch(read, burstsBefore)) this.recoverFromSketch(read, length);
      return;
    }
    if (load<u8>(marker + 2 * b) < 2 && lost == 0) return;
    copy(strand, read, this.length);
    if (lost > 0) this.writeTails(strand, 0, 1);
    else if (this.rankSketch() && this.hasStoredSketch()) this.tail.frame(strand + this.sketchAt, 0, 1);
    else return;
    if (isWithinBursts(strand, this.length, read, length, b)) this.offer(strand);
  }

  /** Step 0 takes the errors to lie on one side of the first marker, step 1 to lie one on each. */
  mend(read: usize, length: i32, errors: i32, step: i32): void {
    const b = this.burst;
    const total = this.length - length;
    if (total < -errors || total > errors * b || step >= errors) return;
    this.read = read;
    this.readLength = length;
    this.errors = errors;
    if (step == 0) {
      copy(strand, read, this.bodyLength);
      this.writeTails(strand, 0, 1);
      this.offerIfNear();
      if (this.answers == 0 && this.expectTail(read + length)) {
        if (errors == 1) findOne(this, read, length, this.bodyLength);
        else findTwo(this, read, length, this.bodyLength);
      }
    } else {
      for (let shift = max(-1, total - b); shift <= min(b, total + 1); shift++) this.mendTailFirst(shift);
    }
    this.read = 0;
  }

  consider(word: usize): void {
    copy(strand, word, this.bodyLength);
    if (!this.hasStoredSketch()) return;
    this.tail.frame(strand + this.sketchAt, 0, 1);
    this.offerIfNear();
  }

  expectTail(end: usize): bool {
    const sketch = end - this.tail.length;
    if (!this.tail.isSound(sketch)) return false;
    copy(strand + this.sketchAt, sketch, this.tail.sketchCoder.length);
    if (!this.rankSketch() || !this.stored.read(storedBits, this.padding)) return false;
    let target: u64 = 0;
    for (let i = 0; i < min(this.stored.shape.period, this.bodyLength); i++) {
      target ^= load<u64>(this.keys + i * 32 + i32(load<u8>(this.stored.fold + i)) * 8);
    }
    this.target = target;
    return true;
  }

  private offerIfNear(): void {
    if (
      !this.read ||
      isWithinErrors(strand, this.length, this.read, this.readLength, this.burst, this.errors)
    ) {
      this.offer(strand);
    }
  }

  /** Tries each error of one shift after the body; where the tail is then sound, looks for one in the body. */
  private mendTailFirst(shift: i32): void {
    const length = this.readLength;
    const span = this.tail.length + this.burst;
    const end = this.read + length - span;
    // An error in the first marker leaves the tail as it is.
    if (this.expectTail(end + span)) findOne(this, this.read, length + shift, this.bodyLength);
    for (let at = 0; at <= span - readSpan(shift) && this.answers == 0; at++) {
      for (let patch = 0; patch < 1 << (2 * strandSpan(shift)); patch++) {
        undo(mendedEnd, end, span, at, shift, patch);
        if (this.expectTail(mendedEnd + span + shift))
          findOne(this, this.read, length + shift, this.bodyLength);
      }
    }
  }

  private recoverSketch(read: usize, burstsBefore: i32): bool {
    const b = this.burst;
    const coder = this.tail.sketchCoder;
    const sketch = read + this.sketchAt - burstsBefore * b;
    if (burstsBefore == 2 || load<u8>(sketch + coder.length) < 2)
      copy(strand + this.sketchAt, sketch, coder.length);
    else if (!this.tail.restoreSketch(strand + this.sketchAt, sketch, read + this.length - 2 * b))
      return false;
    return this.rankSketch() && this.stored.read(storedBits, this.padding);
  }

  private recoverFromSketch(read: usize, length: i32): void {
    for (let i = findFirstRows(read, this.stored, this.measured) - 1; i >= 0; i--) {
      if (!recoverBody(strand, read, firstRow(i), this.stored, this.measured) || !this.hasStoredSketch())
        continue;
      this.tail.frame(strand + this.sketchAt, 0, 1);
      if (isWithinBursts(strand, this.length, read, length, this.burst)) this.offer(strand);
    }
  }

  private rankSketch(): bool {
    return this.tail.sketchCoder.rank(strand + this.sketchAt, storedBits);
  }

  private hasStoredSketch(): bool {
    this.measure(strand, measuredBits);
    return areEqual(measuredBits, storedBits, (this.tail.sketchCoder.bits + 7) >> 3);
  }

  private measure(body: usize, bits: usize): void {
    this.measured.measure(body);
    store<u64>(bits, 0);
    this.measured.write(bits, this.padding);
  }
}
