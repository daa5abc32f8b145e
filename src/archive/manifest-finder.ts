import { MANIFEST_ADDRESS, manifestAddressOf, SLOTS_PER_SEGMENT } from './address.js';
import { Election, missingIn } from './election.js';
import { type SegmentShape, segmentsOf } from './geometry.js';
import { ARCHIVE_VERSION, type Manifest, manifestCodeword, recoverManifest } from './manifest.js';
import { manifestStrands } from './parity.js';

export interface FoundArchive {
  manifest: Manifest;
  /** None if the version is a newer one. */
  segments: SegmentShape[];
  /** All that were written, and those of the manifest among them. */
  strands: number;
  manifestStrands: number;
  /** The reads of the manifest, by their origin. It keeps up with the packets that are added. */
  origins: Map<number, number>;
}

interface Tagged {
  /** The reads behind each distinct packet, keyed by its bytes as hex. */
  packets: Map<string, number>;
  origins: Map<number, number>;
  changed: boolean;
  found?: FoundArchive;
}

/** Gathers manifest packets, which may belong to several archives. */
export class ManifestFinder {
  private readonly byTag = new Map<number, Tagged>();

  constructor(private readonly packetBytes: number) {}

  add(packet: Uint8Array, votes: number, origin: number): void {
    const { tag } = manifestAddressOf(packet, 0);
    const tagged: Tagged = this.byTag.get(tag) ?? { packets: new Map(), origins: new Map(), changed: true };
    this.byTag.set(tag, tagged);
    tagged.origins.set(origin, (tagged.origins.get(origin) ?? 0) + votes);
    if (tagged.found) return;
    const key = Buffer.from(packet).toString('hex');
    tagged.changed ||= !tagged.packets.has(key);
    tagged.packets.set(key, (tagged.packets.get(key) ?? 0) + votes);
  }

  /** The archives whose manifests can be read so far. */
  archives(): FoundArchive[] {
    return [...this.byTag.values()].flatMap((tagged) => {
      if (tagged.changed) tagged.found ??= this.recover(tagged);
      tagged.changed = false;
      return tagged.found ?? [];
    });
  }

  archiveOf(packet: Uint8Array): FoundArchive | undefined {
    return this.byTag.get(manifestAddressOf(packet, 0).tag)?.found;
  }

  private recover({ packets, origins }: Tagged): FoundArchive | undefined {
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
    if (manifest.version > ARCHIVE_VERSION) {
      return { manifest, segments: [], strands: packets.size, manifestStrands: packets.size, origins };
    }

    const geometry = { ...manifest, packetBytes: this.packetBytes };
    const segments = [...segmentsOf(geometry, manifest.size, () => manifest.lastParity)];
    const strands = segments.reduce((sum, { data, parity }) => sum + data + parity, 0);
    const own = manifestStrands(codeword.data, manifest.fullParity / SLOTS_PER_SEGMENT, strands);
    return { manifest, segments, strands: strands + own, manifestStrands: own, origins };
  }
}
