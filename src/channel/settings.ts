import { OptionError } from '../core/errors.js';
import { type ErrorProfile, type ErrorRates, PROFILES, totalRate } from './profiles.js';

export const CHANNELS = ['two-bursts', 'nanopore', 'illumina', 'iid'] as const;
export type ChannelName = (typeof CHANNELS)[number];

export interface ChannelOptions extends Partial<ErrorRates> {
  /** Default: two-bursts. */
  channel?: ChannelName;
  /** Mean molecules of an oligo that has not dropped out; a whole one gives a read or a pair. Default: 1 for two-bursts, else 10. */
  coverage?: number;
  /** How unequal the oligos' abundances are: standard deviation over mean. At 0, a whole coverage is exact. */
  spread?: number;
  /** The chance that an oligo gets no read at all. Default: 0. */
  dropout?: number;
  /** The chance that a molecule is broken between any two bases. Each piece is read. Default: 0. */
  breaks?: number;
  /** The share of molecules that start as one oligo and end as another. Default: 0. */
  chimeras?: number;
  /** Default: 1. */
  seed?: number;
  /** two-bursts: the bases in a burst. Default: 2. */
  burst?: number;
  /** The three rates together, in the channel's own proportions. A rate that is given by itself overrides its part. */
  errorRate?: number;
  /** Read every oligo as it was written, not half of them as the other strand. */
  forwardOnly?: boolean;
  /** nanopore, and illumina reads whose `readLength` is more than the molecule's. Default: true. */
  adapters?: boolean;
  /** illumina: each R1 followed by its R2. */
  paired?: boolean;
  /** The most bases in a read. Default: 150 for pairs, else the whole molecule. */
  readLength?: number;
}

/** Options with the defaults filled in. Only the two-burst channel has no profile. */
export type ChannelSettings = Required<Omit<ChannelOptions, keyof ErrorRates | 'errorRate'>> & {
  profile?: ErrorProfile;
  /** Whether `readLength` applies. */
  isLengthFixed: boolean;
};

const RATES = ['substitutions', 'insertions', 'deletions'] as const;
const NOISY = CHANNELS.slice(1);

const ONLY_FOR: Partial<Record<keyof ChannelOptions, readonly ChannelName[]>> = {
  burst: ['two-bursts'],
  errorRate: NOISY,
  substitutions: NOISY,
  insertions: NOISY,
  deletions: NOISY,
  paired: ['illumina'],
};

/** The least and the most of each number, and whether it must be whole. */
export const RANGES = {
  coverage: [0, 100_000, false],
  spread: [0, 10, false],
  dropout: [0, 1, false],
  breaks: [0, 1, false],
  chimeras: [0, 1, false],
  seed: [0, Number.MAX_SAFE_INTEGER, true],
  burst: [1, 1000, true],
  errorRate: [0, 1, false],
  substitutions: [0, 1, false],
  insertions: [0, 1, false],
  deletions: [0, 1, false],
  readLength: [1, 100_000, true],
} as const;

const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function settingsOf(options: ChannelOptions): ChannelSettings {
  const { channel = 'two-bursts' } = options;
  check(channel, options);
  const profile = channel === 'two-bursts' ? undefined : profileOf(channel, options);
  return {
    channel,
    profile,
    coverage: options.coverage ?? (profile ? 10 : 1),
    spread: options.spread ?? profile?.coverageSpread ?? 0,
    dropout: options.dropout ?? 0,
    breaks: options.breaks ?? 0,
    chimeras: options.chimeras ?? 0,
    seed: options.seed ?? 1,
    burst: options.burst ?? 2,
    forwardOnly: options.forwardOnly ?? false,
    adapters: options.adapters ?? true,
    paired: options.paired ?? false,
    readLength: options.readLength ?? 150,
    isLengthFixed: Boolean(options.paired) || options.readLength !== undefined,
  };
}

function check(channel: ChannelName, options: ChannelOptions): void {
  if (!CHANNELS.includes(channel)) {
    throw new OptionError(`--channel must be one of ${CHANNELS.join(', ')}, not "${channel}"`);
  }
  for (const [key, [least, most, whole]] of Object.entries(RANGES)) {
    const value = options[key as keyof typeof RANGES];
    if (value !== undefined && !(value >= least && value <= most && (!whole || Number.isInteger(value)))) {
      throw new OptionError(
        `${flagOf(key)} must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}, not ${value}`,
      );
    }
  }
  for (const [key, channels] of Object.entries(ONLY_FOR)) {
    const value = options[key as keyof ChannelOptions];
    if (value !== undefined && value !== false && !channels.includes(channel)) {
      throw new OptionError(`${flagOf(key)} is for --channel ${channels.join(' or ')}, not ${channel}`);
    }
  }
}

function profileOf(channel: keyof typeof PROFILES, options: ChannelOptions): ErrorProfile {
  const profile: ErrorProfile = { ...PROFILES[channel] };
  // iid imitates no machine, so there "--deletions 0.05" means those errors and no others.
  const isOwnMix = channel === 'iid' && RATES.some((rate) => options[rate] !== undefined);
  const scale = (options.errorRate ?? (isOwnMix ? 0 : totalRate(profile))) / totalRate(profile);
  for (const rate of RATES) profile[rate] = options[rate] ?? scale * profile[rate];
  if (totalRate(profile) > 1 + 1e-9) {
    throw new OptionError(
      `the three error rates add up to ${totalRate(profile).toFixed(3)}, which is over 1`,
    );
  }
  return profile;
}
