import { expect, test } from 'vitest';
import { randomBytes } from '../support/archives.js';
import { runShell } from '../support/cli.js';

const FILE = randomBytes(3000);

function outputOf(script: string, input: Buffer = FILE): Buffer {
  const { status, stdout, stderr } = runShell(script, { input });
  expect(status, stderr).toBe(0);
  return stdout;
}

test.each(['twist', 'idt', 'agilent'])("%s's sheet decodes after a spreadsheet has saved it", (vendor) => {
  const sheet = outputOf(
    `oligoburst encode --preset ${vendor} | oligoburst export --to ${vendor}`,
  ).toString();
  const rows = sheet
    .trim()
    .split('\n')
    .map((row) => `"${row.replaceAll(',', '";"')}";`);
  const resaved = Buffer.from(`\ufeffOur order;;\r\n${rows.join('\r\n')}\r\n;;\r\n`);
  expect(outputOf('oligoburst decode --primers p1', resaved).equals(FILE)).toBe(true);
});

test.each([
  ['nanopore', '--coverage 8'],
  ['illumina', '--coverage 5 --paired --read-length 150'],
])('%s comes back from its sequencer', (name, flags) => {
  const script = `oligoburst encode --preset ${name} | oligoburst simulate --channel ${name} ${flags} | oligoburst decode`;
  expect(outputOf(script).equals(FILE)).toBe(true);
});

test('archival comes back from molecules that broke every 40 bases', () => {
  const simulate = 'oligoburst simulate --channel illumina --breaks 2.5% --coverage 7';
  expect(outputOf(`oligoburst encode --preset archival | ${simulate} | oligoburst decode`).equals(FILE)).toBe(
    true,
  );
});
