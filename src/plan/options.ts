import { ADDRESS_FORMS } from '../archive/address.js';
import type { PoolPlace } from '../archive/manifest.js';
import type { ArchivePlan } from '../archive/writer.js';
import { certifyCost, checkCertifiable } from '../certify/cost.js';
import { OptionError } from '../core/errors.js';
import { Random } from '../core/random.js';
import { flanksOf, parsePrimers } from '../strand/primers.js';
import { CODE_NAMES, type CodeName, LONGEST_BURST, LONGEST_OLIGO } from '../strand/layout.js';
import { planStrand } from '../strand/planner.js';
import { DEFAULT_RULES, holdsMotif, type SequenceRules } from '../strand/rules.js';
import { codeFor, type CodeSetup } from '../strand/code-cache.js';

export interface EncodeOptions {
  /** `burst` (the default) is sure to mend two bursts; `dense` stores more and mends any two errors. */
  code?: CodeName;
  /** With the dense code: searches each strand, so that it too is sure to mend two bursts. Far slower to encode. */
  certify?: boolean;
  /** The most bases in an oligo, primers included. Default 300. */
  length?: number;
  /** The bases that one burst deletes, 1 to 4. Default 2. */
  burst?: number;
  /** The share of all strands that may be lost, 0 to 0.9. Default 0.15. */
  parity?: number;
  /** A built-in pair such as `p1`, or `FWD,REV`. Default none. */
  primers?: string;
  /** The least and the most G and C of an oligo, in percent. Default [40, 60]. */
  gc?: readonly [number, number];
  /** Motifs, in IUPAC letters, to keep out of both strands of every oligo. */
  avoid?: readonly string[];
  /** Marks the archive as one pool of a larger file. */
  pool?: PoolPlace;
  /** Compresses, and can store a name. The archive is then of format version 2. */
  pack?: boolean;
  /** With `pack`: the name to store. */
  name?: string;
}

export interface Encoding {
  setup: Required<Pick<CodeSetup, 'layout' | 'rules'>> & CodeSetup;
  oligoLength: number;
  archive: ArchivePlan;
}

export const MOST_PARITY = 0.9;
const MOST_POOLS = 0xffff;

/** The chance that a strand runs out of salts must be below this. */
const SALT_FAILURE = 1e-14;
/** Certifying takes a thousand times as long, so no job has a thousandth as many strands. */
const CERTIFIED_SALT_FAILURE = 1000 * SALT_FAILURE;
/** Rules that fewer oligos meet would slow encoding more than a hundredfold. */
const LEAST_PASS_RATE = 0.01;

export function checkRange(
  name: string,
  value: unknown,
  least: number,
  most: number,
  isWhole: boolean = true,
): void {
  if (typeof value === 'number' && value >= least && value <= most && (!isWhole || Number.isInteger(value)))
    return;
  throw new OptionError(
    `${name} must be a ${isWhole ? 'whole ' : ''}number from ${least} to ${most}, not ${JSON.stringify(value)}`,
  );
}

/** Checks the options and works out all that follows from them. */
export function planEncoding(options: EncodeOptions = {}): Encoding {
  const { code = 'burst', length = 300, burst = 2, parity = 0.15, certify = false, pool } = options;
  if (!CODE_NAMES.includes(code))
    throw new OptionError(`code must be ${CODE_NAMES.join(' or ')}, not "${code}"`);
  checkRange('length', length, 1, LONGEST_OLIGO);
  checkRange('burst', burst, 1, LONGEST_BURST);
  checkRange('parity', parity, 0, MOST_PARITY, false);
  if (typeof certify !== 'boolean')
    throw new OptionError(`certify must be true or false, not ${JSON.stringify(certify)}`);
  if (pool) checkPool(pool);

  const pair = options.primers === undefined ? undefined : parsePrimers(options.primers);
  const flanks = pair ? Object.values(flanksOf(pair)) : [];
  const primerBases = flanks.reduce((sum, flank) => sum + flank.length, 0);
  const layout = planStrand(code, length, burst, primerBases);
  if (certify) checkCertifiable(layout);
  const setup = { layout, primers: pair?.name, rules: rulesOf(options, flanks) };
  const archive = { packetBytes: layout.packetBytes, firstForm: firstFormFor(setup, certify), parity, pool };
  return { setup, oligoLength: layout.length + primerBases, archive };
}

function checkPool({ number, count, fileHash }: PoolPlace): void {
  checkRange('the number of pools', count, 1, MOST_POOLS);
  checkRange("a pool's number", number, 1, count);
  if (!/^[0-9a-f]{16,64}$/i.test(fileHash)) {
    throw new OptionError(`a pool needs the whole file's SHA-256 in hex, not "${fileHash}"`);
  }
}

function rulesOf({ gc = DEFAULT_RULES.gc, avoid = [] }: EncodeOptions, flanks: Uint8Array[]): SequenceRules {
  checkRange('the least GC', gc?.[0], 0, 100, false);
  checkRange('the most GC', gc[1], gc[0], 100, false);
  if (!Array.isArray(avoid) || avoid.some((motif) => typeof motif !== 'string'))
    throw new OptionError('avoid must be a list of motifs');
  const inPrimer = avoid.find((motif) => flanks.some((flank) => holdsMotif(flank, motif)));
  if (inPrimer) throw new OptionError(`cannot avoid ${inPrimer}: it is in a primer; choose other primers`);
  return { gc, avoid };
}

function missRate(setup: CodeSetup, samples: number): number {
  return codeFor(setup).countMisses(new Random(1).symbols(samples * setup.layout.packetBytes)) / samples;
}

/** The shortest address form that has salt enough for the rules, and for the strands that have a rival. */
function firstFormFor(setup: Encoding['setup'], certify: boolean): number {
  let misses = missRate(setup, 256);
  if (misses > 0.05) misses = missRate(setup, misses > 0.8 ? 8192 : 2048);
  if (misses > 1 - LEAST_PASS_RATE) throw new OptionError(whyTooStrict(setup, 1 - misses));
  const code = codeFor(setup);
  const refusals = certify ? misses + (1 - misses) * certifyCost(setup).rivalShare : 0;
  return ADDRESS_FORMS.findIndex(({ freeBits }) => {
    const tries = code.tries(freeBits);
    return misses ** tries < SALT_FAILURE && refusals ** tries < CERTIFIED_SALT_FAILURE;
  });
}

function whyTooStrict(setup: Encoding['setup'], passRate: number): string {
  const { gc, avoid } = setup.rules;
  const alone = [
    { what: `have ${gc[0]}–${gc[1]}% GC`, rules: { gc, avoid: [] } },
    ...avoid.map((motif) => ({
      what: `avoid ${motif} on both strands`,
      rules: { gc: [0, 100] as const, avoid: [motif] },
    })),
  ].find(({ rules }) => missRate({ ...setup, rules }, 2048) > 1 - LEAST_PASS_RATE);
  const what = alone?.what ?? `have ${gc[0]}–${gc[1]}% GC and avoid all of ${avoid.join(', ')}`;
  const share = passRate === 0 ? 'none' : `only ${(100 * passRate).toFixed(2)}%`;
  return `oligos cannot be made to ${what}: ${share} of those tried met the rules, and 1% must. Widen the GC range, avoid fewer or longer motifs, or use shorter oligos`;
}
