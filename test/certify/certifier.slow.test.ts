import { describe, expect, test } from 'vitest';
import { Certifier } from '../../src/certify/certifier.js';
import { Random } from '../../src/core/random.js';
import { batchOf, reverseComplement, sequencesOf } from '../../src/core/sequences.js';
import { planStrand } from '../../src/strand/planner.js';
import { flanksOf, parsePrimers } from '../../src/strand/primers.js';
import { NO_FLANKS, StrandCode } from '../../src/strand/strand-code.js';
import { everyBurstPattern, isSame } from '../strand/damage.js';

const STRANDS = 12;

/** Whether the decoder fails on some read of these bases that lost up to two bursts, from either side. */
function failsOnSome(code, bases, packet, options) {
  const distinct = new Map(
    [...everyBurstPattern(bases, code.layout.burst)].map((read) => [
      Buffer.from(read).toString('latin1'),
      read,
    ]),
  );
  const reads = [...distinct.values()].flatMap((read) => [read, reverseComplement(read)]);
  return !isSame(code.decode(batchOf(reads), options).packets, Buffer.concat(reads.map(() => packet)));
}

describe.each([
  [1, 12, 'no primers', undefined],
  [2, 14, 'no primers', undefined],
  [3, 16, 'no primers', undefined],
  [1, 12, 'primers', 'p1'],
  [2, 14, 'primers', 'p1'],
  [2, 14, 'primers of two lengths', 'ACGTCAGTGCATGACTAG,TGCATCGACTGATCAGCTAGAC'],
])('for b = %i, a check of %i bases and %s', (b, tail, _, primers) => {
  const planned = planStrand('dense', 60, b);
  const layout = { ...planned, length: planned.bodyLength + tail };
  const flanks = primers ? flanksOf(parsePrimers(primers)) : NO_FLANKS;
  const start = flanks.head.length;

  test('the decoder fails on some plain strands, and on no burst pair of a certified one', () => {
    const code = new StrandCode(layout, flanks);
    const packets = new Random(b).symbols(STRANDS * layout.packetBytes);
    const fails = (oligo, i) => {
      const packet = packets.subarray(i * layout.packetBytes, (i + 1) * layout.packetBytes);
      return (
        failsOnSome(code, oligo, packet, { form: 'oligo', errors: 0 }) ||
        failsOnSome(code, oligo.subarray(start, start + layout.length), packet, {
          form: 'unoriented',
          errors: 2,
        })
      );
    };
    const plain = sequencesOf(code.encode(packets));
    const certifier = new Certifier(code, start);
    const { oligos, resalted } = certifier.encode(packets);
    const certified = sequencesOf(oligos);

    const failing = plain.filter(fails);
    expect(failing.length).toBeGreaterThan(0);
    expect(failing.filter((oligo) => certifier.isCertain(oligo))).toEqual([]);
    expect(certified).toHaveLength(STRANDS);
    expect(certified.filter(fails)).toEqual([]);
    expect(certified.filter((oligo, i) => !isSame(oligo, plain[i]))).toHaveLength(resalted);
  });
});

test('a strand that has a rival with every salt is refused', () => {
  const planned = planStrand('dense', 60, 2);
  const certifier = new Certifier(new StrandCode({ ...planned, length: planned.bodyLength + 6 }), 0);
  expect(() => certifier.encode(new Uint8Array(planned.packetBytes))).toThrow(/be certified with any salt/);
});
