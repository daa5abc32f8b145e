// What the commands say of a pack.
import { printable } from '../../core/printable.js';
import type { PackContents, Range } from '../../pack/tally.js';
import { counted, formatBytes } from './units.js';

/** "3 files and 1 folder". */
export function countedEntries({ files, folders }: Pick<PackContents, 'files' | 'folders'>): string {
  return counted(files, 'file') + (folders > 0 ? ` and ${counted(folders, 'folder')}` : '');
}

export function describeUnpacked(contents?: PackContents): string[] {
  if (!contents) return [];
  const { file, bytes } = contents;
  if (!file) return [`Unpacked ${countedEntries(contents)}, ${formatBytes(bytes)}, as a tar.`];
  return [`Unpacked ${file.name ? printable(file.name) : 'a file with no name'}, ${formatBytes(bytes)}.`];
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

function describeLosses({ file, lost, unnamed }: PackContents): string[] {
  if (file?.missing) {
    return [
      ...(file.missing.length > 0 ? describeRanges(file.missing) : []),
      ...(file.size === undefined ? ['The end of the file is lost, and with it its size.'] : []),
    ];
  }
  if (lost.length + unnamed === 0) return ['No file is lost: the missing part held only a copy of names.'];
  return [
    `Lost, and not written: ${counted(lost.length + unnamed, unnamed > 0 ? 'item' : 'file')}.`,
    ...lost.map((path) => `  ${printable(path)}`),
    ...(unnamed > 0 ? [`  ${unnamed} whose names are lost too`] : []),
  ];
}
