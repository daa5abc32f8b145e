// A worker thread, with every job that it may be given.
import { certifyPackets } from '../certify/certify-job.js';
import { solveClusters } from '../decode/cluster-jobs.js';
import { readOligos, sift } from '../decode/lone-jobs.js';
import { encodePackets } from '../strand/encode-job.js';
import { job } from '../threads/job.js';
import { serve } from '../threads/serve.js';

serve([
  encodePackets,
  certifyPackets,
  job('readOligos', readOligos),
  job('sift', sift),
  job('solveClusters', solveClusters),
]);
