// The manual's examples. A page's ```sh and ```js blocks run in order, in a folder that holds samples/.
// <!-- not run --> before a block passes it over. <!-- output --> before a block says that the last example
// printed each of its lines, with "…" for any text.
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { runShell, tempFolder } from './cli.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const BLOCK = /(?:<!-- (not run|output)\b[^>]*-->\s*)?^```(\w*)\n(.*?)^```$/gms;

export interface Example {
  language: string;
  code: string;
  prints: string[];
}

export function examplesIn(page: string): Example[] {
  const examples: Example[] = [];
  for (const [, mark, language, code] of page.matchAll(BLOCK)) {
    if (mark === 'output') examples.at(-1)!.prints.push(...code.trimEnd().split('\n'));
    else if (!mark && ['sh', 'js'].includes(language)) examples.push({ language, code, prints: [] });
  }
  return examples;
}

const patternOf = (line: string) =>
  new RegExp(
    line
      .trim()
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replaceAll('…', '.*'),
  );

export function runExamples(examples: Example[]): void {
  expect(examples.length).toBeGreaterThan(0);
  const cwd = tempFolder();
  cpSync(join(ROOT, 'samples'), join(cwd, 'samples'), { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/oligoburst'));
  for (const { language, code, prints } of examples) {
    expect(code, 'mark this block with <!-- not run -->').not.toMatch(/^\s*(npm|npx|git) /m);
    if (language === 'js') writeFileSync(join(cwd, 'example.mjs'), code);
    const script = language === 'js' ? 'node example.mjs' : code;
    const { status, stdout, stderr } = runShell(`set -e\n${script}`, { cwd });
    expect(status, `${code}\n${stderr}`).toBe(0);
    for (const line of prints) expect(`${stdout}${stderr}`).toMatch(patternOf(line));
  }
}
