import { closeSync, ftruncateSync, mkdirSync, openSync, utimesSync, writeSync } from 'node:fs';
import { type Entry, namesIn, pathOf, quoted } from '../pack/entry.js';
import type { Piece } from '../pack/reader.js';
import { localName } from './local-names.js';
import { inside, removeAll, underFreeName } from './new-files.js';

/** Stands for the name of a file that has none. */
const NAMELESS = 'file';

/** Writes an archive's pieces under a new folder. It makes no links, so nothing can lead out of that. */
export class TreeWriter {
  /** Where each stored folder is on disk. */
  private readonly folders = new Map<string, Buffer>();
  /** Set last, as writing into a folder changes its time. */
  private readonly folderTimes: [Buffer, Entry][] = [];
  private file?: { descriptor: number; place: Buffer };

  constructor(
    readonly root: Buffer,
    private readonly onWarning?: (message: string) => void,
  ) {
    mkdirSync(root);
    this.folders.set('', root);
  }

  write({ entry, offset, content, isLast }: Piece): void {
    const names = namesIn(entry.path);
    if (entry.kind === 'folder') return void this.folderTimes.push([this.folderAt(names), entry]);
    if (!this.file) {
      const mode = entry.kind === 'executable' ? 0o777 : 0o666;
      const { place, made } = this.create(names, (path) => openSync(path, 'wx', mode));
      this.file = { descriptor: made, place };
    }
    const { descriptor, place } = this.file;
    for (let done = 0; done < content.length;) {
      done += writeSync(descriptor, content, done, content.length - done, offset + done);
    }
    if (!isLast) return;
    // A lone file may end in a gap.
    if (content.length === 0 && offset > 0) ftruncateSync(descriptor, offset);
    this.close();
    setTime(place, entry);
  }

  end(): void {
    this.close();
    for (const [place, entry] of this.folderTimes) setTime(place, entry);
  }

  close(): void {
    const { file } = this;
    this.file = undefined;
    if (file) closeSync(file.descriptor);
  }

  /** Gives the space back, which other archives may need. */
  discard(): void {
    this.close();
    removeAll(this.root);
  }

  private folderAt(names: string[]): Buffer {
    const key = names.join('/');
    if (!this.folders.has(key)) this.folders.set(key, this.create(names, (path) => mkdirSync(path)).place);
    return this.folders.get(key)!;
  }

  /** Two stored names may be one here, as on a disk that ignores case. */
  private create<Made>(names: string[], make: (path: Buffer) => Made): { place: Buffer; made: Made } {
    const folder = this.folderAt(names.slice(0, -1));
    const stored = names.at(-1) || NAMELESS;
    const { name, made } = underFreeName(folder, localName(stored), make);
    if (name !== stored) {
      this.onWarning?.(
        `${quoted(pathOf(names))} cannot have its name here, and is ${quoted(pathOf([name]))}`,
      );
    }
    return { place: inside(folder, name), made };
  }
}

function setTime(place: Buffer, { time }: Entry): void {
  if (time !== undefined) utimesSync(place, new Date(), new Date(1000 * time));
}
