// Packs in memory, cut into segments as an archive would be, but with no strands.
import { createHash } from 'node:crypto';
import { Random } from '../../src/core/random.js';
import { serializeBlock, serializeList, syncAt } from '../../src/pack/block.js';
import { Unpacker } from '../../src/pack/unpacker.js';
import { packedArchive } from '../../src/pack/writer.js';

/** Its first three segments hold 9,820 bytes, and the rest 6,544. */
export const SMALL_SEGMENTS = { packetBytes: 8, firstForm: 0, parity: 0.9 };

export const sha256Of = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Words of a small language, which Brotli makes about a third of. */
export function text(size, seed = 1) {
  const letters = new Random(7);
  const words = Array.from({ length: 256 }, () => Buffer.from(letters.symbols(5, 26).map((x) => x + 97)));
  const chosen = Array.from(new Random(seed).symbols(Math.ceil(size / 6)), (i) => `${words[i]} `);
  return Buffer.from(chosen.join('').slice(0, size));
}

/** `files` maps paths, in order, to contents; a folder's is null. */
export const sourcesOf = (files) =>
  Object.entries(files).map(([path, content]) => ({
    path: Buffer.from(path),
    kind: content ? 'file' : 'folder',
    size: content?.length ?? 0,
    time: 1_700_000_000,
    chunks: () => (content ? [content] : []),
  }));

/** What `recoverSegments` would give of these sources. */
export async function partsOf(sources, plan = SMALL_SEGMENTS) {
  const parts = [];
  for await (const { content, manifest } of packedArchive(sources, plan)) {
    parts.push(manifest ? { sha256: manifest.sha256 } : { content, isVerified: true, version: 2 });
  }
  return parts;
}

export const asParts = (bytes, version = 2) => [
  { content: bytes, isVerified: true, version },
  { sha256: sha256Of(bytes) },
];

export const losing = (parts, ...lost) =>
  parts.map((part, i) =>
    lost.includes(i) ? { ...part, content: new Uint8Array(part.content.length), isVerified: false } : part,
  );

export const bytesOf = (parts) => Buffer.concat(parts.flatMap(({ content }) => content ?? []));

export async function unpacked(parts) {
  let contents;
  const unpacker = new Unpacker({ onUnpack: (given) => (contents = given) });
  const files = Object.create(null);
  const take = ({ entry, content }) => {
    files[entry.path] =
      entry.kind === 'folder'
        ? null
        : Buffer.concat([...(files[entry.path] ? [files[entry.path]] : []), content]);
  };
  try {
    for (const part of parts) for await (const piece of unpacker.push(part)) take(piece);
    for (const piece of unpacker.end()) take(piece);
  } finally {
    unpacker.close();
  }
  return { files: { ...files }, contents };
}

/** A pack that the writer would never make. Each block is its entries, its data, and any other fields. */
export function forged(...blocks) {
  return blocks.reduce((pack, { entries, data = '', ...fields }) => {
    const list = serializeList(
      entries.map((entry) => ({ kind: 'file', ...entry, path: Buffer.from(entry.path) })),
    );
    const stored = typeof data === 'string' ? { bytes: Buffer.from(data), size: 0 } : data;
    const block = { count: entries.length, list: { bytes: list, size: 0 }, data: stored, ...fields };
    return Buffer.concat([pack, syncAt(pack.length), serializeBlock(block)]);
  }, Buffer.alloc(0));
}
