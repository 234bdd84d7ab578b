import { type Command, Option } from 'commander';
import { DEFAULT_LIMITS } from '../converters/shared/limits.js';
import { TARGETS } from '../src/normalize/restrict/targets.js';
import { addArrangeOptions, addSelectOptions } from './arrange-options.js';
import { addPolicyOptions } from './policy.js';
import { choice, countValue, lengthValue, limitValue, numberValue, storedAs, unitValue } from './values.js';

export { choice, cornerValue, countValue, lengthValue, numberValue, parsed, storedAs } from './values.js';

// A flag's value lands under the name that the library gives that option, so a command passes its flags straight on.

export interface PrintFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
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
  return addPolicyOptions(addSelectOptions(command))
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

/**
 * All that a command which writes geometry takes, but for `--tol`, whose meaning is the command's to state. One that
 * writes no `single` file has neither `-o` nor `--report`.
 */
export function addOutputOptions(command: Command, { single = true }: { single?: boolean } = {}): Command {
  command.optionsGroup('Output:');
  if (single)
    command.option('-o, --output <file>', 'where to write; the extension picks the format, and - is standard output');
  command
    .option('--to <format>', 'the format, whatever the extension: see `loftsman formats`')
    .option('--unit <unit>', "the output's unit: mm, cm, m, in, ft and others", unitValue)
    .option('--sew', 'join loose faces into shells and solids')
    .option('--nurbs', 'turn every curve and surface into a NURBS')
    .addOption(new Option('--simplify', 'turn splines into lines, circles, planes, cylinders…').conflicts('nurbs'))
    .option('--gap <length>', 'how far a change may leave an edge from its faces; by default 0.001 mm', lengthValue)
    .addOption(choice('--iges-mode <mode>', 'IGES as B-rep solids or as trimmed faces', ['solids', 'faces']))
    .addOption(choice('--step-schema <number>', 'the STEP application protocol', [203, 214, 242]))
    .option('--step-pcurves', 'STEP with p-curves and seams, for receivers that want them')
    .option('--validation-properties', 'STEP with the volume, area and centroid of each part')
    .option('--mesh', 'faces as triangles, in formats that could hold surfaces too')
    .addOption(
      choice('--up <axis>', 'y turns the model so that its z becomes y, as is the default for glTF', ['y', 'z']),
    )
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
    .addOption(verifyTimeoutOption());
  if (single) command.option('--report <page.html>', 'write a page that shows the result');
  return command.optionsGroup('Options:');
}

/** `--in-place`, `--dry-run` and the flags that move a model, for commands that turn a file into a better one. */
export function addRewriteOptions(command: Command): Command {
  return addArrangeOptions(command)
    .optionsGroup('Output:')
    .option('--in-place', 'replace the input, in one step and with its permissions kept')
    .option('--dry-run', 'do the work and report it, but write no output')
    .optionsGroup('Options:');
}

/** Ends the command's help with these command lines, given without the leading `loftsman`. */
export function addExamples(command: Command, lines: readonly string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  loftsman ${line}`).join('\n')}`);
}
