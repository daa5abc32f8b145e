import type { Transform } from 'node:stream';
import type { PacketBatch } from '../archive/address.js';
import { checkedPackets, checkedPart } from '../archive/checks.js';
import { StrandOrder } from '../archive/strand-order.js';
import { ArchiveWriter } from '../archive/writer.js';
import { CertifiedWriter, type CertifyProgress } from '../certify/certified-writer.js';
import { checkOptions } from '../core/checks.js';
import type { SequenceBatch } from '../core/sequences.js';
import { encodePackets } from '../strand/encode-job.js';
import { packingStep } from './pack.js';
import { stage, type StageOptions, takingBytes } from './stage.js';
import { JobRunner, type ThreadOptions } from '../threads/runner.js';
import { type EncodeOptions, planEncoding } from '../plan/options.js';

/** Oligos go out in batches of about this many bases. */
const BATCH_BASES = 1 << 19;

/** Bytes → the segments of an archive, packed if `pack` is set, and last its manifest. */
export function cutSegments(options: EncodeOptions & StageOptions = {}): Transform {
  checkOptions('cutSegments', options);
  const { archive } = planEncoding(options);
  const writer = options.pack ? packingStep(options.name, archive) : new ArchiveWriter(archive);
  return takingBytes('cutSegments', stage(writer, { from: 'bytes', signal: options.signal }));
}

/** Segments → batches of packets: addressed shards of data and parity, one for each strand. */
export function addParity(options: StageOptions = {}): Transform {
  checkOptions('addParity', options);
  const order = new StrandOrder();
  return stage<unknown, PacketBatch>(
    { push: (part) => order.push(checkedPart('addParity', part)), end: () => order.end() },
    { signal: options.signal },
  );
}

/** Packets → batches of oligos, with their primers. Give it the options that `cutSegments` got. */
export function writeStrands(
  options: EncodeOptions & CertifyProgress & ThreadOptions & StageOptions = {},
): Transform {
  checkOptions('writeStrands', options);
  const { setup, oligoLength } = planEncoding(options);
  const jobs = new JobRunner(options);
  const queue = jobs.queue<SequenceBatch>();
  const certified = options.certify ? new CertifiedWriter(setup, jobs, options) : undefined;
  return stage<unknown, SequenceBatch>(
    {
      async *push(batch) {
        const { packets, packetBytes, freeBits } = checkedPackets(
          'writeStrands',
          batch,
          setup.layout.packetBytes,
        );
        const step = Math.ceil(BATCH_BASES / oligoLength) * packetBytes;
        if (certified) return yield* certified.write({ packets, packetBytes, freeBits }, step / packetBytes);
        for (let at = 0; at < packets.length; at += step) {
          yield* queue.add(
            jobs.run(encodePackets, {
              setup,
              freeBits,
              packets: new Uint8Array(packets.subarray(at, at + step)),
            }),
          );
        }
      },
      end: () => queue.drain(),
      close() {
        certified?.close();
        return jobs.close();
      },
    },
    { signal: options.signal },
  );
}
