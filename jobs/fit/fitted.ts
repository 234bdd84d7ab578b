import type { PointRun } from '../../converters/points/run.js';
import type { Analytic } from '../../src/fit/analytic/refine.js';
import type { ParameterMethod } from '../../src/fit/parameters/parameters.js';
import type { SurfaceFit } from '../../src/fit/surface/fit-grid.js';
import type { Vec3 } from '../../src/math/vector.js';
import type { Body } from '../../src/model/model.js';
import { basisSize } from '../../src/nurbs/basis.js';

/** One curve or surface that a fit made. Where two figures are given, they are along u and along v. */
export interface FittedShape {
  readonly kind: 'curve' | 'grid' | 'scatter' | 'analytic' | 'patches';
  readonly points: number;
  readonly degree: readonly number[];
  readonly controlPoints: readonly number[];
  readonly closed: readonly boolean[];
  /** The numbers, from 1, of the points at which a curve has a corner. */
  readonly corners?: readonly number[];
  /** The numbers, from 1, of the rows and of the columns at which a grid has a crease. */
  readonly creases?: readonly (readonly number[])[];
  /** The plane, cylinder, cone, sphere or torus, in millimetres. */
  readonly analytic?: Analytic;
  /** The methods whose parameters it kept. */
  readonly parameters: readonly ParameterMethod[];
  /** How often a plane curve changes its way of bending. */
  readonly inflections?: number;
  /** A curve's least radius of curvature away from its corners, in millimetres. Sampled. */
  readonly leastRadius?: number;
  readonly patches?: PatchFigures;
}

/** Of the patches over a mesh. Lengths are in millimetres, and angles in degrees. */
export interface PatchFigures {
  readonly triangles: number;
  /** The plane faces that were kept. */
  readonly flats: number;
  /** The mesh's edges that were kept sharp. */
  readonly creases: number;
  readonly openEdges: number;
  /** No point of the result is further from the triangles that it was made from. */
  readonly bulge: number;
  /** Between neighbouring patches, sampled along each edge of the mesh that is no crease. */
  readonly largestAngle: number;
  readonly medianAngle: number;
  /** The middle of the edge with the largest angle. */
  readonly at?: Vec3;
  /** The edges that are not proven to be within the angle asked for, worst first. */
  readonly overLimit?: readonly { readonly angle: number; readonly at: Vec3 }[];
}

/** What each way of fitting hands back. Lengths are in the model's unit. */
export interface Fitted {
  readonly bodies: readonly Body[];
  readonly shape: FittedShape;
  readonly run: PointRun;
  /** One for each point of the run. */
  readonly distances: Float64Array;
  /** The indices of the points that were left out. */
  readonly strays?: readonly number[];
  /** How far an edge may lie from a face of its own. */
  readonly gap?: number;
  /** The wavelength that was smoothed away. */
  readonly smoothing?: number;
}

export function splineShape(
  kind: 'grid' | 'scatter',
  points: number,
  { surface, closed, parameters }: SurfaceFit,
): FittedShape {
  const { u, v } = surface;
  return {
    kind,
    points,
    degree: [u.degree, v.degree],
    controlPoints: [basisSize(u), basisSize(v)],
    closed: [closed.u, closed.v],
    parameters,
  };
}
