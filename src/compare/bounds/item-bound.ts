import {
  determinant,
  IDENTITY,
  invert,
  type Transform,
  transformPoint,
  transformVector,
} from '../../math/transform.js';
import { distance, dot, norm, type Vec3 } from '../../math/vector.js';
import type { Coedge, Edge, Face, Mesh, Points } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { isCollapsed } from '../../model/topology.js';
import { facesOf } from '../../model/walk.js';
import { pointAlong } from '../../shapes/curve.js';
import type { FaceElement, Item, MeshElement } from '../elements/element.js';
import type { BodyIndex } from '../shape-index.js';
import { boundAmong, boundInStep, trackOf } from './curve-bound.js';
import { sameData, sameGeometry, sameSegment } from './same-data.js';
import { boundSurfaces } from './surface-bound.js';

// Two faces whose surfaces are close, and whose boundaries run beside each other in the same direction, are close
// everywhere: a point of one that is not over the other lies in the strip between the boundaries. So a face is bounded
// without subdividing its interior, and exactly if it was only described in another way.

export interface ItemBound {
  /** No point of either item is further from the other. */
  readonly bound: number;
  /** Whether two faces have opposite normals. */
  readonly flipped: boolean;
}

/** An edge, run one way, in the coordinates of the first body. */
interface Side {
  readonly edge: Edge;
  readonly forward: boolean;
  readonly map: Transform;
  readonly start: Vec3;
  readonly end: Vec3;
  /** A seam bounds nothing, so it needs no counterpart. */
  readonly isSeam: boolean;
}

/** Bounds the distances between items of two bodies, in the first one's unit. It gives up on those beyond `limit`. */
export class ItemBounder {
  /** From the second body's coordinates to the first's, and back. */
  readonly #map: Transform;
  readonly #back: Transform;
  readonly #limit: number;
  /** Each edge comes twice, once for each of its faces. */
  readonly #edges = new Map<Edge, { readonly other: Edge; readonly reversed: boolean; readonly bound: number }>();

  constructor(map: Transform, limit: number) {
    this.#map = map;
    this.#back = invert(map);
    this.#limit = limit;
  }

  /** Whether two bodies have the same faces in the same order. Only a face on another surface needs its p-curves. */
  coincide({ body: a, itemOf }: BodyIndex, { body: b, itemOf: otherItemOf }: BodyIndex): boolean {
    if (a === b) return true;
    if (a.kind === 'wire' && b.kind === 'wire') return pairwise(a.edges, b.edges, sameSegment);
    if ('positions' in a && 'positions' in b) return a.kind === b.kind && sameData(geometryOf(a), geometryOf(b));
    const sides = ({ loops }: Face): Side[] =>
      sidesOf(
        loops.flatMap(({ coedges }) => coedges),
        IDENTITY,
        false,
      );
    const sameFace = (one: Face, two: Face): boolean =>
      one.sameSense === two.sameSense && sameGeometry(one.surface, two.surface)
        ? sameEdges(one, two) || this.#boundaries(sides(one), sides(two)) <= this.#limit
        : this.#faces(itemOf(one), otherItemOf(two))?.flipped === false;
    return a.kind === b.kind && pairwise(facesOf(a), facesOf(b), sameFace);
  }

  between(a: Item, b: Item): ItemBound | undefined {
    if (a.kind === 'face' && b.kind === 'face') return this.#faces(a, b);
    let bound = Infinity;
    if (a.kind === 'curve' && b.kind === 'curve') bound = this.#curves(a.owner, b.owner);
    if ('triangle' in a && 'triangle' in b && a.kind === b.kind) bound = this.#meshes(a, b);
    return bound <= this.#limit ? { bound, flipped: false } : undefined;
  }

  #faces(a: FaceElement, b: FaceElement): ItemBound | undefined {
    const flipped = this.#isFlipped(a, b);
    if (flipped === undefined) return undefined;
    const reversed = flipped !== determinant(this.#map) < 0;
    const edges = this.#boundaries(sidesOf(a.boundary, IDENTITY, false), sidesOf(b.boundary, this.#map, reversed));
    if (!(edges <= this.#limit)) return undefined;
    const surfaces = boundSurfaces(a.owner, b.owner, this.#map, this.#limit);
    // The boundaries are the edges' projections. Those differ along the surfaces by no more than the edges do, and
    // across by no more than the surfaces do; and neither is further from its edge than the face's gap.
    const gaps = a.owner.gap + b.owner.gap * norm(this.#map.x);
    const bound = Math.min(Math.hypot(surfaces, edges), Math.max(surfaces, edges + gaps));
    return bound <= this.#limit ? { bound, flipped } : undefined;
  }

  /** Nothing unless the middle of `a` is on `b`: on a closed surface, one boundary has a face on either side. */
  #isFlipped(a: FaceElement, b: FaceElement): boolean | undefined {
    const middle = a.middle();
    if (!middle) return b.middle() ? undefined : false;
    const [point, reach] = [transformPoint(this.#back, middle.point), this.#limit * norm(this.#back.x)];
    const start = b.middle();
    const near = start && b.follow(point, start);
    const foot = near && near.distance <= reach ? near : b.nearest(point, reach);
    if (!foot || foot.distance > reach || !a.normal || !b.normal) return undefined;
    return dot(a.normal(middle), transformVector(this.#map, b.normal(foot))) < 0;
  }

  #curves(a: Edge, b: Edge): number {
    const own = [sideOf(a, true, IDENTITY)];
    const forwards = this.#boundaries(own, [sideOf(b, true, this.#map)]);
    return forwards <= this.#limit ? forwards : this.#boundaries(own, [sideOf(b, false, this.#map)]);
  }

  /** Only meshes whose triangles come in the same order. */
  #meshes(a: MeshElement, b: MeshElement): number {
    let bound = a.triangleCount === b.triangleCount ? 0 : Infinity;
    for (let number = 0; number < a.triangleCount && bound <= this.#limit; number++) {
      const others = b.triangle(number);
      for (const [k, corner] of a.triangle(number).entries())
        bound = Math.max(bound, distance(corner, transformPoint(this.#map, others[k])));
    }
    return bound;
  }

  /** Both ways between two sets of directed edges: one to one where they correspond, and piece by piece elsewhere. */
  #boundaries(own: readonly Side[], others: readonly Side[]): number {
    const limit = this.#limit;
    const matched = new Set<Side>();
    let [worst, last] = [0, -1];
    for (const side of own) {
      for (let step = 1; step <= others.length && !matched.has(side); step++) {
        // Loops mostly keep their order, so the search goes on from the last match.
        const at = (last + step) % others.length;
        const other = others[at];
        if (matched.has(other) || distance(side.start, other.start) > limit || distance(side.end, other.end) > limit)
          continue;
        const bound = this.#inStep(side.edge, other.edge, side.forward !== other.forward);
        if (!(bound <= limit)) continue;
        matched.add(side).add(other);
        [worst, last] = [Math.max(worst, bound), at];
      }
    }
    const track = once(({ edge, map, forward }: Side) => trackOf(edge, map, !forward, limit));
    const hasLength = ({ edge }: Side): boolean => edge.range[0] < edge.range[1] && !isCollapsed(edge);
    for (const [sources, targets] of [
      [own, others],
      [others, own],
    ]) {
      for (const side of sources) {
        if (matched.has(side) || side.isSeam || !hasLength(side)) continue;
        worst = Math.max(worst, boundAmong(track(side), targets.filter(hasLength).map(track), limit));
        if (!(worst <= limit)) return Infinity;
      }
    }
    return worst;
  }

  #inStep(edge: Edge, other: Edge, reversed: boolean): number {
    const known = this.#edges.get(edge);
    if (known?.other === other && known.reversed === reversed) return known.bound;
    const bound = boundInStep(edge, other, this.#map, reversed, this.#limit);
    this.#edges.set(edge, { other, reversed, bound });
    return bound;
  }
}

function sideOf(edge: Edge, forward: boolean, map: Transform, isSeam = false): Side {
  const [start, end] = (forward ? [0, 1] : [1, 0]).map((fraction) => transformPoint(map, pointAlong(edge, fraction)));
  return { edge, forward, map, start, end, isSeam };
}

function sidesOf(boundary: readonly Pick<Coedge, 'edge' | 'forward'>[], map: Transform, reversed: boolean): Side[] {
  const uses = new Map<Edge, number>();
  for (const { edge, forward } of boundary) uses.set(edge, (uses.get(edge) ?? 0) + (forward ? 1 : -1));
  return boundary.map(({ edge, forward }) => sideOf(edge, forward !== reversed, map, uses.get(edge) === 0));
}

const pairwise = <Each>(a: readonly Each[], b: readonly Each[], same: (a: Each, b: Each) => boolean): boolean =>
  a.length === b.length && a.every((each, i) => same(each, b[i]));

const sameEdges = (a: Face, b: Face): boolean =>
  pairwise(a.loops, b.loops, (loop, other) =>
    pairwise(loop.coedges, other.coedges, (one, two) => one.forward === two.forward && sameSegment(one.edge, two.edge)),
  );

const geometryOf = (body: Mesh | Points): unknown[] => [body.positions, body.kind === 'mesh' && body.triangles];
