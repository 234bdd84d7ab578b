import { divide } from '../../src/math/interval.js';
import { distance, unpackPoints } from '../../src/math/vector.js';
import type { Body } from '../../src/model/model.js';
import type { Unit } from '../../src/model/units.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { type BasisInput, type ControlNet, type NurbsCurve, nurbsCurve, periodicCurve } from '../../src/nurbs/nurbs.js';
import { type Segment, wholeCurve } from '../../src/shapes/curve.js';
import { checkLimit } from '../shared/limits.js';
import { linesThrough } from '../shared/polyline.js';
import { malformed, type Reading } from '../shared/reading.js';
import { dividedByWeights, surfaceWithUFastest, triples } from '../shared/splines/nets.js';
import { trimmedSheet } from '../shared/splines/read-trims.js';
import { flagOf, numberOf, numbersOf, positionsOf, sound, type X3dNode } from './node.js';

// ISO/IEC 19775-1, clause 27. Control points are already multiplied by their weights: docs/formats.md says why.

const DEFAULT_ORDER = 3;

function netOf(node: X3dNode, multiplied: Float64Array, reading: Reading): ControlNet {
  const weights = numbersOf(node, 'weight');
  const count = multiplied.length / 3;
  if (weights.length > 0 && weights.length !== count) {
    const message =
      weights.length < count
        ? 'there are fewer weights than points, so they were ignored, as X3D prescribes'
        : 'there are more weights than points, so the last were ignored';
    reading.log.note({ level: 'warning', code: 'weights-ignored', message, entity: node.where.place });
  }
  return weights.length < count ? { controlPoints: multiplied } : dividedByWeights(multiplied, weights.slice(0, count));
}

/** `axis` is the prefix of the fields: `u`, `v`, or nothing for a curve. */
function basisOf(node: X3dNode, axis: string, size: number, reading: Reading): BasisInput & { stated: boolean } {
  const [order, knots] = [numberOf(node, `${axis}Order`, DEFAULT_ORDER), numbersOf(node, `${axis}Knot`)];
  checkLimit('degree', order - 1, reading.options.limits);
  if (!(size >= order && order >= 2)) throw malformed(`${size} control points cannot make a spline of order ${order}`);
  if (knots.length === size + order) return { degree: order - 1, knots, stated: true };
  const message = 'the knots do not match the points in number, so uniform ones were taken, as X3D prescribes';
  if (knots.length > 0)
    reading.log.note({ level: 'warning', code: 'knots-replaced', message, entity: node.where.place });
  return { ...clampedBasis(order - 1, divide([0, 1], size - order + 1)), stated: false };
}

function splineOf(node: X3dNode, multiplied: Float64Array, reading: Reading): NurbsCurve {
  const net = netOf(node, multiplied, reading);
  const points = unpackPoints(net.controlPoints);
  const { degree, knots, stated } = basisOf(node, '', points.length, reading);
  // Without knots of its own, a closed curve is smooth where it closes.
  const periodic = !stated && flagOf(node, 'closed') && distance(points[0], points[points.length - 1]) === 0;
  return periodic
    ? periodicCurve(degree, points.slice(0, -1), undefined, net.weights)
    : nurbsCurve({ degree, knots, ...net });
}

export const readCurve = (node: X3dNode, reading: Reading): Body[] =>
  reading.wire([wholeCurve(splineOf(node, positionsOf(node), reading))]);

function trimSegments(node: X3dNode, reading: Reading): Segment[] {
  const points = triples(numbersOf(sound(node), 'controlPoint'), 2);
  if (/^NurbsCurve2D$/i.test(node.name)) return [wholeCurve(splineOf(node, points, reading))];
  return linesThrough(unpackPoints(points));
}

export function readSurface(node: X3dNode, reading: Reading, unit: Unit): Body[] {
  const net = netOf(node, positionsOf(node), reading);
  const [columns, rows] = ['u', 'v'].map((axis) => numberOf(node, `${axis}Dimension`, 0));
  const count = net.controlPoints.length / 3;
  if (columns * rows !== count || !(count > 0 && columns >= 1 && rows >= 1))
    throw malformed(`${count} control points for a net of ${columns} × ${rows}`);
  const surface = surfaceWithUFastest(basisOf(node, 'u', columns, reading), basisOf(node, 'v', rows, reading), net);
  const contours = node.children.filter(({ name }) => /^Contour2D$/i.test(name));
  const trims = contours.map((contour) => ({
    segments: sound(contour).children.flatMap((piece) => trimSegments(piece, reading)),
  }));
  return trimmedSheet(surface, trims, reading, unit);
}
