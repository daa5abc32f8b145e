import type { DecodeReport } from '../../decode/report.js';
import { decodedReads, oligoLengthOf, weakestFirst } from '../../report/figures.js';
import { counted, formatBytes, formatCount } from '../support/units.js';

/** With less of its parity left than this, the next reading of the same tube may well fail. */
const THIN_MARGIN = 0.25;

export function describeRecovery(report: DecodeReport, wasFollowed: boolean = false): string[] {
  const { archive, strand, reads } = report;
  const { bytes, strands, pool } = archive!;
  const { code, burst, primers } = strand!;
  const length = oligoLengthOf(strand!);
  return [
    `Recovered ${formatBytes(bytes)}, SHA-256 verified, from ${formatCount(decodedReads(reads))} of ${counted(reads.total, 'read')}.`,
    `${counted(strands, 'strand')} of ${length} nt${primers ? ` with primers ${primers}` : ''}, the ${code} code for bursts of ${burst}: ${((8 * bytes) / (strands * length)).toFixed(3)} bits per nucleotide.`,
    ...describeMargin(report, wasFollowed),
    ...(pool ? [`This is pool ${pool.number} of ${pool.count} of a larger file.`] : []),
    ...(wasFollowed ? ['It needs no more reads: the sequencer can be stopped.'] : []),
  ];
}

function describeMargin({ segments }: DecodeReport, wasFollowed: boolean): string[] {
  const weakest = weakestFirst(segments).at(0);
  if (!weakest) return [];
  const { margin, written, needed } = weakest;
  const where = segments.length > 1 ? `, in the weakest of ${segments.length} segments` : '';
  const line = `Parity to spare: ${formatCount(margin)} of ${counted(written - needed, 'strand')}${where}; about that many more could have been lost.`;
  // A run that is stopped at the first moment has a thin margin by design.
  if (wasFollowed || margin >= THIN_MARGIN * (written - needed)) return [line];
  return [
    line,
    'That was close. Next time, ask for more reads; if that adds little, have the file made again.',
  ];
}
