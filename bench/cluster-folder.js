// Reads a folder in the layout of Microsoft's clustered nanopore reads: Centers.txt and Clusters.txt.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { basesOf } from '../dist/core/sequences.js';

export function readClusterFolder(folder) {
  const words = (text) => text.split(/\s+/).filter(Boolean).map(basesOf);
  const strands = words(readFileSync(join(folder, 'Centers.txt'), 'latin1'));
  const clusters = readFileSync(join(folder, 'Clusters.txt'), 'latin1').split(/=+/).slice(1).map(words);
  if (strands.length !== clusters.length) {
    throw new Error(`${folder} has ${strands.length} strands but ${clusters.length} clusters`);
  }
  return strands.map((strand, i) => ({ strand, reads: clusters[i] }));
}
