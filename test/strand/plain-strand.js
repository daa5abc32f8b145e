// The strand format of docs/format.md in plain BigInt code on top of src/codes: the oracle for the strand kernel.
// It runs on the built package, so that the benchmark can use it too.
import { splitFrame } from '../../dist/codes/framing.js';
import { isWithinBursts } from '../../dist/codes/model/bursts.js';
import { phi, undoBurst } from '../../dist/codes/sketches/phi.js';
import { tunedSketch } from '../../dist/codes/tuned-sketch.js';

const GOLDEN = 0x9e3779b97f4a7c15n;
const u64 = (value) => BigInt.asUintN(64, value);
const bitsBelow = (limit) => BigInt((limit - 1n).toString(2).length);
const product = (radices) => radices.reduce((a, b) => a * b, 1n);

function mix(value) {
  let x = u64(value);
  x = u64((x ^ (x >> 30n)) * 0xbf58476d1ce4e5b9n);
  x = u64((x ^ (x >> 27n)) * 0x94d049bb133111ebn);
  return x ^ (x >> 31n);
}

/** A state is the last base, its run, row 1's last u bit, and row 1's bits since the last 00 and 11 began. */
function follow([last, run, bit, since00, since11], base, isFirstRow, window) {
  const next = [base, base === last ? run + 1 : 1, bit, since00, since11];
  if (isFirstRow && window) {
    next[2] = base >> 1;
    next[3] = bit === 0 && base < 2 ? 1 : since00 + 1;
    next[4] = bit === 1 && base >= 2 ? 1 : since11 + 1;
    if (Math.max(next[3], next[4]) >= window) return undefined;
  }
  return next[1] > 3 ? undefined : next;
}

const FRESH = [0, 0, -1, 0, 0];

export function plainCoder(length, rows = 1, window = 0) {
  const shifts = [];
  const counts = Array.from({ length }, () => new Map());
  const branches = (position, state) =>
    [0, 1, 2, 3].map((step) => {
      const next = follow(state, state[0] ^ step, position % rows === 0, window);
      const paths = next ? count(position + 1, next) : 0;
      return { next, base: state[0] ^ step, count: position > 0 ? paths : 2 ** (31 - Math.clz32(paths)) };
    });
  const sum = (position, state) =>
    branches(position, state).reduce((total, branch) => total + branch.count, 0);
  function count(position, state) {
    if (position === length) return 1;
    const key = String(state);
    if (!counts[position].has(key)) counts[position].set(key, sum(position, state) >> shifts[position]);
    return counts[position].get(key);
  }
  for (let position = length - 1; position >= 0; position--) {
    shifts[position] = Math.max(0, sum(position, FRESH).toString(2).length - 18);
  }
  const below = shifts.reduce((a, b) => a + b);
  return {
    bits: count(0, FRESH).toString(2).length - 1 + below,
    word(number) {
      let [state, weight] = [FRESH, below];
      return Uint8Array.from(shifts, (shift, position) => {
        weight -= shift;
        for (const { next, base, count } of branches(position, state)) {
          if (number < BigInt(count) << BigInt(weight)) return ((state = next), base);
          number -= BigInt(count) << BigInt(weight);
        }
        throw new Error('the number is too large');
      });
    },
    /** Undefined if no number gives this word. */
    number(word) {
      let [state, number] = [FRESH, 0n];
      for (const [position, base] of word.entries()) {
        const all = branches(position, state);
        const earlier = all.slice(0, state[0] ^ base).reduce((total, branch) => total + branch.count, 0);
        number = (number << BigInt(shifts[position])) + BigInt(earlier);
        if (!(state = all[state[0] ^ base].next)) return undefined;
      }
      return number >> BigInt(this.bits - 2) === BigInt(word[0]) ? number : undefined;
    },
  };
}

export function whitened(packet, salt, saltBits) {
  const bytes = Buffer.alloc(packet.length + 8);
  bytes.set(packet);
  const key = mix(bytes.readBigUInt64LE(0) ^ u64(BigInt(salt + 1) * GOLDEN));
  let masked = key;
  for (let at = 8; at < packet.length; at += 8) {
    const width = 8 * Math.min(8, packet.length - at);
    const word = BigInt.asUintN(width, bytes.readBigUInt64LE(at) ^ mix(key + BigInt(at) * GOLDEN));
    bytes.writeBigUInt64LE(word, at);
    masked ^= mix(word + BigInt(at) * GOLDEN);
  }
  bytes.writeBigUInt64LE(masked, 0);
  return (
    (BigInt(`0x${bytes.toString('hex', 0, packet.length)}`) << BigInt(saltBits)) |
    BigInt.asUintN(saltBits, BigInt(salt) ^ masked)
  );
}

function denseTail({ length, burst, bodyLength }) {
  const seed = (BigInt(length) << 32n) + (BigInt(burst) << 16n);
  const bases = length - bodyLength;
  return {
    complete(body) {
      const check = body.reduce((sum, base, i) => sum ^ mix((seed + BigInt(4 * i + base)) * GOLDEN), 0n);
      const tail = Array.from({ length: bases }, (_, i) => Number((check >> BigInt(62 - 2 * i)) & 3n));
      return Uint8Array.from([...body, ...tail]);
    },
  };
}

function burstTail({ length, burst: b, bodyLength, window, sketchLength }) {
  const sketch = tunedSketch({ q: 4, b, columns: bodyLength / b, window });
  const columns = sketchLength / b;
  const [sketchCoder, phiCoder] = [
    plainCoder(sketchLength),
    plainCoder(length - bodyLength - sketchLength - 6 * b),
  ];
  const frame = {
    q: 4,
    b,
    bodyColumns: bodyLength / b,
    sketchColumns: columns,
    guardColumns: (length - bodyLength - sketchLength) / b - 6,
  };

  // The digits of each field, most significant first: η; f's sums, the odd one first; f's weighted sum; the fold.
  const digits = [...sketch.radices.keys()];
  const fields = [digits.slice(0, 5), ...(b > 1 ? [[6, 5], [7]] : [[5], [6]]), digits.slice(b > 1 ? 8 : 7)];
  const widths = fields.map((field) => bitsBelow(product(field.map((i) => sketch.radices[i]))));
  const pack = (values) =>
    fields.reduce(
      (bits, field, f) =>
        (bits << widths[f]) | field.reduce((sum, i) => sum * sketch.radices[i] + values[i], 0n),
      0n,
    );
  function unpack(bits) {
    const values = [];
    for (let f = fields.length - 1; f >= 0; bits >>= widths[f--]) {
      let rest = BigInt.asUintN(Number(widths[f]), bits);
      for (const i of fields[f].toReversed())
        [values[i], rest] = [rest % sketch.radices[i], rest / sketch.radices[i]];
    }
    return values;
  }

  function marker(bits, borrowed, before, after) {
    return Array.from({ length: bits.length * b }, (_, i) => {
      const base = i % b === 0 ? 2 * bits[i / b] + (borrowed[i] & 1) : borrowed[i];
      return (before = base === (i === bits.length * b - 1 ? after : before) ? base ^ 1 : base);
    });
  }

  function complete(body) {
    const stored = sketchCoder.word(pack(sketch.of(body)));
    const guard = phiCoder.word(
      [...phi(stored, 4, b, columns)].reduce((sum, row) => sum * BigInt(4 * columns) + BigInt(row), 0n),
    );
    const first = marker([0, 0, 1, 1], stored, body.at(-1), stored[0]);
    const second = marker([0, 1], stored.subarray(4 * b), stored.at(-1), guard[0]);
    return Uint8Array.from([...body, ...first, ...stored, ...second, ...guard]);
  }

  /** For a read that is within the guarantee: its strand, and the paper's case that gave it. */
  function recover(read) {
    const parts = splitFrame(frame, read);
    let stored = parts.sketch;
    if (parts.damage === 'body-and-sketch') {
      const number = phiCoder.number(parts.guard);
      const rows = Array.from({ length: b }, (_, row) =>
        Number((number / BigInt(4 * columns) ** BigInt(b - 1 - row)) % BigInt(4 * columns)),
      );
      stored = undoBurst(stored, 4, b, columns, rows);
    }
    const found = stored
      ? sketch.recover(parts.body, unpack(sketchCoder.number(stored)))
      : { word: parts.body, case: 'whole' };
    const strand = complete(found.word);
    return isWithinBursts(strand, read, b) ? { strand, case: found.case } : undefined;
  }
  return { complete, recover };
}

export function plainStrandCode(layout) {
  const body =
    layout.code === 'burst'
      ? plainCoder(layout.bodyLength, layout.burst, layout.window)
      : plainCoder(layout.bodyLength);
  const tail = layout.code === 'burst' ? burstTail(layout) : denseTail(layout);
  return {
    ...tail,
    body,
    /** With the first salt that gives 40 to 60% GC and no run over 3. */
    encode(packet) {
      for (let salt = 0; ; salt++) {
        const strand = tail.complete(body.word(whitened(packet, salt, layout.saltBits)));
        const gc = strand.filter((base) => base === 1 || base === 2).length;
        if (5 * gc >= 2 * strand.length && 5 * gc <= 3 * strand.length && !/(.)\1{3}/.test(strand.join('')))
          return strand;
      }
    },
  };
}
