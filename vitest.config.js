import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;
/** Where this is set, loading the certificates doubles Node's start-up, and tests start it hundreds of times. */
const OFFLINE = { NODE_EXTRA_CA_CERTS: '' };

const suite = (name, include, exclude, timeout, env) => ({
  test: {
    name,
    include,
    exclude,
    testTimeout: timeout,
    hookTimeout: timeout,
    env,
    isolate: false,
    setupFiles: ['test/support/setup.ts'],
  },
});

export default defineConfig({
  test: {
    // Vitest would leave one core to itself, which is half of a small machine.
    maxWorkers: '100%',
    projects: [
      suite('quick', ['test/**/*.test.ts'], ['**/*.slow.test.ts', '**/*.tools.test.ts'], 2 * MINUTE, OFFLINE),
      suite('slow', ['test/**/*.slow.test.ts'], [], 15 * MINUTE, OFFLINE),
      suite('tools', ['test/**/*.tools.test.ts'], [], 15 * MINUTE),
    ],
  },
});
