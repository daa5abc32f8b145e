import * as v from 'valibot';
import { OligoburstError, OptionError } from '../core/errors.js';
import { parsePrimers } from '../strand/primers.js';
import { CODE_NAMES, LONGEST_BURST, LONGEST_OLIGO } from '../strand/layout.js';
import { motifMasks } from '../strand/rules.js';
import { type EncodeOptions, MOST_PARITY } from './options.js';

export type Preset = Omit<EncodeOptions, 'pool'>;

/** Forms and spreadsheets write every value as text. */
const NUMBER = v.union([v.number(), v.pipe(v.string(), v.trim(), v.decimal(), v.transform(Number))]);
const PERCENT = v.pipe(
  v.string(),
  v.trim(),
  v.endsWith('%'),
  v.transform((text) => text.slice(0, -1)),
  v.decimal(),
  v.transform((percent) => Number(percent) / 100),
);
const SWITCH = v.union([
  v.boolean(),
  v.pipe(
    v.string(),
    v.trim(),
    v.toLowerCase(),
    v.picklist(['true', 'false']),
    v.transform((text) => text === 'true'),
  ),
]);

const between = (least: number, most: number): v.GenericSchema<number | string, number> =>
  v.pipe(NUMBER, v.minValue(least), v.maxValue(most));

const wholeUpTo = (most: number): v.GenericSchema<number | string, number> =>
  v.pipe(between(1, most), v.integer());

/** Text that `parse` accepts. Its refusal is the issue's message. */
const parsedBy = (parse: (text: string) => unknown): v.GenericSchema<string> =>
  v.pipe(
    v.string(),
    v.rawCheck(({ dataset, addIssue }) => {
      try {
        if (dataset.typed) parse(dataset.value);
      } catch (error) {
        if (!(error instanceof OligoburstError)) throw error;
        addIssue({ message: error.message });
      }
    }),
  );

const ENTRIES = {
  description: v.string(),
  code: v.pipe(v.string(), v.trim(), v.toLowerCase(), v.picklist(CODE_NAMES)),
  length: wholeUpTo(LONGEST_OLIGO),
  burst: wholeUpTo(LONGEST_BURST),
  parity: v.pipe(v.union([NUMBER, PERCENT]), v.minValue(0), v.maxValue(MOST_PARITY)),
  primers: parsedBy((text) => /^none$/i.test(text) || parsePrimers(text)),
  gc: v.pipe(
    v.strictTuple([between(0, 100), between(0, 100)]),
    v.check(([least, most]) => least <= most && most > 1),
  ),
  avoid: v.array(parsedBy((motif) => motifMasks([motif]))),
  certify: SWITCH,
};

const WANTED: Record<keyof typeof ENTRIES, string> = {
  description: 'text',
  code: CODE_NAMES.map((name) => `"${name}"`).join(' or '),
  length: `a whole number from 1 to ${LONGEST_OLIGO}`,
  burst: `a whole number from 1 to ${LONGEST_BURST}`,
  parity: `a number from 0 to ${MOST_PARITY}`,
  primers: 'text such as "p1", "FWD,REV" or "none"',
  gc: 'the least and the most in percent, such as [40, 60]',
  avoid: 'a list of motifs, such as ["GAATTC"]',
  certify: 'true or false',
};

const SCHEMA = v.partial(v.strictObject(ENTRIES));

export function checkPreset(json: unknown, name: string): Preset {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    throw new OptionError(`${name}: a preset is a JSON object, such as {"length": 200}`);
  }
  const { success, output, issues } = v.safeParse(SCHEMA, json, { abortEarly: true });
  if (!success) throw new OptionError(`${name}: ${explain(issues[0])}`);
  delete output.description;
  if (/^none$/i.test(output.primers ?? '')) delete output.primers;
  return output;
}

function explain({ path, type, message }: v.BaseIssue<unknown>): string {
  const { key, value } = path![0] as v.ObjectPathItem;
  if (!Object.hasOwn(WANTED, key))
    return `unknown key "${key}"; the keys are ${Object.keys(WANTED).join(', ')}`;
  if (type === 'raw_check') return `"${key}": ${message}`;
  return `"${key}" must be ${WANTED[key as keyof typeof WANTED]}, not ${JSON.stringify(value)}`;
}
