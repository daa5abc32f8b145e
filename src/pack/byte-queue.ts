/** Bytes that come in chunks of one size and are wanted in another. They are joined only when looked at. */
export class ByteQueue {
  length = 0;
  private chunks: Buffer[] = [];

  push(bytes: Uint8Array): void {
    this.chunks.push(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    this.length += bytes.length;
  }

  /** The first `count` bytes, or all if there are fewer. */
  peek(count: number = this.length): Buffer {
    if (!(this.chunks[0]?.length >= Math.min(count, this.length))) this.chunks = [Buffer.concat(this.chunks)];
    return this.chunks[0].subarray(0, count);
  }

  drop(count: number): void {
    this.peek(count);
    this.chunks[0] = this.chunks[0].subarray(count);
    if (this.chunks[0].length === 0) this.chunks.shift();
    this.length -= count;
  }
}
