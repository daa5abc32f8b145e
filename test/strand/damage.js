// Ways to damage a strand, and a short way to decode it.
import { batchOf, reverseComplement, sequencesOf } from '../../dist/core/sequences.js';

export function splice(word, at, removed, added = []) {
  const result = new Uint8Array(word.length - removed + added.length);
  result.set(word.subarray(0, at));
  result.set(added, at);
  result.set(word.subarray(at + removed), at + added.length);
  return result;
}

/** The word less each pair of bursts that do not overlap, then less each single burst, then whole. */
export function* everyBurstPattern(word, b) {
  for (let first = 0; first + 2 * b <= word.length; first++) {
    const once = splice(word, first, b);
    for (let second = first; second + b <= once.length; second++) yield splice(once, second, b);
  }
  for (let at = 0; at + b <= word.length; at++) yield splice(word, at, b);
  yield word;
}

/** Every deletion burst of 1 to b, insertion and substitution. */
export function* everyError(word, b) {
  for (let at = 0; at <= word.length; at++) {
    for (let size = 1; size <= b && at + size <= word.length; size++) yield splice(word, at, size);
    for (let base = 0; base < 4; base++) {
      yield splice(word, at, 0, [base]);
      if (at < word.length && base !== word[at]) yield splice(word, at, 1, [base]);
    }
  }
}

export function withError(word, b, random) {
  const size = 1 + random.below(b);
  const at = random.below(word.length);
  return [
    () => splice(word, random.below(word.length - size + 1), size),
    () => splice(word, random.below(word.length + 1), 0, [random.below(4)]),
    () => splice(word, at, 1, [word[at] ^ (1 + random.below(3))]),
  ][random.below(3)]();
}

export const eitherStrand = (read, random) => (random.below(2) ? read : reverseComplement(read));

/** The strand that each read decodes to, or undefined. */
export function strandsFrom(code, reads, errors = 0, form = 'unoriented') {
  const { outcomes, strands } = code.decode(batchOf(reads), { form, errors, withStrands: true });
  let next = 0;
  return Array.from(outcomes, (outcome) =>
    outcome ? strands.subarray(next, (next += code.length)) : undefined,
  );
}

export const isSame = (a, b) => a !== undefined && b !== undefined && Buffer.compare(a, b) === 0;

export const randomStrands = (code, count, random) =>
  sequencesOf(code.encode(random.symbols(count * code.layout.packetBytes)));
