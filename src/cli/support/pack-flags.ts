// What `encode` and `plan` are to store.
import type { Command } from 'commander';
import type { FileSource, SourceOptions } from '../../pack/sources.js';

export interface PackFlags {
  pack?: boolean;
  name?: string;
}

export function withPackFlags(command: Command): Command {
  return command
    .option('--pack', 'store names and times, and compress; a folder or several paths imply it')
    .option('--name <name>', 'pack under this name, as for a pipe');
}

/** What is to be packed; undefined if one file is to be stored as it is. */
export async function sourcesToPack(
  given: readonly string[],
  { pack, name }: PackFlags,
  options: Omit<SourceOptions, 'name'> = {},
): Promise<FileSource[] | undefined> {
  const { STANDARD_STREAM, statInput } = await import('../../io/files.js');
  const isFolder = async (path: string): Promise<boolean> =>
    path !== STANDARD_STREAM && (await statInput(path)).isDirectory();
  const isPacked =
    pack || name !== undefined || given.length > 1 || (given.length > 0 && (await isFolder(given[0])));
  if (!isPacked) return undefined;
  const paths = given.length > 0 ? given : [await (await import('../../io/input.js')).defaultInput()];
  const { listSources } = await import('../../pack/sources.js');
  return listSources(paths, { ...options, name });
}

/** Unknown for a pipe. */
export function sizeOf(sources: readonly FileSource[]): number | undefined {
  return sources[0].size === undefined ? undefined : sources.reduce((sum, { size }) => sum + size!, 0);
}
