import { type CornerRule, findCorners } from '../../fit/curve/corners.js';
import { chordLengths, turnAt } from '../../fit/points.js';
import { best } from '../../math/series.js';
import { packPoints, type Vec3 } from '../../math/vector.js';
import { noseOf } from './airfoil.js';

/** A corner is carried to a point that turns this many times as far as both its neighbours. */
const SOFT_CORNER = 1.5;

/**
 * The corners of sections that are listed point for point, as a hull's offsets are. Where the sharpest section has a
 * corner, the others have it too for as long as their points still turn most there. Undefined for other tables.
 */
export function carriedCorners(tables: readonly (readonly Vec3[])[], rule: CornerRule): number[][] | undefined {
  const chains = tables.map((points) => ({ points: packPoints(points), closed: false }));
  const alike = tables.every((points) => points.length === tables[0].length && noseOf(points) === undefined);
  if (tables.length < 2 || !alike || chains.some((chain) => chordLengths(chain).includes(0))) return undefined;
  const own = chains.map((chain) => findCorners(chain, rule));
  const all = best(own, ({ length }) => length);
  if (!own.every((corners) => corners.every((corner) => all.includes(corner)))) return undefined;
  return chains.map((chain, i) =>
    all.filter(
      (at) =>
        own[i].includes(at) || turnAt(chain, at) > SOFT_CORNER * Math.max(turnAt(chain, at - 1), turnAt(chain, at + 1)),
    ),
  );
}

/** Without the points at either end that only run along the plane where coordinate `axis` is 0, as at a hull's stem. */
export function offCentreline(points: readonly Vec3[], axis: number): readonly Vec3[] {
  const [first, last] = [
    points.findIndex((point) => point[axis] !== 0),
    points.findLastIndex((point) => point[axis] !== 0),
  ];
  return first < 0 ? points : points.slice(Math.max(0, first - 1), last + 2);
}
