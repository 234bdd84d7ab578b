// Two arcs that touch in a cusp cross if their numbers are rounded, and far from their vertex: an overlap of 1e-10 between
// circles of radius 10 is 1e-4 long. A reader then finds that the face's loop crosses itself.
import { largest } from '../math/series.js';
import { angleBetween, distance, negate, norm, normalize, reject, subtract, type Vec3 } from '../math/vector.js';
import type { Coedge, Edge, Face } from '../model/model.js';
import { mapEdges } from '../model/rebuild.js';
import { sheetOf } from '../model/topology.js';
import { facesOf } from '../model/walk.js';
import type { Bounded } from '../nurbs/nurbs.js';
import { type Circle, type Curve, curveDerivatives } from '../shapes/curve.js';

/** Edges that leave a vertex within this many radians of each other make a cusp. */
const CUSP = 0.02;
/** As fractions of the smaller radius: an overlap that is only the rounding of doubles, and the room that is left instead. */
const [ROUNDING, CLEARANCE] = [1e-13, 1e-8];

/** The faces with the smaller arc at each cusp of a flat face shrunk until it no longer crosses, by up to `most`. */
export function partCusps(faces: readonly Face[], most: number): Bounded<readonly Face[]> {
  const shrinking = new Map<Edge, number>();
  for (const { coedges } of faces.flatMap(({ surface, loops }) => (surface.kind === 'plane' ? loops : []))) {
    for (const [i, arriving] of coedges.entries()) {
      const leaving = coedges[(i + 1) % coedges.length];
      const [small, large] = [arriving.edge, leaving.edge].sort((a, b) => radiusOf(a.curve) - radiusOf(b.curve));
      if (small === large || small.curve.kind !== 'circle') continue;
      if (angleBetween(headingAt(arriving, 1), negate(headingAt(leaving, 0))) > CUSP) continue;
      const overlap = overlapOf(small.curve, large.curve);
      const by = overlap + CLEARANCE * small.curve.radius;
      if (overlap > ROUNDING * small.curve.radius && by <= most)
        shrinking.set(small, Math.max(by, shrinking.get(small) ?? 0));
    }
  }
  if (shrinking.size === 0) return { result: faces, bound: 0 };
  const parted = mapEdges(sheetOf(faces), (edge) => {
    const by = shrinking.get(edge);
    return by ? { ...edge, curve: { ...(edge.curve as Circle), radius: radiusOf(edge.curve) - by } } : edge;
  });
  return { result: facesOf(parted), bound: largest([...shrinking.values()]) };
}

const radiusOf = (curve: Curve): number => (curve.kind === 'circle' ? curve.radius : Number.MAX_VALUE);

/** The loop's direction at the start (0) or the end (1) of a coedge. */
function headingAt({ edge: { curve, range }, forward }: Coedge, end: 0 | 1): Vec3 {
  const [, tangent] = curveDerivatives(curve, range[forward ? end : 1 - end], 1);
  return forward ? tangent : negate(tangent);
}

/** How far a circle reaches across a line or a larger circle that it nearly touches, from inside or from outside. */
function overlapOf({ frame: { origin }, radius }: Circle, other: Curve): number {
  if (other.kind === 'line') return radius - norm(reject(subtract(origin, other.origin), normalize(other.direction)));
  return other.kind === 'circle' ? radius - Math.abs(distance(origin, other.frame.origin) - other.radius) : 0;
}
