import { readFileSync } from 'node:fs';

/** A file of the package. This module runs two folders below its root: in src/, in dist/ and in the bundle. */
export function packageFile(path: string): URL {
  return new URL(`../../${path}`, import.meta.url);
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version;
}
