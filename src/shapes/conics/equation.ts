import { type Frame, frame } from '../../math/frame.js';
import { addScaled, dot, ORIGIN, scale, type Vec3, Z_AXIS } from '../../math/vector.js';
import type { Conic } from '../curve.js';

/** `xx · x² + xy · x · y + yy · y² + x · x + y · y + constant = 0` in the plane z = 0. The NURBS Book, equation 7.3. */
export interface ConicEquation {
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
  readonly x: number;
  readonly y: number;
  readonly constant: number;
}

/** The equations that no `Conic` stands for. `line` is one line, counted once or twice. */
export interface DegenerateConic {
  readonly kind: 'crossing-lines' | 'parallel-lines' | 'line' | 'point' | 'empty' | 'plane';
}

/** A sum that is below this fraction of its terms is zero, but for rounding. */
const CANCELLED = 1e-12;

function sum(...terms: number[]): number {
  const total = terms.reduce((a, b) => a + b);
  return Math.abs(total) <= CANCELLED * Math.max(...terms.map(Math.abs)) ? 0 : total;
}

/** `square · s² + linear · s`, for the coordinate s along `axis`. */
interface AxisTerms {
  readonly axis: Vec3;
  readonly square: number;
  readonly linear: number;
}

/** Classifies the equation, and gives its conic's centre, axes and radii. Of a hyperbola, one branch. §7.2. */
export function conicOfEquation({ xx, xy, yy, x, y, constant }: ConicEquation): Conic | DegenerateConic {
  const angle = Math.atan2(xy, xx - yy) / 2;
  const [first, second] = [1, -1]
    .map((sign): AxisTerms => {
      const axis: Vec3 = sign > 0 ? [Math.cos(angle), Math.sin(angle), 0] : [-Math.sin(angle), Math.cos(angle), 0];
      const linear = dot([x, y, 0], axis);
      const square = sum(xx, yy, sign * Math.hypot(xx - yy, xy)) / 2;
      return { axis, square, linear: Math.abs(linear) > CANCELLED * Math.hypot(x, y) ? linear : 0 };
    })
    .sort((a, b) => Math.abs(a.square) - Math.abs(b.square));
  if (second.square === 0) return { kind: x !== 0 || y !== 0 ? 'line' : constant === 0 ? 'plane' : 'empty' };
  return first.square === 0 ? withoutCentre(first, second, constant) : withCentre(first, second, constant);
}

/** Where the terms are least or greatest, and their value there. */
const turningPoint = ({ axis, square, linear }: AxisTerms): Vec3 => scale(axis, -linear / (2 * square));
const turningValue = ({ square, linear }: AxisTerms): number => -(linear ** 2) / (4 * square);

function withCentre(first: AxisTerms, second: AxisTerms, constant: number): Conic | DegenerateConic {
  const level = -sum(constant, turningValue(first), turningValue(second));
  if (level === 0) return { kind: first.square * second.square > 0 ? 'point' : 'crossing-lines' };
  const [major, minor] = level / first.square > 0 ? [first, second] : [second, first];
  if (level / major.square < 0) return { kind: 'empty' };
  const axes = frame(addScaled(turningPoint(first), turningPoint(second), 1), Z_AXIS, major.axis);
  const [xRadius, yRadius] = [major, minor].map(({ square }) => Math.sqrt(Math.abs(level / square)));
  if (sum(major.square, -minor.square) === 0) return { kind: 'circle', frame: axes, radius: xRadius };
  return { kind: level / minor.square > 0 ? 'ellipse' : 'hyperbola', frame: axes, xRadius, yRadius };
}

function withoutCentre(open: AxisTerms, across: AxisTerms, constant: number): Conic | DegenerateConic {
  const level = -sum(constant, turningValue(across));
  if (open.linear === 0) return { kind: level === 0 ? 'line' : level / across.square > 0 ? 'parallel-lines' : 'empty' };
  const vertex = addScaled(turningPoint(across), open.axis, level / open.linear);
  const focal = -open.linear / (4 * across.square);
  return { kind: 'parabola', frame: frame(vertex, Z_AXIS, scale(open.axis, focal)), focalLength: Math.abs(focal) };
}

/** The equation of a conic that lies in the plane z = 0. */
export function equationOfConic(conic: Conic): ConicEquation {
  if (conic.kind === 'parabola') return inWorld(conic.frame, 0, 1, -4 * conic.focalLength, 0);
  const [a, b] = conic.kind === 'circle' ? [conic.radius, conic.radius] : [conic.xRadius, conic.yRadius];
  return inWorld(conic.frame, 1 / a ** 2, (conic.kind === 'hyperbola' ? -1 : 1) / b ** 2, 0, -1);
}

/** `ss · s² + tt · t² + linear · s + constant`, where s and t are coordinates in the frame. */
function inWorld(
  { origin, x: s, y: t }: Frame,
  ss: number,
  tt: number,
  linear: number,
  constant: number,
): ConicEquation {
  const [s0, t0] = [-dot(origin, s), -dot(origin, t)];
  const [x, y] = addScaled(addScaled(ORIGIN, s, 2 * ss * s0 + linear), t, 2 * tt * t0);
  const product = (i: number, j: number): number => ss * s[i] * s[j] + tt * t[i] * t[j];
  const atOrigin = ss * s0 ** 2 + tt * t0 ** 2 + linear * s0 + constant;
  return { xx: product(0, 0), xy: 2 * product(0, 1), yy: product(1, 1), x, y, constant: atOrigin };
}
