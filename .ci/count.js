// Adds up the results that .ci/run left in a folder. A step that failed with no failed test counts as one failure.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.argv[2];
const read = (name) => readFileSync(join(folder, name), 'utf8');
const statusesIn = (name) =>
  JSON.parse(read(name)).testResults.flatMap(({ status, assertionResults }) => {
    const tests = assertionResults.map((test) => test.status);
    // A file can fail to load, or fail in a hook.
    return status === 'failed' && !tests.includes('failed') ? [...tests, 'failed'] : tests;
  });

const statuses = readdirSync(folder)
  .filter((name) => name.endsWith('.json'))
  .flatMap(statusesIn);
const failedSteps = read('failed').split('\n').filter(Boolean);
const uncounted = failedSteps.filter(
  (step) => !existsSync(join(folder, `${step}.json`)) || !statusesIn(`${step}.json`).includes('failed'),
);
const count = (wanted) => statuses.filter((status) => status === wanted).length;
const [passed, failed] = [count('passed'), count('failed') + uncounted.length];
const skipped = statuses.length - passed - count('failed');

console.log(failedSteps.length > 0 ? `\nFailed steps: ${failedSteps.join(', ')}` : '');
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
