import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { basesOf, batchOf, lettersOf } from '../../src/core/sequences.js';
import { FastxWriter } from '../../src/formats/fastx-writer.js';
import { formatsKernel } from '../../src/formats/kernel.js';

const kernel = formatsKernel();
const { call } = kernel;
const to = kernel.area('output', 256);
const random = new Random(1);
const LENGTHS = Array.from({ length: 70 }, (_, length) => length);

test('every byte, in every lane, is classed as the plain rules say', () => {
  const faults: string[] = [];
  for (let byte = 0; byte < 256; byte++) {
    for (let at = 0; at < 20; at++) {
      const from = kernel.put('input', Buffer.alloc(20, 'C').fill(byte, at, at + 1));
      const letter = String.fromCharCode(byte);
      const check = (what: string, done: number, stops: boolean, value?: number): void => {
        const isRight = stops
          ? done === at
          : done === 20 && (value === undefined || kernel.bytes[to + at] === value);
        if (!isRight) faults.push(`${what} of ${byte} at ${at}`);
      };
      check('line end', call.findLineEnd(from, from + 20) - from, byte === 10 || byte === 13);
      check('base', call.readBases(from, 20, to), !/[ACGTUN]/i.test(letter), basesOf(letter)[0]);
      check('quality', call.readQualities(from, 20, to), byte < 33 || byte > 126, byte - 33);
    }
  }
  expect(faults).toEqual([]);
});

test('packing and unpacking agree with the plain arithmetic', () => {
  for (const length of LENGTHS) {
    const bases = random.symbols(length, 4);
    const packed = new Uint8Array(Math.ceil(length / 4));
    bases.forEach((base, i) => (packed[i >> 2] |= base << (6 - 2 * (i & 3))));

    expect(call.packBases(kernel.put('input', Buffer.concat([bases, Buffer.alloc(16)])), length, to)).toBe(1);
    expect(kernel.take(to, packed.length)).toEqual(packed);
    call.unpackBases(kernel.put('input', packed), length, to);
    expect(kernel.take(to, length)).toEqual(bases);
  }
});

test("BAM's nibbles agree with its table of letters", () => {
  for (const length of LENGTHS) {
    const packed = random.symbols(Math.ceil(length / 2));
    const letters = [...packed].flatMap((byte) =>
      [byte >> 4, byte & 15].map((code) => '=ACMGRSVTWYHKDBN'[code]),
    );
    call.readNibbles(kernel.put('input', packed), length, to);
    expect(kernel.take(to, length)).toEqual(basesOf(letters.join('').slice(0, length)));
  }
});

test('records are written as plain strings would be, and numbered across batches', () => {
  const bases = LENGTHS.map((length) => random.symbols(length, 5));
  const scores = LENGTHS.map((length) => random.symbols(length, 120));
  const twice = (writer: FastxWriter): string =>
    [0, 1].map(() => writer.write(batchOf(bases, scores))).join('');
  const plain = (record: (number: number, letters: string, quality: string) => string): string =>
    [...LENGTHS, ...LENGTHS]
      .map((i, n) =>
        record(n, lettersOf(bases[i]), String.fromCharCode(...scores[i].map((q) => 33 + Math.min(q, 93)))),
      )
      .join('');

  expect(twice(new FastxWriter('fasta'))).toBe(plain((n, letters) => `>o${n + 1}\n${letters}\n`));
  expect(twice(new FastxWriter('fastq'))).toBe(plain((n, letters, q) => `@r${n + 1}\n${letters}\n+\n${q}\n`));
  expect(twice(new FastxWriter('fastq', true))).toBe(
    plain((n, letters, q) => `@r${(n >> 1) + 1}/${(n % 2) + 1}\n${letters}\n+\n${q}\n`),
  );
});
