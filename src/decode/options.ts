import type { CodeName } from '../strand/layout.js';
import type { ThreadOptions } from '../threads/runner.js';
import type { DecodeReport, DecodeStatus } from './report.js';

export interface DecodeOptions extends ThreadOptions {
  /** Picks one archive out of a mixed pool: a built-in pair such as `p1`, `FWD,REV`, or `none`. */
  primers?: string;
  /** What the archive was encoded with, if known. They are tried first, and pick among archives. */
  code?: CodeName;
  length?: number;
  burst?: number;
  /** Ends as soon as the file is verified, without waiting for the rest of the reads. */
  follow?: boolean;
  /** Gives the segments that verify, with zeros for the rest, and ends without an error. Check the report. */
  partial?: boolean;
  /** Also measures the errors, for the report. It never changes the result. */
  thorough?: boolean;
  /** Where strands and reads go that do not fit in memory. Default: the system's temporary folder. */
  tempDir?: string;
  /** Called once, at the end, whether or not the file came back. */
  onReport?: (report: DecodeReport) => void;
  /** Called after each round of work, as reads arrive. */
  onStatus?: (status: DecodeStatus) => void;
  /** Called as the work that follows the last read goes on. A new `phase` starts from 0. */
  onProgress?: (phase: string, reads: number, total: number) => void;
  /** Told of damage in the input, which is passed over, and of other archives in the run. */
  onWarning?: (message: string) => void;
  /** Told what was tried, on how many reads, and what it gave. */
  onTrace?: (message: string) => void;
}
