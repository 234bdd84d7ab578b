import svgpath from 'svgpath';
import { samePoint } from '../../src/arcs/ends.js';
import { frame, pointIn, toLocal } from '../../src/math/frame.js';
import { DEGREE, TURN, wrap } from '../../src/math/interval.js';
import { distance, lerp, type Vec3 } from '../../src/math/vector.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { type Curve, type Segment, wholeCurve } from '../../src/shapes/curve.js';
import { linesThrough } from '../shared/polyline.js';
import { malformed } from '../shared/reading.js';

/** The subpaths of a path's `d`, exactly, in its own coordinates. */
export function subpathsOf(data: string): Segment[][] {
  const path = svgpath(data);
  if (path.err) throw malformed(`the path is broken: ${path.err.replace(/^SvgPath: /, '')}`);
  const subpaths: Segment[][] = [];
  let start: Vec3 = [0, 0, 0];
  path
    .abs()
    .unshort()
    .iterate((step, _, x, y) => {
      const [command, ...values] = step as [string, ...number[]];
      if (!values.every(Number.isFinite)) throw malformed('the path holds a number that is too large');
      const from: Vec3 = [x, y, 0];
      const points = Array.from({ length: values.length >> 1 }, (_, i): Vec3 => [values[2 * i], values[2 * i + 1], 0]);
      const add = (segments: Segment[]): unknown => subpaths.at(-1)?.push(...segments);
      if (command === 'M') {
        start = points[0];
        subpaths.push([]);
      } else if (command === 'L') add(linesThrough([from, points[0]]));
      else if (command === 'H') add(linesThrough([from, [values[0], y, 0]]));
      else if (command === 'V') add(linesThrough([from, [x, values[0], 0]]));
      else if (command === 'A') add(arc(from, values));
      else if (command === 'C' || command === 'Q') {
        add([wholeCurve(nurbsCurve({ ...clampedBasis(points.length, [0, 1]), controlPoints: [from, ...points] }))]);
      } else {
        // Relative steps add up to the start only within rounding.
        if (!samePoint(from, start, 1)) add(linesThrough([from, start]));
        subpaths.push([]);
      }
    });
  return subpaths.filter((segments) => segments.length > 0);
}

/** SVG 1.1, appendix F.6. In units of its radii the ellipse is a unit circle, whose centre is off the chord's middle. */
function arc(from: Vec3, [width, height, degrees, large, positive, x, y]: readonly number[]): Segment[] {
  const to: Vec3 = [x, y, 0];
  if (width * height === 0 || distance(from, to) === 0) return linesThrough([from, to]);
  const tilt = degrees * DEGREE;
  const axes = frame(lerp(from, to, 1 / 2), [0, 0, positive ? 1 : -1], [Math.cos(tilt), Math.sin(tilt), 0]);
  const local = toLocal(axes, to);
  // Radii too small to span the chord grow until they do.
  const growth = Math.max(1, Math.hypot(local[0] / width, local[1] / height));
  const [xRadius, yRadius] = [growth * Math.abs(width), growth * Math.abs(height)];
  const [a, b] = [local[0] / xRadius, local[1] / yRadius];
  const rise = 1 / (a * a + b * b) - 1;
  const aside = rise < ROUNDED_HALF_TURN ? 0 : (large ? -1 : 1) * Math.sqrt(rise);
  const placed = { ...axes, origin: pointIn(axes, -aside * b * xRadius, aside * a * yRadius) };
  const [start, end] = [-1, 1].map((side) => Math.atan2(side * b - aside * a, side * a + aside * b));
  const curve: Curve =
    xRadius === yRadius
      ? { kind: 'circle', frame: placed, radius: xRadius }
      : { kind: 'ellipse', frame: placed, xRadius, yRadius };
  const low = wrap(start, 0, TURN);
  return [{ curve, range: [low, low + wrap(end - start, 0, TURN)] }];
}

/** A square root would turn this much rounding into a visible shift of a half circle's centre. */
const ROUNDED_HALF_TURN = 1e-13;
