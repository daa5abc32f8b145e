// What certifying costs: a strand's time on one thread beside gzip's, and the share of strands salted again.
// Usage: npm run build && node bench/certify.js
import { spawnSync } from 'node:child_process';
import { Random } from '../dist/core/random.js';
import { encode } from '../dist/index.js';
import { planArchive } from '../dist/plan/plan.js';
import { figure, printTable } from './measure.js';

/** The oligos' length, the burst size, and about how many strands to certify. */
const SIZES = [
  [300, 2, 3000],
  [152, 2, 1000],
  [600, 2, 80],
  [300, 1, 1000],
  [1200, 1, 80],
  [300, 3, 80],
  [600, 3, 20],
  [300, 4, 20],
];

/** Processor time, by the shell's clock, so that other work on the machine does not count. */
function gzipMs() {
  const script = 'TIMEFORMAT="%U %S"; time gzip -6 > /dev/null';
  const { stderr } = spawnSync('bash', ['-c', script], { input: new Random(0).symbols(15e6) });
  const [user, system] = String(stderr).split(' ').map(Number);
  return 100 * (user + system);
}

async function measure(length, burst, wanted) {
  const options = { code: 'dense', certify: true, length, burst, parity: 0, threads: 1 };
  const { certified: estimate, codes } = planArchive(options);
  const bytes = wanted * codes.dense.payloadBytes;
  const counts = { strands: 0, resalted: 0 };
  const onCertified = (strands, resalted) => {
    counts.strands += strands;
    counts.resalted += resalted;
  };
  const start = process.cpuUsage();
  await encode(new Random(length + burst).symbols(bytes), { ...options, onCertified });
  const { user, system } = process.cpuUsage(start);
  return { ...counts, ms: (user + system) / 1000 / counts.strands, estimate };
}

const baseline = gzipMs();
const rows = [];
for (const [length, burst, wanted] of SIZES) {
  const { strands, resalted, ms, estimate } = await measure(length, burst, wanted);
  const times = [ms, estimate.msPerStrand, ms / baseline].map(figure);
  rows.push([length, burst, ...times, `${resalted} of ${strands}`, `${figure(100 * estimate.rivalShare)}%`]);
}
printTable(
  `gzip -6 takes ${figure(baseline)} ms for 1.5 MB of random bytes.`,
  ['nt', 'b', 'ms a strand', 'estimate', 'of gzip', 'salted again', 'estimate'],
  rows,
);
