// A read that repeats itself holds several copies of a strand: a concatemer, a foldback, or two mates in one record.
import { UNKNOWN_BASE } from '../core/sequences.js';

const K = 12;
const MASK = 4 ** K - 1;
const SLOT_BITS = 13;
/** No strand is shorter, so a shorter period is a simple repeat. */
const LEAST_PERIOD = 40;
/** Words of one repeat lie this near to one diagonal. */
const DRIFT = 12;
const LEAST_WORDS = 8;
const MOST_WORDS = 512;
/** Error-free copies that stop this far from the point about which they fold do not meet there. */
const FOLD_SLACK = 16;

/** For each slot, a word and where it last ended. Places only grow, so those of earlier reads need no clearing. */
const words = new Int32Array(1 << SLOT_BITS);
const ends = new Float64Array(1 << SLOT_BITS);
let clock = 1;

const slotOf = (word: number): number => Math.imul(word, 0x9e3779b1) >>> (32 - SLOT_BITS);

/** A word that came before: where its first copy ends, and the distance to the second or, if turned, their middle. */
type Echo = { end: number; measure: number };

/** The most echoes that agree in their measure, if they are beyond chance. */
function agreeing(echoes: Echo[]): Echo[] {
  echoes.sort((a, b) => a.measure - b.measure);
  let best: Echo[] = [];
  for (let from = 0, to = 0; to < echoes.length; to++) {
    while (echoes[to].measure - echoes[from].measure > DRIFT) from++;
    if (to + 1 - from > Math.max(best.length, LEAST_WORDS)) best = echoes.slice(from, to + 1);
  }
  return best;
}

/** Gives the copies in a stretch of bases, or the stretch itself. Those in tandem overlap, so that each holds a strand. */
export function unfold(
  bases: Uint8Array,
  start: number,
  end: number,
  keep: (start: number, end: number) => void,
): void {
  const origin = clock - start;
  clock += end - start;
  const [tandem, turned]: Echo[][] = [[], []];
  for (
    let at = start, word = 0, other = 0, known = 0;
    at < end && tandem.length + turned.length < MOST_WORDS;
    at++
  ) {
    word = ((word << 2) | (bases[at] & 3)) & MASK;
    other = (other >> 2) | ((~bases[at] & 3) << (2 * K - 2));
    known = bases[at] === UNKNOWN_BASE ? 0 : known + 1;
    if (known < K) continue;
    const slot = slotOf(word);
    const before = ends[slot] - origin;
    if (words[slot] === word && before > start && at + 1 - before >= LEAST_PERIOD)
      tandem.push({ end: before, measure: at + 1 - before });
    const mirror = ends[slotOf(other)] - origin;
    if (words[slotOf(other)] === other && mirror > start)
      turned.push({ end: mirror, measure: (mirror + at + 1 - K) >> 1 });
    words[slot] = word;
    ends[slot] = origin + at + 1;
  }
  if (tandem.length + turned.length <= LEAST_WORDS) return keep(start, end);

  const [repeat, fold] = [agreeing(tandem), agreeing(turned)];
  const cut = fold.length > 0 ? cutOfFold(fold) : start;
  if (Math.min(cut - start, end - cut) >= LEAST_PERIOD / 2) {
    unfold(bases, start, cut, keep);
    return unfold(bases, cut, end, keep);
  }
  const period = repeat.length > 0 ? repeat[repeat.length >> 1].measure : end - start;
  for (let from = start; from === start || from + period < end; from += period)
    keep(from, Math.min(end, from + 2 * period));
}

/** Where the first copy ends: at the fold, unless something lies between the two that errors cannot explain. */
function cutOfFold(fold: Echo[]): number {
  const inner = fold.reduce((a, b) => (b.end > a.end ? b : a));
  const outer = fold.reduce((a, b) => (b.end < a.end ? b : a));
  const faultless = fold.length / (inner.end - outer.end + 1);
  return inner.measure - inner.end > FOLD_SLACK / faultless ? inner.end : inner.measure;
}
