// Builds what is out of date in dist/. Name steps to run only those: node scripts/build.js kernels:strand bundle
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { filesIn, unlessFresh } from './build/cache.js';
import { BuildError } from './build/error.js';
import { compileKernel, KERNELS } from './build/kernels.js';
import { tabulateLayouts } from './build/layouts.js';
import { compileTypeScript } from './build/typescript.js';

function generateProtobuf() {
  mkdirSync('src/formats/generated', { recursive: true });
  const args = [
    'node_modules/protobufjs-cli/bin/pbjs',
    ...['--target', 'static-module', '--wrap', 'esm', '--dts', '--force-number'],
    ...['--no-create', '--no-verify', '--no-convert', '--no-typeurl', '--no-service'],
    ...['--out', 'src/formats/generated/oligos.js', 'proto/oligos.proto'],
  ];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
  cpSync('src/formats/generated', 'dist/formats/generated', { recursive: true });
  return ['src/formats/generated', 'dist/formats/generated'].flatMap(filesIn);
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
    // A bundle turns constants into variables, which slows hot loops unless they are written in.
    minifySyntax: true,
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

const steps = {
  ...Object.fromEntries(KERNELS.map((name) => [`kernels:${name}`, () => compileKernel(name)])),
  protobuf: () => unlessFresh('protobuf', filesIn('proto'), generateProtobuf),
  async typescript() {
    // The calls are checked against the kernels.
    for (const name of KERNELS) await compileKernel(name);
    await compileTypeScript();
    await tabulateLayouts();
  },
  bundle,
};

const chosen = process.argv.slice(2);
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(steps)) {
    if (!steps[name]) throw new BuildError(`the steps are ${Object.keys(steps).join(', ')}, not ${name}`);
    await steps[name]();
  }
} catch (error) {
  // A program that fails has already said why.
  if (error instanceof BuildError) console.error(error.message);
  else if (!error.status) throw error;
  process.exitCode = 1;
}
