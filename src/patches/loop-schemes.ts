import { TURN } from '../math/interval.js';
import { centroid } from '../math/principal-axes.js';
import { add, addScaled, combine, lerp, scale, subtract, type Vec3 } from '../math/vector.js';
import {
  eachTriangle,
  fansOf,
  halvesOf,
  next,
  previous,
  type Triangulation,
  tailOf,
  triangleOf,
} from '../mesh/triangulation.js';
import { steps, vectorProduct } from './bernstein.js';
import { networkOf, type PatchNetwork } from './network.js';
import { type Seam, seamBetween, withEqualNormals } from './seam.js';
import { type BezierTriangle, elevateTriangle, pointIndex, sideIndex, triangleWithin } from './triangle.js';

// Liu, chapter 4: one patch for each triangle of a closed mesh. Tangents come from the neighbouring vertices, so given
// normals play no part.

/** Liu's γ for all but the coarsest meshes. Zero gives Loop's own edge curves, which dip between the vertices. */
const FULLNESS = 0.5;

const cosineOf = (fan: readonly number[]): number => Math.cos(TURN / fan.length);
/** Loop's α: the fraction that a vertex keeps of its place. Equation 4.12. */
const keptFraction = (fan: readonly number[]): number => (4 + cosineOf(fan)) / 9;
const ringOf = (mesh: Triangulation, fan: readonly number[]): Vec3[] => fan.map((half) => tailOf(mesh, next(half)));

/** Liu's data mesh optimisation (§4.5): each vertex moves towards its neighbours, but those on a `sharp` half-edge. */
export function relaxMesh(mesh: Triangulation, sharp: readonly boolean[]): Triangulation {
  const points = [...mesh.points];
  for (const fan of fansOf(mesh.twins).filter((each) => !each.some((half) => sharp[half]))) {
    points[mesh.corners[fan[0]]] = lerp(centroid(ringOf(mesh, fan)), tailOf(mesh, fan[0]), keptFraction(fan));
  }
  return { ...mesh, points, normals: undefined };
}

/** Quartics with a common tangent plane at each vertex, and twists that a G1 surface can have there. §4.3.1. */
function quarticsOf(mesh: Triangulation, fullness: number): { quartics: BezierTriangle[]; cosines: number[] } {
  const virtual = { ...mesh, points: [...mesh.points] };
  const tangents = mesh.corners.map((): Vec3 => [0, 0, 0]);
  const cosines = mesh.corners.map(() => 0);
  for (const fan of fansOf(mesh.twins)) {
    const [point, ring, n, alpha] = [tailOf(mesh, fan[0]), ringOf(mesh, fan), fan.length, keptFraction(fan)];
    virtual.points[mesh.corners[fan[0]]] = lerp(point, centroid(ring), (-fullness * (1 - alpha)) / alpha);
    const beta = (1 + cosineOf(fan)) / 3;
    for (const [i, half] of fan.entries()) {
      const wave = ring.map((_, j) => (beta / n) * Math.cos((TURN * (j - i)) / n));
      tangents[half] = combine(ring, wave);
      cosines[half] = cosineOf(fan);
    }
  }
  const centres = eachTriangle(mesh, (t) => centroid(halvesOf(t).map((half) => tailOf(virtual, half))));
  const handle = (half: number): Vec3 => add(tailOf(mesh, half), tangents[half]);
  const curveOf = (half: number): Vec3[] => {
    const twin = mesh.twins[half];
    const middle = centroid([centres[triangleOf(half)], centres[triangleOf(twin)]]);
    return [tailOf(mesh, half), handle(half), middle, handle(twin), tailOf(mesh, twin)];
  };
  // The twists on either side of an edge must average to (Φ·H′)′ at the vertex. Each term of that is itself a mean over
  // the two triangles, which gives each its twist at any valence. This takes the place of equation 4.14.
  const twistPoint = (half: number): Vec3 => {
    const [point, phi] = [tailOf(mesh, half), cosines[half]];
    const both = add(tangents[half], tangents[mesh.twins[previous(half)]]);
    return addScaled(lerp(point, centres[triangleOf(half)], phi), both, 1 + (1 - 8 * phi) / (3 * (1 + phi)));
  };
  const quartics = eachTriangle(mesh, (t) => triangleWithin(halvesOf(t).map(curveOf), (s) => twistPoint(3 * t + s)));
  return { quartics, cosines };
}

/**
 * The patches, with the row along each side as `rowFor` makes it from the seam there, but for two points at each end.
 */
function withRows(
  mesh: Triangulation,
  patches: readonly BezierTriangle[],
  rowFor: (seam: Seam, half: number) => readonly Vec3[],
): BezierTriangle[] {
  return patches.map((patch, t) => {
    const { degree } = patch;
    const points = [...patch.points];
    for (const half of halvesOf(t)) {
      const twin = mesh.twins[half];
      const row = rowFor(seamBetween(patch, half % 3, patches[triangleOf(twin)], twin % 3), half);
      for (let along = 2; along < degree - 2; along++) points[sideIndex(degree, half % 3, along, 1)] = row[along];
    }
    return { degree, points };
  });
}

/** Liu's quintic scheme, with equal normals at the ends and in the middle of each edge. §4.3. */
export function quinticNetwork(mesh: Triangulation, fullness: number = FULLNESS): PatchNetwork {
  const quintics = quarticsOf(mesh, fullness).quartics.map(elevateTriangle);
  const adjusted = withRows(mesh, quintics, (seam) => {
    const { edge, left, right } = seam;
    // Equation 4.22 depends on the direction of the edge. This is its mean over both, so that neighbours agree.
    const lift = combine(edge.slice(1, 5), [-1 / 4, 1 / 4, 1 / 4, -1 / 4]);
    const [f, g] = [left, right].map((row) => add(lerp(row[1], row[3], 1 / 2), lift));
    return withEqualNormals({ edge, left: left.with(2, f), right: right.with(2, g) }).left;
  });
  return networkOf(mesh, adjusted);
}

/**
 * Loop's sextic scheme, which is G1: the two derivatives across an edge average to Φ times the one along it, where the
 * quadratic Φ suits the valence at each end. Their difference stays the quartics'. §4.2.
 */
export function sexticNetwork(mesh: Triangulation, fullness: number = FULLNESS): PatchNetwork {
  const { quartics, cosines } = quarticsOf(mesh, fullness);
  const { curves } = networkOf(mesh, quartics);
  const plain = quartics.map(elevateTriangle).map(elevateTriangle);
  const tangent = withRows(mesh, plain, ({ edge, left, right }, half) => {
    const mean = vectorProduct(steps(curves[half]), [cosines[half], 1 / 2, 1 - cosines[next(half)]], scale);
    return left.map((point, i) => addScaled(addScaled(edge[i], mean[i], 4 / 6), subtract(point, right[i]), 1 / 2));
  });
  // The centre follows the six points round it, which are all that moved.
  const centre = pointIndex(6, 2, 2);
  const patches = tangent.map(({ degree, points }, t) => {
    const follow = (sum: Vec3, point: Vec3, i: number): Vec3 =>
      addScaled(sum, subtract(point, plain[t].points[i]), 1 / 6);
    return { degree, points: points.with(centre, points.reduce(follow, points[centre])) };
  });
  return networkOf(mesh, patches);
}
