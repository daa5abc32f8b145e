// What packing some files would give. It has to compress them, once for each shape of segment in the plan.
import type { ArchivePlan } from '../archive/writer.js';
import { SpillFile } from '../io/spill.js';
import { type Source, writePack } from '../pack/writer.js';
import type { EncodeOptions } from './options.js';
import { type Plan, planArchive } from './plan.js';

const shapeOf = ({ packetBytes, firstForm }: ArchivePlan): string => `${packetBytes} ${firstForm}`;

/** `onPass` is called each time that the files are read from their start. */
export async function planPacked(
  options: EncodeOptions,
  given: readonly Source[],
  onPass?: (number: number, count: number) => void,
): Promise<Plan> {
  const archives = new Map<string, ArchivePlan>();
  // A dry run shows which sizes the plan asks for.
  planArchive(options, 0, (archive) => {
    archives.set(shapeOf(archive), archive);
    return 0;
  });
  const spill = new SpillFile();
  try {
    const sources = given[0].size === undefined ? [await replayable(given[0], spill)] : given;
    const packed = new Map<string, number>();
    for (const [shape, archive] of archives) {
      onPass?.(packed.size + 1, archives.size);
      let bytes = 0;
      for await (const block of writePack(sources, archive)) bytes += block.length;
      packed.set(shape, bytes);
    }
    const size = sources.reduce((sum, { size = 0 }) => sum + size, spill.size);
    return planArchive(options, size, (archive) => packed.get(shapeOf(archive))!);
  } finally {
    spill.close();
  }
}

/** A pipe can be read only once. */
async function replayable(source: Source, spill: SpillFile): Promise<Source> {
  for await (const chunk of source.chunks()) spill.append(chunk);
  function* chunks(): Generator<Uint8Array> {
    for (let at = 0; at < spill.size;) {
      const chunk = new Uint8Array(Math.min(2 ** 20, spill.size - at));
      spill.read(chunk, at);
      at += chunk.length;
      yield chunk;
    }
  }
  return { ...source, chunks };
}
