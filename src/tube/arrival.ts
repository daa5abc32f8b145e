import { OligoburstError } from '../core/errors.js';
import type { DecodeReport } from '../decode/report.js';
import { fileError } from '../io/files.js';
import type { PackContents } from '../pack/tally.js';
import { type CheckedPart, Unpacker } from '../pack/unpacker.js';
import { withEnding } from './local-names.js';
import { inside, namesAt } from './new-files.js';
import { type ArchiveOutcome, withShortage } from './outcome.js';
import type { Target } from './target.js';
import { TreeWriter } from './tree-writer.js';

export interface ArrivalOptions {
  tempDir?: string;
  onWarning?: (message: string) => void;
}

export const nameFromHash = (sha256: string): string => `${sha256.slice(0, 16)}.bin`;

/** One archive, unpacked to where it waits. Its failure is its own, and does not stop the others. */
export class Arrival {
  verdict: DecodeReport['verdict'];
  reason?: string;
  pack?: PackContents;
  private readonly unpacker: Unpacker;
  private tree?: TreeWriter;

  constructor(
    readonly report: DecodeReport,
    private readonly target: Target,
    private readonly options: ArrivalOptions,
  ) {
    ({ verdict: this.verdict, reason: this.reason } = report);
    this.unpacker = new Unpacker({
      tempDir: options.tempDir,
      partial: report.verdict === 'partial',
      onUnpack: (pack) => (this.pack = pack),
    });
  }

  push(part: CheckedPart): Promise<void> {
    return this.attempt(async (tree) => {
      for await (const piece of this.unpacker.push(part)) tree.write(piece);
    });
  }

  async end(): Promise<void> {
    await this.attempt(async (tree) => {
      for (const piece of this.unpacker.end()) tree.write(piece);
      tree.end();
    });
    this.close();
  }

  close(): void {
    this.unpacker.close();
    this.tree?.close();
  }

  /** Removes what still waits. */
  discard(): void {
    this.tree?.discard();
  }

  /** The one file that it holds, if that is all. */
  get file(): { place: Buffer; name?: string; bytes: number; sha256: string } | undefined {
    const { pack, tree, report, verdict } = this;
    const [name] = tree && verdict !== 'failed' ? namesAt(tree.root) : [];
    if (name === undefined || (pack && (!pack.file || pack.file.name?.includes('/')))) return undefined;
    const { size: bytes = report.archive!.bytes, sha256 = report.archive!.sha256 } = pack?.file ?? {};
    return { place: inside(tree!.root, name), name: pack?.file?.name && name, bytes, sha256 };
  }

  /** Moves all that it holds into the target. A file with gaps must not pass for the real one. */
  admit(): ArchiveOutcome {
    const { verdict, reason, pack, report, target } = this;
    const outcome = { verdict, reason, written: [], bytes: 0, pack, reports: [report] };
    if (verdict === 'failed') return outcome;
    const { file, tree } = this;
    const isWhole = pack ? !pack.file?.missing : verdict === 'recovered';
    const admit = (place: Buffer, name: string): string =>
      target.admit(place, isWhole ? name : withEnding(name, '.partial'));
    const written = file
      ? [admit(file.place, file.name ?? nameFromHash(file.sha256))]
      : namesAt(tree!.root).map((name) => admit(inside(tree!.root, name), name));
    return { ...outcome, written, bytes: pack?.bytes ?? (isWhole ? file!.bytes : 0) };
  }

  private async attempt(work: (tree: TreeWriter) => Promise<void>): Promise<void> {
    if (this.verdict === 'failed') return;
    try {
      await work(
        (this.tree ??= new TreeWriter(Buffer.from(this.target.waitingPlace()), this.options.onWarning)),
      );
    } catch (thrown) {
      const error = fileError(thrown, `write into ${this.target.path}`);
      if (!(error instanceof OligoburstError)) throw error;
      [this.verdict, this.reason] = ['failed', withShortage(this.report, error.message)];
      this.discard();
    }
  }
}
