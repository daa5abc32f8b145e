import { lettersOf } from '../../core/sequences.js';
import type { OrderFindings, OrderPart } from '../../order/check.js';
import { parsePrimers } from '../../strand/primers.js';
import { primerLines } from './primer-lines.js';
import { counted, formatCount } from './units.js';

const SIGNS_OF_READS: Record<NonNullable<OrderFindings['signOfReads']>, string> = {
  qualities: 'they have quality scores',
  lengths: 'they are of many lengths',
  repeats: 'half or more repeat another',
  errors: 'many have errors',
};

/** Each pair of primers that is on the oligos, and whether all is well. */
export function describeOrder(findings: OrderFindings): string[] {
  const { parts } = findings;
  const pairs = [...byPrimers(parts)].flatMap(([primers, alike]) => {
    if (primers === undefined) return [];
    const { forward, reverse } = parsePrimers(primers);
    const whose =
      parts.length > 1 && !findings.signOfReads ? `, for ${counted(oligosIn(alike), 'oligo')}` : '';
    return [
      `Order these primers too (${primers.includes(',') ? 'your own pair' : primers}${whose}):`,
      ...primerLines({ forward: lettersOf(forward), reverse: lettersOf(reverse) }),
    ];
  });
  const verdict = `Checked: the oligos decode to ${contentsOf(parts)}, SHA-256 verified.`;
  return faultsOf(findings).length === 0 ? [verdict, ...pairs] : pairs;
}

/** A pool is only a part of a file, and its buyer must not take it for all. */
function contentsOf(parts: OrderPart[]): string {
  const pools = parts.flatMap(({ decoding }) => decoding?.report?.archive?.pool ?? []);
  const files = parts.length - pools.length;
  const shares = [...new Set(pools.map(({ fileHash, count }) => `${fileHash} ${count}`))].map((file) => {
    const held = pools.filter(({ fileHash, count }) => `${fileHash} ${count}` === file);
    return `${new Set(held.map(({ number }) => number)).size} of a file's ${counted(held[0].count, 'pool')}`;
  });
  return [...(files > 0 ? [counted(files, 'file')] : []), ...shares].join(' and ');
}

/** Why the order may be money lost. */
export function faultsOf({ oligos, parts, repeats, strays, signOfReads }: OrderFindings): string[] {
  if (signOfReads) {
    return [
      `these look like reads, not designs: ${SIGNS_OF_READS[signOfReads]}. Export the file that encode wrote`,
    ];
  }
  const faults: string[] = [];
  for (const [primers, alike] of byPrimers(parts)) {
    const count = oligosIn(alike);
    const those = count + repeats === oligos ? 'the oligos' : `${formatCount(count)} of the oligos`;
    const subject = primers ? `the oligos with primers ${primers}` : those;
    if (!primers) {
      faults.push(`${those} have no primers, so they cannot be amplified; encode again with --primers p1`);
    }
    if (alike.length > 1 || alike.some(holdsAnother)) {
      faults.push(
        `two or more archives share ${primers ? `the primers ${primers}` : 'the lack of primers'}, so in one tube ` +
          'they may not decode; encode each with --primers of its own',
      );
    }
    for (const part of alike) if (!holdsAnother(part)) faults.push(...shortfallOf(part, subject));
  }
  if (strays > 0) {
    const those =
      parts.length === 0
        ? 'the oligos do'
        : `${formatCount(strays)} of the oligos ${strays > 1 ? 'do' : 'does'}`;
    faults.push(
      `${those} not decode: no archive was found in ${strays > 1 ? 'them' : 'it'}, so no primers can be named`,
    );
  }
  if (repeats > 0)
    faults.push(`the order has ${counted(repeats, 'oligo')} that it already holds, to be paid for again`);
  return faults;
}

function holdsAnother({ oligos, decoding }: OrderPart): boolean {
  const { archive, others = [], cause } = decoding?.report ?? {};
  return cause === 'several-archives' || others.length > 0 || oligos > (archive?.strands ?? Infinity);
}

function shortfallOf({ oligos, decoding }: OrderPart, subject: string): string[] {
  const written = decoding?.report?.archive?.strands ?? 0;
  const lack =
    oligos < written &&
    `${formatCount(written - oligos)} of the archive's ${formatCount(written)} are missing`;
  if (decoding?.isVerified) return lack ? [`${subject} decode, but ${lack}, so fewer may be lost later`] : [];
  return [
    `${subject} do not decode: ${lack || 'some are missing or changed, or two archives share primers'}`,
  ];
}

const oligosIn = (parts: OrderPart[]): number => parts.reduce((sum, { oligos }) => sum + oligos, 0);

function byPrimers(parts: OrderPart[]): Map<string | undefined, OrderPart[]> {
  const found = new Map<string | undefined, OrderPart[]>();
  for (const part of parts) found.set(part.primers, [...(found.get(part.primers) ?? []), part]);
  return found;
}
