import { flatBodies } from '../../converters/shared/writing.js';
import { boxOf, diagonal } from '../../src/math/box.js';
import { boxTreeOf, searchNear } from '../../src/math/box-tree.js';
import { along } from '../../src/math/interval.js';
import { packPoints, type Vec3 } from '../../src/math/vector.js';
import type { Model, Wire } from '../../src/model/model.js';
import type { Segment } from '../../src/shapes/curve.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { exactCurve } from '../../src/shapes/to-nurbs.js';

export const wiresOf = (model: Model): Wire[] => [...flatBodies(model)].filter((body) => body.kind === 'wire');

export const sizeOf = (points: readonly Vec3[]): number => diagonal(boxOf(packPoints(points)));

/** Short pieces have tight boxes, and no hairpins to mislead a projection. */
const quarters = ({ curve, range }: Segment): Segment[] =>
  [0, 1, 2, 3].map((i) => ({ curve, range: [along(range, i / 4), along(range, (i + 1) / 4)] }));

/** The largest distance from any of the points to the wires. */
export function furthestFrom(wires: readonly Wire[], points: readonly Vec3[]): number {
  const edges = wires
    .flatMap((wire) => wire.edges.flatMap(quarters))
    .map((edge) => ({ edge, box: boxOf(exactCurve(edge)?.controlPoints ?? []) }));
  const tree = boxTreeOf(edges.map(({ box }) => box));
  return points.reduce((worst, point) => {
    let nearest = Infinity;
    searchNear(tree, point, nearest, (i) => {
      nearest = Math.min(nearest, projectToCurve(edges[i].edge.curve, point, edges[i].edge.range).distance);
      return nearest;
    });
    return Math.max(worst, nearest);
  }, 0);
}
