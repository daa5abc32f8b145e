// Lets a step be skipped while all that it read and wrote is as it left it.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

export const CACHE = 'node_modules/.cache/oligoburst';
mkdirSync(CACHE, { recursive: true });

export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.\w+$/.test(name))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .sort();

/** Every step depends on the versions of the tools, and on how they are called. */
const TOOLS = ['package.json', 'package-lock.json', 'scripts/build.js', ...filesIn('scripts/build')];

function hashOf(files) {
  const hash = createHash('sha256');
  for (const file of [...TOOLS, ...files])
    hash.update(file).update(existsSync(file) ? readFileSync(file) : '-');
  return hash.digest('hex');
}

/** `work` returns the files that it wrote, and any that it read beside `sources`. */
export async function unlessFresh(name, sources, work) {
  const stamp = `${CACHE}/${name}.json`;
  const last = existsSync(stamp) && JSON.parse(readFileSync(stamp, 'utf8'));
  // Taken before the work, so that a source that is saved during it counts as changed.
  const ofSources = hashOf(sources);
  const isIntact = last && last.ofFiles === hashOf(last.files);
  if (isIntact && last.ofSources === ofSources) return;
  const files = await work({ isIntact });
  writeFileSync(stamp, JSON.stringify({ ofSources, files, ofFiles: hashOf(files) }));
}
