import { type Command, InvalidArgumentError, Option } from 'commander';
import { type BuildOptions, build, type ConstructionKind } from '../../jobs/build.js';
import { SECTION_SPACINGS } from '../../src/construct/section-sites.js';
import type { Vec3 } from '../../src/math/vector.js';
import { formatCount } from '../../src/model/words.js';
import {
  addExamples,
  addInputOptions,
  addOutputOptions,
  choice,
  cornerValue,
  countValue,
  lengthValue,
  type PrintFlags,
  storedAs,
  toleranceOption,
} from '../options.js';
import { printOutcome } from '../print/outcome.js';
import { describeBound, summarise } from '../print/summary.js';

function signedNumber(text: string): number {
  if (text.trim() && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number.');
}

const signedLength = (text: string): number =>
  text.trim().startsWith('-') ? -lengthValue(text.trim().slice(1)) : lengthValue(text);

/** A parser for values with commas between them: `count` of them, if that is given. */
function listOf(parse: (text: string) => number, count?: number): (text: string) => number[] {
  return (text) => {
    const values = text.split(',').map(parse);
    if (count === undefined || values.length === count) return values;
    throw new InvalidArgumentError(`Give ${count} numbers with commas between them.`);
  };
}

const AXES: Record<string, Vec3> = {
  x: [1, 0, 0],
  y: [0, 1, 0],
  z: [0, 0, 1],
  '-x': [-1, 0, 0],
  '-y': [0, -1, 0],
  '-z': [0, 0, -1],
};

const direction = (text: string): readonly number[] =>
  Object.hasOwn(AXES, text.toLowerCase()) ? AXES[text.toLowerCase()] : listOf(signedNumber, 3)(text);

const spacingValue = (text: string): string | number[] =>
  ['auto', ...SECTION_SPACINGS].includes(text) ? text : listOf(signedNumber)(text);

function addPlacement(command: Command, heading: string): Command {
  return command
    .optionsGroup(heading)
    .option('--scale <factors>', 'about the origin: the chord, for an airfoil table', listOf(signedNumber))
    .option('--twist <degrees>', 'anticlockwise about z, which puts the nose of an airfoil down', listOf(signedNumber))
    .option('--pivot <x,y>', 'what to twist about, before scaling (default: 0,0)', listOf(signedNumber, 2))
    .option('--x <lengths>', 'shift along x', listOf(signedLength))
    .option('--y <lengths>', 'shift along y', listOf(signedLength))
    .option('--z <lengths>', 'shift along z', listOf(signedLength))
    .option('--trailing-edge <length>', 'make the trailing edge of each airfoil this thick; 0 is sharp', lengthValue);
}

interface Subcommand {
  readonly summary: string;
  readonly inputs: string;
  /** What `--tol` means. */
  readonly tolerance: string;
  readonly addOptions: (command: Command) => unknown;
  readonly examples: readonly string[];
}

const JOINING = 'the widest gap between curves to close';

const SUBCOMMANDS: Record<ConstructionKind, Subcommand> = {
  loft: {
    summary: 'pass a surface through sections',
    inputs: 'the sections in order; the first and the last may be a point',
    tolerance: 'how far the sections may move, to share few knots (default: they stay exact)',
    addOptions: (command) =>
      addPlacement(
        command
          .option('--degree <n>', 'from section to section; 1 gives straight lines (default: 3)', countValue)
          .option('--closed', 'go on from the last section round to the first')
          .option('--spine <file>', 'a smooth curve to follow from section to section')
          .option('--start-tangent <x,y,z>', 'the direction in which to leave the first section', direction)
          .option('--end-tangent <x,y,z>', 'the direction in which to reach the last', direction)
          .addOption(
            storedAs(
              'parameters',
              new Option(
                '--params <rule>',
                `where the sections lie across the surface: auto (default), ${SECTION_SPACINGS.join(', ')}, or a number for each`,
              ).argParser(spacingValue),
            ),
          )
          .addOption(
            choice('--mirror <axis>', 'the sections are halves: join each to its image in this coordinate', [
              'x',
              'y',
              'z',
            ]),
          )
          .option('--no-align', 'join the sections start to start as they come, twisted or not'),
        'Placing the sections (a value for each, with commas between, or one for all):',
      ),
    examples: [
      'build loft sections.igs --tol 0.01 --solid -o body.step',
      'build loft naca2412.dat --z 0,900 --scale 240,120 --x 0,60 --twist 0,3 --solid -o wing.step',
    ],
  },
  sweep: {
    summary: 'carry a profile along a path',
    inputs: 'the profile, then the path',
    tolerance: 'how far the surface may be from the true sweep (default: 0.001)',
    addOptions: (command) =>
      command
        .option('--scale <factors>', 'at the end of the path, or at even steps along it', listOf(signedNumber))
        .option('--scale-x <factors>', "the same, along the profile's x alone", listOf(signedNumber))
        .option('--scale-y <factors>', "the same, along the profile's y alone", listOf(signedNumber))
        .option('--twist <degrees>', 'at the end of the path, or at even steps along it', listOf(signedNumber))
        .option('--translate', 'shift the profile along the path without turning it'),
    examples: ['build sweep profile.dxf path.csv --twist 90 --scale 0.5 --solid -o duct.step'],
  },
  revolve: {
    summary: 'turn a profile about an axis',
    inputs: 'the profile',
    tolerance: JOINING,
    addOptions: (command) =>
      command
        .option('--axis <direction>', 'x, y, z or three numbers (default: z, or x or y for a 2D profile)', direction)
        .option('--through <x,y,z>', 'a point of the axis (default: the origin)', listOf(signedLength, 3))
        .option('--angle <degrees>', 'how far to turn (default: 360)', signedNumber),
    examples: ['build revolve profile.dxf --axis y --solid -o pulley.step'],
  },
  extrude: {
    summary: 'push a profile along a straight line',
    inputs: 'the profile; an outline inside another is a hole',
    tolerance: JOINING,
    addOptions: (command) =>
      addPlacement(
        command
          .option('--length <length>', 'how far; negative for the other way', signedLength)
          .option('--direction <x,y,z>', 'which way (default: at right angles to the profile)', direction),
        'Placing the profile:',
      ),
    examples: ['build extrude plate.dxf --length 6 --solid -o plate.step'],
  },
  network: {
    summary: 'pass a surface through two families of curves that cross',
    inputs: 'the curves, in any order and direction',
    tolerance: 'how far apart curves may cross, and the surface may be from them (default: 0.001)',
    addOptions: () => {},
    examples: ['build network stations.csv waterlines.csv --tol 0.1 --solid -o hull.step'],
  },
  fill: {
    summary: 'span a hole with a patch',
    inputs: 'the sides, in any order and direction, or the faces round the hole',
    tolerance: `${JOINING} (default: 0.001)`,
    addOptions: (command) =>
      command
        .option('--no-tangent', 'span the border alone, whatever the faces round it')
        .addOption(
          choice('--blend <kind>', 'cubic lets neighbouring patches join smoothly (default: linear)', [
            'linear',
            'cubic',
          ]),
        ),
    examples: ['build fill border.igs -o patch.step'],
  },
};

export function define(command: Command): void {
  command.description('Makes a surface or a solid from curves in any readable format, point files included.');
  for (const [kind, { summary, inputs, tolerance, addOptions, examples }] of Object.entries(SUBCOMMANDS)) {
    const subcommand = command
      .command(kind)
      .description(summary)
      .argument('<input...>', inputs)
      .addOption(toleranceOption(tolerance))
      .addOption(
        new Option('--solid', 'close open sections, cap the ends, and write a solid').hideHelp(kind === 'fill'),
      );
    subcommand.option(
      '--corners <rule>',
      'in runs of points: auto (default), none, or the turn in degrees that makes one',
      cornerValue,
    );
    addOptions(subcommand);
    addInputOptions(addOutputOptions(subcommand));
    addExamples(subcommand, examples);
    subcommand.action(async (sources: string[], flags: BuildOptions<ConstructionKind> & PrintFlags) => {
      printOutcome(await build(kind as ConstructionKind, sources, flags), flags, (result) =>
        summarise({ ...result, input: sources.length > 1 ? `${formatCount(sources.length)} files` : result.input }, [
          ['Moved', ''],
          ['Curves used', formatCount(result.curves)],
          ['Error', result.bound === 0 ? 'none' : describeBound(result)],
        ]),
      );
    });
  }
  addExamples(command, [SUBCOMMANDS.loft.examples[1], 'build sweep --help']);
}
