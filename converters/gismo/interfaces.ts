import { divide } from '../../src/math/interval.js';
import { distance, type Vec3 } from '../../src/math/vector.js';
import { domain } from '../../src/nurbs/basis.js';
import { nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import type { NurbsSurface } from '../../src/nurbs/nurbs.js';

/** Sides count from 1: lowest u, highest u, lowest v, highest v. */
interface Side {
  readonly patch: number;
  readonly number: number;
  readonly points: readonly Vec3[];
}

/** A multipatch's topology, as rows of G+Smo's numbers. */
export interface Topology {
  readonly interfaces: number[][];
  readonly boundary: number[][];
}

/** Even, so that one sample is the side's middle whichever way it runs. */
const STEPS = 6;

/** Pairs the sides that agree point for point, as analysis needs them to. All others are boundary. */
export function topologyOf(patches: readonly NurbsSurface[], accuracy: number): Topology {
  const middle = ({ points }: Side): number =>
    points[STEPS / 2][0] + Math.SQRT2 * points[STEPS / 2][1] + Math.PI * points[STEPS / 2][2];
  const sides = patches.flatMap(sidesOf);
  const sorted = sides
    .filter(({ points }) => distance(points[0], points[1]) > accuracy)
    .sort((a, b) => middle(a) - middle(b));
  const paired = new Set<Side>();
  const interfaces: number[][] = [];
  for (const [i, side] of sorted.entries()) {
    // Sides are sorted along an oblique line, on which two that agree are within four times the accuracy.
    for (
      let k = i + 1;
      k < sorted.length && !paired.has(side) && middle(sorted[k]) - middle(side) <= 4 * accuracy;
      k++
    ) {
      const agrees = (points: readonly Vec3[]): boolean =>
        points.every((point, at) => distance(point, side.points[at]) <= accuracy);
      const sameWay = agrees(sorted[k].points);
      if (paired.has(sorted[k]) || !(sameWay || agrees(sorted[k].points.toReversed()))) continue;
      paired.add(side).add(sorted[k]);
      interfaces.push(interfaceRow(side, sorted[k], sameWay));
    }
  }
  return {
    interfaces,
    boundary: sides.filter((side) => !paired.has(side)).map(({ patch, number }) => [patch, number]),
  };
}

function sidesOf(surface: NurbsSurface, patch: number): Side[] {
  const [u, v] = [domain(surface.u), domain(surface.v)];
  const rows = [
    ...u.map((s) => divide(v, STEPS).map((t) => nurbsSurfacePoint(surface, s, t))),
    ...v.map((t) => divide(u, STEPS).map((s) => nurbsSurfacePoint(surface, s, t))),
  ];
  return rows.map((points, i) => ({ patch, number: i + 1, points }));
}

/** The two sides; then for each of the first's parameters, the second's that continues it; then whether it runs the same way. */
function interfaceRow(first: Side, second: Side, sameWay: boolean): number[] {
  const fixesU = ({ number }: Side): boolean => number <= 2;
  const directions = fixesU(first) === fixesU(second) ? [0, 1] : [1, 0];
  const [across, along] = [Number(first.number % 2 !== second.number % 2), Number(sameWay)];
  return [
    first.patch,
    first.number,
    second.patch,
    second.number,
    ...directions,
    ...(fixesU(first) ? [across, along] : [along, across]),
  ];
}
