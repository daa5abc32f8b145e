import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';

/**
 * An append-only scratch file, made on first use. It is unlinked as soon as it is open,
 * so that no error or signal, not even SIGKILL, can leave it behind.
 */
export class SpillFile {
  size = 0;
  private descriptor?: number;
  private isClosed = false;

  constructor(private readonly folder: string = tmpdir()) {}

  /** Returns the place to read the bytes from. */
  append(bytes: Uint8Array): number {
    this.checkOpen();
    const place = this.size;
    try {
      this.descriptor ??= this.open();
      for (let done = 0; done < bytes.length;) {
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, place + done);
      }
    } catch (cause) {
      const reason = (cause as Error).message.replace(/^\w+: |,.*$/g, '');
      throw new InputError(
        `${this.folder}: cannot keep temporary data: ${reason}; choose another --temp-dir`,
        { cause },
      );
    }
    this.size += bytes.length;
    return place;
  }

  read(into: Uint8Array, place: number): void {
    this.checkOpen();
    for (let done = 0; done < into.length;) {
      const got = readSync(this.descriptor!, into, done, into.length - done, place + done);
      if (got === 0) throw new InputError(`${this.folder}: a temporary file was cut short`);
      done += got;
    }
  }

  close(): void {
    if (this.descriptor !== undefined && !this.isClosed) closeSync(this.descriptor);
    this.isClosed = true;
  }

  /** Work that an abort has overtaken must stop here, or it would open a file that nobody closes. */
  private checkOpen(): void {
    if (this.isClosed) throw new Error('the scratch file is closed');
  }

  /** Not in a folder of its own: FUSE, NFS and Windows cannot remove one while its file is open. */
  private open(): number {
    const path = join(this.folder, `oligoburst-${process.pid}-${Math.random().toString(36).slice(2)}`);
    const descriptor = openSync(path, 'wx+', 0o600);
    try {
      unlinkSync(path);
    } catch (error) {
      closeSync(descriptor);
      unlinkSync(path);
      throw error;
    }
    return descriptor;
  }
}
