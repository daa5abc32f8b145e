import type { PacketBatch } from '../archive/address.js';
import { batchOf, type SequenceBatch, sequencesOf } from '../core/sequences.js';
import type { CodeSetup } from '../strand/code-cache.js';
import type { JobRunner } from '../threads/runner.js';
import { certifyPackets } from './certify-job.js';
import { certifyCost } from './cost.js';

export interface CertifyProgress {
  /** With `certify`: called every few strands with the number just done, and how many of them took another salt. */
  onCertified?: (strands: number, resalted: number) => void;
}

/** Short jobs share the work evenly, and let progress and signals through. */
const JOB_MS = 40;

/** Shares packets among threads a few at a time, and gathers their oligos into batches again. */
export class CertifiedWriter {
  private isClosed = false;

  constructor(
    private readonly setup: CodeSetup,
    private readonly jobs: JobRunner,
    private readonly progress: CertifyProgress,
  ) {}

  async *write(
    { packets, packetBytes, freeBits }: PacketBatch,
    batchSize: number,
  ): AsyncGenerator<SequenceBatch> {
    const { setup, jobs } = this;
    const step = Math.ceil(JOB_MS / certifyCost(setup).msPerStrand) * packetBytes;
    const starts = Array.from({ length: Math.ceil(packets.length / step) }, (_, i) => i * step);
    const results = jobs.map(starts, (at) =>
      jobs.run(certifyPackets, { setup, freeBits, packets: new Uint8Array(packets.subarray(at, at + step)) }),
    );
    const gathered: Uint8Array[] = [];
    for await (const { oligos, resalted } of results) {
      if (this.isClosed) return;
      const done = sequencesOf(oligos);
      this.progress.onCertified?.(done.length, resalted);
      if (gathered.push(...done) >= batchSize) yield batchOf(gathered.splice(0, batchSize));
    }
    if (gathered.length > 0) yield batchOf(gathered);
  }

  /** A batch takes many seconds, so one that is no longer wanted is left unfinished. */
  close(): void {
    this.isClosed = true;
  }
}
