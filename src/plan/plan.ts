// What a set of encode's options would give, without encoding anything.
import { ADDRESS_FORMS, formOf } from '../archive/address.js';
import { type ArchivePlan, countStrands } from '../archive/writer.js';
import { type CertifyCost, certifyCost } from '../certify/cost.js';
import { type RedundancyTable, redundancyTable } from '../codes/redundancy.js';
import { OptionError } from '../core/errors.js';
import { lettersOf } from '../core/sequences.js';
import { parsePrimers } from '../strand/primers.js';
import { CODE_NAMES, type CodeName, type Layout } from '../strand/layout.js';
import { kindOf } from '../strand/registry.js';
import { suggestCoverage, type SuggestedCoverage } from './coverage.js';
import { type EncodeOptions, type Encoding, planEncoding } from './options.js';

/** Bases of one oligo, at two bits a base; they add up to its length. What a code does not have is 0. */
export interface BaseBudget {
  payload: number;
  index: number;
  salt: number;
  /** What the run limit and regularity cost in the body. */
  constraints: number;
  /** The burst code's sketches: η, those of the two-run case, the fold, and φ of these three. */
  eta: number;
  runs: number;
  fold: number;
  phi: number;
  /** What the run limit and whole columns cost in the sketch. */
  sketchPadding: number;
  markers: number;
  /** The dense code's check. */
  check: number;
  primers: number;
}

export interface ArchiveSize {
  oligos: number;
  data: number;
  parity: number;
  manifest: number;
  segments: number;
  nucleotides: number;
  /** With all overhead counted. */
  bitsPerNucleotide: number;
}

export interface CodePlan {
  oligoLength: number;
  strandLength: number;
  payloadBytes: number;
  bases: BaseBudget;
  /** Of an oligo's payload, before parity. */
  bitsPerNucleotide: number;
  /** The bits of a strand that carry neither payload nor index. */
  redundancy: number;
  /** The mean reads of an oligo to sequence for. */
  coverage: SuggestedCoverage;
  /** With files that are packed: the size of their pack. */
  packedBytes?: number;
  /** With a size that one archive holds. */
  archive?: ArchiveSize;
  /** With a size that it does not: the most bytes that it does, and the pools needed. */
  overflow?: { limit: number; pools: number };
}

/** The dense code with `certify`. Shares and times are estimates. */
export interface CertifiedPlan extends CertifyCost {
  /** With a size that one archive holds. The seconds are those of one core. */
  archive?: { oligos: number; seconds: number };
}

export interface Plan {
  code: CodeName;
  certify: boolean;
  burst: number;
  parity: number;
  /** Both 5'→3', as they are ordered. */
  primers?: { name: string; forward: string; reverse: string };
  size?: number;
  codes: Record<CodeName, CodePlan | { unfit: string }>;
  certified: CertifiedPlan | { unfit: string };
  /** The paper's constructions and bounds, for q = 4 and the chosen code's strand length n. */
  paper: RedundancyTable & { n: number };
}

/** The size of a pack depends on the segments that it is cut for. */
type PackedBytes = (archive: ArchivePlan) => number;

/** Plans both codes, and with `size` an archive of that many bytes. It throws if the chosen code does not fit. */
export function planArchive(options: EncodeOptions = {}, size?: number, packedBytesOf?: PackedBytes): Plan {
  const chosen = planEncoding(options);
  const { code, burst, length: n } = chosen.setup.layout;
  const pair = options.primers === undefined ? undefined : parsePrimers(options.primers);
  const planOf = (name: CodeName): Plan['codes'][CodeName] =>
    unlessUnfit(() =>
      planCode(
        name === code ? chosen : planEncoding({ ...options, code: name, certify: false }),
        size,
        packedBytesOf,
      ),
    );
  return {
    code,
    certify: options.certify ?? false,
    burst,
    parity: chosen.archive.parity,
    primers: pair && { name: pair.name, forward: lettersOf(pair.forward), reverse: lettersOf(pair.reverse) },
    size,
    codes: Object.fromEntries(CODE_NAMES.map((name) => [name, planOf(name)])) as Plan['codes'],
    certified: unlessUnfit(() =>
      planCertified(planEncoding({ ...options, code: 'dense', certify: true }), size, packedBytesOf),
    ),
    paper: { n, ...redundancyTable({ q: 4, b: burst, n }) },
  };
}

function unlessUnfit<Result>(plan: () => Result): Result | { unfit: string } {
  try {
    return plan();
  } catch (error) {
    if (error instanceof OptionError) return { unfit: error.message };
    throw error;
  }
}

function planCertified(encoding: Encoding, size?: number, packedBytesOf?: PackedBytes): CertifiedPlan {
  const cost = certifyCost(encoding.setup);
  const oligos = planCode(encoding, size, packedBytesOf).archive?.oligos;
  return oligos ? { ...cost, archive: { oligos, seconds: (oligos * cost.msPerStrand) / 1000 } } : cost;
}

function planCode(
  { setup: { layout }, oligoLength, archive }: Encoding,
  size?: number,
  packedBytesOf?: PackedBytes,
): CodePlan {
  const packedBytes = packedBytesOf?.(archive);
  const stored = packedBytes ?? size ?? 0;
  const counts = size === undefined ? undefined : countStrands(archive, stored);
  // The index grows along an archive; the middle segment's is the usual one.
  const indexBytes = ADDRESS_FORMS[formOf((counts?.segments ?? 0) >> 1, archive.firstForm)].bytes;
  const payloadBytes = layout.packetBytes - indexBytes;
  const plan: CodePlan = {
    oligoLength,
    strandLength: layout.length,
    payloadBytes,
    packedBytes,
    bases: budgetOf(layout, indexBytes, oligoLength),
    bitsPerNucleotide: (8 * payloadBytes) / oligoLength,
    redundancy: 2 * layout.length - 8 * layout.packetBytes,
    coverage: suggestCoverage(layout.code, layout.length, archive.parity),
  };
  if (!counts || size === undefined) return plan;
  const { bytes, ...strands } = counts;
  if (bytes < stored) return { ...plan, overflow: { limit: bytes, pools: Math.ceil(stored / bytes) } };
  const oligos = strands.data + strands.parity + strands.manifest;
  const nucleotides = oligos * oligoLength;
  return {
    ...plan,
    archive: { oligos, ...strands, nucleotides, bitsPerNucleotide: (8 * size) / nucleotides },
  };
}

function budgetOf(layout: Layout, indexBytes: number, oligoLength: number): BaseBudget {
  const { length, bodyLength, packetBytes, saltBits } = layout;
  const budget: BaseBudget = {
    payload: 4 * (packetBytes - indexBytes),
    index: 4 * indexBytes,
    salt: saltBits / 2,
    constraints: bodyLength - 4 * packetBytes - saltBits / 2,
    ...{ eta: 0, runs: 0, fold: 0, phi: 0, sketchPadding: 0, markers: 0, check: 0 },
    primers: oligoLength - length,
  };
  return { ...budget, ...kindOf(layout).tailParts(layout) };
}
