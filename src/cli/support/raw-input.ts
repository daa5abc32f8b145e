import { InputError } from '../../core/errors.js';
import { type ChunkOptions, nameOf, readChunks, STANDARD_STREAM, statInput } from '../../io/files.js';

export interface RawInput {
  /** "-" for standard input. */
  path: string;
  name: string;
  /** Unknown for a pipe. Good for progress only: a file may change while it is read. */
  size?: number;
  chunks(options?: ChunkOptions): AsyncIterable<Buffer>;
}

/** A file, or standard input, to be read as plain bytes. */
export async function openRawInput(given: string | undefined): Promise<RawInput> {
  const path = given ?? STANDARD_STREAM;
  const stats = await statInput(path);
  if (given === undefined && stats.isCharacterDevice())
    await (await import('../../io/input.js')).defaultInput();
  if (stats.isDirectory()) {
    throw new InputError(`cannot read ${nameOf(path)}: it is a folder`);
  }
  return {
    path,
    name: nameOf(path),
    size: stats.isFile() ? stats.size : undefined,
    chunks: (options) => readChunks(path, options),
  };
}
