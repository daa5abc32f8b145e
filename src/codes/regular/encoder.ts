import { sameItems } from '../arithmetic.js';
import { checkWord } from '../checks.js';
import { DecodeError } from '../errors.js';

/** Turns any n − 1 symbols into a d-regular word of n. */
export interface RegularEncoder {
  readonly d: number;
  encode(word: Uint8Array): Uint8Array;
  /** Throws `DecodeError` for a word that `encode` does not give. */
  decode(encoded: Uint8Array): Uint8Array;
}

/** Adds the checks of both encoders; an answer counts only if it encodes to the word given. */
export function checkedEncoder(
  { q, n, d }: { q: number; n: number; d: number },
  encode: (word: Uint8Array) => Uint8Array,
  decode: (encoded: Uint8Array) => Uint8Array | undefined,
): RegularEncoder {
  return {
    d,
    encode(word) {
      checkWord(word, q, n - 1);
      return encode(word);
    },
    decode(encoded) {
      checkWord(encoded, q, n);
      const word = decode(encoded);
      if (word && sameItems(encode(word), encoded)) return word;
      throw new DecodeError(`the encoder never gives these ${n} symbols`, { encoded });
    },
  };
}
