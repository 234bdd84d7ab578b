// The experiments of Liu's chapter 3, and the largest angles between patches that he prints, in degrees.
import { cubicNetwork } from '../../src/patches/cubic-scheme.js';
import { featuresOf, icosahedron, largestAngle, meshOf, seamsOf, torus } from './meshes.js';

/** Tables 3.1, 3.2 and 5.1: the torus's samples a ring, or 0 for the icosahedron; equal-normal points; the angle. */
export const ANGLE_TABLE = [
  [0, 0, 7.2],
  [0, 1, 0.65],
  [0, 2, 0.52],
  [0, 3, 0.55],
  [10, 0, 1.612928],
  [10, 1, 0.117087],
  [10, 2, 0.04],
  [10, 3, 0.11],
  [20, 0, 0.221054],
  [20, 1, 0.008262],
  [40, 0, 0.028203],
  [40, 1, 0.000485],
];

/** What `fit --crease 180 --equal-normals N` makes of the mesh. One ring of a torus has every kind of seam. */
export function fittedSeams(samples, equalNormals) {
  const features = featuresOf(meshOf(samples ? torus(samples) : icosahedron()));
  return seamsOf(cubicNetwork(features, { equalNormals })).slice(0, samples ? 6 * samples : undefined);
}

export const fittedAngle = (samples, equalNormals) => largestAngle(fittedSeams(samples, equalNormals));
