import { InputError } from '../core/errors.js';

const MAX_WARNINGS = 5;

export interface DamageOptions {
  /** Throw an InputError at the first damage. Without it, readers warn and keep every read that they can. */
  strict?: boolean;
  /** Gets the file, place and cause of the first few faults in a file, then a count of the rest. */
  onWarning?: (message: string) => void;
}

/** Where the readers of one file say what is wrong with it. */
export class Damage {
  count = 0;

  constructor(
    readonly file: string,
    private readonly options: DamageOptions,
  ) {}

  /** Throws or warns. When it returns, the reader goes on. */
  report(place: string, cause: string): void {
    if (this.options.strict) throw this.error(place, cause);
    if (++this.count <= MAX_WARNINGS) this.options.onWarning?.(`${this.file}, ${place}: ${cause}`);
  }

  /** For damage that ends the reading. A file that has given nothing so far is refused in either mode. */
  giveUp(place: string, cause: string, gaveReads: boolean): void {
    if (this.options.strict || !gaveReads) throw this.error(place, cause);
    this.options.onWarning?.(`${this.file}, ${place}: ${cause}; the rest of the file is left out`);
  }

  error(place: string, cause: string): InputError {
    return new InputError(`${this.file}, ${place}: ${cause}`);
  }

  finish(): void {
    const untold = this.count - MAX_WARNINGS;
    if (untold > 0) this.options.onWarning?.(`${this.file}: damaged in ${this.count} places in all`);
  }
}

/** A byte as it can safely be shown in a message. */
export function describeByte(byte: number): string {
  if (byte === 9 || byte === 32) return byte === 9 ? 'a tab' : 'a space';
  return byte > 32 && byte < 127
    ? `"${String.fromCharCode(byte)}"`
    : `byte 0x${byte.toString(16).padStart(2, '0')}`;
}
