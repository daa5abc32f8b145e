// Which archive is the run's? This is the only place that says.
import { DOMINANCE } from './tuning.js';

/** What the ledger has on one archive. */
export interface Evidence {
  /** An estimate, unless it is verified. */
  reads: number;
  /** Known once its manifest is read. */
  sha256?: string;
  isVerified: boolean;
  /** Of a format that this release cannot read. */
  isNewer: boolean;
  /** Archives with the same name here have the same code and primers, so their strands take each other's places. */
  addresses: string;
}

export interface Prospects {
  /** Whether every effort has been spent on the reads so far. */
  isSpent: boolean;
  /** The reads that look like strands, but that more reads must come to explain. */
  awaited: number;
}

export type Choice<Archive> =
  | { kind: 'chosen'; archive: Archive }
  | { kind: 'ambiguous'; archives: Archive[] }
  /** `wanted` must be decoded or given up first. If they are given up, the run fails as `archive`'s. */
  | { kind: 'wanting'; archive?: Archive; wanted: Archive[] };

/** One for each file, with the reads of all its archives, the most reads first. Of the same file, any verified one will do. */
function filesOf<Archive extends Evidence>(
  archives: readonly Archive[],
): { archive: Archive; reads: number; copies: Archive[] }[] {
  const files = new Map<string | Archive, Archive[]>();
  for (const archive of archives.toSorted((a, b) => +b.isVerified - +a.isVerified || b.reads - a.reads)) {
    const key = archive.sha256 ?? archive;
    files.set(key, [...(files.get(key) ?? []), archive]);
  }
  return [...files.values()]
    .map((copies) => ({
      archive: copies[0],
      copies,
      reads: copies.reduce((sum, { reads }) => sum + reads, 0),
    }))
    .sort((a, b) => b.reads - a.reads);
}

export function choose<Archive extends Evidence>(
  archives: readonly Archive[],
  { isSpent, awaited }: Prospects,
): Choice<Archive> {
  const files = filesOf(archives);
  if (files.length === 0) return { kind: 'wanting', wanted: [] };
  const [{ archive: first, reads: most }] = files;
  const contenders = files.filter(
    ({ archive, reads }) => archive === first || (DOMINANCE * reads > most && !archive.isNewer),
  );
  const all = contenders.map(({ archive }) => archive);
  const wanted = contenders.flatMap(({ archive, copies }) => (archive.isVerified ? [] : copies));

  if (all.filter(({ isVerified }) => isVerified).length > 1) return { kind: 'ambiguous', archives: all };
  if (first.isNewer) return { kind: 'chosen', archive: first };
  if (first.isVerified && (isSpent || wanted.length === 0) && awaited <= most)
    return { kind: 'chosen', archive: first };
  const tangled = all.filter(({ sha256, addresses }) => sha256 && addresses === first.addresses);
  if (isSpent && !first.isVerified && tangled.length > 1) return { kind: 'ambiguous', archives: tangled };
  return { kind: 'wanting', archive: first, wanted };
}
