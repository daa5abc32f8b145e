// Whole oligos that lost bursts, for a code that must search for them.
// For a certified strand this is certain, which trimming primers is not.
import { copy, orient } from '../bases';
import { allocate } from '../memory';
import { answer, Code, ROOM } from './code';
import { isWithinBursts } from './edits';
import { REVERSED, Template } from './oligos';

const views = allocate(2 * ROOM);

/**
 * Cuts the primers off by length, as `decodeOligo` does, and searches both sides for one burst or two. No other
 * errors so few can lose so many bases. Returns what `mendStrand` does.
 */
export function mendOligo(code: Code, template: Template, read: usize, length: i32): i32 {
  const lost = template.length - length;
  if (lost != code.burst && lost != 2 * code.burst) return 0;
  const bursts = lost / code.burst;
  let foundOn = -1;
  code.answers = 0;
  for (let side = 0; side < 2; side++) {
    orient(views + side * ROOM, read, length, side == 1);
    code.mend(views + side * ROOM + template.strandStart, code.length - lost, bursts, 0);
    if (foundOn < 0 && code.answers > 0) foundOn = side;
  }
  if (code.answers != 1) return 0;
  copy(template.bases + template.strandStart, answer, code.length);
  const isOurs = isWithinBursts(template.bases, template.length, views + foundOn * ROOM, length, code.burst);
  return isOurs ? 2 + bursts + foundOn * REVERSED : 0;
}
