import { type Frame, frame, toLocal, WORLD } from '../../../../src/math/frame.js';
import { type Interval, TURN, wrap } from '../../../../src/math/interval.js';
import { distance, negate, type Vec3, Z_AXIS } from '../../../../src/math/vector.js';
import { conicOfEquation } from '../../../../src/shapes/conics/equation.js';
import { type Conic, isAngular, lineSegment, type Segment } from '../../../../src/shapes/curve.js';
import { reverseSegment } from '../../../../src/shapes/transform.js';
import type { Entity } from '../../syntax/entity.js';

/** Angles this near, in radians, are those of one point that was printed twice with different rounding. */
const PRINTED_END = 1e-9;

/** Anticlockwise from one angle to another; all the way round if they are the same. */
function sweep(from: number, to: number): Interval {
  const [start, angle] = [from < -PRINTED_END ? from + TURN : Math.max(from, 0), wrap(to - from, 0, TURN)];
  return [start, start + (Math.min(angle, TURN - angle) < PRINTED_END ? TURN : angle)];
}

/** Type 100. */
export function readArc(at: Entity): Segment {
  const pointAt = (index: number): Vec3 => [at.real(index), at.real(index + 1), at.real(1)];
  const [origin, start, end] = [pointAt(2), pointAt(4), pointAt(6)];
  const angle = (point: Vec3): number => Math.atan2(point[1] - origin[1], point[0] - origin[0]);
  const radius = distance(origin, start);
  if (radius === 0) return lineSegment(origin, origin);
  return { curve: { kind: 'circle', frame: { ...WORLD, origin }, radius }, range: sweep(angle(start), angle(end)) };
}

/** Type 104. The standard wants it upright at the origin, but older files hold it in any position. */
export function readConic(at: Entity): Segment {
  const [xx, xy, yy, x, y, constant, height] = at.reals(1, 7);
  const found = conicOfEquation({ xx, xy, yy, x, y, constant });
  if (!('frame' in found)) throw at.error(`its equation is that of no conic (${found.kind})`);
  const ends = [8, 10].map((index): Vec3 => [at.real(index), at.real(index + 1), height]);
  const curve = oriented(found, ends[0]);
  const [from, to] = ends.map((end) => parameterOf(curve, toLocal(curve.frame, end)));
  if (!Number.isFinite(from - to)) throw at.error('its coefficients are out of range');
  if (isAngular(curve)) return { curve, range: sweep(from, to) };
  if (from === to) throw at.error('its two ends are one point');
  return from < to ? { curve, range: [from, to] } : reverseSegment({ curve, range: [to, from] });
}

/** At the height of `start`. A hyperbola is the branch that holds it, and an ellipse's angles count from the x axis. */
function oriented(conic: Conic, start: Vec3): Conic {
  const { origin, x, y } = conic.frame;
  const along = (axis: Vec3): Frame => frame([origin[0], origin[1], start[2]], Z_AXIS, axis);
  const rightwards = (axis: Vec3): Frame => along(axis[0] < 0 ? negate(axis) : axis);
  if (conic.kind === 'parabola') return { ...conic, frame: along(x) };
  if (conic.kind === 'hyperbola') return { ...conic, frame: along(toLocal(conic.frame, start)[0] < 0 ? negate(x) : x) };
  if (Math.abs(x[0]) >= Math.abs(y[0])) return { ...conic, frame: rightwards(x) };
  const turned = { ...conic, frame: rightwards(y) };
  return turned.kind === 'circle' ? turned : { ...turned, xRadius: turned.yRadius, yRadius: turned.xRadius };
}

function parameterOf(conic: Conic, [x, y]: Vec3): number {
  switch (conic.kind) {
    case 'circle':
      return Math.atan2(y, x);
    case 'ellipse':
      return Math.atan2(y / conic.yRadius, x / conic.xRadius);
    case 'parabola':
      return y / (2 * conic.focalLength);
    case 'hyperbola':
      return Math.asinh(y / conic.yRadius);
  }
}
