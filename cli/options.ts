import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../converters/shared/limits.js';
import { LoftsmanError } from '../src/error.js';
import { parseLength, parseUnit } from '../src/model/units.js';
import { TARGETS } from '../src/normalize/restrict/targets.js';
import { addPolicyOptions } from './policy.js';

// A flag's value lands under the name that the library gives that option, so a command passes its flags straight on.

export interface PrintFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
}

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

const unitValue: (text: string) => string = parsed((text) => parseUnit(text).name);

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

function limitValue(text: string, earlier?: Partial<Limits>): Partial<Limits> {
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

/** `--tol`, which the library calls `tolerance`. */
export function toleranceOption(description: string): Option {
  return storedAs(
    'tolerance',
    new Option('--tol <length>', `${description}; in mm, or as 0.001in`).argParser(lengthValue),
  );
}

export function verifyTimeoutOption(): Option {
  return new Option('--verify-timeout <seconds>', 'how long OpenCascade may take for a file').argParser(numberValue);
}

/** What fails, how to read and what to print. For every command that reads geometry. */
export function addInputOptions(command: Command): Command {
  return addPolicyOptions(command)
    .optionsGroup('Input:')
    .option('--in-unit <unit>', "the unit of the input's numbers, whatever the file says", unitValue)
    .option('--columns <list>', "what a point file's columns mean, as in -,x,y,z: x, y, z, tx, ty, tz, weight or -")
    .option('--code-page <name>', 'of names that are not UTF-8: windows-1251, gbk, shift_jis…')
    .option('--skip-bad', 'leave out damaged entities, list them, and exit with 1')
    .addOption(
      storedAs(
        'limits',
        new Option('--limit <name=n>', `raise a limit on input: ${Object.keys(DEFAULT_LIMITS).join(', ')}`).argParser(
          limitValue,
        ),
      ),
    )
    .optionsGroup('Printing:')
    .option('--json', 'print the result as JSON, one line a file')
    .option('-q, --quiet', 'print only errors')
    .option('-v, --verbose', 'print every note and warning in full')
    .optionsGroup('Options:');
}

/** All that a command which writes geometry takes, but for `--tol`, whose meaning is the command's to state. */
export function addOutputOptions(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'where to write; the extension picks the format, and - is standard output')
    .option('--to <format>', 'the format, whatever the extension: see `loftsman formats`')
    .option('--unit <unit>', "the output's unit: mm, cm, m, in, ft and others", unitValue)
    .option('--sew', 'join loose faces into shells and solids')
    .option('--nurbs', 'turn every curve and surface into a NURBS')
    .addOption(new Option('--simplify', 'turn splines into lines, circles, planes, cylinders…').conflicts('nurbs'))
    .option('--gap <length>', 'how far a change may leave an edge from its faces; by default 0.001 mm', lengthValue)
    .addOption(choice('--iges-mode <mode>', 'IGES as B-rep solids or as trimmed faces', ['solids', 'faces']))
    .addOption(choice('--step-schema <number>', 'the STEP application protocol', [203, 214, 242]))
    .option('--validation-properties', 'STEP with the volume, area and centroid of each part')
    .option('--mesh', 'faces as triangles, in formats that could hold surfaces too')
    .option('--arcs', 'DXF curves as tangent arcs and lines, for cutting machines')
    .addOption(
      choice('--dxf-version <version>', 'r12 implies --arcs', ['r12', '2000', '2004', '2007', '2010', '2013', '2018']),
    )
    .optionsGroup('Limits of the receiving system:')
    .option('--target <name>', `all the limits of one of ${TARGETS.flatMap(({ names }) => names).join(', ')}`)
    .option('--max-degree <n>', 'no spline of a higher degree', countValue)
    .option('--non-rational', 'no splines with weights')
    .addOption(choice('--continuity <class>', 'every spline at least this smooth inside', ['g1', 'c1', 'c2']))
    .option('--max-spans <n>', 'no spline with more knot spans in one direction', countValue)
    .optionsGroup('Checks:')
    .option('--verify', 'have OpenCascade read the output, and compare what it finds')
    .addOption(verifyTimeoutOption())
    .option('--report <page.html>', 'write a page that shows the result')
    .optionsGroup('Options:');
}

/** `--in-place` and `--dry-run`, for commands that turn a file into a better one. */
export function addRewriteOptions(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('--in-place', 'replace the input, in one step and with its permissions kept')
    .option('--dry-run', 'do the work and report it, but write no output')
    .optionsGroup('Options:');
}

/** Ends the command's help with these command lines, given without the leading `loftsman`. */
export function addExamples(command: Command, lines: readonly string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  loftsman ${line}`).join('\n')}`);
}
