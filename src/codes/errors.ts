/** Base of every error that these codes throw on purpose. `values` holds what the message speaks of. */
export class CodeError extends Error {
  readonly values: Readonly<Record<string, unknown>>;

  constructor(message: string, values: Record<string, unknown> = {}) {
    super(message);
    this.name = new.target.name;
    this.values = values;
  }
}

/** A parameter, message or syndrome that is out of range, or that the paper's conditions exclude. */
export class ParameterError extends CodeError {}

/**
 * A word of the wrong type or length, with a symbol outside the alphabet, or not regular where it must be.
 */
export class WordError extends CodeError {}

/** A well-formed word that no codeword explains. */
export class DecodeError extends CodeError {}
