import { clamp, type Interval, width } from '../../../../src/math/interval.js';
import { IDENTITY } from '../../../../src/math/transform.js';
import { norm, normalize, type Vec3 } from '../../../../src/math/vector.js';
import { approximateFunction } from '../../../../src/nurbs/approximate-function.js';
import { arcLength } from '../../../../src/shapes/arc-length.js';
import { curvePoint, type OffsetCurve, type Segment } from '../../../../src/shapes/curve.js';
import { curveStart } from '../../../../src/shapes/to-nurbs.js';
import type { Entity } from '../../syntax/entity.js';
import type { DeckReading } from '../reading.js';
import { type Profile, parameterAt, readProfile } from './profile.js';

/** Type 130. A constant offset stays one; any other becomes a spline. */
export function readOffsetCurve(at: Entity, reading: DeckReading): Segment {
  const base = readProfile(at.child(1), reading, IDENTITY);
  const direction = normalize(at.point(10));
  if (norm(direction) === 0) throw at.error('the normal of its plane has no length');
  const own = (t: number): number => parameterAt(base, (clamp(t, base.stated) - base.stated[0]) / width(base.stated));
  const cut: Interval = [own(at.real(13)), own(at.real(14))];
  const range = cut[0] < cut[1] ? cut : base.range;
  const curve: OffsetCurve = { kind: 'offset', base: base.curve, distance: at.real(6), direction };
  if (at.real(2) <= 1) return { curve, range };
  const distanceAt = varyingDistance(at, reading, base);
  const pointAt = (t: number): Vec3 => curvePoint({ ...curve, distance: distanceAt(t) }, t);
  const followed = approximateFunction(pointAt, curveStart({ curve, range }), reading.tolerance);
  return { curve: reading.approximate(at, 'a curve with a varying offset became a spline', followed), range };
}

/** The distance varies with length or with the parameter: linearly, or as one coordinate of another curve does. */
function varyingDistance(at: Entity, reading: DeckReading, base: Profile): (t: number) => number {
  const stated = (t: number): number => base.stated[0] + ((t - base.range[0]) * width(base.stated)) / width(base.range);
  const measure = at.real(5) === 1 ? arcLength(base).lengthAt : stated;
  if (at.real(2) === 2) {
    const [first, from, second, to] = at.reals(6, 4);
    if (from === to) throw at.error('its two offset distances are given at one place');
    return (t) => first + ((second - first) * (measure(t) - from)) / (to - from);
  }
  const law = readProfile(at.child(3), reading, IDENTITY);
  const axis = clamp(at.natural(4), [1, 3]) - 1;
  return (t) => curvePoint(law.curve, parameterAt(law, (measure(t) - law.stated[0]) / width(law.stated)))[axis];
}
