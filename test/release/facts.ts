// What programs and users can rely on in a built package, as lists of facts. A later release may add to any list.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { runProgram, tempFolder } from '../support/cli.js';
import { examplesIn } from '../support/examples.js';

export const ENTRIES = ['index', 'codes/index'];

const load = (folder, entry = 'index') => import(pathToFileURL(join(folder, `dist/${entry}.js`)).href);
const run = (folder, args, options = {}) =>
  runProgram(process.execPath, [join(folder, 'dist/bin/oligoburst.cjs'), ...args], options);
const bytes = (size) => createHash('shake256', { outputLength: size }).digest();
const hashOf = (content) => createHash('sha256').update(content).digest('hex').slice(0, 24);

export const typesIn = (folder, entry) =>
  [...readFileSync(join(folder, `dist/${entry}.d.ts`), 'utf8').matchAll(/export (type )?\{(.*?)\}/gs)]
    .flatMap(([, all, names]) => names.split(',').map((name) => (all ?? '') + name.trim()))
    .flatMap((name) => /^type (?:\w+ as )?(\w+)$/.exec(name)?.[1] ?? []);

/** The path and type of everything in a value. */
function keysOf(value, path) {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => keysOf(item, `${path}[]`))];
  if (value === null || typeof value !== 'object')
    return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(inner, `${path}.${key}`));
}

const ENCODINGS = [
  ...[0, 1, 3000].map((size) => [size, {}]),
  ...['burst', 'dense'].flatMap((code) =>
    [
      ...[1, 3, 4].map((burst) => ({ burst })),
      ...[151, 200, 1000].map((length) => ({ length })),
      ...[0, 0.5, 0.9].map((parity) => ({ parity })),
      { primers: 'p128' },
      { primers: 'ATAATTGGCTCCTGCTTGCA,TTGCACTTTCCGCCTACATT' },
      { gc: [48, 52] },
      { avoid: ['ACGT', 'GATC', 'TTAA'] },
      { pool: { number: 2, count: 3, fileHash: '0123456789abcdef' } },
    ].map((options) => [700, { code, ...options }]),
  ),
  // A full segment, one byte more, and a short last segment whose addresses are longer than the others'.
  ...[9820, 9821, 29_500].map((size) => [size, { code: 'dense', length: 60, parity: 0.9 }]),
];

const PRESETS = ['default', 'nanopore', 'illumina', 'twist', 'idt', 'agilent'];

const CHANNELS = [
  { burst: 3, dropout: 0.1, coverage: 1.5 },
  { channel: 'nanopore', seed: 7 },
  { channel: 'nanopore', adapters: false, forwardOnly: true, shuffle: false },
  { channel: 'illumina', spread: 0 },
  { channel: 'illumina', paired: true },
  { channel: 'illumina', paired: true, readLength: 250, errorRate: 0.05 },
  { channel: 'iid', deletions: 0.1, insertions: 0.02 },
];

export const FACTS = {
  async exports(folder) {
    const facts = [];
    for (const entry of ENTRIES) {
      for (const [name, value] of Object.entries(await load(folder, entry))) {
        facts.push(`${entry} ${name}: ${typeof value}`);
        for (let base = Object.getPrototypeOf(value); base?.name; base = Object.getPrototypeOf(base)) {
          if (value.prototype instanceof Error) facts.push(`${entry} ${name} extends ${base.name}`);
        }
      }
      facts.push(...typesIn(folder, entry).map((name) => `${entry} ${name}: type`));
    }
    const { bin, exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return [...facts, ...Object.keys({ ...bin, ...exports }).map((name) => `package.json has ${name}`)];
  },

  flags(folder) {
    const helpOf = (...command) => String(run(folder, [...command, '--help']).stdout);
    const commands = helpOf()
      .split('Commands:')[1]
      .split('\n\n')[0]
      .match(/(?<=^ {2})(?!help)\w+/gm);
    return commands.flatMap((command) =>
      [...helpOf(command).matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)].flatMap(
        ([, short, long, value]) => [
          `${command} ${long}${value ? ' VALUE' : ''}`,
          ...(short ? [`${command} ${short} is ${long}`] : []),
        ],
      ),
    );
  },

  async reports(folder) {
    const { encode, parseSequences, simulateReads, writeFastq } = await load(folder);
    const pool = { number: 1, count: 2, fileHash: '0123456789abcdef' };
    const oligos = await encode(bytes(2000), { code: 'dense', length: 150, primers: 'p1', pool });
    const readsOf = (options) =>
      pipeline([oligos], parseSequences(), simulateReads(options), writeFastq(), buffer);
    const [noisy, few] = [await readsOf({ channel: 'nanopore' }), await readsOf({ dropout: 0.45 })];

    const cwd = tempFolder();
    const reportOf = (name, input, ...flags) => {
      const { status } = run(folder, ['decode', '--report', `${name}.json`, ...flags], { input, cwd });
      const report = JSON.parse(readFileSync(join(cwd, `${name}.json`), 'utf8'));
      return [`${name} is "${report.verdict}", exit ${status}`, ...keysOf(report, name)];
    };
    const jsonOf = (command, input = '') =>
      keysOf(JSON.parse(run(folder, [...command.split(' '), '--json'], { input }).stdout), command);
    return [
      ...reportOf('noisy', noisy),
      ...reportOf('few', few),
      ...reportOf('partial', few, '--partial'),
      ...reportOf('foreign', '>read\nACGTACGT\n'),
      ...jsonOf('inspect', oligos),
      ...jsonOf('inspect -', noisy),
      ...jsonOf('plan --size 1000 --primers p1'),
      ...jsonOf('verify --length 100'),
    ];
  },

  async oligos(folder) {
    const { encode, loadPreset } = await load(folder);
    const facts = [];
    for (const [size, options] of [...ENCODINGS, ...PRESETS.map((name) => [700, name])]) {
      const settings = typeof options === 'string' ? await loadPreset(options) : options;
      const fasta = await encode(bytes(size), { ...settings, to: 'fasta', threads: 1 });
      const oligos = String(fasta)
        .match(/^[ACGT]+$/gm)
        .sort();
      facts.push(
        `${size} bytes, ${JSON.stringify(options)}: ${oligos.length} oligos, ${hashOf(oligos.join())}`,
      );
    }
    return facts;
  },

  async reads(folder) {
    const { simulateReads, writeFastq } = await load(folder);
    const offsets = Uint32Array.from({ length: 21 }, (_, i) => 200 * i);
    const oligos = { bases: Uint8Array.from(bytes(4000), (byte) => byte & 3), offsets };
    const facts = [];
    for (const options of CHANNELS) {
      const fastq = await pipeline([oligos], simulateReads(options), writeFastq(options), buffer);
      facts.push(`${JSON.stringify(options)}: ${hashOf(fastq)}`);
    }
    return facts;
  },
};

/** What commands print for people may be reworded, so only what programs print is held to. */
export function examplesOf(folder) {
  const pages = ['README.md', 'docs/library.md', 'docs/paper.md', 'docs/commands.md', 'docs/lab.md'];
  const held = (example) => (example.language === 'js' ? example : { ...example, prints: [] });
  return Object.fromEntries(
    pages.map((page) => [page, examplesIn(readFileSync(join(folder, page), 'utf8')).map(held)]),
  );
}
