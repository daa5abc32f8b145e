// The package as users get it. It is built from a copy, since packing rebuilds dist/ under the other tests.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { presetNames } from '../src/plan/presets.js';
import { runProgram, tempFolder } from './support/cli.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const copy = mkdtempSync(join(tmpdir(), 'oligoburst-package-'));

const PROGRAM = `
import { decode, type DecodeReport, encode, type EncodeOptions, loadPreset } from 'oligoburst';
import { deleteBurst, twoBurstCode } from 'oligoburst/codes';

const options: EncodeOptions = await loadPreset('twist');
const onReport = (report: DecodeReport): void => console.log(report.verdict);
const text: Buffer = await decode(await encode('typed', options), { onReport });

const code = twoBurstCode({ q: 4, b: 2, n: 150, profile: 'tuned' });
const message: bigint = code.decode(deleteBurst(code.encode(42n), 9, 2));
console.log(text.toString(), message);

// @ts-expect-error This shows that the types are not any.
export const wrong: EncodeOptions = { code: 'other' };
`;

const SAMPLE = 'node_modules/oligoburst/samples/helix.png';
const MAIN_JOB = `oligoburst encode ${SAMPLE} --preset nanopore | oligoburst export --to twist |
  oligoburst simulate --channel nanopore | oligoburst decode --threads 2 --report run.html | cmp - ${SAMPLE}
  cat run.html`;
const REQUIRE = `node -e "const { decode, encode } = require('oligoburst');
  encode('required').then(decode).then((bytes) => console.log(String(bytes)))"`;

function shell(script: string, cwd: string): string {
  const env = { npm_config_audit: 'false', npm_config_fund: 'false', npm_config_prefer_offline: 'true' };
  const { status, stdout, stderr } = runProgram('bash', ['-euo', 'pipefail', '-c', script], { cwd, env });
  expect(status, `${script}\n${stdout}\n${stderr}`).toBe(0);
  return stdout.toString();
}

beforeAll(() => {
  shell(
    `git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C '${copy}'`,
    ROOT,
  );
  shell(
    'git init -q && git add -A && git -c user.name=Test -c user.email=test@example.org commit -qm copy',
    copy,
  );
});

afterAll(() => rmSync(copy, { recursive: true, force: true }));

/** Returns a way to run scripts where the package is installed. */
function installAndUse(source: string): (script: string) => string {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'package.json'), '{"type": "module", "private": true}');
  shell(`npm install '${source}' && test ! -e node_modules/@types/node && npm install @types/node@20`, cwd);

  const use = (script: string) => shell(`PATH="$PWD/node_modules/.bin:$PATH"; ${script}`, cwd);
  for (const preset of presetNames()) {
    use(`oligoburst encode ${SAMPLE} --preset ${preset} | oligoburst simulate --channel two-bursts --coverage 1 |
      oligoburst decode | cmp - ${SAMPLE}`);
  }
  expect(use(MAIN_JOB)).toContain('File recovered');
  expect(use('oligoburst --help')).toContain('plan');

  writeFileSync(join(cwd, 'use.ts'), PROGRAM);
  const tsc = `'${ROOT}node_modules/.bin/tsc' --strict --skipLibCheck false --module nodenext --target es2022`;
  expect(use(`${tsc} use.ts && node use.js`)).toBe('recovered\ntyped 42n\n');
  return use;
}

test('a fresh clone runs the demo, and its packed file installs and works, on the newest Node too', () => {
  expect(shell('npm ci && npm run demo', copy).match(/Restored .* verified/g)).toHaveLength(2);
  const file = shell('npm pack --silent', copy).trim().split('\n').at(-1)!;
  shell(`npx publint --strict '${file}'`, copy);
  const use = installAndUse(join(copy, file));
  const bundle = `'${ROOT}node_modules/.bin/esbuild' use.js --bundle --platform=node --format=esm --external:oligoburst`;
  expect(use(`${bundle} --outfile=out/app.js && node out/app.js`)).toBe('recovered\ntyped 42n\n');
  expect(use(REQUIRE)).toBe('required\n');

  use('micromamba create -q -y -p "$PWD/newest" --override-channels -c conda-forge \'nodejs>=26\'');
  const onNewest = (script: string) => use(`PATH="$PWD/newest/bin:$PATH"; ${script}`);
  expect(parseInt(onNewest('node -p process.versions.node'))).toBeGreaterThanOrEqual(26);
  expect(onNewest(`rm run.html; ${MAIN_JOB}`)).toContain('File recovered');
  expect(onNewest(REQUIRE)).toBe('required\n');
});

test('it installs from a git URL and works', () => void installAndUse(`git+${pathToFileURL(copy)}`));
