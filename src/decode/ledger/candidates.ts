// Shares the packets of a shelf out among archives: those with a manifest, and those that only their strands show.
import { nameOfLayout } from '../../strand/layout.js';
import type { Evidence } from '../choose.js';
import { coverageFor } from '../outcome/advice.js';
import { USUAL_SHARE_NEEDED } from '../tuning.js';
import type { Archive } from './archive.js';
import { addTo, type Group, sumOf, type Tally } from './origins.js';
import type { Shelf } from './shelf.js';

export interface Candidate extends Evidence {
  shelf: Shelf;
  /** Once its manifest is read. */
  archive?: Archive;
  groups: Group[];
  primers?: string;
  /** The reads that gave its packets, by origin. */
  tally: Tally;
  /** Estimates, until its manifest is read. */
  strands: { written: number; needed: number; found: number };
  /** Whether it is more than luck could give. */
  isPlain: boolean;
}

/** The reads that an archive would have, if all its strands were read as often as those of its manifest. */
const weightOf = ({ found }: Archive): number =>
  (sumOf(found.origins.values()) / found.manifestStrands) * found.strands;

/** Versions of a file have strands in common, whose reads the first to verify claims. Each gets its share by the others. */
function shareOut(tallies: Map<Archive, Tally>): void {
  for (const [archive, own] of tallies) {
    for (const [first, theirs] of tallies) {
      const share = archive.lentBy.get(first);
      for (const [origin, reads] of share ? own : []) {
        const owed = Math.min((reads * share!) / (1 - share!), theirs.get(origin) ?? 0);
        addTo(own, origin, owed);
        addTo(theirs, origin, -owed);
      }
    }
  }
}

export function candidatesOn(shelf: Shelf, undecoded: number): Candidate[] {
  shelf.refresh();
  const tallies = new Map(shelf.archives.map((archive) => [archive, new Map(archive.claimed)]));
  for (const [{ found }, tally] of tallies)
    for (const [origin, reads] of found.origins) addTo(tally, origin, reads);
  shareOut(tallies);
  const unnamed: { groups: Group[]; tally: Tally }[] = [];

  for (const group of shelf.groups.toSorted((a, b) => +!a.primers - +!b.primers || b.votes - a.votes)) {
    const open = shelf.archives.filter((archive) => !archive.isVerified && archive.groups.includes(group));
    const unprimed = open.filter(({ groups }) => groups[0] === group);
    const heirs = group.primers || unprimed.length === 0 ? open : unprimed;
    const inside = ({ found, isNewer }: Archive, i: number): number =>
      isNewer ? Infinity : sumOf(found.segments.map((shape) => heirs[i].slotsSeen(shape, [group])));
    const origins = [...shelf.origins.entries()].filter(
      ([, origin]) => origin.group === group && origin.openVotes > 0,
    );
    const [votes, weight] = [
      sumOf(origins.map(([, { openVotes }]) => openVotes)),
      sumOf(heirs.map(weightOf)),
    ];
    // Where most strands lie outside the known archives, they are of one whose manifest is not read yet.
    const isExplained = heirs.length > 0 && group.open.size <= 2 * Math.max(...heirs.map(inside)) + 2;
    const whole = isExplained ? weight : Math.max(weight, votes);
    for (const [number, { openVotes }] of origins) {
      for (const heir of heirs) addTo(tallies.get(heir)!, number, (openVotes * weightOf(heir)) / whole);
    }
    if (whole === weight) continue;
    // Strands without primers are most likely those of an archive with primers, trimmed or broken.
    if (group.primers || unnamed.length === 0) unnamed.push({ groups: [], tally: new Map() });
    const { groups, tally } = group.primers ? unnamed.at(-1)! : unnamed[0];
    groups.push(group);
    for (const [number, { openVotes }] of origins) tally.set(number, openVotes * (1 - weight / whole));
  }
  return [
    ...[...tallies].map(([archive, tally]) => candidateOf(shelf, archive.groups, tally, undecoded, archive)),
    ...unnamed.map(({ groups, tally }) => candidateOf(shelf, groups, tally, undecoded)),
  ];
}

function strandsOf(groups: Group[], archive?: Archive): Candidate['strands'] {
  if (archive && !archive.isNewer) {
    const needed = sumOf(archive.found.segments.map(({ data }) => data));
    return { written: archive.found.strands, needed, found: Math.max(0, needed - archive.shortfall) };
  }
  const found = sumOf(groups.map(({ open }) => open.size));
  const written = Math.max(found + 1, ...groups.map(({ open }) => open.estimateStrands()));
  return { written, needed: Math.max(found + 1, Math.round(USUAL_SHARE_NEEDED * written)), found };
}

function candidateOf(
  shelf: Shelf,
  groups: Group[],
  tally: Tally,
  undecoded: number,
  archive?: Archive,
): Candidate {
  const [{ primers, decoded }] = groups;
  const strands = strandsOf(groups, archive);
  const { isVerified = false, isNewer = false } = archive ?? {};
  const isPlain = archive !== undefined || groups.some(({ open }) => open.isBeyondLuck);
  let reads = sumOf(tally.values());
  // Another version of its file may have claimed most of its reads.
  if (archive && !isVerified && shelf.archives.some((other) => other.isVerified))
    reads = Math.max(reads, weightOf(archive));
  if (isPlain && !isVerified && undecoded > 0 && decoded.packets > 0) {
    // If it takes several reads to give a strand, the few that were found stand for many reads that gave none.
    const coverage = coverageFor(decoded.votes / decoded.packets, strands.found / strands.written);
    reads = Math.max(reads, Math.min(reads + undecoded, coverage * strands.written));
  }
  return {
    shelf,
    archive,
    groups,
    primers,
    tally,
    strands,
    reads,
    sha256: isNewer ? undefined : archive?.found.manifest.sha256,
    isVerified,
    isNewer,
    isPlain,
    addresses: `${nameOfLayout(shelf.layout)}, primers ${primers ?? 'none'}`,
  };
}
