// The library's door. A caller in plain JavaScript has no compiler to catch a mistake, so the build wraps each exported
// function in `guard`, with a schema of its parameters that is made from their types (scripts/api/entries.ts). A new
// export or option is therefore guarded without a line written here. Code inside the library calls the bare functions.
import { LoftsmanError } from '../../src/error.js';
import { type Diagnostic, Log } from '../../src/model/diagnostics.js';
import { Conformer, callersErrors, type UnknownOption } from './conform.js';
import type { Schema, Signature, Slot } from './schema.js';

type Work = (...values: unknown[]) => unknown;

/** The first argument that last passed, so that a loop over one curve or surface need not check it at every point. */
export interface Recent {
  accepted: unknown;
}

/**
 * How many objects deep arguments are checked before the call. It reaches a model's bodies and a segment's frame, and
 * spares `partsOf` a walk over every edge. The rest is checked only if the call fails.
 */
const CHECKED_LEVELS = 3;

/** `work`, refusing arguments that do not have their types. Whatever it throws is a `LoftsmanError`, or the caller's own. */
export function guard(
  name: string,
  work: Work,
  signature: Signature,
  schemas: readonly Schema[],
  recent?: Recent,
): Work {
  const conform = (values: readonly unknown[], levels: number): [unknown[], UnknownOption[]] => {
    const conformer = new Conformer(schemas, name, levels);
    return [slotsFor(signature, values).map((slot, i) => conformer.slot(values[i], slot)), conformer.unknownOptions];
  };
  const explain = (error: unknown, values: readonly unknown[]): unknown => {
    if (!(error instanceof TypeError || error instanceof RangeError) || callersErrors.has(error)) return error;
    conform(values, Infinity);
    return unexplained(name, error, signature);
  };

  const now: Work = (...given) => {
    try {
      const [values, unknown] = conform(given, CHECKED_LEVELS);
      warn(name, unknown, values);
      if (recent) remember(values[0], recent);
      return work(...values);
    } catch (error) {
      throw explain(error, given);
    }
  };
  const later: Work = async (...given) => {
    try {
      const [values, unknown] = conform(given, CHECKED_LEVELS);
      const warnings = warn(name, unknown, values);
      return withWarnings(await work(...values), warnings);
    } catch (error) {
      throw explain(error, given);
    }
  };
  return Object.defineProperty(signature.async ? later : now, 'name', { value: name });
}

function slotsFor({ parameters, optionsOf }: Signature, [operation]: readonly unknown[]): readonly Slot[] {
  if (!optionsOf || typeof operation !== 'string' || !Object.hasOwn(optionsOf, operation)) return parameters;
  const [name, , optional] = parameters[parameters.length - 1];
  return parameters.with(-1, [name, optionsOf[operation], optional]);
}

/** Keeps the value until the calling code pauses: a model must not stay in memory because it was the last argument. */
function remember(value: unknown, recent: Recent): void {
  if (recent.accepted === undefined) queueMicrotask(() => (recent.accepted = undefined));
  recent.accepted = value;
}

const printed = new Set<string>();

/** Prints each warning once in a process, and notes it in the call's log if it has one. */
function warn(name: string, unknown: readonly UnknownOption[], values: readonly unknown[]): Diagnostic[] {
  return unknown.map(({ name: option, meant }) => {
    const message = `${name} has no option "${option}", and ignored it`;
    const remedy = meant ? `Did you mean "${meant}"?` : undefined;
    const warning: Diagnostic = { level: 'warning', code: 'unknown-option', message, count: 1, remedy };
    values.find((value) => value instanceof Log)?.note(warning);
    if (!printed.has(message)) print(remedy ? `${message}. ${remedy}` : `${message}.`, warning.code);
    printed.add(message);
    return warning;
  });
}

function print(text: string, code: string): void {
  if (globalThis.process?.emitWarning) globalThis.process.emitWarning(text, 'LoftsmanWarning', code);
  else console.warn(`Loftsman: ${text}`);
}

/** A job's result with the warnings among its diagnostics. */
function withWarnings(result: unknown, warnings: readonly Diagnostic[]): unknown {
  if (warnings.length === 0 || typeof result !== 'object' || result === null) return result;
  if (Array.isArray(result)) return result.map((each) => withWarnings(each, warnings));
  const { diagnostics } = result as { diagnostics?: Diagnostic[] };
  return diagnostics ? { ...result, diagnostics: [...warnings, ...diagnostics] } : result;
}

/**
 * The arguments have their types, and yet the call broke. Geometry breaks on sizes and ranges that no type states, such
 * as an empty list. What reads and writes files has checked those, so there the fault is Loftsman's.
 */
function unexplained(name: string, cause: Error, { async }: Signature): LoftsmanError {
  const error = async
    ? new LoftsmanError('internal', `${name} failed in a way that Loftsman did not foresee (${cause.message})`, {
        remedy: 'Please report it.',
      })
    : new LoftsmanError('bad-argument', `${name} cannot work with these arguments (${cause.message})`, {
        remedy: 'Check their sizes and ranges against the reference. If they are sound, please report it.',
      });
  return Object.assign(error, { cause });
}
