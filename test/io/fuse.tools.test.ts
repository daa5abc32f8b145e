import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { randomBytes } from '../support/archives.js';
import { runProgram, runShell, tempFolder } from '../support/cli.js';

// Like NFS, FUSE hides a file that is unlinked while it is open, so its folder cannot be removed.
test('scratch files and outputs work on a FUSE folder, and leave nothing there', async ({ skip }) => {
  const [real, cwd] = [tempFolder(), tempFolder()];
  const mount = runProgram('bindfs', ['--no-allow-other', real, cwd]);
  skip(mount.status !== 0, `this machine cannot mount FUSE: ${mount.stderr}`);
  onTestFinished(() => void runProgram('fusermount', ['-uz', cwd]));

  writeFileSync(join(cwd, 'file'), randomBytes(3000));
  const { status, stderr } = runShell(
    'oligoburst encode file | oligoburst decode --temp-dir . -o copy && cmp file copy',
    { cwd },
  );
  expect(status, stderr).toBe(0);
  await vi.waitFor(() => expect(readdirSync(real).sort()).toEqual(['copy', 'file']), 10_000);
});
