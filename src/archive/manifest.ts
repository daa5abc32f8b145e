// The 64 bytes that describe an archive. They travel in strands of their own, under their own code.
import { createHash } from 'node:crypto';
import { MANIFEST_ADDRESS, type PacketBatch, writeManifestAddress } from './address.js';
import { addParity, type Codeword, mend } from './reed-solomon.js';

/** What an archive holds: a file's own bytes, or a pack of files. */
export const PLAIN_VERSION = 1;
export const PACKED_VERSION = 2;
/** The newest that can be read. */
export const ARCHIVE_VERSION = PACKED_VERSION;

/** The place of an archive in a file that was split into pools. */
export interface PoolPlace {
  /** From 1. */
  number: number;
  count: number;
  /** The first 16 hex digits of the whole file's SHA-256. */
  fileHash: string;
}

export interface Manifest {
  /** Of a version above ARCHIVE_VERSION, the other fields mean nothing. */
  version: number;
  size: number;
  sha256: string;
  /** Ties the segments to this manifest. */
  id: number;
  firstForm: number;
  fullParity: number;
  lastParity: number;
  pool?: PoolPlace;
}

const MANIFEST_BYTES = 64;
const CHECKED_BYTES = 60;

const checkOf = (bytes: Buffer): number =>
  createHash('sha256').update(bytes.subarray(0, CHECKED_BYTES)).digest().readUInt32BE();

function serialize(manifest: Manifest): Buffer {
  const bytes = Buffer.alloc(MANIFEST_BYTES);
  bytes.writeUInt8(manifest.version, 0);
  bytes.writeUInt8(manifest.firstForm, 1);
  bytes.writeUIntBE(manifest.size, 2, 6);
  bytes.writeUInt16BE(manifest.fullParity, 8);
  bytes.writeUInt16BE(manifest.lastParity, 10);
  bytes.writeUInt32BE(manifest.id, 12);
  bytes.write(manifest.sha256, 16, 'hex');
  if (manifest.pool) {
    bytes.writeUInt16BE(manifest.pool.number, 48);
    bytes.writeUInt16BE(manifest.pool.count, 50);
    bytes.write(manifest.pool.fileHash, 52, 8, 'hex');
  }
  bytes.writeUInt32BE(checkOf(bytes), CHECKED_BYTES);
  return bytes;
}

function parse(bytes: Buffer): Manifest {
  const count = bytes.readUInt16BE(50);
  return {
    version: bytes[0],
    firstForm: bytes[1],
    size: bytes.readUIntBE(2, 6),
    fullParity: bytes.readUInt16BE(8),
    lastParity: bytes.readUInt16BE(10),
    id: bytes.readUInt32BE(12),
    sha256: bytes.toString('hex', 16, 48),
    pool: count
      ? { number: bytes.readUInt16BE(48), count, fileHash: bytes.toString('hex', 52, 60) }
      : undefined,
  };
}

/** An empty codeword. It always has 256 slots, of which an archive writes only the first few. */
export function manifestCodeword(packetBytes: number): Codeword {
  const width = packetBytes - MANIFEST_ADDRESS.bytes;
  const data = Math.ceil(MANIFEST_BYTES / width);
  const slots = MANIFEST_ADDRESS.shards;
  return { shards: new Uint8Array(slots * width), width, data, parity: slots - data };
}

export function manifestPackets(manifest: Manifest, packetBytes: number, count: number): PacketBatch {
  const bytes = serialize(manifest);
  const codeword = manifestCodeword(packetBytes);
  const { shards, width } = codeword;
  shards.set(bytes);
  addParity(codeword);
  // The tag keeps the manifests of two archives in one tube apart.
  const tag = checkOf(bytes) % MANIFEST_ADDRESS.tags;
  const packets = new Uint8Array(count * packetBytes);
  for (let shard = 0; shard < count; shard++) {
    writeManifestAddress(packets, shard * packetBytes, tag, shard);
    packets.set(shards.subarray(shard * width, (shard + 1) * width), (shard + 1) * packetBytes - width);
  }
  return { packets, packetBytes, freeBits: MANIFEST_ADDRESS.freeBits };
}

export function recoverManifest(codeword: Codeword, missing: Uint8Array): Manifest | undefined {
  const bytes = Buffer.from(codeword.shards.buffer, codeword.shards.byteOffset, MANIFEST_BYTES);
  const isRight = (): boolean => checkOf(bytes) === bytes.readUInt32BE(CHECKED_BYTES);
  return mend(codeword, missing, isRight) === undefined ? undefined : parse(bytes);
}
