// Looks at a fair sample of a round's piles for the codes that they are of.
import { clusterCountOf } from '../../reads/clusters.js';
import { learnModel } from '../../reads/error-model.js';
import { addTally, type ErrorTally } from '../../reads/error-tally.js';
import type { Piles } from '../../reads/piles.js';
import { type Layout, nameOfLayout } from '../../strand/layout.js';
import type { Trial } from '../tuning.js';
import type { Workspace } from '../workspace.js';
import { type Identity, identifyPiles } from './identify-job.js';
import { type PileStore, portionsOf } from './pile-store.js';

/** Luck gives a dense strand in one search of 64 at worst, but not the same code in two of a few. */
const SIGHTINGS_TO_BELIEVE = 2;
/** Piles are looked at this many at a time, and no more once most of them have shown a code. */
const PILES_PER_STEP = 6;

export const distinct = (layouts: Layout[]): Layout[] => [
  ...new Map(layouts.map((layout) => [nameOfLayout(layout), layout])).values(),
];

/** Deep piles show their code most readily, but the deepest may be a stranger's: each class gives up to half. */
function* sampleOf(store: PileStore, { piles: wanted, isHard }: Trial): Generator<Piles> {
  const classes: [number, number][] = [
    [6, Infinity],
    [3, 5],
    [2, 2],
    [1, 1],
  ];
  let left = wanted;
  for (const [rank, sizes] of classes.entries()) {
    const below = classes.slice(rank + 1, 2).reduce((sum, sizes) => sum + store.count({ sizes }), 0);
    // A lone read costs the list decoder ten times what a pile does.
    let quota = Math.min(
      store.count({ sizes }),
      isHard && sizes[1] === 1 ? Math.min(left, 4) : Math.max(left - below, Math.ceil(left / 2)),
    );
    left -= quota;
    for (const piles of quota > 0 ? portionsOf(store, { sizes }, 1) : []) {
      yield piles;
      if (--quota === 0) break;
    }
  }
}

export interface Sightings {
  tried: number;
  /** Of the codes that are believed, or were known. */
  identities: Identity[];
}

export async function identify(
  workspace: Workspace,
  store: PileStore,
  known: Layout[],
  trial: Trial,
  learnt: ErrorTally,
): Promise<Sightings> {
  const sample = sampleOf(store, trial);
  const advance = workspace.phase('Looking for the code', trial.piles);
  const seen = new Map<string, Identity[]>(known.map((layout) => [nameOfLayout(layout), []]));
  const believed = (): Identity[] =>
    [...seen]
      .filter(
        ([name, all]) =>
          new Set(all.map(({ packet }) => packet.join())).size >= SIGHTINGS_TO_BELIEVE ||
          known.some((layout) => nameOfLayout(layout) === name),
      )
      .sort((a, b) => b[1].length - a[1].length)
      .flatMap(([, all]) => all);
  let tried = 0;
  for (let isSettled = false; !isSettled;) {
    const step = Array.from({ length: PILES_PER_STEP }, () => sample.next().value).filter(Boolean) as Piles[];
    const sighted = [...seen.values()]
      .sort((a, b) => b.length - a.length)
      .flatMap((all) => all.slice(0, 1).map(({ layout }) => layout));
    const layouts = distinct([...sighted, ...known]);
    const input = { layouts, model: learnModel(learnt), isHard: trial.isHard ?? false };
    for await (const { identities, tally } of workspace.jobs.map(step, (piles) =>
      workspace.jobs.run(identifyPiles, { ...input, piles }),
    )) {
      addTally(learnt, tally);
      for (const identity of identities)
        seen.set(nameOfLayout(identity.layout), [
          ...(seen.get(nameOfLayout(identity.layout)) ?? []),
          identity,
        ]);
      advance(1);
    }
    tried += step.reduce((sum, piles) => sum + clusterCountOf(piles), 0);
    const count = believed().length;
    isSettled =
      step.length < PILES_PER_STEP ||
      (tried >= 2 * PILES_PER_STEP && 4 * count >= 3 * tried) ||
      (tried > 4 * PILES_PER_STEP && count >= PILES_PER_STEP);
  }
  const identities = believed();
  const names = distinct(identities.map(({ layout }) => layout)).map(nameOfLayout);
  workspace.trace(
    `looked for a code in ${tried} piles: ${identities.length} gave a strand${names.map((name) => `; ${name}`).join('')}`,
  );
  return { tried, identities };
}
