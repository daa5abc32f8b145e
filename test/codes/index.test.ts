import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as codes from '../../src/codes/index.js';

const page = readFileSync(new URL('../../docs/paper.md', import.meta.url), 'utf8');

describe('oligoburst/codes', () => {
  it('exports nothing that docs/paper.md leaves out', () => {
    expect(Object.keys(codes).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });

  it('has every function and test file that the page names', () => {
    const named = (pattern: RegExp): string[] => [...page.matchAll(pattern)].map((match) => match[1]);
    const [functions, files] = [named(/`([a-z][a-z\d]+[A-Z]\w+)`/g), named(/`([\w.-]+\.test\.ts)`/g)];
    expect(Math.min(functions.length, files.length)).toBeGreaterThan(20);
    expect(functions.filter((name) => !(name in codes))).toEqual([]);
    expect(files.filter((file) => !existsSync(new URL(file, import.meta.url)))).toEqual([]);
  });

  it("runs the page's example", () => {
    const example = /```js\nimport (.*) from .*\n([^`]*)```/.exec(page)!;
    const printed: unknown[] = [];
    new Function(example[1], 'console', example[2])(codes, { log: (value: unknown) => printed.push(value) });
    expect(printed).toEqual([2025n]);
  });

  // Codewords may have been stored, so they must not change from one version to the next.
  it.each([
    ['tuned', '84307a88b31dd09f'],
    ['literal', 'e4e4619c78676ebb'],
  ] as const)('keeps the codewords of the %s profile', (profile, digest) => {
    const hash = createHash('sha256');
    for (const [q, b, n] of [
      [4, 2, 300],
      [3, 1, 2000],
    ]) {
      const code = codes.twoBurstCode({ q, b, n, profile });
      hash.update(code.encode(code.size / 3n));
    }
    expect(hash.digest('hex').slice(0, 16)).toBe(digest);
  });
});
