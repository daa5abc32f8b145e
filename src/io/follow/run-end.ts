import { readdir } from 'node:fs/promises';
import { basename, dirname, resolve, sep } from 'node:path';

const SUMMARY = /^final_summary.*\.txt$/;
const RUN_FOLDER = /^(.*)[\\/](?:(?:fastq|bam|pod5|fast5)_(?:pass|fail|skip)|pod5|fast5)(?:[\\/]|$)/s;

/**
 * Whether MinKNOW has written its final summary, for every run that these files and folders belong to.
 * It stands beside fastq_pass, and so may lie above what is watched.
 */
export async function hasEnded(paths: readonly string[]): Promise<boolean> {
  const whole = paths.map((path) => resolve(path));
  const ended = whole.filter((path) => SUMMARY.test(basename(path))).map((path) => dirname(path) + sep);
  const runs = new Set(whole.flatMap((path) => RUN_FOLDER.exec(path)?.[1].concat(sep) ?? []));
  for (const run of runs) {
    if (ended.some((folder) => run.startsWith(folder) || folder.startsWith(run))) continue;
    const names = await readdir(run).catch(() => []);
    if (!names.some((name) => SUMMARY.test(name))) return false;
  }
  return runs.size > 0 || ended.length > 0;
}
