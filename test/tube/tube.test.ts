// The writing of a run's archives, from streams that are made here in place of a decoder's.
import * as fs from 'node:fs';
import { join, win32 } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { expect, test } from 'vitest';
import { describeOutcome, overallFindings } from '../../src/report/outcomes.js';
import { reportPage } from '../../src/report/page.js';
import { NO_FINDINGS, thisTool } from '../../src/report/run-report.js';
import { writeArchives } from '../../src/stages/tube.js';
import { localName } from '../../src/tube/local-names.js';
import { moveToNew } from '../../src/tube/new-files.js';
import { asParts, forged, losing, partsOf, sha256Of, sourcesOf, text } from '../pack/support.js';
import { randomBytes } from '../support/archives.js';
import { tempFolder } from '../support/cli.js';

function archive(parts, { pool, ...fields } = {}) {
  const bytes = parts.reduce((sum, { content }) => sum + (content?.length ?? 0), 0);
  const found = { bytes, sha256: parts.at(-1).sha256, strands: 9, pool };
  return [{ report: { ...NO_FINDINGS, verdict: 'recovered', archive: found, ...fields } }, ...parts];
}
const packed = async (files, fields) => archive(await partsOf(sourcesOf(files)), fields);
const plain = (bytes, fields) => archive(asParts(bytes, 1), fields);
const PARTIAL = { verdict: 'partial', reason: 'too few' };

const filesIn = (folder) =>
  Object.fromEntries(
    fs.readdirSync(folder, { recursive: true }).map((path) => {
      const isFile = fs.lstatSync(join(folder, path)).isFile();
      return [path, isFile ? fs.readFileSync(join(folder, path), 'latin1') : null];
    }),
  );

async function write(archives, { folder = tempFolder(), ...options } = {}) {
  const stage = writeArchives(folder, options);
  const closed = new Promise((resolve) => stage.on('close', resolve));
  const outcomes = await pipeline(archives.flat(), stage, (given) => Readable.from(given).toArray());
  await closed;
  return { outcomes, verdicts: outcomes.map(({ verdict }) => verdict), files: filesIn(folder), folder };
}

const bytes = (string) => Buffer.from(string);
const place = (number, whole = 'abcdef') => ({
  pool: { number, count: 3, fileHash: sha256Of(whole).slice(0, 16) },
});
const hashName = (content) => `${sha256Of(content).slice(0, 16)}.bin`;

test('each archive is written under its name or its hash, and pools are joined', async () => {
  const { files, verdicts, folder } = await write([
    await packed({ 'a.txt': bytes('a') }),
    await packed({ d: null, 'd/e': null, 'd/f': bytes(''), 'g/h': bytes('h') }),
    plain(bytes('plain')),
    archive([{ sha256: sha256Of('') }]),
    await packed({ '': bytes('piped') }),
    await packed({ big: bytes('ab') }, place(1)),
    plain(bytes('cd'), place(2)),
    await packed({ big: bytes('ef') }, place(3)),
  ]);
  expect(files).toEqual({
    ...{ 'a.txt': 'a', d: null, 'd/e': null, 'd/f': '', g: null, 'g/h': 'h', big: 'abcdef' },
    ...{ [hashName('plain')]: 'plain', [hashName('')]: '', [hashName('piped')]: 'piped' },
  });
  expect(verdicts).toEqual(Array(6).fill('recovered'));
  for (const path of ['a.txt', 'd', 'd/e', 'big'])
    expect(fs.statSync(join(folder, path)).mtimeMs).toBe(1.7e12);
});

test('nothing is written over, or through a link', async () => {
  const [folder, outside] = [tempFolder(), tempFolder()];
  fs.writeFileSync(join(folder, 'a.txt'), 'old');
  fs.symlinkSync(outside, join(folder, 'd'));
  fs.symlinkSync(join(outside, 'absent'), join(folder, 'e'));
  const warnings = [];
  const { files } = await write(
    [
      await packed({ 'a.txt': bytes('1'), 'd/x': bytes('x'), e: bytes('e') }),
      await packed({ 'a.txt': bytes('2') }),
    ],
    { folder, onWarning: (message) => warnings.push(message) },
  );
  expect(files).toMatchObject({
    'a.txt': 'old',
    'a (2).txt': '1',
    'a (3).txt': '2',
    'd (2)/x': 'x',
    'e (2)': 'e',
  });
  expect([filesIn(outside), warnings.length]).toEqual([{}, 4]);
});

test('an archive that fails leaves nothing, and does not stop the next', async () => {
  const escaping = forged(
    { count: 2, entries: [{ path: 'a', size: 1 }], data: 'a' },
    { count: 2, first: 1, entries: [{ path: 'b/../../x', size: 1 }], data: 'x' },
  );
  const parent = tempFolder();
  const { outcomes } = await write(
    [
      archive(asParts(escaping)),
      { report: { ...NO_FINDINGS, reason: 'too few reads\n  one is short\nGet more.\nSoon.' } },
      archive([asParts(bytes('x'), 1)[0], { sha256: sha256Of('y') }]),
      await packed({ good: bytes('g') }),
    ],
    { folder: join(parent, 'out') },
  );
  expect(filesIn(parent)).toEqual({ out: null, 'out/good': 'g' });
  expect(outcomes.map((outcome) => describeOutcome(outcome))).toEqual([
    expect.stringMatching(/^failed .* leads out of its folder$/),
    expect.stringMatching(/^failed .*: too few reads; one is short\. Get more\. Soon\.$/),
    expect.stringMatching(/^failed .* SHA-256$/),
    expect.stringMatching(/^recovered {2}good \(1 byte; /),
  ]);
  expect(overallFindings(outcomes)).toMatchObject({
    verdict: 'partial',
    reason: expect.stringMatching(/^3 of 4/),
  });
});

test('a file that lacks a pool is not written, but with `partial` its other pools are', async () => {
  const pools = [await packed({ big: bytes('ab') }, place(1)), await packed({ big: bytes('ef') }, place(3))];
  expect(await write(pools)).toMatchObject({
    outcomes: [{ verdict: 'failed', reason: 'pool 2 of 3 is missing' }],
  });
  expect((await write(pools)).files).toEqual({});
  expect((await write(pools, { partial: true })).files).toEqual({
    'big.pool-1-of-3': 'ab',
    'big.pool-3-of-3': 'ef',
  });
});

test('of a pool that is there twice, the better is taken', async () => {
  const halves = [...asParts(bytes('a'), 1).slice(0, 1), ...asParts(bytes('b'), 1)];
  const partial = archive(losing(halves, 1), { ...PARTIAL, ...place(1) });
  const failed = plain(bytes('ab'), { verdict: 'failed', reason: 'none', ...place(1) }).slice(0, 1);
  for (const pools of [
    [partial, failed],
    [failed, partial],
  ]) {
    expect(Object.values((await write(pools, { partial: true })).files)).toEqual(['a\0']);
  }
  const whole = ['ab', 'cd', 'ef'].map((slice, i) => plain(bytes(slice), place(i + 1)));
  expect(Object.values((await write([...whole, partial])).files)).toEqual(['abcdef']);
});

test('the deepest path that a pack may hold fails alone, and leaves nothing', async () => {
  const { files, verdicts } = await write([
    await packed({ [`${'a/'.repeat(2047)}x`]: bytes('x') }),
    await packed({ b: bytes('b') }),
  ]);
  expect([verdicts, files]).toEqual([['failed', 'recovered'], { b: 'b' }]);
});

test('a move that fails leaves nothing under the new name', () => {
  const folder = tempFolder();
  expect(() => moveToNew(bytes(folder), bytes(join(folder, 'inner')))).toThrow('EINVAL');
  expect(filesIn(folder)).toEqual({});
});

test('pools that do not add up to their file are refused', async () => {
  const { files, outcomes } = await write(
    ['ab', 'XX', 'ef'].map((slice, i) => plain(bytes(slice), place(i + 1))),
  );
  expect([files, outcomes[0].reason]).toEqual([{}, expect.stringContaining('SHA-256 together')]);
});

test('of a partial archive, whole files get their names, and a lone file with gaps does not', async () => {
  const folder = { a: randomBytes(5000), b: randomBytes(10_000, 2), c: randomBytes(9000, 3), d: text(99) };
  const halves = [...asParts(bytes('ab'), 1).slice(0, 1), ...asParts(bytes('cd'), 1)];
  const { files, outcomes } = await write([
    archive(losing(await partsOf(sourcesOf(folder)), 1), PARTIAL),
    archive(losing(await partsOf(sourcesOf({ lone: randomBytes(25_000) })), 2), PARTIAL),
    archive(losing(halves, 1), PARTIAL),
  ]);
  expect(Object.keys(files).sort()).toEqual(['a', 'd', 'lone.partial', `${hashName('cd')}.partial`].sort());
  expect([files['lone.partial'].length, files[`${hashName('cd')}.partial`]]).toEqual([25_000, 'ab\0\0']);
  expect(outcomes[0].pack.lost).toEqual(['b', 'c']);
});

test('a partial archive of which nothing is left keeps the advice on what it lacks', async () => {
  const { outcomes } = await write([archive(losing(await partsOf(sourcesOf({ a: text(99) })), 0), PARTIAL)]);
  expect(outcomes).toMatchObject([
    { verdict: 'failed', reason: 'too few\nno block of the pack is left to unpack' },
  ]);
});

test('names stay text in a line and in the page', async () => {
  const name = '<img src=x>\x1b[2J\n\u202e';
  const { outcomes, files } = await write([await packed({ [name]: bytes('x') })]);
  expect(files).toEqual({ [name]: 'x' });
  expect(describeOutcome(outcomes[0])).toContain('<img src=x>\\u001b[2J\\u000a\\u202e');
  const pack = { files: 0, folders: 0, bytes: 0, lost: [name], unnamed: 0, file: { name } };
  const run = { tool: thisTool(), inputs: [], warnings: [], archives: outcomes, pack };
  const page = reportPage({ ...overallFindings(outcomes), ...run });
  expect(['<img', '\x1b', '\u202e'].filter((mark) => page.includes(mark))).toEqual([]);
  expect(page.match(/img src=x/g)).toHaveLength(3);
});

test('a name that is too long for the disk is cut, between letters', async () => {
  const { files } = await write([await packed({ [`${'é'.repeat(200)}.txt`]: bytes('x') })]);
  expect(Object.keys(files)).toEqual([expect.stringMatching(/^é{121}~\w{8}\.txt$/)]);
});

test.each([
  ['CON', '%43ON'],
  ['aux.tar.gz', '%61ux.tar.gz'],
  ['com1 .txt', '%63om1 .txt'],
  ['LPT\xc2\xb9', '%4CPT\xc2\xb9'],
  ['..\\..\\x', '..%5C..%5Cx'],
  ['C:x', 'C%3Ax'],
  ['.. ', '..%20'],
  ['console.log', 'console.log'],
])('on Windows, %j becomes %j', (name, local) => {
  expect([localName(name, 'win32'), localName(name, 'linux')]).toEqual([local, name]);
  expect(win32.dirname(win32.resolve('D:\\out', local))).toBe('D:\\out');
});
