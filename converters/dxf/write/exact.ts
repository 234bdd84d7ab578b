import { continues, endPoint, samePoint, startPoint } from '../../../src/arcs/ends.js';
import { exactArcs } from '../../../src/arcs/to-arcs.js';
import { type Interval, width } from '../../../src/math/interval.js';
import { Z_AXIS } from '../../../src/math/vector.js';
import { approximateFunction } from '../../../src/nurbs/approximate-function.js';
import { distinctKnots, domain } from '../../../src/nurbs/basis.js';
import { rescaleKnots, trim } from '../../../src/nurbs/exact-edits.js';
import type { NurbsCurve } from '../../../src/nurbs/nurbs.js';
import { curvePoint, type Segment, wholeCurve } from '../../../src/shapes/curve.js';
import { curveStart, exactCurve } from '../../../src/shapes/to-nurbs.js';
import type { Allowance } from '../../shared/writing.js';
import { circle, type Entity, ellipse, flatPolyline, line, spacePolyline, spline } from './entities.js';

/** What AutoCAD accepts. */
const MAX_DEGREE = 10;
const MIN_ELLIPSE_RATIO = 1e-6;
/** Knots are told apart to 1e-10, so a range narrower than this is widened. */
const MIN_KNOT_RANGE = 1e-3;

/** Segments end to end as they are: one polyline if they are all lines and level arcs, else an entity each. */
export function exactEntities(segments: readonly Segment[], allowance: Allowance): Entity[] {
  const pieces = segments.map(exactArcs);
  if (segments.length > 1 && pieces.every((each) => each !== undefined)) {
    const arcs = pieces.flat();
    const closed = continues(segments[segments.length - 1], segments[0]);
    const elevation = arcs[0].from[2];
    const level = arcs.every(({ to }) => samePoint(to, [to[0], to[1], elevation]));
    if (level) return [flatPolyline(arcs, closed, Z_AXIS, elevation, true)];
    if (arcs.every(({ turn }) => turn === 0))
      return [spacePolyline([startPoint(segments[0]), ...segments.map(endPoint)], closed)];
  }
  return segments.flatMap((segment) => {
    const { curve, range } = segment;
    if (curve.kind === 'line') return line(segment);
    if (curve.kind === 'circle') return circle(curve, range);
    if (
      curve.kind === 'ellipse' &&
      Math.min(curve.xRadius / curve.yRadius, curve.yRadius / curve.xRadius) >= MIN_ELLIPSE_RATIO
    ) {
      return ellipse(curve, range);
    }
    return unbroken(exactCurve(segment) as NurbsCurve).map((piece) => spline(acceptable(piece, allowance)));
  });
}

/** AutoCAD refuses an interior knot whose multiplicity exceeds the degree. */
function unbroken(curve: NurbsCurve): NurbsCurve[] {
  const breaks = distinctKnots(curve).filter(({ multiplicity }) => multiplicity > curve.degree);
  return breaks.slice(1).map(({ value }, i) => trim(curve, [breaks[i].value, value] as Interval));
}

function acceptable(curve: NurbsCurve, allowance: Allowance): NurbsCurve {
  if (width(domain(curve)) < MIN_KNOT_RANGE) return acceptable(rescaleKnots(curve, [0, 1]), allowance);
  if (curve.degree <= MAX_DEGREE) return curve;
  const lower = approximateFunction(
    (t) => curvePoint(curve, t),
    curveStart(wholeCurve(curve), MAX_DEGREE),
    allowance.tolerance,
  );
  return allowance.sampled(lower, `a spline above AutoCAD's degree ${MAX_DEGREE}`);
}
