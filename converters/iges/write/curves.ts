import { WORLD } from '../../../src/math/frame.js';
import { TURN, width } from '../../../src/math/interval.js';
import { determinant, isIdentity, type Transform } from '../../../src/math/transform.js';
import { distance, negate, ORIGIN, type Vec3 } from '../../../src/math/vector.js';
import type { NurbsCurve } from '../../../src/nurbs/nurbs.js';
import { type Conic, curvePoint, endsMeet, isAngular, pointAlong, type Segment } from '../../../src/shapes/curve.js';
import { curveToNurbs, exactCurve } from '../../../src/shapes/to-nurbs.js';
import { planeNormal, writeSplineData } from './splines.js';
import { type EntityContext, STATUS, type Writing } from './writing.js';

/** Type 124, for a map that keeps lengths. Nothing for the identity. */
export function writeMatrix(map: Transform, out: Writing): number {
  if (isIdentity(map)) return 0;
  return out.add(124, determinant(map) < 0 ? 1 : 0, { status: STATUS.free }, (to) => {
    for (let row = 0; row < 3; row++) to.real(map.x[row]).real(map.y[row]).real(map.z[row]).real(map.origin[row]);
  });
}

export const writeLine = (from: Vec3, to: Vec3, out: Writing, context: EntityContext): number =>
  out.add(110, 0, context, (parameters) => parameters.reals(from).reals(to));

/**
 * OpenCascade refuses a line (110) under 1e-7 in the file's unit, even if that is metres, and with it the whole solid.
 * It takes the same line as a spline.
 */
const SHORTEST_LINE = 2e-7;

export function writeCurve(segment: Segment, out: Writing, context: EntityContext): number {
  const { curve, range } = segment;
  switch (curve.kind) {
    case 'line': {
      const [from, to] = [curvePoint(curve, range[0]), curvePoint(curve, range[1])];
      if (distance(from, to) >= SHORTEST_LINE) return writeLine(from, to, out, context);
      return writeSpline(exactCurve(segment) as NurbsCurve, range, out, context);
    }
    case 'nurbs':
      return writeSpline(curve, range, out, context);
    case 'offset':
      return writeSpline(offsetAsSpline(segment, out), range, out, context);
    default:
      return writeConic(curve, range, out, context);
  }
}

/** IGES has an offset curve (130), but only in a plane, and few systems read it. */
const offsetAsSpline = (segment: Segment, out: Writing): NurbsCurve =>
  out.allowance.sampled(curveToNurbs(segment, out.allowance.tolerance), 'an offset curve');

/** The members of a composite curve must meet within the file's resolution (IGES 5.3, §4.4). */
export function coverJoints(chain: readonly Segment[], out: Writing): void {
  for (let i = 1; i < chain.length; i++) out.coverGap(distance(pointAlong(chain[i - 1], 1), pointAlong(chain[i], 0)));
}

/** Type 102. `write` adds a member. */
export function writeChain<Member>(
  chain: readonly Member[],
  out: Writing,
  context: EntityContext,
  write: (member: Member, index: number) => number,
): number {
  const members = chain.map(write);
  return out.add(102, 0, context, (to) => to.list(members));
}

function writeSpline(curve: NurbsCurve, range: Segment['range'], out: Writing, context: EntityContext): number {
  const normal = planeNormal(curve, out.accuracy);
  const closed = endsMeet({ curve, range });
  return out.add(126, 0, context, (to) =>
    writeSplineData(curve, [Number(normal !== undefined), Number(closed), 0, 0], to)
      .reals(range)
      .reals(normal ?? ORIGIN),
  );
}

/** An arc this near to a whole turn, in radians, is one. */
const ROUNDED_TURN = 1e-9;

/** Upright at the origin, and placed by a matrix, as the standard asks. */
function writeConic(conic: Conic, range: Segment['range'], out: Writing, context: EntityContext): number {
  if (conic.kind === 'ellipse' && conic.xRadius < conic.yRadius) {
    // OpenCascade misplaces the ends of an arc whose major axis is y.
    const frame = { ...conic.frame, x: conic.frame.y, y: negate(conic.frame.x) };
    const turned = { ...conic, frame, xRadius: conic.yRadius, yRadius: conic.xRadius };
    return writeConic(turned, [range[0] - TURN / 4, range[1] - TURN / 4], out, context);
  }
  const placed = { ...context, matrix: writeMatrix(conic.frame, out) };
  const whole = isAngular(conic) && width(range) > TURN - ROUNDED_TURN;
  const upright = { ...conic, frame: WORLD };
  const [[x0, y0], [x1, y1]] = [curvePoint(upright, range[0]), curvePoint(upright, range[whole ? 0 : 1])];
  if (conic.kind === 'circle') return out.add(100, 0, placed, (to) => to.reals([0, 0, 0, x0, y0, x1, y1]));
  const form = { ellipse: 1, hyperbola: 2, parabola: 3 }[conic.kind];
  return out.add(104, form, placed, (to) => to.reals(coefficients(conic)).reals([0, x0, y0, x1, y1]));
}

/** Scaled so that the square terms are near one whatever the unit: readers tell the kind by comparing them with zero. */
function coefficients(conic: Exclude<Conic, { kind: 'circle' }>): number[] {
  if (conic.kind === 'parabola') return [0, 0, 1, -4 * conic.focalLength, 0, 0];
  const { xRadius: a, yRadius: b } = conic;
  return [b / a, 0, conic.kind === 'ellipse' ? a / b : -a / b, 0, 0, -a * b];
}
