import { withCopiesTogether } from '../copies.js';
import type { Verdict } from '../file-kind.js';
import { choose, type Entry, judge, walk } from '../folder.js';

/** What is known of one file or folder. */
export interface WatchedFile {
  path: string;
  verdict: Verdict;
  /** Whether the user named it, and so takes it for reads. */
  isNamed: boolean;
  size: number;
  /** Changes whenever the file does. */
  stamp: string;
  /** When that was last seen to happen. */
  changed: number;
}

/** A file that has only just changed may be judged otherwise in a moment. */
const NOTED_AFTER = 1000;

/** Lists the reads in some files and folders again and again, by the rules for a finished run. */
export class WatchedFiles {
  private known = new Map<string, WatchedFile>();
  private readonly noted = new Set<string>();

  constructor(
    private readonly roots: readonly string[],
    private readonly onNote?: (message: string) => void,
  ) {}

  /** All that the last look saw, reads or not. */
  get paths(): string[] {
    return [...this.known.keys()];
  }

  async look(isLast: boolean): Promise<WatchedFile[]> {
    const seen = new Map<string, WatchedFile>();
    const reads = new Set<string>();
    for (const root of this.roots) {
      const files: WatchedFile[] = [];
      for await (const entry of walk(root)) files.push(await this.update(entry, entry.path === root));
      for (const file of files) seen.set(file.path, file);
      if (files[0].isNamed) reads.add(root);
      else {
        const verdicts = files.map(({ verdict }) => verdict);
        for (const path of choose(root, verdicts, true).files) reads.add(path);
        this.note(
          root,
          files.filter(({ changed }) => isLast || performance.now() - changed > NOTED_AFTER),
        );
      }
    }
    this.known = seen;
    return withCopiesTogether([...reads]).map((path) => seen.get(path)!);
  }

  private async update(entry: Entry, isRoot: boolean): Promise<WatchedFile> {
    const { path, stats } = entry;
    const stamp = stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : entry.message;
    const before = this.known.get(path);
    if (before?.stamp === stamp && before.verdict.kind !== 'unreadable') return before;
    const isNamed = isRoot && stats?.isFile() === true;
    const changed = before?.stamp === stamp ? before.changed : performance.now();
    return { path, verdict: await judge(entry), isNamed, size: stats?.size ?? 0, stamp, changed };
  }

  /** Each kind of file that is passed over is told once, not for each that the sequencer adds. */
  private note(root: string, files: readonly WatchedFile[]): void {
    const topicOf = (verdict: Verdict): string =>
      verdict.kind === 'unreadable'
        ? verdict.path
        : `${root} ${verdict.kind === 'foreign' ? verdict.format.name : verdict.kind}`;
    const news = files.map(({ verdict }) => verdict).filter((verdict) => !this.noted.has(topicOf(verdict)));
    for (const verdict of news) this.noted.add(topicOf(verdict));
    for (const message of choose(root, news, true).notes) this.onNote?.(message);
  }
}
