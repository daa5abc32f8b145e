import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { CACHE, filesIn, unlessFresh } from './cache.js';
import { BuildError } from './error.js';

export const KERNELS = readdirSync('src/kernels').filter((name) =>
  existsSync(`src/kernels/${name}/index.ts`),
);

/** What a kernel exports, as the compiler declares it. */
export const declarationsOf = (name) => `${CACHE}/${name}.d.ts`;

export function compileKernel(name) {
  return unlessFresh(`kernel-${name}`, filesIn(`src/kernels/${name}`), async () => {
    const { main } = await import('assemblyscript/asc');
    const wasm = `dist/kernels/${name}.wasm`;
    const files = [wasm, declarationsOf(name)];
    const args = [
      ...[`src/kernels/${name}/index.ts`, '--outFile', wasm, '--bindings', 'raw'],
      ...['--runtime', 'stub', '--enable', 'simd', '-O3', '--noAssert', '--uncheckedBehavior', 'always'],
      ...['--importMemory', '--zeroFilledMemory', '--use', 'abort=', '--debug', '--disableWarning', '201'],
    ];
    mkdirSync('dist/kernels', { recursive: true });
    const { error } = await main(args, {
      stderr: process.stderr,
      readFile(path, folder) {
        const file = relative('.', resolve(folder, path));
        if (!existsSync(file)) return null;
        files.push(file);
        return readFileSync(file, 'utf8');
      },
      writeFile(path, content) {
        if (path.endsWith('.wasm')) writeFileSync(wasm, content);
        if (path.endsWith('.d.ts')) writeFileSync(declarationsOf(name), content);
      },
    });
    if (error) throw new BuildError(`the kernel ${name}: ${error.message}`);
    return files;
  });
}
