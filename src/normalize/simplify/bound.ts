import type { Simple } from '../../fit/analytic/guess-curve.js';
import type { Analytic } from '../../fit/analytic/refine.js';
import { binomial } from '../../math/derivatives.js';
import { type Frame, frame, pointIn } from '../../math/frame.js';
import type { Interval } from '../../math/interval.js';
import { largest } from '../../math/series.js';
import { invert } from '../../math/transform.js';
import { basisSize } from '../../nurbs/basis.js';
import { type BezierPatch, halvePatch, mostBentAxis } from '../../nurbs/bezier-patch.js';
import { roundingOf } from '../../nurbs/bound.js';
import { bezierPieces } from '../../nurbs/exact-edits.js';
import { isSurface, type Nurbs } from '../../nurbs/nurbs.js';
import { homogeneous } from '../../nurbs/spline.js';
import { transformNurbs } from '../../shapes/transform.js';

// A spline put into a shape's implicit equation is a quotient of two polynomials. The quotients of their Bézier
// coefficients enclose its values, and the equation's factors turn that into a distance.

/** Bézier coefficients times their binomials, in which form a product is a convolution. */
interface Polynomial {
  readonly columns: number;
  readonly terms: Float64Array;
}

/** Ten halvings narrow an enclosure at least a thousandfold. */
export const MAX_HALVINGS = 10;

/** A distance from `shape` that no point of `nurbs` exceeds. Patches are halved until they are within `aim`. */
export function boundToShape(nurbs: Nurbs, shape: Analytic | Simple, aim: number): number {
  const local = transformNurbs(nurbs, invert(frameOf(shape)));
  const bound = (patch: BezierPatch, halvings: number): number => {
    const enclosed = patchBound(patch, shape);
    if (enclosed <= aim || halvings === MAX_HALVINGS) return enclosed;
    return Math.max(...halvePatch(patch, mostBentAxis(patch)).map((half) => bound(half, halvings + 1)));
  };
  return largest(patchesOf(local).map((patch) => bound(patch, 0))) + roundingOf(nurbs) + roundingOf(local);
}

/** The spline's Bézier pieces in order, with their weights. */
export function patchesOf(nurbs: Nurbs): BezierPatch[] {
  const pieces = isSurface(nurbs)
    ? bezierPieces(nurbs, 'u').flatMap((strip) => bezierPieces(strip, 'v'))
    : bezierPieces(nurbs);
  return pieces.map((piece) => {
    const [rows, columns] = isSurface(piece) ? [basisSize(piece.u), basisSize(piece.v)] : [1, basisSize(piece)];
    return { rows, columns, size: 4, points: homogeneous(piece, 4) };
  });
}

function frameOf(shape: Analytic | Simple): Frame {
  if (shape.kind === 'line') return frame(shape.origin, shape.direction);
  if (shape.kind !== 'cone') return shape.frame;
  return { ...shape.frame, origin: pointIn(shape.frame, 0, 0, -shape.radius / Math.tan(shape.halfAngle)) };
}

function patchBound(patch: BezierPatch, shape: Analytic | Simple): number {
  const [x, y, z, w] = [0, 1, 2, 3].map((axis) => coordinate(patch, axis));
  const height = enclosure(z, w);
  if (shape.kind === 'plane') return magnitude(height);
  const [xx, yy, zz, ww] = [x, y, z, w].map((each) => multiply(each, each));
  const quadric = (a: number, b: number, c: number, d = 0): Polynomial => mix([xx, a], [yy, b], [zz, c], [ww, d]);
  const offBy = (squares: Polynomial, radius: number): number =>
    Math.max(...enclosure(squares, ww).map((square) => Math.abs(Math.sqrt(Math.max(square, 0)) - radius)));
  switch (shape.kind) {
    case 'line':
      return offBy(quadric(1, 1, 0), 0);
    case 'cylinder':
      return offBy(quadric(1, 1, 0), shape.radius);
    case 'sphere':
      return offBy(quadric(1, 1, 1), shape.radius);
    case 'circle':
      return Math.hypot(offBy(quadric(1, 1, 0), shape.radius), magnitude(height));
    case 'ellipse': {
      const scaled = offBy(quadric(shape.xRadius ** -2, shape.yRadius ** -2, 0), 1);
      return Math.hypot(scaled * Math.max(shape.xRadius, shape.yRadius), magnitude(height));
    }
    case 'cone': {
      // The equation is the distance to the cone times that to its mirror image in the axis, which is the larger.
      const [cos, sin] = [Math.cos(shape.halfAngle), Math.sin(shape.halfAngle)];
      const product = magnitude(enclosure(quadric(cos * cos, cos * cos, -sin * sin), ww));
      const mirrored = Math.sqrt(Math.max(0, enclosure(quadric(1, 1, 0), ww)[0])) * cos + height[0] * sin;
      return height[0] > 0 ? Math.min(Math.sqrt(product), product / mirrored) : Math.sqrt(product) - 2 * height[0];
    }
    case 'torus': {
      // The equation is (near² − minor²)(far² − minor²), by the distances to the two sides of the tube's centre line.
      const { majorRadius: major, minorRadius: minor } = shape;
      const [mean, radial] = [quadric(1, 1, 1, major ** 2 - minor ** 2), quadric(1, 1, 0)];
      const equation = mix([multiply(mean, mean), 1], [multiply(radial, ww), -4 * major ** 2]);
      const far = enclosure(mean, ww)[0] + 2 * major * Math.sqrt(Math.max(0, enclosure(radial, ww)[0]));
      const near = magnitude(enclosure(equation, multiply(ww, ww))) / far;
      return far > 0 && near < minor ** 2 ? minor - Math.sqrt(minor ** 2 - near) : Infinity;
    }
  }
}

const magnitude = ([low, high]: Interval): number => Math.max(-low, high);

function coordinate({ rows, columns, points }: BezierPatch, axis: number): Polynomial {
  const term = (i: number): number =>
    points[4 * i + axis] * binomial(rows - 1, Math.floor(i / columns)) * binomial(columns - 1, i % columns);
  return { columns, terms: new Float64Array(rows * columns).map((_, i) => term(i)) };
}

/** The product of two polynomials of the same degrees. */
function multiply({ columns, terms }: Polynomial, other: Polynomial): Polynomial {
  const wide = 2 * columns - 1;
  const product = new Float64Array(((2 * terms.length) / columns - 1) * wide);
  const places = Array.from(terms, (_, i) => Math.floor(i / columns) * wide + (i % columns));
  for (let i = 0; i < terms.length; i++) {
    for (let j = 0; j < terms.length; j++) product[places[i] + places[j]] += terms[i] * other.terms[j];
  }
  return { columns: wide, terms: product };
}

function mix(...parts: (readonly [Polynomial, number])[]): Polynomial {
  const [[{ columns, terms }]] = parts;
  return {
    columns,
    terms: terms.map((_, i) => parts.reduce((sum, [part, factor]) => sum + factor * part.terms[i], 0)),
  };
}

/** The denominator's coefficients are positive. */
function enclosure(numerator: Polynomial, denominator: Polynomial): Interval {
  const quotients = numerator.terms.map((term, i) => term / denominator.terms[i]);
  return [Math.min(...quotients), Math.max(...quotients)];
}
