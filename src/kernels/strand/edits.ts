// The errors that a lone read may have: a deletion burst of 1 to b bases, an inserted base, a substituted base.
// An error's shift is how many bases longer the strand is for it: 1 to b, −1 and 0.
import { commonPrefix, copy } from '../bases';

/** The bases of the read that an error takes up. */
export function readSpan(shift: i32): i32 {
  return shift > 0 ? 0 : 1;
}

/** The bases of the strand that it stands for. */
export function strandSpan(shift: i32): i32 {
  return shift + readSpan(shift);
}

/** Writes the read with one error at `at` undone; `patch` holds the strand's bases there, first in the low bits. */
export function undo(to: usize, read: usize, length: i32, at: i32, shift: i32, patch: i32): void {
  copy(to, read, at);
  for (let i = 0; i < strandSpan(shift); i++) store<u8>(to + at + i, (patch >> (2 * i)) & 3);
  const rest = at + readSpan(shift);
  copy(to + rest + shift, read + rest, length - rest);
}

/** Whether at most `errors` errors turn the strand into the read. */
export function isWithinErrors(
  strand: usize,
  n: i32,
  read: usize,
  length: i32,
  burst: i32,
  errors: i32,
): bool {
  const same = commonPrefix(strand, read, min(n, length));
  if (same == n && same == length) return true;
  for (let shift = -1; errors > 0 && shift <= burst; shift++) {
    const inStrand = same + strandSpan(shift);
    const inRead = same + readSpan(shift);
    if (inStrand > n || inRead > length) continue;
    if (isWithinErrors(strand + inStrand, n - inStrand, read + inRead, length - inRead, burst, errors - 1)) {
      return true;
    }
  }
  return false;
}

/** Whether the read is the word less whole bursts of exactly `burst`, as many as their lengths say. */
export function isWithinBursts(word: usize, n: i32, read: usize, length: i32, burst: i32): bool {
  let at = 0;
  for (let shift = 0; length + shift <= n; shift += burst) {
    at += commonPrefix(word + shift + at, read + at, length - at);
  }
  return at == length;
}
