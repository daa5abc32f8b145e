// How vendors print a sequence: 5'-/5Phos/ACG TAC GTA-3'. The text is bytes, read as Latin-1.

/** A prime, an apostrophe or a dash: in ASCII, UTF-8, a code page, or narrowed from UTF-16. */
const SIGN = "(?:['`-]|[\\x80-\\xff]{1,3})";
const BLANKS = '[ \\t]*';
const FIVE_PRIME = new RegExp(`^(?:5(?:${BLANKS}${SIGN}){1,2}${BLANKS})?(?:/5[\\w -]+/${BLANKS})*`);
const THREE_PRIME = new RegExp(`(?:${BLANKS}/3[\\w -]+/)*(?:${BLANKS}${SIGN}?${BLANKS}3${SIGN}?)?$`);
const LONGEST_ENDING = 64;

const GAP = /(?:[ \xa0]|\xc2\xa0)+/g;
/** Bases come in threes or tens. A longer word beside a blank is a sequence beside its name. */
const LONGEST_GROUP = 10;

/** Where `text` starts and ends without the labels of its ends and the modifications there, which are no bases. */
export function withoutEndMarks(text: string): { start: number; end: number } {
  const start = FIVE_PRIME.exec(text)![0].length;
  if (/[A-Za-z]/.test(text.slice(-1))) return { start, end: text.length };
  const ending = THREE_PRIME.exec(text.slice(start).slice(-LONGEST_ENDING))![0];
  return { start, end: text.length - ending.length };
}

/** The stretches of `text` that hold letters: its groups if it is printed in groups, or else all of it. */
export function groupsOf(text: string): { start: number; end: number }[] {
  const groups = [];
  let start = 0;
  for (const { index, 0: gap } of text.matchAll(GAP)) {
    groups.push({ start, end: index });
    start = index + gap.length;
  }
  groups.push({ start, end: text.length });
  const isGrouped = groups.length > 2 && groups.every(({ start, end }) => end - start <= LONGEST_GROUP);
  return isGrouped ? groups : [{ start: 0, end: text.length }];
}
