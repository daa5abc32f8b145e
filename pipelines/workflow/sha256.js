// Prints the SHA-256 of standard input. Not every system has sha256sum.
import { createHash } from 'node:crypto';
import { readChunks, STANDARD_STREAM } from '../../dist/io/files.js';

const hash = createHash('sha256');
for await (const chunk of readChunks(STANDARD_STREAM)) hash.update(chunk);
console.log(hash.digest('hex'));
