import { DEGREE } from '../../src/math/interval.js';
import { indexOfLargest } from '../../src/math/series.js';
import { distance, scale, type Vec3 } from '../../src/math/vector.js';
import { halvesOf, OPEN } from '../../src/mesh/triangulation.js';
import { vectorAt } from '../../src/patches/bernstein.js';
import { staysWithin } from '../../src/patches/bounds.js';
import { bulgeOf, ontoFlat, type PatchNetwork, seamAt, smoothEdges } from '../../src/patches/network.js';
import { sampledAngle } from '../../src/patches/seam.js';
import type { PatchFigures } from './fitted.js';

/** The angle along an edge has one or two humps. So many steps find their height within two percent. */
const ANGLE_SAMPLES = 16;

/** How far each of the `given` vertices is from the network, and the furthest that an edge lies from its plane face. */
export function shiftsOf(
  { mesh, curves, flats }: PatchNetwork,
  given: readonly Vec3[],
): { distances: Float64Array; gap: number } {
  const distances = Float64Array.from(given, (point, i) => distance(point, mesh.points[i]));
  let gap = 0;
  for (const flat of flats) {
    const off = (point: Vec3): number => distance(point, ontoFlat(point, flat));
    for (const half of flat.triangles.flatMap(halvesOf)) {
      const vertex = mesh.corners[half];
      distances[vertex] = Math.max(distances[vertex], off(curves[half][0]));
      gap = Math.max(gap, ...curves[half].map(off));
    }
  }
  return { distances, gap };
}

/** `limit` is the angle asked for, in degrees, and `millimetres` the length of the network's unit. */
export function patchFigures(network: PatchNetwork, limit: number | undefined, millimetres: number): PatchFigures {
  const { mesh, curves, patches, flats, sharp } = network;
  const edges = smoothEdges(network);
  const angles = Float64Array.from(edges, (half) => sampledAngle(seamAt(network, half), ANGLE_SAMPLES) / DEGREE);
  const middleOf = (edge: number): Vec3 => scale(vectorAt(curves[edges[edge]], 1 / 2), millimetres);
  const edgesOver = (degrees: number): PatchFigures['overLimit'] =>
    [...edges.keys()]
      .filter((edge) => !staysWithin(seamAt(network, edges[edge]), degrees * DEGREE))
      .sort((a, b) => angles[b] - angles[a])
      .map((edge) => ({ angle: angles[edge], at: middleOf(edge) }));
  const worst = indexOfLargest(angles);
  const openEdges = mesh.twins.filter((twin) => twin === OPEN).length;
  return {
    triangles: patches.length,
    flats: flats.length,
    creases: (sharp.filter(Boolean).length - openEdges) / 2,
    openEdges,
    bulge: bulgeOf(network) * millimetres,
    largestAngle: angles[worst] ?? 0,
    medianAngle: angles.toSorted()[angles.length >> 1] ?? 0,
    at: edges.length > 0 ? middleOf(worst) : undefined,
    overLimit: limit === undefined ? undefined : edgesOver(limit),
  };
}
