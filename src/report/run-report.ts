import { packageVersion } from '../core/package-file.js';
import type { DecodeReport } from '../decode/report.js';
import type { PackContents } from '../pack/tally.js';
import type { ArchiveOutcome } from '../tube/outcome.js';

/** What `decode --report` writes: the decoder's findings, and what the run was given. */
export interface RunReport extends DecodeReport {
  tool: { name: string; version: string };
  inputs: string[];
  /** Damage in the input that was passed over, and other archives. */
  warnings: string[];
  /** What came out, if the archive was packed. */
  pack?: PackContents;
  /** With `--into`: what became of each. */
  archives?: ArchiveOutcome[];
  /** Set while a run is still being followed: how far it has come, in words. */
  waiting?: string;
}

export function thisTool(): RunReport['tool'] {
  return { name: 'oligoburst', version: packageVersion() };
}

export const NO_FINDINGS: DecodeReport = {
  verdict: 'failed',
  reads: { total: 0, clean: 0, bursts: 0, mended: 0, clustered: 0, foreign: 0, unused: 0 },
  coverage: [],
  segments: [],
  missing: [],
};

/** A run can fail before the decoder has any findings, and after it is content. */
export function withFailure(findings: DecodeReport | undefined, reason: string): DecodeReport {
  return { ...(findings ?? NO_FINDINGS), verdict: 'failed', reason };
}
