// Builds dist/. Name steps to run only those: node scripts/build.js kernels:strand typescript
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';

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
  typescript() {
    run('typescript/bin/tsc');
    chmodSync('dist/cli/main.js', 0o755);
  },
};

const chosen = process.argv.slice(2);
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(steps)) steps[name]();
} catch (error) {
  // A tool that fails has already said why.
  if (!error.status) throw error;
  process.exitCode = error.status;
}
