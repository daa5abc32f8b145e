// Builds dist/. Name steps to run only those: node scripts/build.js kernels:strand typescript
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const run = (tool, ...args) =>
  execFileSync(process.execPath, [`node_modules/${tool}`, ...args], { stdio: 'inherit' });

function compileKernel(name) {
  run(
    'assemblyscript/bin/asc.js',
    `src/kernels/${name}/index.ts`,
    ...['--outFile', `dist/kernels/${name}.wasm`, '--runtime', 'stub', '--enable', 'simd'],
    ...[
      '-O3',
      '--noAssert',
      '--uncheckedBehavior',
      'always',
      '--use',
      'abort=',
      '--debug',
      '--disableWarning',
      '201',
    ],
  );
}

/**
 * The command and the worker, each as one CommonJS file: that starts sooner than a hundred modules do.
 * Dependencies stay outside and load when first used, except through2, which CommonJS cannot load.
 */
function bundle() {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const licence = readFileSync('node_modules/through2/LICENSE.md', 'utf8');
  buildSync({
    entryPoints: { oligoburst: 'dist/cli/main.js', worker: 'dist/bin/worker.js' },
    outdir: 'dist/bin',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    external: Object.keys(dependencies).filter((name) => name !== 'through2'),
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
    footer: { js: `/* through2:\n${licence}*/` },
  });
  chmodSync('dist/bin/oligoburst.cjs', 0o755);
}

const kernels = readdirSync('src/kernels').filter((name) => existsSync(`src/kernels/${name}/index.ts`));
const steps = {
  ...Object.fromEntries(kernels.map((name) => [`kernels:${name}`, () => compileKernel(name)])),
  protobuf() {
    mkdirSync('src/formats/generated', { recursive: true });
    run(
      'protobufjs-cli/bin/pbjs',
      ...['--target', 'static-module', '--wrap', 'esm', '--dts', '--force-number'],
      ...['--no-create', '--no-verify', '--no-convert', '--no-typeurl', '--no-service'],
      ...['--out', 'src/formats/generated/oligos.js', 'proto/oligos.proto'],
    );
    cpSync('src/formats/generated', 'dist/formats/generated', { recursive: true });
  },
  typescript: () => run('typescript/bin/tsc'),
  bundle,
};

const chosen = process.argv.slice(2);
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(steps)) steps[name]();
} catch (error) {
  // A tool that fails has already said why.
  if (!error.status) throw error;
  process.exitCode = error.status;
}
