import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';

/**
 * An append-only scratch file, made on first use. It is unlinked as soon as it is open,
 * so that no error or signal, not even SIGKILL, can leave it behind.
 */
export class SpillFile {
  private descriptor?: number;
  private size = 0;

  constructor(private readonly folder: string = tmpdir()) {}

  /** Returns the place to read the bytes from. */
  append(bytes: Uint8Array): number {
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
    for (let done = 0; done < into.length;) {
      const got = readSync(this.descriptor!, into, done, into.length - done, place + done);
      if (got === 0) throw new InputError(`${this.folder}: a temporary file was cut short`);
      done += got;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private open(): number {
    const own = mkdtempSync(join(this.folder, 'oligoburst-'));
    try {
      return openSync(join(own, 'spill'), 'w+', 0o600);
    } finally {
      rmSync(own, { recursive: true, force: true });
    }
  }
}
