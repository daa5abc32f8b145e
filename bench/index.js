import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { benchCommands, benchNanopore, benchStartUp } from './commands.js';
import { benchDeepRuns } from './deep.js';
import { benchStages } from './stages.js';
import { benchStalls } from './stalls.js';

const PARTS = {
  commands: (folder, { size, runs }) =>
    [size, 10 * size].forEach((megabytes) => benchCommands(folder, megabytes, runs)),
  nanopore: (folder, { size, runs }) => {
    benchNanopore(folder, 0.15 * size, runs);
    benchNanopore(folder, size, 1);
  },
  deep: benchDeepRuns,
  stalls: benchStalls,
  'start-up': benchStartUp,
  stages: benchStages,
};

const options = new Command('npm run bench --')
  .description('Speed and peak memory, beside baselines in the same run, at two sizes.')
  .option('--size <MB>', 'the smaller file; for nanopore reads, the larger', Number, 2)
  .option('--runs <n>', 'the fastest of this many runs counts', Number, 3)
  .addOption(new Option('--only <parts...>').choices(Object.keys(PARTS)).default(Object.keys(PARTS)))
  .parse()
  .opts();

console.log(`${cpus().length} cores of ${cpus()[0].model.trim()}, Node ${process.version}`);
const folder = mkdtempSync(join(tmpdir(), 'oligoburst-bench-'));
try {
  for (const part of options.only) await PARTS[part](folder, options);
} finally {
  rmSync(folder, { recursive: true });
}
