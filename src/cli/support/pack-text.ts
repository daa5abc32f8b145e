// What the commands say of a pack.
import type { PackContents, Range } from '../../pack/tally.js';
import { describeContents, lostLines } from '../../report/contents.js';
import { counted } from './units.js';

export function describeUnpacked(contents?: PackContents): string[] {
  return contents ? [`Unpacked ${describeContents(contents)}${contents.file ? '' : ', as a tar'}.`] : [];
}

/** The lines that say what an archive with `missing` bytes did not give. */
export function describeGaps(missing: readonly Range[], contents?: PackContents): string[] {
  return contents ? describeLosses(contents) : describeRanges(missing);
}

function describeRanges(missing: readonly Range[]): string[] {
  return [
    'These byte ranges, counted from 0, are missing and hold zeros:',
    ...missing.map(({ start, end }) => `  ${start}-${end - 1} (${counted(end - start, 'byte')})`),
  ];
}

function describeLosses(contents: PackContents): string[] {
  const { file } = contents;
  if (file?.missing) {
    return [
      ...(file.missing.length > 0 ? describeRanges(file.missing) : []),
      ...(file.size === undefined ? ['The end of the file is lost, and with it its size.'] : []),
    ];
  }
  const lost = lostLines(contents);
  if (lost.length === 0) return ['No file is lost: the missing part held only names, which have a copy.'];
  return ['These are lost, and were not written:', ...lost.map((line) => `  ${line}`)];
}
