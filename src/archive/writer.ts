import { createHash } from 'node:crypto';
import { InputError } from '../core/errors.js';
import type { PacketBatch } from './address.js';
import {
  fullSegment,
  type Geometry,
  MAX_SEGMENTS,
  type SegmentShape,
  segmentsOf,
  shortened,
} from './geometry.js';
import {
  type Manifest,
  manifestCodeword,
  manifestPackets,
  PLAIN_VERSION,
  type PoolPlace,
} from './manifest.js';
import { fullSegmentParity, manifestStrands, shortSegmentParity } from './parity.js';
import { type Segment, segmentPackets } from './segment.js';

export interface ArchivePlan {
  packetBytes: number;
  firstForm: number;
  /** The share of strands that may be lost. */
  parity: number;
  pool?: PoolPlace;
  version?: number;
}

/** An archive is its segments in order, and last its manifest. */
export type ArchivePart = Segment | { manifest: Manifest; packetBytes: number; strands: number };

export function packetsOf(part: ArchivePart): PacketBatch {
  return 'manifest' in part
    ? manifestPackets(part.manifest, part.packetBytes, part.strands)
    : segmentPackets(part);
}

const geometryOf = (plan: ArchivePlan): Geometry => ({ ...plan, fullParity: fullSegmentParity(plan.parity) });

const manifestStrandsOf = (plan: ArchivePlan, otherStrands: number): number =>
  manifestStrands(manifestCodeword(plan.packetBytes).data, plan.parity, otherStrands);

export interface StrandCounts {
  data: number;
  parity: number;
  manifest: number;
  segments: number;
  /** The bytes of the file that fit in one archive. */
  bytes: number;
}

/** What writing `size` bytes would give, without the bytes. */
export function countStrands(plan: ArchivePlan, size: number): StrandCounts {
  const counts = { data: 0, parity: 0, segments: 0, bytes: 0 };
  for (const shape of segmentsOf(geometryOf(plan), size, (data) => shortSegmentParity(data, plan.parity))) {
    counts.data += shape.data;
    counts.parity += shape.parity;
    counts.bytes += shape.bytes;
    counts.segments++;
  }
  return { ...counts, manifest: manifestStrandsOf(plan, counts.data + counts.parity) };
}

export async function* archiveOf(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  plan: ArchivePlan,
): AsyncGenerator<ArchivePart> {
  const writer = new ArchiveWriter(plan);
  for await (const chunk of chunks) yield* writer.push(chunk);
  yield* writer.end();
}

/** Cuts bytes of unknown number into the parts of an archive, holding one segment at a time. */
export class ArchiveWriter {
  private readonly geometry: Geometry;
  private readonly hash = createHash('sha256');
  private shape: SegmentShape;
  private content: Uint8Array;
  private filled = 0;
  private strands = 0;
  private id = 0;

  constructor(private readonly plan: ArchivePlan) {
    this.geometry = geometryOf(plan);
    this.shape = fullSegment(this.geometry, 0, 0);
    this.content = new Uint8Array(this.shape.bytes);
  }

  *push(bytes: Uint8Array): Generator<ArchivePart> {
    this.hash.update(bytes);
    for (let at = 0; at < bytes.length;) {
      // A segment is known not to be the last only when another byte comes.
      if (this.filled === this.shape.bytes) {
        yield this.seal(this.shape);
        this.startNextSegment();
      }
      const piece = bytes.subarray(at, at + this.shape.bytes - this.filled);
      this.content.set(piece, this.filled);
      this.filled += piece.length;
      at += piece.length;
    }
  }

  *end(): Generator<ArchivePart> {
    const { packetBytes, firstForm, parity, pool, version = PLAIN_VERSION } = this.plan;
    const last = shortened(this.shape, this.filled, (data) => shortSegmentParity(data, parity));
    if (this.filled > 0) yield this.seal(last);
    const manifest = {
      version,
      size: last.start + last.bytes,
      sha256: this.hash.digest('hex'),
      id: this.id,
      firstForm,
      fullParity: this.geometry.fullParity,
      lastParity: last.parity,
      pool,
    };
    yield { manifest, packetBytes, strands: manifestStrandsOf(this.plan, this.strands) };
  }

  private seal(shape: SegmentShape): Segment {
    const content = this.content.subarray(0, shape.bytes);
    if (shape.index === 0) this.id = createHash('sha256').update(content).digest().readUInt32BE();
    this.strands += shape.data + shape.parity;
    return { shape, archiveId: this.id, content };
  }

  private startNextSegment(): void {
    const { index, start, bytes } = this.shape;
    if (index + 1 === MAX_SEGMENTS) {
      throw new InputError(
        `one archive of these strands holds at most ${start + bytes} bytes: split the file into pools`,
      );
    }
    this.shape = fullSegment(this.geometry, index + 1, start + bytes);
    this.content = new Uint8Array(this.shape.bytes);
    this.filled = 0;
  }
}
