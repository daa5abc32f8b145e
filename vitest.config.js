import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;
const suite = (name, include, exclude, timeout) => ({
  test: {
    name,
    include,
    exclude,
    testTimeout: timeout,
    hookTimeout: timeout,
    isolate: false,
    setupFiles: ['test/support/setup.ts'],
  },
});

export default defineConfig({
  test: {
    // Vitest would leave one core to itself, which is half of a small machine.
    maxWorkers: '100%',
    projects: [
      suite('quick', ['test/**/*.test.ts'], ['**/*.slow.test.ts', '**/*.tools.test.ts'], 2 * MINUTE),
      suite('slow', ['test/**/*.slow.test.ts'], [], 15 * MINUTE),
      suite('tools', ['test/**/*.tools.test.ts'], [], 15 * MINUTE),
    ],
  },
});
