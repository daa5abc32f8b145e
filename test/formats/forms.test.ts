import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import * as make from './support.js';

const { parse } = make;
const SEQUENCES = make.randomSequences(5, 75);
const [A, B] = SEQUENCES;

const TEXTS = {
  fasta: make.fasta,
  fastq: make.fastq,
  sam: make.sam,
  sheet: make.sheet,
  lines: (sequences: string[]) => `${sequences.join('\n')}\n`,
};

const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const inSequences = (change: (sequence: string) => string) => (text: string) =>
  text.replace(/[ACGT]{75}/g, change);

const FORMS: Record<string, (text: string) => string | Buffer> = {
  clean: (text) => text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'CR CR LF': (text) => text.replaceAll('\n', '\r\r\n'),
  'no last newline': (text) => text.trimEnd(),
  'blank lines': (text) => `\n \n${text.replaceAll('\n', '\n\n')}`,
  'trailing spaces': (text) => text.replaceAll('\n', '  \n'),
  'a DOS end mark': (text) => `${text}\x1a`,
  'lower case': inSequences((sequence) => sequence.toLowerCase()),
  'U for T': inSequences((sequence) => sequence.replaceAll('T', 'U')),
  'a title row': (text) => `Oligos of 3 March, résumé\n${text}`,
  'a comment': (text) => `# made by hand\n${text}`,
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16LE without a mark': utf16,
  'UTF-16BE without a mark': (text) => utf16(text).swap16(),
  'UTF-32LE': (text) => Buffer.from(Uint32Array.from(`\ufeff${text}`, (c) => c.charCodeAt(0)).buffer),
  gzip: (text) => gzipSync(text),
  'gzip twice': (text) => gzipSync(gzipSync(text)),
  'joined gzip': (text) =>
    Buffer.concat([gzipSync(text.slice(0, 99)), gzipSync(''), gzipSync(text.slice(99))]),
  'gzip with padding': (text) => Buffer.concat([gzipSync(text), Buffer.alloc(600)]),
  BGZF: (text) => make.bgzf(text, 64),
  'gzip of UTF-16': (text) => gzipSync(utf16(`\ufeff${text}`)),
};

describe.each(Object.entries(TEXTS))('%s', (format, write) => {
  test.each(Object.entries(FORMS))('%s', async (_name, change) => {
    const { sequences, kind } = await parse(change(write(SEQUENCES)), { strict: true, chunk: 7 });
    expect(sequences).toEqual(SEQUENCES);
    expect(kind?.format).toBe(format);
  });

  test('two files joined, each with a byte-order mark', async () => {
    expect((await parse(`\ufeff${write(SEQUENCES)}`.repeat(2))).sequences).toEqual([
      ...SEQUENCES,
      ...SEQUENCES,
    ]);
  });

  test('records and CRLFs that straddle windows', async () => {
    const many = Array.from({ length: 15_000 }, (_, i) => SEQUENCES[i % 5].slice(i % 31));
    const text = write(many).replaceAll('\n', '\r\n');
    expect((await parse(text)).sequences.join()).toBe(many.join());
    const lastLine = text.split('\n').length + (format === 'fasta' ? 1 : 0);
    const broken = `${text}${format === 'fasta' ? '>x\r\n' : ''}?`;
    await expect(parse(broken, { strict: true, chunk: text.indexOf('\r', 600_000) + 1 })).rejects.toThrow(
      `line ${lastLine}:`,
    );
  });
});

test.each([
  ['wrapped FASTA', `>a\n${A.slice(0, 60)}\n${A.slice(60)}\n>b\n${B}`, [A, B]],
  ['FASTA in blocks', `>a\n${A.replace(/.{10}/g, '$& ')}\n;note\n>b\n${B}`, [A, B]],
  ['empty FASTA records', `>e\n>a\n${A}\n>e\n\n>e`, ['', A, '', '']],
  ['ambiguity codes and gaps', '>a\nACRYn-.T', ['ACNNNNNT']],
  ['tabs in names', `@a\tqs:i:9\tRG:Z:x\n${A}\n+\n${'I'.repeat(75)}`, [A]],
  ['qualities that start with @ or +', '@a\nACGT\n+\n@III\n@b\nGG\n+b\n+I\n', ['ACGT', 'GG']],
  ['wrapped FASTQ', '@a\nAC\nGT\n+\nII\n@I\n@b\nGG\n+\n>>\n', ['ACGT', 'GG']],
  ['empty FASTQ records', '@e\n\n+\n\n@a\nAC\n+\nII\n@e\n\n+', ['', 'AC', '']],
  ['FASTA joined to FASTQ', make.fasta([A]) + make.fastq([B]) + make.fasta([A]), [A, B, A]],
  ['SAM without a header', make.samLine(A), [A]],
  ['a list with a heading', `Sequence\n"${A}"\n${B}`, [A, B]],
  ['short sequences', 'ACGT\nGG\n', ['ACGT', 'GG']],
  ['semicolons', `sep=;\nname;sequence\na,1;${A}\n;\nb;${B}\n`, [A, B]],
  ['tabs', `Pool name\tSequence\nmy pool\t${A}\n\t${B}\n`, [A, B]],
  ['spaces', `a  ${A}\nb  ${B}\n`, [A, B]],
  ['bars', `name|sequence\na|${A}\nb|${B}\n`, [A, B]],
  ['quotes', `"name","sequence"\n"a,""1""","${A}"\n"b", "${B}"\n`, [A, B]],
  ['a line break in a name', `name,sequence\n"a\nb",${A}\nc,${B}\n`, [A, B]],
  ['a stray quote', `name,sequence\n5" a,${A}\n6" b,${B}\n`, [A, B]],
  ['names made of bases', `name,sequence\nGATTACA,${A}\nCAT,${B}\n`, [A, B]],
  ['a longer column of DNA', `name,primer,sequence\na,${A}${A},${A}\n`, [A]],
  ['columns swapped, no headings', `${A},a,1\n${B},b,1\n`, [A, B]],
  ['an index column without a heading', `\tname\tsequence\n0\ta\t${A}\n1\tb\t${B}\n`, [A, B]],
  [
    'a title, empty rows and a total',
    `Order,,\n,,\nSequenceName,Sequence,Replication\na,${A},1\nTotal,,1\n`,
    [A],
  ],
  ['only headings', 'name,sequence\n', []],
  ['nothing', '', []],
  ['only blanks', '\ufeff\r\n \n', []],
])('%s', async (_name, text, expected) => {
  expect((await parse(text)).sequences).toEqual(expected);
});

test('qualities are Phred scores, and are there only if the file has them', async () => {
  expect((await parse('@a\nACG\n+\n!I~\n')).qualities).toEqual([[0, 40, 93]]);
  expect((await parse('>a\nACG\n')).qualities).toEqual([undefined]);
  expect((await parse(make.samLine('ACG', 4, '*'))).qualities).toEqual([undefined]);
  expect((await parse(make.rawBam([make.bamRecord('ACG', 4, 0xff)]))).qualities).toEqual([undefined]);
  const mixed = make.samLine('A', 4, '*') + make.samLine('C', 4, '#') + make.samLine('G', 4, '*');
  expect((await parse(mixed)).qualities).toEqual([[20], [2], [20]]);
});

test('alignments come as they were read, and each read once', async () => {
  const flags = [0, 16, 256, 2048];
  const sam = flags.map((flag) => make.samLine('AACGN', flag, '!"#$%')).join('');
  const bam = make.bgzf(make.rawBam(flags.map((flag) => make.bamRecord('AACGN', flag))));
  for (const file of [sam, bam]) {
    expect((await parse(file)).sequences).toEqual(['AACGN', 'NCGTT']);
    expect((await parse(file, { everyRecord: true })).sequences).toHaveLength(4);
  }
  expect((await parse(sam)).qualities[1]).toEqual([4, 3, 2, 1, 0]);
});
