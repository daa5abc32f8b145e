// Draws both codes' default strands from their real layouts: node scripts/draw-strand.js > docs/strand.svg
import { BODY_MARKER, SKETCH_MARKER } from '../dist/codes/framing.js';
import { planArchive } from '../dist/plan/plan.js';

const [WIDTH, MARGIN, ROW_HEIGHT, BAR_HEIGHT] = [860, 22, 128, 40];
const COLOURS = { body: '#0072b2', sketch: '#b8500a', marker: '#59636f', guard: '#9c4a86', check: '#00795a' };

const { burst: b, codes } = planArchive();
const scale = (WIDTH - 2 * MARGIN) / Math.max(codes.burst.oligoLength, codes.dense.oligoLength);

const text = (x, y, style, content) =>
  `<text x="${x.toFixed(1)}" y="${y}" class="${style}">${content}</text>`;

function bodyOf({ bases: { payload, index, salt, constraints }, payloadBytes }) {
  const inside = `body: ${payloadBytes} bytes of the file, with an index and a salt`;
  return {
    kind: 'body',
    length: payload + index + salt + constraints,
    inside,
    below: 'whitened; no base over three times in a row',
  };
}

function burstParts(plan) {
  const { eta, runs, fold, sketchPadding, phi } = plan.bases;
  return [
    bodyOf(plan),
    { kind: 'marker', length: BODY_MARKER.length * b, above: 'marker' },
    {
      kind: 'sketch',
      length: eta + runs + fold + sketchPadding,
      inside: 'sketch of the body',
    },
    { kind: 'marker', length: SKETCH_MARKER.length * b, above: 'marker' },
    { kind: 'guard', length: phi, inside: 'φ' },
  ];
}

const denseParts = (plan) => [bodyOf(plan), { kind: 'check', length: plan.bases.check, inside: 'check' }];

function row(top, name, promise, plan, parts) {
  const figures = `${plan.oligoLength} nt, ${plan.bitsPerNucleotide.toFixed(2)} bits per nucleotide before parity`;
  const barTop = top + 30;
  let x = MARGIN;
  const shapes = parts.flatMap(({ kind, length, inside, above, below }) => {
    const [start, middle] = [x, x + (length * scale) / 2];
    x += length * scale;
    return [
      `<rect x="${start.toFixed(1)}" y="${barTop}" width="${(length * scale - 1.5).toFixed(1)}" height="${BAR_HEIGHT}" rx="3" fill="${COLOURS[kind]}"/>`,
      inside && text(middle, barTop + 25, 'inside', inside),
      above && text(middle, barTop - 6, 'note', above),
      text(middle, barTop + BAR_HEIGHT + 16, 'note', below ? `${length} nt · ${below}` : length),
    ];
  });
  return [
    text(MARGIN, top, 'title', `<tspan font-weight="bold">${name}</tspan> ${promise}`),
    text(MARGIN, top + 19, 'soft', figures),
    ...shapes.filter(Boolean),
  ];
}

const height = 2 * ROW_HEIGHT + 12;
// The picture brings its own ground, since a page's theme need not be the system's.
console.log(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img">
<title>The layout of a strand in the burst code and in the dense code</title>
<style>
svg { --ground: #fff; --ink: #1b2129; --soft: #59636f; font: 12.5px system-ui, sans-serif; }
@media (prefers-color-scheme: dark) { svg { --ground: #161b22; --ink: #e7eaee; --soft: #a0aab6; } }
.ground { fill: #fff; fill: var(--ground); }
.title { font-size: 15px; fill: var(--ink); }
.soft, .note { fill: var(--soft); }
.note, .inside { text-anchor: middle; }
.inside { font-size: 14px; fill: #fff; }
</style>
<rect class="ground" width="${WIDTH}" height="${height}" rx="10"/>
${[
  ...row(
    32,
    'The burst code',
    `is certain to mend any two bursts of ${b} deleted bases`,
    codes.burst,
    burstParts(codes.burst),
  ),
  ...row(
    32 + ROW_HEIGHT,
    'The dense code',
    'mends two errors of any kind, nearly always',
    codes.dense,
    denseParts(codes.dense),
  ),
].join('\n')}
</svg>`);
