// A part is a decoded pool. What its DNA recorded is in the report beside it, PART.json.
import { existsSync } from 'node:fs';
import * as v from 'valibot';
import type { PoolPlace } from '../../archive/manifest.js';
import { InputError, OptionError } from '../../core/errors.js';
import { readChunks, STANDARD_STREAM, statInput } from '../../io/files.js';

export interface Part {
  path: string;
  /** Why its decoding failed, if it did. Then there may be no file at `path`. */
  failure?: string;
  /** Unknown if the manifest was lost. */
  archive?: { bytes: number; sha256: string; pool?: PoolPlace };
}

const REPORT_ENDING = '.json';
/** Far above the report of a terabyte. */
const LARGEST_REPORT = 2 ** 29 - 32;

const whole = (least: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.safeInteger(), v.minValue(least));
const hex = (digits: number): v.GenericSchema<string> =>
  v.pipe(v.string(), v.regex(new RegExp(`^[0-9a-f]{${digits}}$`)));

const Pool = v.pipe(
  v.object({ number: whole(1), count: v.pipe(whole(1), v.maxValue(0xffff)), fileHash: hex(16) }),
  v.check(({ number, count }) => number <= count),
);
const Archive = v.object({ bytes: whole(0), sha256: hex(64), pool: v.optional(Pool) });
const Pack = v.object({ file: v.object({ size: whole(0), sha256: hex(64) }) });
const Report = v.variant('verdict', [
  v.object({ verdict: v.literal('recovered'), archive: Archive, pack: v.optional(Pack) }),
  v.object({ verdict: v.picklist(['partial', 'failed']), reason: v.string(), archive: v.optional(Archive) }),
]);

/** A report stands for its part, so that `parts/*` will do, and so that a failed decoding can be named. */
export async function readParts(paths: readonly string[]): Promise<Part[]> {
  const named = new Set(paths);
  const parts: Part[] = [];
  for (const path of paths) {
    if (path === STANDARD_STREAM) throw new OptionError('parts are files, and cannot be piped in');
    const stem = path.slice(0, -REPORT_ENDING.length);
    const isReport = path.endsWith(REPORT_ENDING) && !existsSync(reportOf(path));
    if (!isReport || !named.has(stem)) parts.push(await readPart(isReport ? stem : path, path));
  }
  return parts;
}

export const reportOf = (path: string): string => path + REPORT_ENDING;

async function readPart(path: string, given: string): Promise<Part> {
  if (!existsSync(reportOf(path))) {
    await checkIsFile(given);
    throw new InputError(
      `${path} has no report beside it to tell its place; decode it with --report ${reportOf(path)}`,
    );
  }
  const report = await readReport(reportOf(path));
  if (report.verdict !== 'recovered') return { path, archive: report.archive, failure: report.reason };
  await checkIsFile(path);
  // The part of a packed pool is what came out of its pack.
  const { size: bytes = report.archive.bytes, sha256 = report.archive.sha256 } = report.pack?.file ?? {};
  return { path, archive: { ...report.archive, bytes, sha256 } };
}

async function checkIsFile(path: string): Promise<number> {
  const stats = await statInput(path);
  if (stats.isFile()) return stats.size;
  throw new InputError(
    `cannot read ${path}: ${stats.isDirectory() ? 'it is a folder; name the parts in it' : 'it is not a plain file'}`,
  );
}

async function readReport(path: string): Promise<v.InferOutput<typeof Report>> {
  const refusal = (cause: string): Error => new InputError(`${path} is not a report of decode: ${cause}`);
  if ((await checkIsFile(path)) > LARGEST_REPORT) throw refusal('it is too large');
  const chunks: Buffer[] = [];
  for await (const chunk of readChunks(path)) chunks.push(chunk);
  let json: unknown;
  try {
    json = JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw refusal('it is cut short, or not JSON');
  }
  const { success, output, issues } = v.safeParse(Report, json);
  if (!success) throw refusal(`"${v.getDotPath(issues[0]) ?? 'verdict'}" is missing or wrong`);
  return output;
}
