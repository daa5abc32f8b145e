import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { readSequences } from '../../src/io/input.js';
import { inspectFiles } from '../../src/inspect/inspect.js';
import { sharedPath } from '../support/cli.js';

const folder = sharedPath('data/formats');
const rows = (folder ? readFileSync(`${folder}/expected.tsv`, 'utf8').trim().split('\n').slice(1) : []).map(
  (row) => row.split('\t'),
);

describe('public test files', () => {
  if (!folder) test.skip('../shared/data/formats is absent');
  for (const [name, verdict, records, bases, , format, goodRecords] of rows) {
    const file = `${folder}/${name}`;
    test(`${name} is ${verdict}`, async () => {
      if (verdict === 'valid') {
        const found = await inspectFiles([file]);
        expect(found).toMatchObject({ records: Number(records), bases: Number(bases) });
        if (found.records > 0) expect([found.format, found.compression].join('.')).toContain(format);
        return;
      }
      await expect(inspectFiles([file])).rejects.toBeInstanceOf(InputError);
      const warnings: string[] = [];
      let kept = 0;
      for await (const { offsets } of readSequences(file, { onWarning: (text) => warnings.push(text) })) {
        kept += offsets.length - 1;
      }
      expect(kept).toBeGreaterThanOrEqual(Number(goodRecords));
      expect(warnings[0]).toMatch(new RegExp(`${name}, (line|byte) \\d+: .`));
    });
  }
});
