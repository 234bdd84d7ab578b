import { DEGREE } from '../../src/math/interval.js';
import { compose, IDENTITY, type Transform } from '../../src/math/transform.js';
import type { Vec3 } from '../../src/math/vector.js';
import { malformed, quoted } from '../shared/reading.js';
import { DEFAULT_FONT_SIZE, PIXELS } from './lengths.js';

/** z is scaled as x is, so that a map which keeps circles in the plane keeps them in space. */
export const planeMap = (origin: Vec3, x: Vec3, y: Vec3): Transform => ({ origin, x, y, z: [0, 0, Math.hypot(...x)] });

const matrix = ([a, b, c, d, e = 0, f = 0]: readonly number[]): Transform => planeMap([e, f, 0], [a, b, 0], [c, d, 0]);
const shift = (x: number, y = 0): Transform => matrix([1, 0, 0, 1, x, y]);

/** The map that does about this point what `map` does about the origin. */
export const about = (map: Transform, x: number, y: number): Transform =>
  x === 0 && y === 0 ? map : compose(compose(shift(x, y), map), shift(-x, -y));

function turn([degrees, x = 0, y = 0]: readonly number[]): Transform {
  const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  return about(matrix([cos, sin, -sin, cos]), x, y);
}

type Step = readonly [counts: readonly number[], map: (values: readonly number[]) => Transform];

/** The functions of SVG 1.1, §7.6, and the common ones that CSS adds, each with how many numbers it takes. */
const STEPS = new Map<string, Step>([
  ['matrix', [[6], matrix]],
  ['translate', [[1, 2], ([x, y]) => shift(x, y)]],
  ['translatex', [[1], ([x]) => shift(x)]],
  ['translatey', [[1], ([y]) => shift(0, y)]],
  ['translatez', [[1], () => IDENTITY]],
  ['translate3d', [[3], ([x, y]) => shift(x, y)]],
  ['scale', [[1, 2], ([x, y = x]) => matrix([x, 0, 0, y])]],
  ['scalex', [[1], ([x]) => matrix([x, 0, 0, 1])]],
  ['scaley', [[1], ([y]) => matrix([1, 0, 0, y])]],
  ['rotate', [[1, 3], turn]],
  ['skewx', [[1], ([angle]) => matrix([1, 0, Math.tan(angle * DEGREE), 1])]],
  ['skewy', [[1], ([angle]) => matrix([1, Math.tan(angle * DEGREE), 0, 1])]],
]);

/** In pixels or in degrees. */
const UNITS = new Map([...PIXELS, ['deg', 1], ['rad', 1 / DEGREE], ['grad', 0.9], ['turn', 360]]);
const VALUE = /([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)([a-z]*)|[^\s,]/g;

/** The map of a `transform` attribute or property. One that is not understood would misplace things, and is refused. */
export function parseTransform(text = '', fontSize: number = DEFAULT_FONT_SIZE): Transform {
  const steps = text.toLowerCase().split(/(?<=\))/);
  return steps
    .filter((step) => !/^[\s,]*$|^\s*none\s*$/.test(step))
    .map((step) => parseStep(step, fontSize))
    .reduce(compose, IDENTITY);
}

function parseStep(step: string, fontSize: number): Transform {
  const [, name = '', listed = ''] = /^[\s,]*([a-z]+)\s*\(([^()]*)\)$/.exec(step) ?? [];
  const values = [...listed.matchAll(VALUE)].map(
    ([, number, unit]) =>
      Number(number) * (unit === 'em' ? fontSize : unit === 'ex' ? fontSize / 2 : (UNITS.get(unit) ?? Number.NaN)),
  );
  const [counts, map] = STEPS.get(name) ?? [];
  if (map && counts?.includes(values.length) && values.every(Number.isFinite)) return map(values);
  throw malformed(`${quoted(step.trim())} is no transform of the plane`);
}
