import { readFileSync, rmSync } from 'node:fs';
import { CACHE, filesIn, unlessFresh } from './cache.js';
import { BuildError } from './error.js';
import { declarationsOf, KERNELS } from './kernels.js';

const BUILD_INFO = `${CACHE}/tsbuildinfo`;

/** Compiles what has changed, and checks the kernels' calls against the kernels. */
export function compileTypeScript() {
  const sources = filesIn('src').filter((file) => !file.startsWith('src/kernels/'));
  return unlessFresh(
    'typescript',
    ['tsconfig.json', ...sources, ...KERNELS.map(declarationsOf)],
    async ({ isIntact }) => {
      const { default: ts } = await import('typescript');
      const { signatureFaults } = await import('./signatures.js');
      const config = ts.getParsedCommandLineOfConfigFile(
        'tsconfig.json',
        { incremental: true, tsBuildInfoFile: BUILD_INFO },
        ts.sys,
      );
      const outputs = config.fileNames
        .filter((file) => !file.endsWith('.d.ts'))
        .flatMap((file) => ts.getOutputFileNames(config, file, false));
      // The compiler trusts its record of what it wrote, even if that has since changed.
      if (!isIntact) rmSync(BUILD_INFO, { force: true });

      const program = ts.createIncrementalProgram({ rootNames: config.fileNames, options: config.options });
      const diagnostics = [
        ...config.errors,
        ...program.getOptionsDiagnostics(),
        ...program.getSyntacticDiagnostics(),
        ...program.getGlobalDiagnostics(),
        ...program.getSemanticDiagnostics(),
        ...program.emit().diagnostics,
      ];
      if (diagnostics.length > 0) {
        throw new BuildError(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(config.options)));
      }
      const faults = signatureFaults(program.getProgram(), (kernel) =>
        KERNELS.includes(kernel) ? readFileSync(declarationsOf(kernel), 'utf8') : undefined,
      );
      if (faults.length > 0) throw new BuildError(faults.join('\n'));
      return outputs;
    },
  );
}
