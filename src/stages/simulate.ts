import type { Transform } from 'node:stream';
import { Sequencer, type SequencerCounts } from '../channel/sequencer.js';
import { type ChannelOptions, type ChannelSettings, settingsOf } from '../channel/settings.js';
import { checkedBatch, checkOptions } from '../core/checks.js';
import { Random } from '../core/random.js';
import type { SequenceBatch } from '../core/sequences.js';
import { Shuffler } from '../io/shuffle.js';
import { stage, type StageOptions } from './stage.js';

export interface SimulateOptions extends ChannelOptions, StageOptions {
  /** Default: true. No read then comes out before the last oligo has gone in. */
  shuffle?: boolean;
  /** Where a large run is shuffled. Default: the system's temporary folder. */
  tempDir?: string;
  /** Called when the last oligo has been read, before any shuffled read comes out. */
  onSequenced?: (counts: SequencerCounts, settings: ChannelSettings) => void;
}

/** Batches of oligos → batches of reads. Without `burst`, two-bursts takes the one the oligos were made for. */
export function simulateReads(options: SimulateOptions = {}): Transform {
  checkOptions('simulateReads', options);
  const { channel, seed, paired } = settingsOf(options);
  // A stream of its own, so that the same reads come with and without shuffling.
  const random = new Random(new Random(seed).uint32());
  const shuffler =
    options.shuffle === false
      ? undefined
      : new Shuffler(random, { group: paired ? 2 : 1, tempDir: options.tempDir });
  let sequencer: Sequencer | undefined;

  async function sequencerFor(oligos: SequenceBatch): Promise<Sequencer> {
    if (channel !== 'two-bursts' || options.burst !== undefined) return new Sequencer(options);
    const { identifyOligos } = await import('../inspect/identify.js');
    return new Sequencer({ ...options, burst: (await identifyOligos(oligos))?.burst });
  }

  return stage<unknown, SequenceBatch>(
    {
      async *push(batch) {
        const oligos = checkedBatch('simulateReads', batch);
        sequencer ??= await sequencerFor(oligos);
        for (const reads of sequencer.sequence(oligos)) {
          if (!shuffler) yield reads;
          else {
            shuffler.add(reads);
            // At a high coverage one batch is long work: let timers and signals in.
            await new Promise(setImmediate);
            options.signal?.throwIfAborted();
          }
        }
      },
      *end() {
        const { counts, settings } = sequencer ?? new Sequencer(options);
        options.onSequenced?.(counts, settings);
        if (shuffler) yield* shuffler.drain();
      },
      close: () => shuffler?.close(),
    },
    { signal: options.signal },
  );
}
