// Parsers for the values of flags.
import { InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../converters/shared/limits.js';
import { LoftsmanError } from '../src/error.js';
import { parseLength, parseUnit } from '../src/model/units.js';

/** A parser for a flag's value, whose errors commander reports with the flag's name. */
export function parsed<Value>(parse: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw error instanceof LoftsmanError ? new InvalidArgumentError(error.details.remedy ?? error.message) : error;
    }
  };
}

/** `0.01` or `0.001in`, in millimetres. */
export const lengthValue: (text: string) => number = parsed(parseLength);

export const unitValue: (text: string) => string = parsed((text) => parseUnit(text).name);

/** A whole number from 1 up. */
export function countValue(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 up.');
}

/** A number from 0 up, such as an angle or a time. */
export function numberValue(text: string): number {
  if (text.trim() && Number(text) >= 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 up.');
}

export function limitValue(text: string, earlier?: Partial<Limits>): Partial<Limits> {
  const [name, value = ''] = text.split('=');
  if (Object.hasOwn(DEFAULT_LIMITS, name)) return { ...earlier, [name]: numberValue(value) };
  throw new InvalidArgumentError(`Write NAME=N, with one of ${Object.keys(DEFAULT_LIMITS).join(', ')}.`);
}

/** The option, with its value under another name than the flag's. */
export const storedAs = (name: string, option: Option): Option => Object.assign(option, { attributeName: () => name });

/** An option that takes one of `values`, in any case, and gives it with its own type. */
export function choice(flags: string, description: string, values: readonly (string | number)[]): Option {
  return new Option(flags, description).choices(values.map(String)).argParser((text) => {
    const value = values.find((each) => String(each).toLowerCase() === text.toLowerCase());
    if (value !== undefined) return value;
    throw new InvalidArgumentError(`Use one of ${values.join(', ')}.`);
  });
}

export function cornerValue(text: string): 'auto' | 'none' | number {
  if (text === 'auto' || text === 'none') return text;
  if (text.trim() && Number(text) >= 0 && Number(text) <= 180) return Number(text);
  throw new InvalidArgumentError('Use auto, none, or an angle from 0 to 180.');
}
