// Finds out what an order holds by decoding it, as its buyer will one day have to.
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { RecoveryError } from '../core/errors.js';
import { batchOf, type SequenceBatch, sequencesOf } from '../core/sequences.js';
import type { DecodeReport } from '../decode/report.js';
import { recoverSegments } from '../stages/decode.js';
import { joinSegments } from '../stages/unpack.js';
import { parsePrimers, swapped } from '../strand/primers.js';
import { groupOligos, type OligoGroup } from './groups.js';
import type { HeldOligos } from './held-oligos.js';
import { primersOn } from './primers.js';

/** The oligos of one length and one pair of primers, which should be one archive. */
export interface OrderPart {
  primers?: string;
  oligos: number;
  /** Absent if the order looks like reads, which are not decoded. */
  decoding?: { isVerified: boolean; report?: DecodeReport };
}

export interface OrderFindings {
  oligos: number;
  parts: OrderPart[];
  /** Oligos that are copies of others. */
  repeats: number;
  /** Oligos that oligoburst did not write as they are. */
  strays: number;
  /** What makes them look like reads. */
  signOfReads?: 'qualities' | 'lengths' | 'repeats' | 'errors';
}

const SAMPLE_OLIGOS = 400;
/** Reads fall into hundreds of groups, and each takes time to rule out. */
const MOST_GROUPS_IN_VAIN = 8;
/** A few controls may be added to an order, but not this share of it, in this many lengths. */
const RAGGED = { share: 0.02, lengths: 4 };

export async function checkOrder(held: HeldOligos, tempDir?: string): Promise<OrderFindings> {
  const groups = groupOligos(held);
  const { known, strange } = identify(groups);
  const repeats = held.count - sizeOf(groups);
  const strays = sizeOf(strange);
  const isRagged =
    strays > RAGGED.share * held.count && new Set(strange.map(({ length }) => length)).size >= RAGGED.lengths;
  let signOfReads: OrderFindings['signOfReads'];
  if (held.hadQualities) signOfReads = 'qualities';
  else if (isRagged) signOfReads = 'lengths';

  const parts: OrderPart[] = [];
  for (const { primers, groups } of known) {
    const decoding = signOfReads ? undefined : await tryDecoding(groups, primers, tempDir);
    parts.push({ primers, oligos: sizeOf(groups), decoding });
  }
  const reads = parts.flatMap(({ decoding }) => decoding?.report?.reads ?? []);
  if (reads.some(({ clean, bursts, mended }) => bursts + mended > RAGGED.share * clean))
    signOfReads = 'errors';
  if (2 * repeats >= held.count) signOfReads ??= 'repeats';
  return { oligos: held.count, parts, repeats, strays, signOfReads };
}

const sizeOf = (groups: OligoGroup[]): number => groups.reduce((sum, { count }) => sum + count, 0);

interface Known {
  primers?: string;
  groups: OligoGroup[];
}

/** An archive makes two groups if some of its oligos are given as their other strand. */
function identify(groups: OligoGroup[]): { known: Known[]; strange: OligoGroup[] } {
  const known: Known[] = [];
  const strange: OligoGroup[] = [];
  for (const group of groups) {
    const found = strange.length < MOST_GROUPS_IN_VAIN ? primersOn(sampleOf(group), group.length) : undefined;
    if (found && group.sharesEnds === (found.primers !== undefined)) {
      const names = [found.primers, found.primers && swapped(parsePrimers(found.primers)).name];
      const same = known.find(
        ({ primers, groups }) => groups[0].length === group.length && names.includes(primers),
      );
      if (same) same.groups.push(group);
      else known.push({ primers: found.primers, groups: [group] });
    } else strange.push(group);
  }
  return { known, strange };
}

function sampleOf(group: OligoGroup): SequenceBatch {
  const sample: Uint8Array[] = [];
  for (const batch of group) {
    if (sample.push(...sequencesOf(batch).slice(0, SAMPLE_OLIGOS)) >= SAMPLE_OLIGOS) break;
  }
  return batchOf(sample);
}

async function tryDecoding(
  groups: OligoGroup[],
  primers: string | undefined,
  tempDir: string | undefined,
): Promise<OrderPart['decoding']> {
  let report: DecodeReport | undefined;
  function* oligos(): Generator<SequenceBatch> {
    for (const group of groups) yield* group;
  }
  try {
    await pipeline(
      oligos,
      recoverSegments({ primers, tempDir, onReport: (given) => (report = given) }),
      joinSegments({ partial: false }),
      new Writable({ write: (_chunk, _encoding, done) => done() }),
    );
    return { isVerified: true, report };
  } catch (error) {
    if (!(error instanceof RecoveryError)) throw error;
    return { isVerified: false, report };
  }
}
