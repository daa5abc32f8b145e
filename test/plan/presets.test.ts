import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encode, loadPreset, OligoburstError } from '../../src/index.js';
import { presetNames } from '../../src/plan/presets.js';
import { randomBytes } from '../support/archives.js';
import { runCli, tempFolder } from '../support/cli.js';

const FILE = randomBytes(3000);

function saved(content: string | Buffer): string {
  const path = join(tempFolder(), 'lab.json');
  writeFileSync(path, content);
  return path;
}

test('the default preset is the defaults', async () => {
  expect(presetNames()).toEqual(['agilent', 'archival', 'default', 'idt', 'illumina', 'nanopore', 'twist']);
  expect((await encode(FILE, await loadPreset('Default'))).equals(await encode(FILE))).toBe(true);
});

test('flags override a preset, wherever they stand', async () => {
  const path = saved('{"code": "dense", "length": 150, "primers": "p4", "avoid": ["GAATTC"]}');
  const given = runCli(['encode', '--length', '120', '--preset', path, '--primers', 'none'], {
    input: FILE,
  }).stdout;
  expect(given.equals(await encode(FILE, { code: 'dense', length: 120, avoid: ['GAATTC'] }))).toBe(true);
});

const TEXT = '{\r\n\t"description": "Größe",\r\n\t"length": 180,\r\n\t"primers": "none"\r\n}\r\n';

test.each([
  ['CRLF', Buffer.from(TEXT)],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(TEXT, 'utf16le')],
])('a preset saved as %s is read', async (_form, bytes) => {
  expect(await loadPreset(saved(bytes))).toEqual({ length: 180 });
});

test('a preset may spell its code in capitals, and its numbers as text', async () => {
  const path = saved('{"code": "DENSE", "length": "180", "parity": " 0.2", "gc": ["45", "55"]}');
  expect(await loadPreset(path)).toEqual({ code: 'dense', length: 180, parity: 0.2, gc: [45, 55] });
});

test.each([
  ['Shift JIS', Buffer.from('{"description": "\x95\x5c"}', 'latin1')],
  ['UTF-32', Buffer.from(Uint32Array.from('\ufeff{}', (letter) => letter.charCodeAt(0)).buffer)],
])('a preset that %s makes unreadable is told to change its encoding', async (_form, bytes) => {
  await expect(loadPreset(saved(bytes))).rejects.toThrow(/line 1: .*encoding .*save it as UTF-8/);
});

test.each([
  ['{"lenght": 200}', ': unknown key "lenght"; the keys are description, code, length'],
  ['{"constructor": 1}', ': unknown key "constructor"'],
  ['{"length": "2OO"}', ': "length" must be a whole number from 1 to 2000, not "2OO"'],
  ['{"parity": ""}', ': "parity" must be a number'],
  ['{"burst": 2.5}', ': "burst" must be a whole number from 1 to 4, not 2.5'],
  ['{"parity": 15}', ': "parity" must be a number from 0 to 0.9, not 15'],
  ['{"code": null}', ': "code" must be "burst" or "dense", not null'],
  ['{"gc": [60, 40]}', ': "gc" must be'],
  ['{"gc": [0.4, 0.6]}', ': "gc" must be'],
  ['{"gc": [40, 50, 60]}', ': "gc" must be'],
  ['{"avoid": "GAATTC"}', ': "avoid" must be a list'],
  ['{"avoid": ["GAXTC"]}', ': "avoid": the motif "GAXTC"'],
  ['{"primers": "p999"}', ': "primers": there is no primer pair p999'],
  ['[]', ': a preset is a JSON object'],
  [' \n', ': the file is empty'],
  ['{\r\n  "length": 200,\r\n}', ', line 3, column 1: not valid JSON: unexpected "}"; drop the comma'],
  ['{\n  "code": dense\n}', ', line 2, column 11: not valid JSON: unexpected "d"'],
  ['{\n  "burst": 2\n  "length": 200\n}', ', line 3, column 3: not valid JSON'],
  ['{“length”: 200}', ', line 1, column 2: not valid JSON: unexpected "“"; use straight'],
  ['{\n// ours\n}', ', line 2, column 1: not valid JSON: unexpected "/"; JSON has no comments'],
  ['{"length": 200', ', line 1, column 15: not valid JSON: it ends too soon'],
])('%j is refused', async (text, message) => {
  const path = saved(text);
  const error = await loadPreset(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(OligoburstError);
  expect(error.message).toContain(path + message);
});

test.each([
  ['nanopor', 'there is no preset "nanopor": give one of agilent, archival, default'],
  ['absent.json', 'cannot read absent.json'],
  ['.', 'it is a folder'],
  ['/dev/zero', 'not a preset'],
])('--preset %s exits with 2', (name, message) => {
  expect(runCli(['encode', '--preset', name])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('a share and a switch may be text, as on the command line', async () => {
  const path = saved('{"code": "dense", "parity": "12.5%", "certify": "TRUE"}');
  expect(await loadPreset(path)).toEqual({ code: 'dense', parity: 0.125, certify: true });
});
