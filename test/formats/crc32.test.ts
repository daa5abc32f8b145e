import { expect, test } from 'vitest';
import { plainCrc32 } from '../../src/formats/crc32.js';

test('the fallback CRC-32 gives the standard check value, at once or in parts', () => {
  expect(plainCrc32(Buffer.from('123456789'))).toBe(0xcbf43926);
  expect(plainCrc32(Buffer.from('6789'), plainCrc32(Buffer.from('12345')))).toBe(0xcbf43926);
});
