export const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, i) => from + i);

/** Of ranges that follow each other, the one that holds `number`. */
export function rangeOf<Range extends { first: number }>(ranges: readonly Range[], number: number): Range {
  let low = 0;
  for (let high = ranges.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (ranges[middle].first <= number) low = middle;
    else high = middle - 1;
  }
  return ranges[low];
}
