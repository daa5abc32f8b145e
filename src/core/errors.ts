/** Base of every failure that is the input's or the caller's, not a bug. Its message is fit to show. */
export class OligoburstError extends Error {
  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** An option, or a set of options, that cannot be met. */
export class OptionError extends OligoburstError {}

/** An input or output that cannot be used. The message names the file, the place and the cause. */
export class InputError extends OligoburstError {}

/** The reads do not hold enough to give the data back. */
export class RecoveryError extends OligoburstError {}

/** A kernel could not get the memory that it needs. */
export class MemoryError extends OligoburstError {}
