// A worker thread, with every job that it may be given.
import { certifyPackets } from '../certify/certify-job.js';
import { identifyPiles } from '../decode/resolvers/identify-job.js';
import { cutIntoPieces, mendPieces, readOligos } from '../decode/resolvers/lone-jobs.js';
import { assemblePiles, decodePiles } from '../decode/resolvers/pile-jobs.js';
import { encodePackets } from '../strand/encode-job.js';
import { serve } from '../threads/serve.js';

serve([
  encodePackets,
  certifyPackets,
  readOligos,
  cutIntoPieces,
  mendPieces,
  identifyPiles,
  assemblePiles,
  decodePiles,
]);
