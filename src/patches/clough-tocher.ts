import {
  add,
  addScaled,
  combine,
  cross,
  dot,
  lerp,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { raised, vectorProduct } from './bernstein.js';
import { type Seam, vectorsOf } from './seam.js';
import { type BezierTriangle, CENTRE, elevateTriangle, pointIndex, quadraticCentre } from './triangle.js';

// Liu, chapter 3. A triangle with cubic sides becomes three patches that meet at its centre with equal derivatives.
// Patch `s` has the triangle's side `s` as its side 0, and the row next to that side decides how it meets its
// neighbour.

const mean = (a: Vec3, b: Vec3, c: Vec3): Vec3 => combine([a, b, c], CENTRE);

/** The row next to `side` when the cubic of quadratic precision within `sides` is split in three. */
export function plainRow(sides: readonly (readonly Vec3[])[], side: number): Vec3[] {
  const [before, [a, b, c, d], after] = [sides[(side + 2) % 3], sides[side], sides[(side + 1) % 3]];
  return [mean(a, b, before[2]), mean(b, c, quadraticCentre(sides)), mean(c, d, after[1])];
}

/** The cubic seam with its middle panels in one plane, and shaped like the mean of its end panels. Liu, §3.2. */
export function withMeanPanels(seam: Seam): Seam {
  const { edge, left, right } = seam;
  const { u, v, w } = vectorsOf(seam);
  let [eta, gamma] = [0, 0];
  for (const end of [0, 2]) {
    const [leftArea, rightArea] = [norm(cross(u[end], v[end])), norm(cross(u[end], w[end]))];
    const fraction = rightArea / (leftArea + rightArea);
    gamma += fraction / 2;
    eta += dot(lerp(w[end], v[end], fraction), u[end]) / dot(u[end], u[end]) / 2;
  }
  const across = lerp(subtract(v[0], w[0]), subtract(v[2], w[2]), 1 / 2);
  const crossing = lerp(edge[1], edge[2], eta);
  return {
    edge,
    left: left.with(1, addScaled(crossing, across, 1 - gamma)),
    right: right.with(1, addScaled(crossing, across, -gamma)),
  };
}

/**
 * The quartic row that makes the left of a cubic seam tangent to its right, if that is given the same treatment. Both
 * derivatives across become blends of the edge's own and of one common linear field (Chiyokura and Kimura's method).
 */
export function tangentRow(seam: Seam): Vec3[] {
  const { u, v, w } = vectorsOf(seam);
  const ends = [0, 2];
  const field = ends.map((end) => normalize(reject(subtract(v[end], w[end]), normalize(u[end]))));
  const ofField = ends.map((end, i) => dot(v[end], field[i]));
  const ofEdge = ends.map((end) => dot(v[end], u[end]) / dot(u[end], u[end]));
  const [across, along] = [raised(vectorProduct(field, ofField, scale)), vectorProduct(u, ofEdge, scale)];
  const edge = raised(seam.edge);
  const inward = [v[0], add(across[1], along[1]), add(across[2], along[2]), v[2]];
  return inward.map((vector, i) => addScaled(edge[i], vector, 3 / 4));
}

/**
 * The three patches within cubic `sides`, given the row next to each. They are quartic if any of `quarticRows` is
 * given.
 */
export function splitTriangle(
  sides: readonly (readonly Vec3[])[],
  rows: readonly (readonly Vec3[])[],
  quarticRows: readonly (readonly Vec3[] | undefined)[] = [],
): BezierTriangle[] {
  const cubics = joinInside(
    3,
    sides.map((side, s) => [...side, ...rows[s]]),
  );
  if (!quarticRows.some(Boolean)) return cubics;
  return joinInside(
    4,
    cubics.map((cubic, s) => {
      const [points, row] = [[...elevateTriangle(cubic).points], quarticRows[s]];
      return row ? points.toSpliced(pointIndex(4, 0, 1), row.length, ...row) : points;
    }),
  );
}

/** Sets the inner edges from their third points on. Each is the mean of the three points before it, which gives C1. */
function joinInside(degree: number, nets: Vec3[][]): BezierTriangle[] {
  for (let depth = 2; depth <= degree; depth++) {
    const [above, start] = [pointIndex(degree, 0, depth - 1), pointIndex(degree, 0, depth)];
    for (const [s, net] of nets.entries()) {
      const before = nets[(s + 2) % 3];
      net[start] = mean(net[above], net[above + 1], before[start - 2]);
      before[start + degree - depth] = net[start];
    }
  }
  return nets.map((points) => ({ degree, points }));
}
