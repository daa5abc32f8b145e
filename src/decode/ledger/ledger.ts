// Every strand that has passed its check, and the archives that they add up to.
import { type Layout, nameOfLayout } from '../../strand/layout.js';
import type { Workspace } from '../workspace.js';
import type { Archive } from './archive.js';
import { type Candidate, candidatesOn } from './candidates.js';
import { sumOf } from './origins.js';
import { Shelf } from './shelf.js';

export class Ledger {
  private readonly byLayout = new Map<string, Shelf>();

  constructor(private readonly workspace: Workspace) {}

  get shelves(): Shelf[] {
    return [...this.byLayout.values()];
  }

  /** The addresses that have a packet, less those that verified segments have claimed. */
  get openStrands(): number {
    return sumOf(this.shelves.flatMap(({ groups }) => groups.map(({ open }) => open.size)));
  }

  /** Those, and the strands of verified archives that were decoded. */
  get strands(): number {
    const verified = this.shelves.flatMap(({ archives }) => archives.filter(({ isVerified }) => isVerified));
    return (
      this.openStrands + sumOf(verified.flatMap(({ records }) => records.map((record) => record!.decoded)))
    );
  }

  shelfOf(layout: Layout): Shelf {
    const name = nameOfLayout(layout);
    return this.byLayout.get(name) ?? this.byLayout.set(name, new Shelf(layout, this.workspace)).get(name)!;
  }

  isKnown(layout: Layout, packet: Uint8Array): boolean {
    return this.byLayout.get(nameOfLayout(layout))?.isKnown(packet) ?? false;
  }

  /** The most reads first. Up to `undecoded` reads that gave no strand may be those of an archive that lacks some. */
  candidates(undecoded: number = 0): Candidate[] {
    return this.shelves.flatMap((shelf) => candidatesOn(shelf, undecoded)).sort((a, b) => b.reads - a.reads);
  }

  /** Tries to verify a candidate, if it seems to have strands enough or this is the last try. Tells whether it now is. */
  async verify({ archive, shelf }: Candidate, isLastTry: boolean, expectsMore: boolean): Promise<boolean> {
    if (!archive || archive.isVerified || archive.isNewer || (!isLastTry && archive.shortfall > 0))
      return false;
    await archive.verify(isLastTry, expectsMore || shelf.archives.length > 1);
    if (archive.isVerified) shelf.archives.forEach((other: Archive) => other.forgetFailures());
    return archive.isVerified;
  }
}
