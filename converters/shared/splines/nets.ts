import { unpackPoints } from '../../../src/math/vector.js';
import { basisSize } from '../../../src/nurbs/basis.js';
import { type BasisInput, type ControlNet, type NurbsSurface, nurbsSurface } from '../../../src/nurbs/nurbs.js';
import { transposeGrid } from '../../../src/nurbs/spline.js';
import { malformed } from '../reading.js';

// Control points as other formats list them.

/** Points of 1, 2 or 3 coordinates each, as x, y, z triples. */
export function triples(coordinates: readonly number[], dimension: number): Float64Array {
  if (![1, 2, 3].includes(dimension)) throw malformed(`points have ${dimension} coordinates, not 2 or 3`);
  if (coordinates.length % dimension !== 0)
    throw malformed(`${coordinates.length} numbers are no list of points in ${dimension}D`);
  const padded = new Float64Array((3 * coordinates.length) / dimension);
  return padded.map((_, at) => (at % 3 < dimension ? coordinates[dimension * Math.floor(at / 3) + (at % 3)] : 0));
}

/** The net of points that are already multiplied by their weights. */
export function dividedByWeights(multiplied: Float64Array, weights: readonly number[]): ControlNet {
  // A weight that is not positive is left for the spline's own check to name.
  const controlPoints = multiplied.map((value, at) => value / (weights[Math.floor(at / 3)] || 1));
  return { controlPoints, weights: Float64Array.from(weights) };
}

export const timesWeights = ({ controlPoints, weights }: ControlNet): Float64Array =>
  weights ? controlPoints.map((value, at) => value * weights[Math.floor(at / 3)]) : controlPoints;

const transposed = ({ controlPoints, weights }: ControlNet, rows: number): ControlNet => ({
  controlPoints: transposeGrid(controlPoints, rows, 3),
  weights: weights && transposeGrid(weights, rows, 1),
});

/** The checked surface of a net in which u runs fastest. */
export function surfaceWithUFastest(u: BasisInput, v: BasisInput, net: ControlNet): NurbsSurface {
  const checked = nurbsSurface({ u, v, ...net });
  return { ...checked, ...transposed(checked, basisSize(checked.v)) };
}

export const netWithUFastest = (surface: NurbsSurface): ControlNet => transposed(surface, basisSize(surface.u));

/** Each point's first `dimension` coordinates. */
export const rowsOf = (coordinates: Float64Array, dimension = 3): number[][] =>
  unpackPoints(coordinates).map((point) => point.slice(0, dimension));
