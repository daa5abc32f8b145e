import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const SRC = fileURLToPath(new URL('../../src/', import.meta.url));

/** Imports of types and those made at run time count too: a reader must follow them all the same. */
const importsOf = (file, text) =>
  [...text.matchAll(/\b(?:from|import)[ (]'(\.[^']*?)(?:\.js)?'/g)].map(([, path]) => ({
    from: file,
    to: `${posix.join(posix.dirname(file), path)}.ts`,
  }));

const IMPORTS = readdirSync(SRC, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) => importsOf(file.replaceAll('\\', '/'), readFileSync(SRC + file, 'utf8')));

/** Circles among the parts that files belong to, each as the imports that make it. */
function circlesIn(imports, partOf) {
  const leaving = new Map();
  for (const { from, to } of imports.filter(({ from, to }) => partOf(from) !== partOf(to))) {
    leaving.set(partOf(from), (leaving.get(partOf(from)) ?? new Map()).set(partOf(to), `${from} → ${to}`));
  }
  const [circles, seen] = [[], new Set()];
  function visit(part, path) {
    const start = path.findIndex((step) => step.part === part);
    if (start >= 0) circles.push(path.slice(start).map((step) => step.by));
    if (seen.has(part)) return;
    seen.add(part);
    for (const [next, by] of leaving.get(part) ?? []) visit(next, [...path, { part, by }]);
  }
  for (const part of leaving.keys()) visit(part, []);
  return circles;
}

const fileItself = (file) => file;
const folderOf = (file) => file.split('/')[0];

test('no file of src imports itself by way of others', () => {
  expect(IMPORTS).toContainEqual({ from: 'index.ts', to: 'stages/whole.ts' });
  expect(circlesIn(IMPORTS, fileItself)).toEqual([]);
});

test('no folder of src does', () => expect(circlesIn(IMPORTS, folderOf)).toEqual([]));

test('a circle would be found, through any form of import', () => {
  const imports = [
    ...importsOf('a/x.ts', `import type { Y } from '../b/y.js';`),
    ...importsOf('b/y.ts', `await import('../c/z.js');`),
    ...importsOf('c/z.ts', `export { w } from '../a/w';`),
  ];
  expect(circlesIn(imports, fileItself)).toEqual([]);
  expect(circlesIn(imports, folderOf)).toEqual([['a/x.ts → b/y.ts', 'b/y.ts → c/z.ts', 'c/z.ts → a/w.ts']]);
  imports.push(...importsOf('a/w.ts', `import './x.js';`));
  expect(circlesIn(imports, fileItself)).toHaveLength(1);
});
