import { codeFor, type CodeSetup } from '../strand/code-cache.js';
import { parsePrimers } from '../strand/primers.js';
import { job } from '../threads/job.js';
import { type Certified, Certifier } from './certifier.js';

/** A search holds some megabytes, so only the latest is kept. */
let latest: { key: string; certifier: Certifier } | undefined;

function certifierFor(setup: CodeSetup): Certifier {
  const key = JSON.stringify(setup);
  if (latest?.key !== key) {
    const strandStart = setup.primers ? parsePrimers(setup.primers).forward.length : 0;
    latest = { key, certifier: new Certifier(codeFor(setup), strandStart) };
  }
  return latest.certifier;
}

export const certifyPackets = job(
  'certifyPackets',
  (input: { setup: CodeSetup; packets: Uint8Array; freeBits?: number }): Certified =>
    certifierFor(input.setup).encode(input.packets, input.freeBits),
);
