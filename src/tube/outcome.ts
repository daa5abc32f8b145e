import type { DecodeReport } from '../decode/report.js';
import type { PackContents } from '../pack/tally.js';

/** What became of one archive of a run, or of all the pools of one file. */
export interface ArchiveOutcome {
  verdict: 'recovered' | 'partial' | 'failed';
  /** Why not, unless recovered. */
  reason?: string;
  /** The names of the files and folders that it put into the folder. */
  written: string[];
  /** Of the files that came out whole. */
  bytes: number;
  /** What came out, if it was packed and is no pool. */
  pack?: PackContents;
  /** The decoder's findings: one for each pool that was met, and else just one. */
  reports: DecodeReport[];
}

/** Why an archive could not be unpacked. If it lacks segments, the decoder's advice on those comes first. */
export function withShortage(report: DecodeReport | undefined, failure: string): string {
  return report?.verdict === 'partial' ? `${report.reason}\n${failure}` : failure;
}
