import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEGREE } from '../src/math/interval.js';
import { compose, IDENTITY, rotation, scaling, type Transform, translation } from '../src/math/transform.js';
import { type Vec3, X_AXIS, Y_AXIS, Z_AXIS } from '../src/math/vector.js';
import { choice, lengthValue, storedAs } from './values.js';

const AXES: Readonly<Record<string, Vec3>> = { x: X_AXIS, y: Y_AXIS, z: Z_AXIS };
const KINDS = ['solid', 'sheet', 'wire', 'points', 'mesh'];

const names = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

function kinds(text: string, earlier: readonly string[] = []): string[] {
  const given = text.split(',').map((kind) => kind.trim().toLowerCase());
  if (given.every((kind) => KINDS.includes(kind))) return [...earlier, ...given];
  throw new InvalidArgumentError(`Use some of ${KINDS.join(', ')}.`);
}

/** The flags that choose what is read of a model. */
export function addSelectOptions(command: Command): Command {
  return command
    .optionsGroup('Selecting (names take *, and flags may be repeated):')
    .option('--part <name>', 'keep only the parts with this name or number, in their places', names)
    .option('--drop-part <name>', 'leave them out', names)
    .option('--layer <name>', 'keep only what is on this layer', names)
    .option('--drop-layer <name>', 'leave it out', names)
    .option('--body <kinds>', `keep only bodies of these kinds: ${KINDS.join(', ')}`, kinds)
    .option('--drop-body <kinds>', 'leave them out', kinds)
    .addOption(choice('--visibility <which>', 'keep only what is shown, or hidden', ['shown', 'hidden']));
}

const numberIn = (text: string): number => (text.trim() ? Number(text) : Number.NaN);

function move(text: string): Transform {
  const lengths = text.split(',').map((each) => each.trim());
  if (lengths.length < 2 || lengths.length > 3) throw new InvalidArgumentError('Write X,Y,Z, as in 10,0,-2in.');
  const [x, y, z = 0] = lengths.map((each) => (each.startsWith('-') ? -1 : 1) * lengthValue(each.replace(/^[-+]/, '')));
  return translation([x, y, z]);
}

function rotate(text: string): Transform {
  const [name, angle = ''] = text.toLowerCase().split('=');
  const axis = Object.hasOwn(AXES, name) ? AXES[name] : name.split(',').map(numberIn);
  const degrees = numberIn(angle);
  if (axis.length !== 3 || !(Math.hypot(...axis) > 0) || !Number.isFinite(degrees))
    throw new InvalidArgumentError('Write AXIS=DEGREES, as in z=90 or 1,1,0=45.');
  const turn = rotation(axis as Vec3, (degrees % 360) * DEGREE);
  if (degrees % 90 !== 0 || !Object.hasOwn(AXES, name)) return turn;
  // A quarter turn then changes no digit of a coordinate.
  const exact = ([a, b, c]: Vec3): Vec3 => [Math.round(a) + 0, Math.round(b) + 0, Math.round(c) + 0];
  return { ...IDENTITY, x: exact(turn.x), y: exact(turn.y), z: exact(turn.z) };
}

function scale(text: string): Transform {
  const factors = text.split(',').map(numberIn);
  if ([1, 3].includes(factors.length) && factors.every((factor) => factor > 0 && factor < Infinity))
    return scaling(factors[0], factors[1], factors[2]);
  throw new InvalidArgumentError('Give a factor above 0, or one for each of X,Y,Z.');
}

function mirror(text: string): Transform {
  const name = text.toLowerCase();
  if (!Object.hasOwn(AXES, name))
    throw new InvalidArgumentError('Give x, y or z: the coordinate that changes its sign.');
  const [x, y, z] = AXES[name].map((component) => 1 - 2 * component);
  return scaling(x, y, z);
}

/** All four add to the library's one `transform`, in the order in which they are given. */
const step = (flags: string, description: string, parse: (text: string) => Transform): Option =>
  storedAs(
    'transform',
    new Option(flags, description).argParser((text, earlier: Transform = IDENTITY) => compose(parse(text), earlier)),
  );

/** The flags that move a model, or change how it is nested. */
export function addArrangeOptions(command: Command): Command {
  return command
    .optionsGroup('Moving, in the order given:')
    .addOption(step('--move <x,y,z>', 'shift the model; in mm, or as 2in', move))
    .addOption(step('--rotate <axis=degrees>', 'turn it about an axis through the origin, as in z=90', rotate))
    .addOption(step('--scale <factor>', 'scale it about the origin, by one factor or by x,y,z', scale))
    .addOption(step('--mirror <axis>', 'change the sign of x, y or z', mirror))
    .optionsGroup('Assemblies:')
    .option('--flatten', 'make one part of all the bodies, where they are placed')
    .addOption(new Option('--one-level', 'remove sub-assemblies, and keep their parts').conflicts('flatten'))
    .option('--find-instances', 'store repeated copies of a body once, and place that')
    .optionsGroup('Options:');
}
