import { Random } from '../core/random.js';
import { batchOf, countOf, sequenceAt, type SequenceBatch, UNKNOWN_BASE } from '../core/sequences.js';
import {
  type Channel,
  cutTo,
  cycledChannel,
  flawlessChannel,
  inTurn,
  noisyChannel,
  ofPieces,
  twoBurstChannel,
  withLigationAdapters,
} from './channels.js';
import { poisson, unevenness } from './distributions.js';
import { Chimeras } from './molecules.js';
import { ReadBuffer } from './read-buffer.js';
import { type ChannelOptions, type ChannelSettings, settingsOf } from './settings.js';

const BATCH_BASES = 2 ** 19;

export interface SequencerCounts {
  oligos: number;
  /** Oligos that got no read. */
  unread: number;
  reads: number;
  bases: number;
}

/** Samples reads from oligos, in the oligos' order. How the oligos are cut into batches makes no difference. */
export class Sequencer {
  readonly settings: ChannelSettings;
  readonly counts: SequencerCounts = { oligos: 0, unread: 0, reads: 0, bases: 0 };

  private readonly random: Random;
  private readonly channel: Channel;
  private readonly chimeras?: Chimeras;
  private readonly reads: ReadBuffer;
  private otherStrand = new Uint8Array(0);
  private lastReversed?: Uint8Array;

  constructor(options: ChannelOptions = {}) {
    this.settings = settingsOf(options);
    this.random = new Random(this.settings.seed);
    this.channel = channelOf(this.settings, this.random);
    if (this.settings.chimeras > 0) this.chimeras = new Chimeras(this.settings.chimeras, this.random);
    this.reads = new ReadBuffer(this.settings.profile !== undefined);
  }

  /** The reads of these oligos, in batches of `batchBases` or so. An empty sequence is no oligo. */
  *sequence(oligos: SequenceBatch, batchBases: number = BATCH_BASES): Generator<SequenceBatch> {
    const { reads, counts } = this;
    for (let index = 0; index < countOf(oligos); index++) {
      const oligo = sequenceAt(oligos, index);
      if (oligo.length === 0) continue;
      const copies = this.drawCopies();
      counts.oligos++;
      if (copies === 0) counts.unread++;

      for (const molecule of this.chimeras?.moleculesOf(oligo, copies) ?? Array(copies).fill(oligo)) {
        const isForward = this.settings.forwardOnly || this.random.next() < 0.5;
        this.channel(isForward ? molecule : this.reverse(molecule), reads);
        if (reads.size + reads.count >= batchBases) yield this.take();
      }
    }
    if (reads.count > 0) yield this.take();
  }

  private drawCopies(): number {
    const { random } = this;
    const { coverage, spread, dropout } = this.settings;
    if (random.next() < dropout) return 0;
    return spread > 0
      ? poisson(random, coverage * unevenness(random, spread))
      : Math.floor(coverage + random.next());
  }

  /** Into one reused array: allocating one for each oligo would cost more than the channel. */
  private reverse(oligo: Uint8Array): Uint8Array {
    if (oligo === this.lastReversed) return this.otherStrand;
    this.lastReversed = oligo;
    if (this.otherStrand.length !== oligo.length) this.otherStrand = new Uint8Array(oligo.length);
    const other = this.otherStrand;
    for (let i = 0, j = oligo.length - 1; j >= 0; i++, j--)
      other[i] = oligo[j] < UNKNOWN_BASE ? oligo[j] ^ 3 : UNKNOWN_BASE;
    return other;
  }

  private take(): SequenceBatch {
    this.counts.reads += this.reads.count;
    this.counts.bases += this.reads.size;
    return this.reads.take();
  }
}

function channelOf(settings: ChannelSettings, random: Random): Channel {
  const { channel, profile, burst, adapters, breaks, isLengthFixed, readLength } = settings;
  const broken = (whole: Channel): Channel => (breaks > 0 ? ofPieces(whole, breaks, random) : whole);
  const cut = (whole: Channel): Channel => (isLengthFixed ? cutTo(readLength, whole) : whole);

  if (!profile) {
    // The two bursts are the molecule's: its pieces do not get two each.
    const bursts = twoBurstChannel(burst, random);
    return breaks > 0 ? inTurn(bursts, broken(cut(flawlessChannel))) : cut(bursts);
  }
  if (channel === 'illumina' && isLengthFixed) return broken(cycledChannel(profile, settings, random));
  const noisy = noisyChannel(profile, random);
  return broken(cut(channel === 'nanopore' && adapters ? withLigationAdapters(noisy, random) : noisy));
}

/** All the reads of these oligos as one batch, in the oligos' order. */
export function sequenceOligos(oligos: SequenceBatch, options: ChannelOptions = {}): SequenceBatch {
  const [reads] = new Sequencer(options).sequence(oligos, Infinity);
  return reads ?? batchOf([]);
}
