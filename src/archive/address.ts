// A packet is what one strand carries: an address, then one shard. Addresses come in three sizes, so that
// a small archive does not pay for a large one's.

/** Packets of one size, end to end. */
export interface PacketBatch {
  packets: Uint8Array;
  packetBytes: number;
  /** On the way in: how many low bits of each packet's fourth byte the strand code may use as more salt. */
  freeBits?: number;
  /** On the way out: the number of reads behind each packet. One each if absent. */
  votes?: Uint16Array;
}

export const SLOTS_PER_SEGMENT = 1 << 14;

export interface AddressForm {
  bytes: number;
  /** It can name the segments below this. */
  segments: number;
  freeBits: number;
}

export const ADDRESS_FORMS: readonly AddressForm[] = [
  { bytes: 2, segments: 3, freeBits: 0 },
  { bytes: 4, segments: 1 << 11, freeBits: 4 },
  { bytes: 6, segments: 1 << 22, freeBits: 8 },
];

export const MANIFEST_ADDRESS = { bytes: 4, freeBits: 8, tags: 1 << 12, shards: 256 } as const;

/** What `segmentOf` gives for a shard of the manifest. */
export const MANIFEST_SEGMENT = -1;

const ESCAPE = 3;

/** Strict sequence rules need more salt, and so start an archive at a longer form. */
export function formOf(segment: number, firstForm: number): number {
  return Math.max(
    firstForm,
    ADDRESS_FORMS.findIndex((form) => segment < form.segments),
  );
}

export function writeAddress(to: Uint8Array, at: number, form: number, segment: number, slot: number): void {
  to[at] = ((form === 0 ? segment : ESCAPE) << 6) | (slot >> 8);
  to[at + 1] = slot;
  if (form === 1) {
    to[at + 2] = segment >> 4;
    to[at + 3] = segment << 4;
  } else if (form === 2) {
    to[at + 2] = 0x80 | (segment >> 16);
    to[at + 3] = 0;
    to[at + 4] = segment >> 8;
    to[at + 5] = segment;
  }
}

export function writeManifestAddress(to: Uint8Array, at: number, tag: number, shard: number): void {
  to[at] = (ESCAPE << 6) | (tag >> 6);
  to[at + 1] = shard;
  to[at + 2] = 0xc0 | (tag & 63);
}

export function formAt(packets: Uint8Array, at: number): number {
  return packets[at] >> 6 !== ESCAPE ? 0 : packets[at + 2] < 0x80 ? 1 : 2;
}

export function segmentOf(packets: Uint8Array, at: number): number {
  const form = formAt(packets, at);
  if (form === 0) return packets[at] >> 6;
  if (form === 1) return (packets[at + 2] << 4) | (packets[at + 3] >> 4);
  if (packets[at + 2] >= 0xc0) return MANIFEST_SEGMENT;
  return ((packets[at + 2] & 63) << 16) | (packets[at + 4] << 8) | packets[at + 5];
}

export function slotOf(packets: Uint8Array, at: number): number {
  return ((packets[at] & 63) << 8) | packets[at + 1];
}

export function manifestAddressOf(packets: Uint8Array, at: number): { tag: number; shard: number } {
  return { tag: ((packets[at] & 63) << 6) | (packets[at + 2] & 63), shard: packets[at + 1] };
}
