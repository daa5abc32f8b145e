// Test files share a process and its modules, which spares each about a second. This keeps them apart all the same.
import { readFileSync } from 'node:fs';
import { afterAll, expect, vi } from 'vitest';

// A mock reaches only modules that are loaded after it, and stays in them.
const hasMocks = /\bvi\.(mock|doMock)\(/.test(readFileSync(expect.getState().testPath!, 'utf8'));
if (hasMocks) vi.resetModules();

afterAll(() => {
  if (hasMocks) vi.resetModules();
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});
