import { TURN } from '../math/interval.js';
import { centroid } from '../math/principal-axes.js';
import { add, addScaled, combine, dot, lerp, reject, scale, subtract, type Vec3 } from '../math/vector.js';
import type { Features } from '../mesh/features.js';
import type { Flat } from '../mesh/flats.js';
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
import { raised, steps, vectorProduct } from './bernstein.js';
import { edgeCurve } from './edge-curves.js';
import { networkOf, ontoFlat, type PatchNetwork } from './network.js';
import { type Seam, seamBetween, withEqualNormals } from './seam.js';
import {
  type BezierTriangle,
  elevateTriangle,
  pointIndex,
  quadraticCentre,
  rowOf,
  sideIndex,
  triangleWithin,
} from './triangle.js';

// Liu, chapter 4: one patch for each triangle. Tangents come from the neighbouring vertices, and are laid into the plane
// of any given normal. That needs a whole smooth ring, so at a border, crease, flat or tip the cubic scheme's edge curves
// and a cubic's twists take over, and the patches are only nearly tangent there.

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

interface Quartics {
  readonly quartics: readonly BezierTriangle[];
  /** For each corner, that of its vertex's ring. Undefined where the cubics take over. */
  readonly cosines: readonly (number | undefined)[];
}

/** Quartics with a common tangent plane at each vertex, and twists that a G1 surface can have there. §4.3.1. */
function quarticsOf(features: Features, fullness: number): Quartics {
  const { mesh, sharp, flatOf, tips, normals } = features;
  const virtual = { ...mesh, points: [...mesh.points] };
  const tangents = mesh.corners.map((): Vec3 => [0, 0, 0]);
  const cosines = mesh.corners.map((): number | undefined => undefined);
  for (const fan of fansOf(mesh.twins)) {
    if (tips.has(mesh.corners[fan[0]]) || fan.some((half) => sharp[half] || flatOf[triangleOf(half)])) continue;
    const [point, ring, n, alpha] = [tailOf(mesh, fan[0]), ringOf(mesh, fan), fan.length, keptFraction(fan)];
    virtual.points[mesh.corners[fan[0]]] = lerp(point, centroid(ring), (-fullness * (1 - alpha)) / alpha);
    const beta = (1 + cosineOf(fan)) / 3;
    for (const [i, half] of fan.entries()) {
      const wave = ring.map((_, j) => (beta / n) * Math.cos((TURN * (j - i)) / n));
      tangents[half] = mesh.normals ? reject(combine(ring, wave), normals[half]) : combine(ring, wave);
      cosines[half] = cosineOf(fan);
    }
  }
  // Without a whole ring, a vertex rises along its normal by as much as one of six neighbours would.
  const lifted = (half: number): Vec3 => {
    if (cosines[half] !== undefined) return tailOf(virtual, half);
    const [point, sector] = [tailOf(mesh, half), features.sectorOf[half]];
    const around = centroid([...ringOf(mesh, sector), ...sector.map((each) => tailOf(mesh, previous(each)))]);
    return addScaled(point, normals[half], fullness * dot(subtract(point, around), normals[half]));
  };
  const centres = eachTriangle(mesh, (t) => centroid(halvesOf(t).map(lifted)));
  const cubicOf = (half: number): Vec3[] =>
    mesh.twins[half] > half ? edgeCurve(features, mesh.twins[half], tips).reverse() : edgeCurve(features, half, tips);
  const curves = mesh.corners.map((_, half): Vec3[] => {
    const [twin, [start, end]] = [mesh.twins[half], [half, next(half)].map((corner) => cosines[corner] !== undefined)];
    const curve = raised(cubicOf(half));
    if (start) curve[1] = add(curve[0], tangents[half]);
    if (end) curve[3] = add(curve[4], tangents[twin]);
    if (start || end) curve[2] = centroid([centres[triangleOf(half)], centres[triangleOf(twin)]]);
    return curve;
  });
  const cubicTwist = (half: number): Vec3 => {
    const [own, before] = [curves[half], curves[previous(half)]];
    const centre = quadraticCentre([half, next(half), previous(half)].map(cubicOf));
    // What raising the degree makes of a cubic's two handles and its centre.
    const point = combine([own[1], before[3], own[0], centre], [1 / 3, 1 / 3, -1 / 6, 1 / 2]);
    const flat = flatBeside(features, half) ?? flatBeside(features, previous(half));
    return flat ? ontoFlat(point, flat) : point;
  };
  // The twists on either side of an edge must average to (Φ·H′)′ at the vertex. Each term of that is itself a mean over
  // the two triangles, which gives each its twist at any valence. This takes the place of equation 4.14.
  const twistPoint = (half: number): Vec3 => {
    const [point, phi] = [tailOf(mesh, half), cosines[half]];
    if (phi === undefined) return cubicTwist(half);
    const both = add(tangents[half], tangents[mesh.twins[previous(half)]]);
    return addScaled(lerp(point, centres[triangleOf(half)], phi), both, 1 + (1 - 8 * phi) / (3 * (1 + phi)));
  };
  const quartics = eachTriangle(mesh, (t) =>
    triangleWithin(
      halvesOf(t).map((half) => curves[half]),
      (s) => twistPoint(3 * t + s),
    ),
  );
  return { quartics, cosines };
}

/** The flat that lies smoothly beyond a half-edge, if one does. */
const flatBeside = ({ mesh, sharp, flatOf }: Features, half: number): Flat | undefined =>
  sharp[half] ? undefined : flatOf[triangleOf(mesh.twins[half])];

/**
 * The patches, with the row along each smooth side as `rowFor` makes it from the seam there, but for two points at each
 * end. Beside a flat the row is laid into it.
 */
function withRows(
  features: Features,
  patches: readonly BezierTriangle[],
  rowFor: (seam: Seam, half: number) => readonly Vec3[],
): BezierTriangle[] {
  return patches.map((patch, t) => {
    const { degree } = patch;
    const points = [...patch.points];
    for (const half of halvesOf(t).filter((each) => !features.sharp[each])) {
      const [twin, flat] = [features.mesh.twins[half], flatBeside(features, half)];
      const seam = seamBetween(patch, half % 3, patches[triangleOf(twin)], twin % 3);
      const row = flat ? seam.left.map((point) => ontoFlat(point, flat)) : rowFor(seam, half);
      for (let along = 2; along < degree - 2; along++) points[sideIndex(degree, half % 3, along, 1)] = row[along];
    }
    return { degree, points };
  });
}

function networkWith({ mesh, flats, flatOf, sharp }: Features, patches: readonly BezierTriangle[]): PatchNetwork {
  const network = networkOf(mesh, patches);
  return { ...network, flats, flatOf, sharp, patches: network.patches.map((own, t) => (flatOf[t] ? [] : own)) };
}

/** Liu's quintic scheme, with equal normals at the ends and in the middle of each edge. §4.3. */
export const quinticNetwork = (features: Features, fullness: number = FULLNESS): PatchNetwork =>
  networkWith(features, quinticsOf(features, quarticsOf(features, fullness)));

function quinticsOf(features: Features, { quartics, cosines }: Quartics): BezierTriangle[] {
  return withRows(features, quartics.map(elevateTriangle), (seam, half) => {
    if (cosines[half] === undefined || cosines[next(half)] === undefined) return withEqualNormals(seam, 2).left;
    const { edge, left, right } = seam;
    // Equation 4.22 depends on the direction of the edge. This is its mean over both, so that neighbours agree.
    const lift = combine(edge.slice(1, 5), [-1 / 4, 1 / 4, 1 / 4, -1 / 4]);
    const [f, g] = [left, right].map((row) => add(lerp(row[1], row[3], 1 / 2), lift));
    return withEqualNormals({ edge, left: left.with(2, f), right: right.with(2, g) }).left;
  });
}

/**
 * Loop's sextic scheme, which is G1: the two derivatives across an edge average to Φ times the one along it, where the
 * quadratic Φ suits the valence at each end. Their difference stays the quartics'. §4.2.
 */
export function sexticNetwork(features: Features, fullness: number = FULLNESS): PatchNetwork {
  const { quartics, cosines } = quarticsOf(features, fullness);
  const quintics = cosines.includes(undefined) ? quinticsOf(features, { quartics, cosines }) : [];
  const { curves } = networkOf(features.mesh, quartics);
  const plain = quartics.map(elevateTriangle).map(elevateTriangle);
  const tangent = withRows(features, plain, ({ edge, left, right }, half) => {
    const [start, end] = [cosines[half], cosines[next(half)]];
    if (start === undefined || end === undefined)
      return rowOf(elevateTriangle(quintics[triangleOf(half)]), half % 3, 1);
    const mean = vectorProduct(steps(curves[half]), [start, 1 / 2, 1 - end], scale);
    return left.map((point, i) => addScaled(addScaled(edge[i], mean[i], 4 / 6), subtract(point, right[i]), 1 / 2));
  });
  // The centre follows the six points round it, which are all that moved.
  const centre = pointIndex(6, 2, 2);
  const patches = tangent.map(({ degree, points }, t) => {
    const follow = (sum: Vec3, point: Vec3, i: number): Vec3 =>
      addScaled(sum, subtract(point, plain[t].points[i]), 1 / 6);
    return { degree, points: points.with(centre, points.reduce(follow, points[centre])) };
  });
  return networkWith(features, patches);
}
