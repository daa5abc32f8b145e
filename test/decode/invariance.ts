// For a run that decodes with room to spare, nothing that is done to it or added to it changes or loses the file.
import { expect } from 'vitest';
import { lettersOf } from '../../src/core/sequences.js';
import { oligosOf, randomBytes, readsOf } from '../support/archives.js';
import { CODES, expectFile, join, Lab, times } from './support.js';

const CHANNELS = [
  { coverage: 3 },
  { channel: 'illumina', coverage: 10 },
  { channel: 'nanopore', coverage: 18 },
];

const optionsFrom = (lab) => ({
  code: lab.pick(CODES),
  length: lab.pick([200, 250, 300]),
  primers: lab.pick([undefined, 'p1', 'p6', 'TGGCTCATTTCACAATCGGT,ATAAATGACCTGCCGTGCAA']),
});

const COMPANY = {
  junk: (lab, count) => times(count * lab.pick([0.2, 1, 3]), () => lab.dna(lab.below(600))),
  amplicons(lab, count) {
    const [head, tail] = lab.junk(2, 20);
    const [inserts, errors] = [
      lab.junk(lab.pick([3, 40, 1000]), 180 + lab.below(100)),
      lab.pick([0.002, 0.05]),
    ];
    return times(count * lab.pick([0.5, 2]), () => lab.read(join(head, lab.pick(inserts), tail), errors));
  },
  async 'a lesser archive'(lab, count, options, channel) {
    const oligos = await oligosOf(
      lab.random.symbols(lab.pick([0, 300, 20_000])),
      lab.pick([options, optionsFrom(lab)]),
    );
    return (await readsOf(oligos, lab.pick([channel, { coverage: 3 }]))).slice(0, count / 8);
  },
};

const ORDERS = {
  shuffled: (lab, own, company) => lab.mix(own, company),
  'company first': (_, own, company) => [...company, ...own],
  'company last': (_, own, company) => [...own, ...company],
  'shortest first': (_, own, company) => [...own, ...company].sort((a, b) => a.length - b.length),
  alphabetical: (_, own, company) =>
    [...own, ...company]
      .map((read) => [lettersOf(read), read])
      .sort(([a], [b]) => (a > b) - (a < b))
      .map(([, read]) => read),
};

function inFiles(lab, reads) {
  const cuts = [0, ...times(lab.pick([0, 1, 9]), () => lab.below(reads.length)).sort((a, b) => a - b)];
  return Object.fromEntries(
    cuts.map((cut, i) => [`folder${lab.below(2)}/${i}.fq`, reads.slice(cut, cuts[i + 1])]),
  );
}

/** All that a seed stands for, so that a test's name can tell it. */
export function caseOf(seed) {
  const lab = new Lab(seed);
  const company = Object.keys(COMPANY).filter(() => lab.below(3) > 0);
  const [options, channel, order] = [
    { ...optionsFrom(lab), code: CODES[seed % 2] },
    lab.pick(CHANNELS),
    lab.pick(Object.keys(ORDERS)),
  ];
  const name = [`seed ${seed}`, options.code, channel.channel ?? 'two bursts', order, ...company].join(', ');
  return { name, seed, lab, company, options, channel, order };
}

/** `crowding` scales the company, which takes most of the time. */
export async function expectInvariance({ seed, lab, company, options, channel, order }, crowding = 1) {
  const data = randomBytes(1000 + lab.below(3000), seed);
  const own = await readsOf(await oligosOf(data, options), { ...channel, seed });
  // The room to spare: a third of the reads.
  await expectFile(
    own.filter((_, i) => i % 3 > 0),
    data,
  );

  const added = [];
  for (const kind of company)
    added.push(...(await COMPANY[kind](lab, crowding * own.length, options, channel)));
  const run = inFiles(lab, ORDERS[order](lab, own, added));
  const batchSize = lab.pick([13, 200, 5000]);
  const [plain, thorough] = [
    await expectFile(run, data, { batchSize }),
    await expectFile(run, data, { batchSize, thorough: true }),
  ];
  expect({ ...thorough.report, errors: undefined, depth: undefined }).toEqual(plain.report);
  expect(thorough.warnings).toEqual(plain.warnings);
  if (!company.includes('a lesser archive')) expect(plain.warnings).toEqual([]);
}
