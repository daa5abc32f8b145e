// The ways in which reads differ from the draft, each with the number of reads that show it.
import { allocate } from '../memory';
import { ROOM } from './align';

const MOST_EDITS: i32 = 1 << 14;
const LONGEST_EDIT: i32 = 8;

/** Puts `added` bases in the place of `removed`. */
@unmanaged
export class Edit {
  /** Another at the same position, or NO_EDIT. */
  next: Edit;
  reads: i32;
  /** The last in the low bits. */
  bases: u16;
  added: u8;
  removed: u8;
}

export const NO_EDIT = changetype<Edit>(0);

const firsts = allocate(4 * (ROOM + 1));
const edits = allocate(MOST_EDITS * offsetof<Edit>());
let editCount = 0;

export function clearEdits(draftLength: i32): void {
  memory.fill(firsts, 0, 4 * (draftLength + 1));
  editCount = 0;
}

export function firstEditAt(position: i32): Edit {
  return load<Edit>(firsts + 4 * position);
}

/** Passes over an edit that is long, or that holds an unknown base. */
export function countEdit(position: i32, removed: i32, from: usize, added: i32): void {
  if (max(removed, added) > LONGEST_EDIT || editCount == MOST_EDITS) return;
  let bases = 0;
  for (let i = 0; i < added; i++) {
    if (load<u8>(from + i) > 3) return;
    bases = (bases << 2) | i32(load<u8>(from + i));
  }
  for (let edit = firstEditAt(position); edit != NO_EDIT; edit = edit.next) {
    if (i32(edit.bases) != bases || i32(edit.added) != added || i32(edit.removed) != removed) continue;
    edit.reads++;
    return;
  }
  const edit = changetype<Edit>(edits + editCount++ * offsetof<Edit>());
  edit.next = firstEditAt(position);
  edit.reads = 1;
  edit.bases = u16(bases);
  edit.added = u8(added);
  edit.removed = u8(removed);
  store<Edit>(firsts + 4 * position, edit);
}
