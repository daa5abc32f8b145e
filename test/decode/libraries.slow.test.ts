import { describe, expect, test } from 'vitest';
import { expectLibraryToDecode, LIBRARIES } from './libraries.js';
import { CODES } from './support.js';

describe.each(CODES)('the %s code, with no flag, decodes', (code) => {
  test.each(Object.keys(LIBRARIES))('%s', async (kind) => {
    expect(await expectLibraryToDecode(kind, code, 2)).toEqual([]);
  });
});
