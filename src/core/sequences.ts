/** Bases are the numbers 0 to 3 for A, C, G and T, so a complement is 3 − base. Any other letter is this. */
export const UNKNOWN_BASE = 4;
export const LETTERS = 'ACGTN';

/** Oligos or reads, laid end to end. Sequence i is `bases[offsets[i]]` up to `bases[offsets[i + 1]]`. */
export interface SequenceBatch {
  /** 0 to 3 for A, C, G and T; 4 for any other letter. */
  bases: Uint8Array;
  /** One entry more than there are sequences; the first is 0 and the last is `bases.length`. */
  offsets: Uint32Array;
  /** The Phred score of each base, where the source has them. */
  qualities?: Uint8Array;
  /** The name of the file that they came from, for messages. */
  source?: string;
  /** A hash of each read's name, which hints at its mate and at nothing else. It may be left out. */
  names?: Float64Array;
  /** @internal While following: the reads of other barcodes or samples are at hand, and come with no pause. */
  hasCompany?: boolean;
}

export function countOf(batch: SequenceBatch): number {
  return batch.offsets.length - 1;
}

export function sequenceAt(batch: SequenceBatch, index: number): Uint8Array {
  return batch.bases.subarray(batch.offsets[index], batch.offsets[index + 1]);
}

export function qualitiesAt(batch: SequenceBatch, index: number): Uint8Array | undefined {
  return batch.qualities?.subarray(batch.offsets[index], batch.offsets[index + 1]);
}

export function sequencesOf(batch: SequenceBatch): Uint8Array[] {
  return Array.from({ length: countOf(batch) }, (_, index) => sequenceAt(batch, index));
}

/** Copies the sequences into one batch. */
export function batchOf(sequences: readonly Uint8Array[], qualities?: readonly Uint8Array[]): SequenceBatch {
  const offsets = new Uint32Array(sequences.length + 1);
  sequences.forEach((sequence, index) => (offsets[index + 1] = offsets[index] + sequence.length));
  const join = (parts: readonly Uint8Array[]): Uint8Array => {
    const whole = new Uint8Array(offsets[sequences.length]);
    parts.forEach((part, index) => whole.set(part, offsets[index]));
    return whole;
  };
  return { bases: join(sequences), offsets, qualities: qualities && join(qualities) };
}

/** Batches end to end. Reads without qualities get 0 where others have them. */
export function joinBatches(batches: readonly SequenceBatch[]): SequenceBatch {
  const size = batches.reduce((sum, { bases }) => sum + bases.length, 0);
  const joined = {
    bases: new Uint8Array(size),
    qualities: batches.some((batch) => batch.qualities) ? new Uint8Array(size) : undefined,
    offsets: new Uint32Array(batches.reduce((sum, batch) => sum + countOf(batch), 1)),
  };
  let at = 0;
  for (const { bases, qualities, offsets } of batches) {
    const start = joined.offsets[at];
    joined.bases.set(bases, start);
    if (qualities) joined.qualities!.set(qualities, start);
    for (let i = 1; i < offsets.length; i++) joined.offsets[++at] = start + offsets[i];
  }
  return joined;
}

/** Copies the chosen sequences of a batch into a new one. */
export function selectFrom(batch: SequenceBatch, indices: readonly number[]): SequenceBatch {
  return batchOf(
    indices.map((index) => sequenceAt(batch, index)),
    batch.qualities && indices.map((index) => qualitiesAt(batch, index)!),
  );
}

/** 52 bits that stand for a stretch of bases, from two multiplicative hashes. */
export function hashOf(bases: Uint8Array, start: number, end: number): number {
  let low = end - start;
  let high = 0x811c9dc5;
  for (let at = start; at < end; at++) {
    low = Math.imul(low ^ (low >>> 15) ^ bases[at], 0x9e3779b1);
    high = Math.imul(high ^ bases[at], 0x01000193);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** Copies the sequences from `first` up to `end` into a new batch. */
export function sliceOf(
  { bases, offsets, qualities, names }: SequenceBatch,
  first: number,
  end: number,
): SequenceBatch {
  const [from, to] = [offsets[first], offsets[end]];
  return {
    bases: bases.slice(from, to),
    offsets: offsets.subarray(first, end + 1).map((offset) => offset - from),
    qualities: qualities?.slice(from, to),
    names: names?.slice(first, end),
  };
}

export function reverseComplement(bases: Uint8Array): Uint8Array {
  const other = new Uint8Array(bases.length);
  for (let i = 0, j = bases.length - 1; j >= 0; i++, j--) {
    other[i] = bases[j] < UNKNOWN_BASE ? 3 - bases[j] : UNKNOWN_BASE;
  }
  return other;
}

/** For primers, motifs and tests; files go through `formats`. */
export function basesOf(letters: string): Uint8Array {
  return Uint8Array.from(letters.toUpperCase().replaceAll('U', 'T'), (letter) =>
    LETTERS.includes(letter) ? LETTERS.indexOf(letter) : UNKNOWN_BASE,
  );
}

export function lettersOf(bases: Uint8Array): string {
  return Array.from(bases, (base) => LETTERS[base]).join('');
}
