// Prints, as JSON, the files of reads under the given paths: a list for each demux job.
import { OligoburstError } from '../../dist/core/errors.js';
import { groupReads } from '../../dist/io/read-run.js';

try {
  console.log(JSON.stringify(await groupReads(process.argv.slice(2), { onNote: console.error })));
} catch (error) {
  if (!(error instanceof OligoburstError)) throw error;
  console.error(`oligoburst: ${error.message}`);
  process.exitCode = 2;
}
