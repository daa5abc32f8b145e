// The order in which strands are written. It is no part of the format, but it decides what a lost stretch costs.
import { type PacketBatch, SLOTS_PER_SEGMENT } from './address.js';
import { manifestCodeword } from './manifest.js';
import { type ArchivePart, packetsOf } from './writer.js';

/**
 * Gives the segments' packets in order, but holds back the last segment's worth. A short last segment and the
 * manifest are dealt evenly through those: standing together at the end, they would go with a few lost oligos.
 */
export class StrandOrder {
  private held: PacketBatch[] = [];

  *push(part: ArchivePart): Generator<PacketBatch> {
    const batch = packetsOf(part);
    if ('manifest' in part) {
      yield withManifest(this.held.splice(0), batch);
      return;
    }
    const previous = this.held.pop();
    yield* this.held.splice(0);
    if (previous) {
      const passed = countOf(previous) - (SLOTS_PER_SEGMENT - countOf(batch));
      if (passed > 0) yield slice(previous, 0, passed);
      if (passed < countOf(previous)) this.held.push(slice(previous, Math.max(0, passed)));
    }
    this.held.push(batch);
  }

  end(): PacketBatch[] {
    return this.held.splice(0);
  }
}

/**
 * Each end gets enough of the manifest to read it, if there is that much. A stretch that touches both ends takes
 * the whole last segment, so one that the parity bears leaves the manifest.
 */
function withManifest(segments: PacketBatch[], manifest: PacketBatch): PacketBatch {
  if (segments.length === 0) return manifest;
  const count = countOf(manifest);
  const { data } = manifestCodeword(manifest.packetBytes);
  const atEnds = count >= 2 * data ? data : 0;
  const middle = interleave(segments.reduce(interleave), slice(manifest, atEnds, count - atEnds));
  const parts = [slice(manifest, 0, atEnds), middle, slice(manifest, count - atEnds)];
  return { ...middle, packets: Buffer.concat(parts.map(({ packets }) => packets)) };
}

/** Both in their own order, with each of `dealt` in the middle of an equal share of the whole. */
function interleave(among: PacketBatch, dealt: PacketBatch): PacketBatch {
  const { packetBytes } = among;
  const count = countOf(dealt);
  const total = countOf(among) + count;
  const packets = new Uint8Array(total * packetBytes);
  let taken = 0;
  for (let i = 0; i < count; i++) {
    const before = Math.floor(((i + 0.5) * total) / count) - i;
    packets.set(slice(among, taken, before).packets, (taken + i) * packetBytes);
    packets.set(slice(dealt, i, i + 1).packets, (before + i) * packetBytes);
    taken = before;
  }
  packets.set(slice(among, taken).packets, (taken + count) * packetBytes);
  // Salts are tried in one order, and the archive's first form has enough: fewer free bits give the same oligos.
  return { packets, packetBytes, freeBits: Math.min(among.freeBits ?? 0, dealt.freeBits ?? 0) };
}

function countOf({ packets, packetBytes }: PacketBatch): number {
  return packets.length / packetBytes;
}

function slice(batch: PacketBatch, from: number, to: number = countOf(batch)): PacketBatch {
  return { ...batch, packets: batch.packets.subarray(from * batch.packetBytes, to * batch.packetBytes) };
}
