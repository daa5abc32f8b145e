// All codes of a thread live in one instance. They build their tables when first needed, and share what they can.
import { allocate } from '../memory';

let taken: usize = 0;

export function allocateTable(bytes: usize): usize {
  taken += bytes;
  return allocate(bytes);
}

/** Nothing is ever freed, so the other side starts a new instance when this has grown large. */
export function tableBytes(): i32 {
  return i32(taken);
}
