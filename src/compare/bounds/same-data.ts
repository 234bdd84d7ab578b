import type { Body, Face } from '../../model/model.js';
import { facesOf } from '../../model/walk.js';
import type { Curve, Segment } from '../../shapes/curve.js';
import type { Surface } from '../../shapes/surface.js';

/** Whether two curves or two surfaces are defined by the very same numbers. */
export const sameGeometry = (a: Curve | Surface, b: Curve | Surface): boolean => equal(a, b);

export const sameSegment = (a: Segment, b: Segment): boolean => equal(a.range, b.range) && equal(a.curve, b.curve);

/** Whether two bodies hold the same geometry, number for number and in the same order. Names and colours are ignored. */
export function sameBody(a: Body, b: Body): boolean {
  if (a === b) return true;
  if (a.kind === 'wire' && b.kind === 'wire') return pairwise(a.edges, b.edges, sameSegment);
  if (a.kind === 'points' && b.kind === 'points') return equal(a.positions, b.positions);
  if (a.kind === 'mesh' && b.kind === 'mesh') return equal(a.triangles, b.triangles) && equal(a.positions, b.positions);
  return a.kind === b.kind && pairwise(facesOf(a), facesOf(b), sameFace);
}

const sameFace = (a: Face, b: Face): boolean =>
  a.sameSense === b.sameSense &&
  equal(a.surface, b.surface) &&
  pairwise(a.loops, b.loops, (loop, other) =>
    pairwise(
      loop.coedges,
      other.coedges,
      (one, two) => one.forward === two.forward && sameSegment(one.edge, two.edge) && equal(one.pcurve, two.pcurve),
    ),
  );

const pairwise = <Each>(a: readonly Each[], b: readonly Each[], same: (a: Each, b: Each) => boolean): boolean =>
  a.length === b.length && a.every((each, i) => same(each, b[i]));

/** Deep equality of plain data. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if ('length' in a && 'length' in b) {
    const [first, second] = [a as ArrayLike<unknown>, b as ArrayLike<unknown>];
    if (first.length !== second.length) return false;
    for (let i = 0; i < first.length; i++) if (first[i] !== second[i] && !equal(first[i], second[i])) return false;
    return true;
  }
  const [first, second] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in first) if (!equal(first[key], second[key])) return false;
  for (const key in second) if (first[key] === undefined && second[key] !== undefined) return false;
  return true;
}
