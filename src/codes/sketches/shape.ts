import { checkAlphabet, checkInteger, MAX_LENGTH } from '../checks.js';

/** Words of b rows and `columns` columns whose first row is regular for `window`. */
export interface Shape {
  q: number;
  b: number;
  columns: number;
  window: number;
}

/** No shorter window has arbitrarily long regular words. */
export const MIN_WINDOW = 5;

/** Far above the paper's 10 log n at the longest length. */
export const MAX_WINDOW = 1024;

export function checkShape({ q, b, columns, window }: Shape): void {
  checkAlphabet(q);
  checkInteger('b', b, 1, MAX_LENGTH / 4);
  checkInteger('columns', columns, 3, Math.ceil(MAX_LENGTH / b));
  checkInteger('window', window, MIN_WINDOW, MAX_WINDOW);
}
