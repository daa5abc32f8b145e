import { existsSync, readdirSync } from 'node:fs';
import { join, parse, sep } from 'node:path';

const IS_WINDOWS = process.platform === 'win32';
const WILDCARD = /[*?]/;

/** Expands * and ?, which the shells of Windows leave to the program. A path that exists, or matches nothing, stays. */
export function expandWildcards(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!WILDCARD.test(path) || existsSync(path)) return path;
    const { root } = parse(path);
    let found = [root];
    for (const part of path.slice(root.length).split(IS_WINDOWS ? /[\\/]/ : sep)) {
      found = found.flatMap((folder) => matchesIn(folder, part).map((name) => join(folder, name)));
    }
    found = found.filter((match) => existsSync(match));
    return found.length > 0 ? found : path;
  });
}

function matchesIn(folder: string, part: string): string[] {
  if (!WILDCARD.test(part)) return [part];
  const source = part
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  const pattern = new RegExp(
    `^${part.startsWith('.') ? '' : '(?!\\.)'}${source}$`,
    IS_WINDOWS ? 'isu' : 'su',
  );
  try {
    return readdirSync(folder || '.')
      .filter((name) => pattern.test(name))
      .sort();
  } catch {
    return [];
  }
}
