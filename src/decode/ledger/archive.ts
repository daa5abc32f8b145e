import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import { ADDRESS_FORMS } from '../../archive/address.js';
import type { SegmentShape } from '../../archive/geometry.js';
import { ARCHIVE_VERSION } from '../../archive/manifest.js';
import type { FoundArchive } from '../../archive/manifest-finder.js';
import type { PacketStore } from '../../archive/packet-store.js';
import { addParity } from '../../archive/reed-solomon.js';
import type { BatchStore } from '../../io/batch-store.js';
import { OWN_PRIMER_SHARE } from '../tuning.js';
import type { Workspace } from '../workspace.js';
import { forEachPacket, type Franchise, type Mending, mendSegment, Say } from './ballot.js';
import { addTo, type Group, type Origin, sumOf, type Tally } from './origins.js';
import { SegmentRecord } from './segment-record.js';
import { SlotSet } from './slots.js';

/** What an archive sees of its shelf. */
export interface Holdings {
  groups: Group[];
  origins: Origin[];
  packets: PacketStore;
  archives: Archive[];
}

/** A manifest, and how far its segments have come. */
export class Archive {
  /** Whether all its segments have passed their checks, and together its SHA-256. */
  isVerified = false;
  /** The groups whose packets may be its own: those with its primers, the commonest first, and last that with none. */
  groups: Group[] = [];
  readonly records: (SegmentRecord | undefined)[] = [];
  /** The reads behind the packets that its mended segments have claimed. */
  readonly claimed: Tally = new Map();
  hasClaims = false;
  /** For each archive that verified before it, the share of its strands that that one has too. */
  readonly lentBy = new Map<Archive, number>();
  /** Its coverage when its last segment was mended: the reads that it took to decode its strands. */
  coverageAtFirst: number[] = [];
  /** For a segment that has failed with enough strands seen, the number at which to try again. */
  private readonly retryAt = new Map<number, number>();
  private readonly contents: BatchStore<{ content: Uint8Array }>;

  constructor(
    readonly found: FoundArchive,
    private readonly shelf: Holdings,
    private readonly workspace: Workspace,
  ) {
    this.contents = workspace.store();
  }

  get isNewer(): boolean {
    return this.found.manifest.version > ARCHIVE_VERSION;
  }

  /** The strands that it still wants. */
  get shortfall(): number {
    const lackOf = (shape: SegmentShape): number =>
      (this.retryAt.get(shape.index) ?? shape.data) - this.slotsSeen(shape);
    return sumOf(this.unmended().map((shape) => Math.max(0, lackOf(shape))));
  }

  /** Whether it would have strands enough, if all that have its addresses were its own. */
  get hasAllAddresses(): boolean {
    return this.unmended().every((shape) => this.slotsSeen(shape) >= shape.data);
  }

  settleGroups(): void {
    const reads = new Map<Group, number>();
    for (const [origin, votes] of this.found.origins) addTo(reads, this.shelf.origins[origin].group, votes);
    const least = OWN_PRIMER_SHARE * sumOf(reads.values());
    const primed = [...reads]
      .filter(([group, votes]) => group.primers && votes >= least)
      .sort((a, b) => b[1] - a[1]);
    this.groups = [...primed.map(([group]) => group), ...this.shelf.groups.filter(({ primers }) => !primers)];
    if (this.groups.length === 0) this.groups = [...reads.keys()];
  }

  /** How many of a segment's slots have a packet that no archive has claimed. Ties and wrong strands count too. */
  slotsSeen(shape: SegmentShape, groups: Group[] = this.groups): number {
    return SlotSet.countFor(
      groups.map(({ open }) => open),
      shape,
    );
  }

  /** Entry i is the number of slots with i reads, in the segments that have been tried. */
  coverage(): number[] {
    const coverage: number[] = [];
    for (const record of this.records) record?.addCoverage(coverage);
    return coverage;
  }

  contentOf(index: number): Uint8Array | undefined {
    const place = this.records[index]?.content;
    return place === undefined ? undefined : this.contents.get(place).content;
  }

  /** Whether the packet at word `at` is one of its own. With an origin, the primers must agree too. */
  owns(segment: number, slot: number, words: Uint16Array, at: number, origin?: number): boolean {
    if (!this.records[segment]?.holds(slot, words, at)) return false;
    return (
      origin === undefined ||
      !this.groups[0].primers ||
      this.groups.includes(this.shelf.origins[origin].group)
    );
  }

  claim(segment: number, slot: number, reads: number, origin: number, isDecoded: boolean): void {
    this.records[segment]!.count(slot, reads, isDecoded);
    addTo(this.claimed, origin, reads);
  }

  /** Another archive has claimed packets, so what failed may now do. */
  forgetFailures(): void {
    this.retryAt.clear();
  }

  /**
   * Mends its segments: all that it can on a last try, and else only up to the first that fails. `expectsMore`
   * says whether it will have to know its packets again.
   */
  async verify(isLastTry: boolean, expectsMore: boolean): Promise<void> {
    for (const shape of this.unmended()) {
      const mending = mendSegment(this.shelf.packets, shape, this.found.manifest.id, this.franchises(shape));
      const record = (this.records[shape.index] = new SegmentRecord(shape));
      if (mending.result) this.claimPackets(record, mending, expectsMore);
      else {
        mending.reads.forEach((reads, slot) => record.count(slot, reads, reads > 0));
        const lack = Math.max(shape.data - mending.found, Math.ceil(shape.data / 200));
        this.retryAt.set(shape.index, this.slotsSeen(shape) + lack);
      }
      await this.workspace.pause();
      if (!mending.result && !isLastTry) return;
    }
    if (this.unmended().length > 0) return;
    this.coverageAtFirst = this.coverage();
    const hash = createHash('sha256');
    for (const { index } of this.found.segments) {
      hash.update(this.contentOf(index)!);
      if (index % 16 === 15) await this.workspace.pause();
    }
    this.isVerified = hash.digest('hex') === this.found.manifest.sha256;
  }

  private unmended(): SegmentShape[] {
    return this.found.segments.filter(({ index }) => this.records[index]?.content === undefined);
  }

  /** Whose packets to try, the likeliest first. In the end, no hint shuts any out. */
  private franchises({ index }: SegmentShape): Franchise[] {
    const { origins, archives } = this.shelf;
    const others = archives.filter((other) => other !== this && other.records[index]?.knowsShards);
    const isTaken: Franchise = (slot, words, at, origin) =>
      Number(others.some((other) => other.owns(index, slot, words, at, origin)));
    const isOwn = origins.map(
      ({ group }) => this.groups.includes(group) && !group.primers === !this.groups[0].primers,
    );
    const isNear = origins.map(({ group }) => this.groups.includes(group));
    const among =
      (voters: boolean[], fillers?: boolean[]): Franchise =>
      (slot, words, at, origin) => {
        if (voters[origin] && (others.length === 0 || !isTaken(slot, words, at, origin))) return Say.votes;
        // Two versions of a file have many strands in common, so those of another archive may be this one's too.
        return fillers?.[origin] ? Say.fills : Say.none;
      };
    const isHome = this.homes().map((isHome, origin) => isHome && isNear[origin]);
    return [
      among(isOwn),
      among(isOwn, isNear),
      among(isHome),
      among(isNear),
      among(
        isOwn,
        origins.map(() => true),
      ),
    ];
  }

  /** For each origin, whether this manifest is the commonest in its input or, if none is there, in its folder. */
  private homes(): boolean[] {
    const { origins, archives } = this.shelf;
    const leads = [(source: string): string => source, dirname].map((placeOf) => {
      const lead = new Map<string, number>();
      for (const { found } of archives) {
        for (const [origin, reads] of found.origins)
          addTo(lead, placeOf(origins[origin].source), found === this.found ? reads : -reads);
      }
      return lead;
    });
    return origins.map(({ source }) => (leads[0].get(source) ?? leads[1].get(dirname(source)) ?? 0) > 0);
  }

  /** Takes the packets that agree with a mended segment out of the running, and leaves the rest for other archives. */
  private claimPackets(record: SegmentRecord, { codeword, result }: Mending, expectsMore: boolean): void {
    const { shape } = record;
    const { groups, origins, packets, archives } = this.shelf;
    record.content = this.contents.add({ content: result!.content.slice() });
    record.wrong = result!.wrong;
    if (expectsMore || record.wrong > 0) addParity(codeword);
    if (expectsMore) record.learnShards(codeword);
    this.hasClaims ||= expectsMore;

    const shards = new Uint16Array(codeword.shards.buffer);
    const [addressWords, shardWords] = [ADDRESS_FORMS[shape.form].bytes / 2, shape.width / 2];
    const others = archives.filter((other) => other !== this && other.records[shape.index]?.knowsShards);
    for (const other of others)
      addTo(this.lentBy, other, record.commonWith(other.records[shape.index]!) / this.found.strands);
    const claimed = new Float64Array(origins.length);
    const isNear = origins.map(({ group }) => !this.groups[0].primers || this.groups.includes(group));
    for (const { open } of groups) open.clear(shape.index);
    forEachPacket(packets, shape, (slot, words, at, reads, origin, fits) => {
      let same = fits && isNear[origin] ? 0 : -1;
      while (
        same >= 0 &&
        same < shardWords &&
        shards[slot * shardWords + same] === words[at + addressWords + same]
      )
        same++;
      const isTaken =
        others.length > 0 && others.some((other) => other.owns(shape.index, slot, words, at, origin));
      if (same === shardWords) record.count(slot, reads, true);
      if (isTaken) return;
      if (same === shardWords) claimed[origin] += reads;
      else origins[origin].group.open.add(shape.index, slot);
    });
    claimed.forEach((reads, origin) => {
      if (reads > 0) addTo(this.claimed, origin, reads);
      origins[origin].openVotes -= reads;
    });
  }
}
