import { InputError } from '../core/errors.js';
import type { Random } from '../core/random.js';
import { basesOf, reverseComplement } from '../core/sequences.js';
import { ErrorModel } from './error-model.js';
import { piecesOf } from './molecules.js';
import type { ErrorProfile } from './profiles.js';
import { ReadBuffer } from './read-buffer.js';

/** What a sequencer makes of one molecule: it adds a read, or a pair of them, to `reads`. */
export type Channel = (molecule: Uint8Array, reads: ReadBuffer) => void;

/** The paper's channel. Every placing of two bursts that do not overlap is as likely as any other. */
export function twoBurstChannel(burst: number, random: Random): Channel {
  return (molecule, reads) => {
    const kept = molecule.length - 2 * burst;
    if (kept < 0) {
      throw new InputError(`an oligo of ${molecule.length} bases cannot lose two bursts of ${burst}`);
    }
    // Choose which two of a row of kept bases and bursts are the bursts.
    const one = random.below(kept + 2);
    const other = random.below(kept + 1);
    const first = Math.min(one, other);
    const second = other < one ? one - 1 : other;

    reads.reserve(molecule.length);
    const { bases, size } = reads;
    bases.set(molecule, size);
    bases.copyWithin(size + first, size + first + burst, size + second + burst);
    bases.copyWithin(size + second, size + second + 2 * burst, size + molecule.length);
    reads.closeRead(size + kept);
  };
}

export function noisyChannel(profile: ErrorProfile, random: Random): Channel {
  const model = new ErrorModel(profile, random);
  return (molecule, reads) => model.read(molecule, reads);
}

/** Every piece of a broken molecule is read, however short. */
export function ofPieces(channel: Channel, breaks: number, random: Random): Channel {
  return (molecule, reads) => {
    for (const piece of piecesOf(molecule, breaks, random)) channel(piece, reads);
  };
}

/** Gives what one channel makes of a molecule to another, as a molecule. */
export function inTurn(first: Channel, second: Channel): Channel {
  const between = new ReadBuffer(false);
  return (molecule, reads) => {
    between.clear();
    first(molecule, between);
    second(between.bases.subarray(0, between.size), reads);
  };
}

export const flawlessChannel: Channel = (molecule, reads) => {
  reads.reserve(molecule.length);
  reads.bases.set(molecule, reads.size);
  reads.closeRead(reads.size + molecule.length);
};

/** Stops each read after so many bases. */
export function cutTo(readLength: number, channel: Channel): Channel {
  return (molecule, reads) => {
    const start = reads.size;
    channel(molecule, reads);
    reads.endLastReadAt(Math.min(reads.size, start + readLength));
  };
}

const LIGATION_HEAD = basesOf('AATGTACTTCGTTCAGTTACGTATTGCT');
const LIGATION_TAIL = basesOf('GCAATACGTAACTGAACGAAGT');
/** A pore starts to read late and stops early: by up to this many bases. */
const MOST_LOST_OF_HEAD = 8;
const MOST_LOST_OF_TAIL = 16;

/** Puts what a pore sees of the ligation adapters around each molecule. */
export function withLigationAdapters(channel: Channel, random: Random): Channel {
  let ligated = new Uint8Array(0);
  return (molecule, reads) => {
    const length = LIGATION_HEAD.length + molecule.length + LIGATION_TAIL.length;
    if (ligated.length < length) ligated = new Uint8Array(length);
    ligated.set(LIGATION_HEAD);
    ligated.set(molecule, LIGATION_HEAD.length);
    ligated.set(LIGATION_TAIL, length - LIGATION_TAIL.length);
    const start = random.below(MOST_LOST_OF_HEAD + 1);
    channel(ligated.subarray(start, length - random.below(MOST_LOST_OF_TAIL + 1)), reads);
  };
}

/** What R1 and R2 run into when they are longer than the molecule. */
const TRUSEQ_ADAPTERS = ['AGATCGGAAGAGCACACGTCTGAACTCCAGTCA', 'AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGT'].map(
  basesOf,
);

/** Illumina's cycles, from one end of each molecule or both. Mates share the errors in it, and add their own. */
export function cycledChannel(
  profile: ErrorProfile,
  { readLength, paired, adapters }: { readLength: number; paired: boolean; adapters: boolean },
  random: Random,
): Channel {
  const misread = profile.substitutions * profile.noticed;
  const synthesis = new ErrorModel(
    { ...profile, substitutions: profile.substitutions - misread, scores: undefined },
    random,
  );
  const sequencing = new ErrorModel(
    { ...profile, substitutions: misread, insertions: 0, deletions: 0, noticed: 1 },
    random,
  );
  const flawed = new ReadBuffer(true);
  const template = new Uint8Array(readLength);

  return (molecule, reads) => {
    flawed.clear();
    synthesis.read(molecule, flawed);
    const strand = flawed.bases.subarray(0, flawed.size);
    const ends: Uint8Array[] = [strand.subarray(0, readLength)];
    if (paired) ends.push(reverseComplement(strand.subarray(-readLength)));
    ends.forEach((end, mate) => {
      const adapter = TRUSEQ_ADAPTERS[mate].subarray(0, adapters ? readLength - end.length : 0);
      template.set(end);
      template.set(adapter, end.length);
      sequencing.read(template.subarray(0, end.length + adapter.length), reads);
    });
  };
}
