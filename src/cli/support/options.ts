// Parsers for commander: .option('--burst <B>', '…', integerOption('--burst', 1, 8)).
import { OptionError } from '../../core/errors.js';

type Parser<Value> = (text: string) => Value;

/** Number() alone would take "", "0x10" and "Infinity". */
function decimal(text: string): number {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
}

function checked(
  flag: string,
  wanted: string,
  parse: Parser<number>,
  isValid: (value: number) => boolean,
): Parser<number> {
  return (text) => {
    const value = parse(text);
    if (!Number.isFinite(value) || !isValid(value))
      throw new OptionError(`${flag} must be ${wanted}, not "${text}"`);
    return value;
  };
}

const range = (least: number, most: number): string =>
  most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;

export function integerOption(flag: string, least: number = 0, most: number = Infinity): Parser<number> {
  const isValid = (value: number): boolean => Number.isSafeInteger(value) && value >= least && value <= most;
  return checked(flag, `a whole number ${range(least, most)}`, decimal, isValid);
}

export function numberOption(flag: string, least: number = 0, most: number = Infinity): Parser<number> {
  return checked(flag, `a number ${range(least, most)}`, decimal, (value) => value >= least && value <= most);
}

/** 0.15 or 15%. */
export function shareOption(flag: string, most: number = 1): Parser<number> {
  const parse = (text: string): number =>
    text.endsWith('%') ? decimal(text.slice(0, -1)) / 100 : decimal(text);
  const wanted = `a share ${range(0, most)}, such as 0.15 or 15%`;
  return checked(flag, wanted, parse, (value) => value >= 0 && value <= most);
}

/** Bytes: 4096, 10MB (powers of 1000) or 1GiB (powers of 1024). */
export function sizeOption(flag: string): Parser<number> {
  const parse = (text: string): number => {
    const [, amount, prefix, binary] = /^(.*?)(?:([kmgtp])(i)?)?b?$/is.exec(text.trim())!;
    const value = decimal(amount);
    return prefix
      ? Math.round(value * (binary ? 1024 : 1000) ** ('kmgtp'.indexOf(prefix.toLowerCase()) + 1))
      : value;
  };
  const isValid = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;
  return checked(flag, 'a size in bytes, such as 4096, 10MB or 1GiB', parse, isValid);
}

export function choiceOption<const Choice extends string>(
  flag: string,
  choices: readonly Choice[],
): Parser<Choice> {
  return (text) => {
    const choice = choices.find((name) => name === text.toLowerCase());
    if (!choice) throw new OptionError(`${flag} must be one of ${choices.join(', ')}, not "${text}"`);
    return choice;
  };
}
