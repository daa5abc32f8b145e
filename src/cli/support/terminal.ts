import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';

/** node:tty brings all of node:net with it, so it is loaded only where the answer may be yes. */
export function isTerminal(fd: number): boolean {
  if (!fstatSync(fd).isCharacterDevice()) return false;
  return (createRequire(import.meta.url)('node:tty') as typeof import('node:tty')).isatty(fd);
}
