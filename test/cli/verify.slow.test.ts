import { Command } from 'commander';
import { describe, expect, it, vi } from 'vitest';
import { register } from '../../src/cli/verify.js';
import { RecoveryError } from '../../src/core/errors.js';
import { runCli } from '../support/cli.js';

// Only the test that calls `register` itself sees these: a decoder that is always wrong, and no printing.
vi.mock('../../src/codes/two-burst-code.js', async (original) => {
  const { openCode } = await original<typeof import('../../src/codes/two-burst-code.js')>();
  const broken: typeof openCode = (parameters) => ({
    ...openCode(parameters),
    explain: () => ({ message: -1n, route: 'whole' }),
  });
  return { openCode: broken };
});
vi.mock('../../src/cli/support/output.js', () => ({ withOutput: async () => {} }));

describe('verify', () => {
  it('prints the count of each case', () => {
    const { status, stdout, stderr } = runCli(['verify', '--length', '110']);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout.toString()).toMatch(
      /^q = 4, b = 2, n = 110, tuned profile.*\n5,778 burst pairs in 1 codeword\n +body untouched +[\d,]+\n +two-run case +[\d,]+\n +interval case +[\d,]+\n +failed +0\n$/,
    );
  });

  it('gives JSON whose counts add up, the same for the same seed', () => {
    const flags = '--q 5 --burst 1 --length 80 --profile literal --samples 2 --json'.split(' ');
    const [report, again, other] = ['7', '7', '8'].map((seed) =>
      JSON.parse(runCli(['verify', ...flags, '--seed', seed]).stdout.toString()),
    );
    expect(report).toMatchObject({
      q: 5,
      burst: 1,
      length: 80,
      profile: 'literal',
      pairs: 80 * 79,
      failed: 0,
    });
    expect(report.decoded.whole + report.decoded.twoRuns + report.decoded.interval).toBe(report.pairs);
    expect(again).toEqual(report);
    expect(other.decoded).not.toEqual(report.decoded);
  });

  it.each([
    ['--length 40', /n = 40 is too short .* the shortest is \d+/],
    ['--length 3', /the shortest is \d+/],
    ['--length 1000000', /--length must be/],
    ['--q 1', /--q must be a whole number from 2 to 256, not "1"/],
    ['--profile best', /--profile must be one of tuned, literal/],
    ['--samples 0', /--samples must be/],
  ])('refuses %s', (flags, message) => {
    const { status, stdout, stderr } = runCli(['verify', ...flags.split(' ')]);
    expect([status, stdout.length]).toEqual([2, 0]);
    expect(stderr).toMatch(message);
  });

  it('ends in the error of exit 1, naming the first pair, when decoding fails', async () => {
    const program = new Command();
    register(program);
    const error = await program
      .parseAsync(['verify', '--length', '110'], { from: 'user' })
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RecoveryError);
    expect(error.message).toMatch(/^5,778 pairs failed, first the bursts at 0 and 2 with message \d+$/);
  });
});
