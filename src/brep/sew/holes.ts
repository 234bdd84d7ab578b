import { along, DEGREE } from '../../math/interval.js';
import { angleBetween, norm, reject, subtract } from '../../math/vector.js';
import { curvePoint, roughLength } from '../../shapes/curve.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import { type EdgeUse, inwardAt } from '../edge-uses.js';

/** Faces that leave two edges in directions this close stand side by side, like the walls of a pipe. */
const SIDE_BY_SIDE: number = 30 * DEGREE;
/** An opening between such faces is a hole from these fractions of the edge's length and of the part's size. */
const BETWEEN_WALLS = { length: 0.01, size: 1e-3 };
/** Between any other faces, it has to be about as wide as it is long. */
const ANYWHERE = { length: 0.25, size: 0.01 };

/**
 * Whether two open edges, up to `gap` apart in a part of this `size`, lie across a hole. Across a gap the faces would
 * meet if they were a little longer. Across a hole, such as the open tip of a wing, they could only be dragged together.
 */
export function spansHole(a: EdgeUse, b: EdgeUse, gap: number, size: number): boolean {
  const exceeds = (width: number, least: typeof ANYWHERE): boolean =>
    width > least.size * size && width > least.length * roughLength(a.edge);
  if (!exceeds(gap, BETWEEN_WALLS)) return false;
  if (exceeds(gap, ANYWHERE)) return true;
  return [1 / 4, 1 / 2, 3 / 4].some((fraction) => {
    const t = along(a.edge.range, fraction);
    const point = curvePoint(a.edge.curve, t);
    const foot = projectToCurve(b.edge.curve, point, b.edge.range);
    const inward = inwardAt(a, t);
    const across = norm(reject(subtract(foot.point, point), inward));
    return exceeds(across, BETWEEN_WALLS) && angleBetween(inward, inwardAt(b, foot.t)) < SIDE_BY_SIDE;
  });
}
