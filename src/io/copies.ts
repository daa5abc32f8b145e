import { resolve } from 'node:path';
import { countOf, hashOf, selectFrom, type SequenceBatch } from '../core/sequences.js';

/** MinKNOW writes a read to fastq_pass and to bam_pass, under the same name but for its ending. */
const PLACE = /^(.*[\\/])(fastq|bam)_(pass|fail|skip)[\\/](.*)$/s;
/** About 100 MB. Past this many reads that await their copy, the older half are forgotten. */
const MOST_REMEMBERED = 2 ** 21;

function placeOf(path: string): { pair: string; side: number; rest: string } | undefined {
  const [, run, format, quality, rest] = PLACE.exec(resolve(path)) ?? [];
  return run ? { pair: run + quality, side: format === 'fastq' ? 1 : -1, rest } : undefined;
}

/** Whether these files come from both a fastq_ folder and the bam_ folder beside it. */
export function holdCopies(paths: readonly string[]): boolean {
  const places = paths.flatMap((path) => placeOf(path) ?? []);
  const withFastq = new Set(places.filter(({ side }) => side > 0).map(({ pair }) => pair));
  return places.some(({ pair, side }) => side < 0 && withFastq.has(pair));
}

/** A name that a file shares with its copy. */
export function placeless(path: string): string {
  const place = placeOf(path);
  return place ? `${place.pair}/${place.rest.replace(/(\.(fastq|fq|bam|gz))+$/, '')}` : path;
}

/** The same files, each next to the one that is named like its copy, so that few reads await theirs. */
export function withCopiesTogether(paths: readonly string[]): string[] {
  const groups = new Map<string, string[]>();
  for (const path of paths) groups.set(placeless(path), [...(groups.get(placeless(path)) ?? []), path]);
  return [...groups.values()].flat();
}

/**
 * Lets a read through once, though it stands in both folders. It goes by the reads, not the files, as either
 * folder may lack files, or hold one that is cut short. Equal reads within one folder all count.
 */
export class CopyFilter {
  /** By a read's hash: how many more times it came from FASTQ than from BAM. */
  private recent = new Map<number, number>();
  private older = new Map<number, number>();

  /** The reads of a batch from `path` that the other folder has not given yet. */
  newReads(path: string, batch: SequenceBatch): SequenceBatch {
    const side = placeOf(path)?.side;
    if (!side) return batch;
    const { bases, offsets } = batch;
    const kept: number[] = [];
    for (let i = 0; i < countOf(batch); i++) {
      if (this.isNew(hashOf(bases, offsets[i], offsets[i + 1]), side)) kept.push(i);
    }
    return kept.length === countOf(batch) ? batch : { ...batch, ...selectFrom(batch, kept) };
  }

  private isNew(hash: number, side: number): boolean {
    if (2 * this.recent.size >= MOST_REMEMBERED) [this.older, this.recent] = [this.recent, new Map()];
    const leads = this.older.has(hash) ? this.older : this.recent;
    const lead = (leads.get(hash) ?? 0) + side;
    if (lead === 0) leads.delete(hash);
    else leads.set(hash, lead);
    return lead * side > 0;
  }
}
