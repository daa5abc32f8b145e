// Draws samples/helix.png: node scripts/draw-sample.js
import { writeFileSync } from 'node:fs';
import { crc32, deflateSync } from 'node:zlib';

const [WIDTH, HEIGHT] = [192, 72];
const TURN = 96;
const RUNG_SPACING = 12;
const BASE_COLOURS = [
  [80, 220, 130],
  [90, 160, 255],
  [255, 200, 70],
  [255, 100, 110],
];

const blend = (under, over, share) =>
  under.map((value, i) => value + (over[i] - value) * Math.min(1, Math.max(0, share)));

function colourAt(x, y) {
  const angle = (2 * Math.PI * x) / TURN;
  const [swing, depth] = [26 * Math.sin(angle), Math.cos(angle)];
  const height = y - HEIGHT / 2;
  let colour = [12, 16, 30 + x / 8];

  const base = (Math.floor(x / RUNG_SPACING) ** 2 % 7) % 4;
  if (Math.abs(height) < Math.abs(swing) && Math.abs((x % RUNG_SPACING) - 7) < 2) {
    colour = BASE_COLOURS[height > 0 ? base : 3 - base];
  }
  // The far backbone first.
  for (const side of depth > 0 ? [-1, 1] : [1, -1]) {
    const distance = Math.abs(height - side * swing) / Math.hypot(1, 1.7 * depth);
    const light = 0.75 + 0.25 * side * depth;
    colour = blend(colour, [235 * light, 240 * light, 255 * light], 3.5 + side * depth - distance);
  }
  return colour;
}

function chunk(type, content) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), content, Buffer.alloc(4)]);
  bytes.writeUInt32BE(content.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

// Rows are left unfiltered, so that the demo can show them with no PNG library.
const rowAt = (y) => [0, ...Array.from({ length: WIDTH }, (_, x) => colourAt(x, y)).flat()];
const rows = Buffer.from(Array.from({ length: HEIGHT }, (_, y) => rowAt(y)).flat());
const png = Buffer.concat([
  Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
  chunk('IHDR', Buffer.from([0, 0, 0, WIDTH, 0, 0, 0, HEIGHT, 8, 2, 0, 0, 0])),
  chunk('IDAT', deflateSync(rows, { level: 9 })),
  chunk('IEND', Buffer.alloc(0)),
]);
writeFileSync(new URL('../samples/helix.png', import.meta.url), png);
