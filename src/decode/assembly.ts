// Decides which archive the decoded strands are of, whether they are enough, and mends its segments in order.
import type { SegmentShape } from '../archive/geometry.js';
import type { FoundArchive } from '../archive/manifest-finder.js';
import type { ArchiveReader } from '../archive/reader.js';
import { RecoveryError } from '../core/errors.js';
import type { SegmentReport } from './report.js';

/** An archive is dominant if it has this many times the reads of any other. */
export const DOMINANCE = 3;
const MOST_COUNTED_READS = 100;

/** A stretch of the file. */
export interface RecoveredSegment {
  content: Uint8Array;
  /** False if the content is zeros in place of a segment that was lost. */
  isVerified: boolean;
  /** The archive's format version. */
  version: number;
}

export function severalArchives(lines: readonly string[], advice: string): RecoveryError {
  return new RecoveryError(
    `the reads hold ${lines.length} archives and none is dominant; ${advice}\n  ${lines.join('\n  ')}`,
  );
}

export class Assembly {
  readonly segments: SegmentReport[] = [];
  readonly coverage: number[] = [];
  /** Fixed once a segment has been given out. */
  private chosen?: FoundArchive;
  /** For a segment that has failed with enough strands seen, the number at which to try again. */
  private readonly retryAt = new Map<number, number>();

  constructor(readonly reader: ArchiveReader) {}

  /** The archive with the most reads, unless most strands lie outside it and so are of one with no manifest yet. */
  get archive(): FoundArchive | undefined {
    if (this.chosen) return this.chosen;
    const [first] = this.reader.archives();
    const inside = first?.segments.reduce((sum, shape) => sum + this.reader.slotsSeen(shape), 0);
    return first && this.reader.distinct <= 2 * inside + 2 ? first : undefined;
  }

  get isComplete(): boolean {
    return this.segments.length === this.chosen?.segments.length;
  }

  /** The strands that are still wanted, if the manifest is known. */
  get shortfall(): number | undefined {
    const wantedBy = (shape: SegmentShape): number =>
      (this.retryAt.get(shape.index) ?? shape.data) - this.reader.slotsSeen(shape);
    return this.archive?.segments
      .slice(this.segments.length)
      .reduce((sum, shape) => sum + Math.max(0, wantedBy(shape)), 0);
  }

  /** If every segment seems to have strands enough, gives them out up to the first that cannot be mended. */
  *advance(): Generator<RecoveredSegment> {
    if (this.shortfall === 0 && this.rivals().length === 0) yield* this.mendRest(false);
  }

  /** Tries all the segments that are left, and gives zeros for those that fail. */
  *finish(): Generator<RecoveredSegment> {
    const rivals = this.rivals();
    if (rivals.length > 0) {
      const describe = ({ manifest, reads }: FoundArchive): string =>
        `${manifest.size} bytes, SHA-256 ${manifest.sha256.slice(0, 16)}…: about ${Math.round(reads)} reads`;
      throw severalArchives(rivals.map(describe), 'only different primers could tell them apart');
    }
    if (this.archive) yield* this.mendRest(true);
  }

  /** The archives that have a like number of reads, if there are several. */
  private rivals(): FoundArchive[] {
    const all = this.chosen ? [] : this.reader.archives();
    const rivals = all.filter(({ reads }) => DOMINANCE * reads > all[0].reads);
    return rivals.length > 1 ? rivals : [];
  }

  private *mendRest(isLastTry: boolean): Generator<RecoveredSegment> {
    const archive = this.archive!;
    for (const shape of archive.segments.slice(this.segments.length)) {
      const { content, found, wrong, votes } = this.reader.recover(shape, archive.manifest.id);
      if (!content && !isLastTry) {
        this.retryAt.set(
          shape.index,
          this.reader.slotsSeen(shape) + Math.max(shape.data - found, Math.ceil(shape.data / 200)),
        );
        return;
      }
      this.chosen = archive;
      const { start, bytes, data: needed } = shape;
      // With strands enough and no result, some are wrong; how many is not known.
      const margin = content ? found - needed - 2 * wrong : Math.min(-1, found - needed);
      this.segments.push({
        number: shape.index + 1,
        start,
        bytes,
        written: votes.length,
        needed,
        found,
        wrong,
        margin,
        recovered: !!content,
      });
      this.countCoverage(votes);
      yield {
        content: content ?? new Uint8Array(bytes),
        isVerified: !!content,
        version: archive.manifest.version,
      };
    }
    this.chosen = archive;
  }

  private countCoverage(votes: Uint32Array): void {
    for (let slot = 0; slot < votes.length; slot++) {
      const reads = Math.min(votes[slot], MOST_COUNTED_READS);
      while (this.coverage.length <= reads) this.coverage.push(0);
      this.coverage[reads]++;
    }
  }
}
