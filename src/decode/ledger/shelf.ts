import { MANIFEST_SEGMENT, type PacketBatch, segmentOf, slotOf } from '../../archive/address.js';
import { ManifestFinder } from '../../archive/manifest-finder.js';
import type { PacketStore } from '../../archive/packet-store.js';
import type { Layout } from '../../strand/layout.js';
import type { Workspace } from '../workspace.js';
import { Archive, type Holdings } from './archive.js';
import { Group, type Origin } from './origins.js';

const MOST_ORIGINS = 1 << 16;

/** All the packets of one layout, and the archives whose manifests are among them. */
export class Shelf implements Holdings {
  readonly groups: Group[] = [];
  readonly origins: Origin[] = [];
  readonly packets: PacketStore;
  readonly archives: Archive[] = [];
  private readonly manifests: ManifestFinder;
  private readonly originNumbers = new Map<string, number>();

  constructor(
    readonly layout: Layout,
    private readonly workspace: Workspace,
  ) {
    this.packets = workspace.packetStore(layout.packetBytes);
    this.manifests = new ManifestFinder(layout.packetBytes);
  }

  originOf(primers: string | undefined, source: string): number {
    const key = `${primers} ${this.origins.length < MOST_ORIGINS / 2 ? source : ''}`;
    if (!this.originNumbers.has(key)) {
      const group = this.groups.find((group) => group.primers === primers) ?? new Group(primers);
      if (!this.groups.includes(group)) this.groups.push(group);
      this.originNumbers.set(key, this.origins.push({ group, source, openVotes: 0 }) - 1);
    }
    return this.originNumbers.get(key)!;
  }

  /** Takes packets of one origin, or each of its own. They are `isDecoded`, unless their reads were only placed. */
  add(
    { packets, votes }: Omit<PacketBatch, 'packetBytes'>,
    origins: number | Uint16Array,
    isDecoded: boolean,
  ): void {
    const { packetBytes } = this.layout;
    const aligned = packets.byteOffset % 2 === 0 ? packets : new Uint8Array(packets);
    const words = new Uint16Array(aligned.buffer, aligned.byteOffset, aligned.length / 2);
    const claimers = this.archives.filter((archive) => archive.hasClaims);
    for (let i = 0, at = 0; at < packets.length; i++, at += packetBytes) {
      const segment = segmentOf(packets, at);
      const slot = slotOf(packets, at);
      const reads = votes ? votes[i] : 1;
      const number = typeof origins === 'number' ? origins : origins[i];
      const origin = this.origins[number];
      origin.group.votes += reads;
      if (isDecoded) {
        origin.group.decoded.packets++;
        origin.group.decoded.votes += reads;
      }
      if (segment === MANIFEST_SEGMENT) {
        this.manifests.add(packets.subarray(at, at + packetBytes), reads, number);
        continue;
      }
      let claimer = 0;
      while (claimer < claimers.length && !claimers[claimer].owns(segment, slot, words, at >> 1, number))
        claimer++;
      if (claimer < claimers.length) {
        claimers[claimer].claim(segment, slot, reads, number, isDecoded);
        continue;
      }
      this.packets.add(segment, words, at >> 1, reads, number);
      origin.group.open.add(segment, slot);
      origin.openVotes += reads;
    }
  }

  /** Whether a packet is one that a verified archive has. */
  isKnown(packet: Uint8Array): boolean {
    const segment = segmentOf(packet, 0);
    const verified = this.archives.filter(({ isVerified }) => isVerified);
    if (segment === MANIFEST_SEGMENT)
      return verified.some(({ found }) => found === this.manifests.archiveOf(packet));
    const words = new Uint16Array(new Uint8Array(packet).buffer);
    return verified.some((archive) => archive.owns(segment, slotOf(packet, 0), words, 0));
  }

  /** Brings `archives` up to date with the manifests that can be read. */
  refresh(): void {
    for (const found of this.manifests.archives()) {
      let archive = this.archives.find((archive) => archive.found === found);
      if (!archive) this.archives.push((archive = new Archive(found, this, this.workspace)));
      archive.settleGroups();
    }
  }
}
