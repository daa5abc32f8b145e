// Preloaded into a command: writes its peak memory, in kB, to file descriptor 3 as it exits.
import { writeSync } from 'node:fs';

process.on('exit', () => writeSync(3, `${process.resourceUsage().maxRSS}`));
