import { expect, test } from 'vitest';
import { forgive, oligoFile, parse, randomSequences } from './support.js';

const FEW = randomSequences(4, 30);
const MANY = randomSequences(1000, 301);

test('the bytes of a small file are fixed', () => {
  expect(oligoFile(['ACGTT', 'GGA']).toString('hex')).toBe(
    '894f4c49474f0a01' + '140d46524df118022202050332021be83d4b729e62' + '0e0d46524df1100228013d9fbdabf3',
  );
});

test.each([
  ['none', []],
  ['mixed lengths', ['A', '', 'ACGTA', ...FEW]],
  ['several frames', MANY],
  ['more than a frame may count', Array<string>(70_000).fill('')],
])('oligos come back: %s', async (_name, oligos) => {
  expect(await parse(oligoFile(oligos))).toMatchObject({ sequences: oligos, kind: { format: 'oligos' } });
});

test('a base takes two bits', () => {
  expect(oligoFile(MANY).length).toBeLessThan(1.003 * ((1000 * 301) / 4));
});

test('joined files read as one', async () => {
  const joined = Buffer.concat([oligoFile(FEW), oligoFile([]), oligoFile(MANY)]);
  expect((await parse(joined)).sequences).toEqual([...FEW, ...MANY]);
});

test('an unknown base is refused', () => {
  expect(() => oligoFile(['ACGN'])).toThrow('holds only A, C, G and T');
});

test('every cut is told, and keeps each oligo that came before it', async () => {
  const file = oligoFile(FEW);
  const firstBase = file.indexOf(Buffer.of(0x32, 30)) + 2;
  for (let size = 1; size < file.length; size++) {
    await expect(parse(file.subarray(0, size))).rejects.toThrow('cut short');
    const whole = Math.max(0, Math.floor((4 * (size - firstBase)) / 30));
    const { sequences, warnings } = await forgive(file.subarray(0, size));
    expect(sequences).toEqual(FEW.slice(0, whole));
    expect(warnings).toHaveLength(1);
  }
});

test('every flipped bit is told', async () => {
  const file = oligoFile(FEW);
  for (let bit = 0; bit < 8 * file.length; bit++) {
    const broken = Buffer.from(file);
    broken[bit >> 3] ^= 1 << (bit & 7);
    await expect(parse(broken)).rejects.toThrow(/^f, byte \d+: /);
  }
});

test('damage costs one oligo in the bases, and one frame at most elsewhere', async () => {
  const file = oligoFile(MANY);
  const lost = async (at: number): Promise<number> => {
    const { sequences, warnings } = await forgive(Buffer.from(file).fill(file[at] ^ 0xff, at, at + 1));
    expect(warnings).toHaveLength(1);
    const found = new Set(sequences);
    return MANY.filter((oligo) => !found.has(oligo)).length;
  };
  expect(await lost(1)).toBe(0);
  expect(await lost(5000)).toBe(1);
  for (let at = 8; at < 30; at++) expect(await lost(at)).toBeLessThanOrEqual(Math.floor(65_536 / 301));
});

test('a missing frame is told', async () => {
  const file = oligoFile(MANY);
  const secondFrame = file.indexOf('\rFRM', 20) - 2;
  const without = Buffer.concat([file.subarray(0, 8), file.subarray(secondFrame)]);
  await expect(parse(without)).rejects.toThrow('byte 8: the oligo file is corrupt: frames are missing');
});

test('a file joined to a cut one is still read', async () => {
  const { sequences, warnings } = await forgive(
    Buffer.concat([oligoFile(MANY).subarray(0, 9000), oligoFile(FEW)]),
  );
  expect(sequences.slice(-4)).toEqual(FEW);
  expect(warnings[0]).toContain('cut short');
});

test('a newer version is refused even when forgiving', async () => {
  await expect(forgive(oligoFile(FEW).fill(2, 7, 8))).rejects.toThrow(/format version 2.*install a newer/);
});

test('a frame of 32 GB is refused unread', async () => {
  const file = Buffer.from('894f4c49474f0a01ffffffff7f0d46524df1', 'hex');
  await expect(parse(file)).rejects.toThrow('a frame claims 34359738367 bytes, over the limit of 16 MiB');
});
