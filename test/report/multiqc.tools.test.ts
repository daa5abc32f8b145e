import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { randomBytes } from '../support/archives.js';
import { runCli, runShell, tempFolder } from '../support/cli.js';

test('MultiQC shows many runs in one table', () => {
  const cwd = tempFolder();
  const { status, stderr } = runShell(
    `oligoburst encode -o oligos
     oligoburst decode oligos -o back --report good_mqc.json
     oligoburst simulate oligos --dropout 50% | oligoburst decode -o back --report 'thin<b>run_mqc.json'
     oligoburst decode /dev/null -o back --report none_mqc.json
     multiqc --quiet --module custom_content --data-format json --cl-config 'no_version_check: true' .`,
    { cwd, input: randomBytes(3000) },
  );
  expect(status, stderr).toBe(0);
  const read = (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));
  const tables = Object.values(read('multiqc_data/multiqc_data.json').report_saved_raw_data);
  const good = read('good_mqc.json');
  expect(tables).toHaveLength(1);
  expect(tables[0]).toMatchObject({
    good: {
      verdict: 'recovered',
      bytes: 3000,
      reads: good.archive.strands,
      found: 100,
      margin: good.segments[0].margin,
    },
    thin_b_run: { verdict: 'failed' },
    none: { verdict: 'failed', reads: 0 },
  });
  expect(good.tool).toEqual({ name: 'oligoburst', version: runCli(['--version']).stdout.toString().trim() });
});
