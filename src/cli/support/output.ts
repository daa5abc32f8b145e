import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { InputError, OptionError } from '../../core/errors.js';
import { printable } from '../../core/printable.js';
import { fileError, STANDARD_STREAM } from '../../io/files.js';
import { syncFile } from '../../io/sync.js';
import { onInterrupt } from './interrupt.js';
import { isTerminal } from './terminal.js';

export interface OutputOptions {
  /** Refuse to write to a terminal. */
  binary?: boolean;
  /** Compress if the name ends in .gz. */
  gzipByName?: boolean;
  /** The run's input files ("-" for standard input), none of which may be written over. */
  inputs?: readonly string[];
}

interface Destination {
  isTerminal: boolean;
  /** True if what is written shows only when all has gone well. */
  isAtomic?: boolean;
  write(chunk: Uint8Array): Promise<void>;
  /** Called when all is written. */
  keep(): void;
  /** Called at the end, whatever happened. */
  release(): void;
}

const BUFFERED_BYTES = 2 * 2 ** 20;

/**
 * Gives `produce` a stream to standard output (no path, or "-") or to a file; it may end the stream or not.
 * A file is written beside its place and moved there if `produce` succeeds, so a failure leaves what was there.
 */
export async function withOutput<Result>(
  path: string | undefined,
  { binary, gzipByName, inputs = [] }: OutputOptions,
  produce: (output: Writable, destination: Pick<Destination, 'isAtomic'>) => Promise<Result>,
): Promise<Result> {
  const file = path === STANDARD_STREAM || path === '/dev/stdout' ? undefined : path;
  if (file === '') throw new OptionError('the name of the output is empty');
  const explain = (error: unknown): Error => fileError(error, `write ${file ?? 'standard output'}`);
  const explained = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw explain(error);
    }
  };

  const destination = explained(() => openDestination(file, inputs));
  let writing: Promise<unknown> = Promise.resolve();
  let failure: Error | undefined;
  const sink = new Writable({
    highWaterMark: BUFFERED_BYTES,
    write(chunk: Buffer, _encoding, done) {
      writing = destination.write(chunk).then(
        () => done(),
        (error) => done((failure = explain(error))),
      );
    },
  });
  try {
    if (binary && destination.isTerminal) {
      throw new OptionError('binary output is not written to a terminal: give -o FILE, or a pipe');
    }
    const output = gzipByName && /\.gz$/i.test(file ?? '') ? await compressor() : sink;
    const written =
      output === sink ? finished(sink) : pipeline(output as Writable & NodeJS.ReadableStream, sink);
    written.catch(() => {});
    const result = await produce(output, destination);
    if (!output.writableEnded) output.end();
    await written;
    explained(destination.keep);
    return result;
  } catch (error) {
    // The output's own failure is the cause of whatever the producer saw next.
    throw failure ?? error;
  } finally {
    sink.destroy();
    await writing;
    destination.release();
  }
}

/** Reads are too random for a search for repeats to pay, and without one gzip is many times faster. */
async function compressor(): Promise<Writable> {
  const { constants, createGzip } = await import('node:zlib');
  return createGzip({ level: 1, strategy: constants.Z_RLE, chunkSize: 2 ** 19 });
}

function openDestination(path: string | undefined, inputs: readonly string[]): Destination {
  const existing = path === undefined ? fs.fstatSync(1) : fs.statSync(path, { throwIfNoEntry: false });
  if (existing?.isFile() && inputs.some((input) => isSameFile(input, existing))) {
    throw new OptionError(`${printable(path ?? 'standard output')} is also an input; write to another file`);
  }
  if (path === undefined) return standardOutput(existing!);
  if (existing?.isDirectory() || path.endsWith('/'))
    throw new InputError(`cannot write ${path}: it is a folder`);
  if ((existing && !existing.isFile()) || /^\/(dev\/(fd\/|stderr$)|proc\/self\/fd\/)/.test(path)) {
    const fd = fs.openSync(path, 'a');
    return {
      isTerminal: isTerminal(fd),
      write: (chunk) => writeAll(fd, chunk),
      keep() {},
      release: () => fs.closeSync(fd),
    };
  }
  return replacement(followLinks(path), existing);
}

function isSameFile(input: string, output: fs.Stats): boolean {
  const stats = input === STANDARD_STREAM ? fs.fstatSync(0) : fs.statSync(input, { throwIfNoEntry: false });
  return stats?.dev === output.dev && stats.ino === output.ino;
}

/** Unlike realpath, this also follows a link to a file that is not there yet. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

function standardOutput(stats: fs.Stats): Destination {
  const plain = { isTerminal: isTerminal(1), keep() {}, release() {} };
  if (stats.isFile()) return { ...plain, write: (chunk) => writeToFile(1, chunk) };
  // Each write's callback gets the error too.
  process.stdout.on('error', () => {});
  return {
    ...plain,
    write: promisify<Uint8Array, void>((chunk, done) => process.stdout.write(chunk, done as () => void)),
  };
}

function replacement(target: string, existing: fs.Stats | undefined): Destination {
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
  const temporary = join(dirname(target), `.${basename(target).slice(0, 48)}.${unique}.part`);
  const remove = (): void => fs.rmSync(temporary, { force: true });
  const forget = onInterrupt(remove);
  const fd = fs.openSync(temporary, 'wx', existing ? existing.mode & 0o777 : 0o666);
  let isOpen = true;
  const close = (): void => {
    if (!isOpen) return;
    isOpen = false;
    fs.closeSync(fd);
  };
  return {
    isTerminal: false,
    isAtomic: true,
    write: (chunk) => writeToFile(fd, chunk),
    keep() {
      // A network disk may tell only now that it is full.
      syncFile(fd);
      close();
      fs.renameSync(temporary, target);
    },
    release() {
      close();
      remove();
      forget();
    },
  };
}

const write = promisify(fs.write);

async function writeAll(fd: number, chunk: Uint8Array): Promise<void> {
  for (let done = 0; done < chunk.length;) done += (await write(fd, chunk, done)).bytesWritten;
}

/** On this thread: when workers keep every core busy, a thread of Node's own waits longer for one than it writes. */
async function writeToFile(fd: number, chunk: Uint8Array): Promise<void> {
  for (let done = 0; done < chunk.length;) done += fs.writeSync(fd, chunk, done);
  // Lets signals in.
  await new Promise(setImmediate);
}
