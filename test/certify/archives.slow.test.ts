import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { basesOf, lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { decode, encode, OptionError } from '../../dist/index.js';
import { planEncoding } from '../../src/plan/options.js';
import { planArchive } from '../../src/plan/plan.js';
import { splice } from '../strand/damage.js';
import { randomBytes } from '../support/archives.js';
import { runCli } from '../support/cli.js';

const CERTIFIED = { code: 'dense', certify: true } as const;

const oligosIn = (fasta) =>
  String(fasta)
    .split('\n')
    .filter((line) => /^[ACGT]/.test(line));

describe('a certified archive', () => {
  test('differs from a plain one only in the strands that had a rival, on any number of threads', async () => {
    const data = randomBytes(5000);
    // Just under 160 bases the check is at its shortest for the length, so rivals are at their commonest.
    const options = { code: 'dense', length: 159, to: 'fasta' };
    const counts = { strands: 0, resalted: 0 };
    const onCertified = (strands, resalted) => {
      counts.strands += strands;
      counts.resalted += resalted;
    };
    const plain = oligosIn(await encode(data, options));
    const fasta = await encode(data, { ...options, certify: true, threads: 1, onCertified });
    const certified = oligosIn(fasta);

    expect([certified.length, counts.strands]).toEqual([plain.length, plain.length]);
    expect(counts.resalted).toBeGreaterThan(0);
    expect(certified.filter((oligo, i) => oligo !== plain[i])).toHaveLength(counts.resalted);
    expect(await decode(fasta)).toEqual(Buffer.from(data));

    const args = 'encode --code dense --certify --length 159 --threads 3 --to fasta';
    const { stdout, stderr } = runCli(args.split(' '), { input: data });
    expect(String(stdout)).toBe(String(fasta));
    expect(stderr).toContain(`${counts.resalted} took another salt`);
  });

  test.each([undefined, 'p1'])(
    'comes back with no parity from one read of each oligo, wherever its bursts fell (primers %s)',
    async (primers) => {
      const data = randomBytes(600);
      const oligos = oligosIn(
        await encode(data, { ...CERTIFIED, length: 120, parity: 0, primers, to: 'fasta' }),
      );
      const { length } = oligos[0];
      const random = new Random(1);
      const nearEdge = (edge) => edge + random.below(8);
      const places = {
        anywhere: () => [random.below(length - 1), random.below(length - 3)],
        'apart, within a primer': () => [12, 5],
        'at the start': () => [random.below(20), random.below(20)],
        "at a primer's edge": () => [nearEdge(15), nearEdge(15)],
        'at both edges': () => [nearEdge(15), nearEdge(length - 27)],
        'at the very ends': () => [length - 2, 0],
        'in only some reads': () => [nearEdge(12), nearEdge(0)].slice(random.below(3)),
      };
      for (const [name, place] of Object.entries(places)) {
        const reads = oligos.map((oligo) => {
          const read = place().reduce((bases, at) => splice(bases, at, 2), basesOf(oligo));
          return `>read\n${lettersOf(random.below(2) ? read : reverseComplement(read))}\n`;
        });
        expect([name, await decode(reads.join(''))]).toEqual([name, Buffer.from(data)]);
      }
    },
  );

  test('stops soon after its signal', async () => {
    const stop = new AbortController();
    let calls = 0;
    const onCertified = () => ++calls && stop.abort();
    await expect(
      encode(randomBytes(100_000), { ...CERTIFIED, threads: 1, signal: stop.signal, onCertified }),
    ).rejects.toThrow(/abort/);
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(calls).toBeLessThan(3);
  });
});

describe('planning', () => {
  test.each([{}, { primers: 'p1' }, { avoid: ['GAATTC'] }, { length: 152 }, { burst: 1 }, { burst: 3 }])(
    '%j takes as many oligos certified as plain',
    (options) => {
      const { codes, certified } = planArchive(options, 1e6);
      expect(certified.archive.oligos).toBe(codes.dense.archive.oligos);
    },
  );

  test('gives longer addresses, with more salt, where rivals would use it up', () => {
    const formOf = (certify) =>
      planEncoding({ code: 'dense', length: 600, avoid: ['GAATTC'], certify }).archive.firstForm;
    expect([formOf(false), formOf(true)]).toEqual([0, 1]);
  });

  test.each([
    [1, 1200],
    [2, 600],
    [3, 600],
    [4, 300],
  ])('accepts bursts of %i up to %i nt, and refuses longer strands', (burst, length) => {
    expect(() => planEncoding({ ...CERTIFIED, burst, length: length + 40, primers: 'p1' })).not.toThrow();
    expect(() => planEncoding({ ...CERTIFIED, burst, length: length + 10 })).toThrow(
      `${length} nt for bursts of ${burst}`,
    );
    expect(planArchive({ burst, length: length + 10 }).certified.unfit).toMatch(/^cannot certify/);
  });

  test('refuses the burst code, and what is not true or false', async () => {
    await expect(encode('text', { certify: true })).rejects.toThrow(/^certify is for the dense code/);
    await expect(encode('text', { code: 'dense', certify: 'no' })).rejects.toThrow(OptionError);
  });

  test('is shown by plan, with its time', () => {
    const { stdout } = runCli('plan --code dense --certify --size 100kB'.split(' '));
    expect(String(stdout)).toMatch(
      /--certify \(chosen\).*\n.*salted again.*%\n.* ms\n.*the file on one core.* s\n/,
    );
  });
});
