import { MANIFEST_ADDRESS, manifestAddressOf, SLOTS_PER_SEGMENT } from './address.js';
import { Election, missingIn } from './election.js';
import { type SegmentShape, segmentsOf } from './geometry.js';
import { type Manifest, manifestCodeword, recoverManifest } from './manifest.js';
import { manifestStrands } from './parity.js';

export interface FoundArchive {
  manifest: Manifest;
  segments: SegmentShape[];
  /** All that were written, the manifest's own included. */
  strands: number;
  /** About how many of the decoded reads are this archive's, going by those of its manifest. */
  reads: number;
}

interface Candidate {
  /** The reads behind each distinct packet, keyed by its bytes as hex. */
  packets: Map<string, number>;
  reads: number;
  changed: boolean;
  found?: Omit<FoundArchive, 'reads'> & { ownStrands: number };
}

/** Gathers manifest packets, which may belong to several archives. */
export class ManifestFinder {
  private readonly byTag = new Map<number, Candidate>();

  constructor(private readonly packetBytes: number) {}

  add(packet: Uint8Array, votes: number): void {
    const { tag } = manifestAddressOf(packet, 0);
    const candidate = this.byTag.get(tag) ?? { packets: new Map(), reads: 0, changed: true };
    const key = Buffer.from(packet).toString('hex');
    candidate.changed ||= !candidate.packets.has(key);
    candidate.packets.set(key, (candidate.packets.get(key) ?? 0) + votes);
    candidate.reads += votes;
    this.byTag.set(tag, candidate);
  }

  /** The archives whose manifests can be read so far, the one with the most reads first. */
  archives(): FoundArchive[] {
    const archives = [];
    for (const candidate of this.byTag.values()) {
      if (candidate.changed) candidate.found ??= this.recover(candidate);
      candidate.changed = false;
      if (!candidate.found) continue;
      const { ownStrands, ...archive } = candidate.found;
      archives.push({ ...archive, reads: (candidate.reads / ownStrands) * archive.strands });
    }
    return archives.sort((a, b) => b.reads - a.reads);
  }

  private recover({ packets }: Candidate): Candidate['found'] {
    const codeword = manifestCodeword(this.packetBytes);
    if (packets.size < codeword.data) return undefined;
    const election = new Election(codeword);
    for (const [key, votes] of packets) {
      const packet = new Uint8Array(Buffer.from(key, 'hex'));
      const { shard } = manifestAddressOf(packet, 0);
      election.vote(shard, new Uint16Array(packet.buffer), MANIFEST_ADDRESS.bytes / 2, votes);
    }
    const manifest = recoverManifest(codeword, missingIn(election.close()));
    if (!manifest) return undefined;

    const geometry = { ...manifest, packetBytes: this.packetBytes };
    const segments = [...segmentsOf(geometry, manifest.size, () => manifest.lastParity)];
    const strands = segments.reduce((sum, { data, parity }) => sum + data + parity, 0);
    const ownStrands = manifestStrands(codeword.data, manifest.fullParity / SLOTS_PER_SEGMENT, strands);
    return { manifest, segments, strands: strands + ownStrands, ownStrands };
  }
}
