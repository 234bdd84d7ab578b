// Faces from patches. A corner is a vertex of the mesh where three patches meet, a border runs from one corner to the
// next, and both of its patches share its edges. What a change of patches does not touch is remembered.
import { DIRECTIONS } from '../brep/pcurves/surface-topology.js';
import { type Analytic, normalNear } from '../fit/analytic/refine.js';
import { coveredRegion } from '../fit/analytic/region.js';
import { groupBy } from '../math/partition.js';
import { best } from '../math/series.js';
import { add, addScaled, cross, distance, negate, normalize, packPoints, scale, type Vec3 } from '../math/vector.js';
import { next, OPEN, tailOf, triangleOf } from '../mesh/triangulation.js';
import type { Coedge, Edge, Face, Vertex } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { breakpoints } from '../nurbs/basis.js';
import { curveDerivatives, roughLength, sampleParameters } from '../shapes/curve.js';
import { surfaceNormal } from '../shapes/evaluate-surface.js';
import { type Border, edgesAlong } from './edges/border.js';
import { settle } from './edges/settle.js';
import { type Facets, isSharp, loopsOf, pointsOf, type Tolerances } from './facets.js';
import { type Freeform, footNear, pinned, type Target } from './freeform/freeform.js';
import type { Patch } from './patch.js';
import { facesOutwards } from './segment/regions.js';

interface EdgedBorder extends Border {
  readonly edges: readonly Edge[];
}

/** One patch's use of a border. */
interface Side {
  readonly border: EdgedBorder;
  readonly forward: boolean;
}

const areSame = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);

export class FaceMaker {
  readonly #facets: Facets;
  readonly #tolerances: Tolerances;
  readonly #loopsOf = once((patch: Patch) => loopsOf(this.#facets, patch.triangles));
  readonly #corners = new Map<number, { readonly patches: readonly Patch[]; readonly vertex: Vertex }>();
  /** By their first half-edges. */
  readonly #borders = new Map<number, EdgedBorder>();
  readonly #faces = new Map<Patch, { readonly borders: readonly EdgedBorder[]; readonly face: Face }>();

  constructor(facets: Facets, tolerances: Tolerances) {
    this.#facets = facets;
    this.#tolerances = tolerances;
  }

  /** A face for each patch. It is the same object as last time if nothing round it has changed. */
  facesOf(patches: readonly Patch[]): Face[] {
    const { corners, twins } = this.#facets;
    const owners: Patch[] = [];
    for (const patch of patches) for (const t of patch.triangles) owners[t] = patch;
    const leaving = groupBy(patches.flatMap(this.#loopsOf).flat(), (half) => corners[half]);
    const isCorner = (half: number): boolean => {
      const all = leaving.get(corners[half]) as number[];
      return all.length > (all.some((each) => twins[each] === OPEN) ? 1 : 2);
    };
    const vertexAt = (half: number): Vertex =>
      this.#vertex(
        corners[half],
        (leaving.get(corners[half]) as number[]).map((each) => owners[triangleOf(each)]),
      );
    const sideAlong = (halves: readonly number[]): Side => {
      const opposite = halves.map((half) => twins[half]).reverse();
      const forward = opposite[0] === OPEN || halves[0] < opposite[0];
      const [own, other] = forward ? [halves, opposite] : [opposite, halves];
      const beside = [own[0], other[0]].flatMap((half) => (half === OPEN ? [] : owners[triangleOf(half)]));
      const [start, end] = [own[0], next(own[own.length - 1])].map(vertexAt);
      return { border: this.#edged({ halves: own, patches: beside, start, end }), forward };
    };
    return patches.map((patch) =>
      this.#face(
        patch,
        this.#loopsOf(patch).map((loop) => runsOf(this.#facets, loop, isCorner).map(sideAlong)),
      ),
    );
  }

  #vertex(number: number, patches: readonly Patch[]): Vertex {
    const known = this.#corners.get(number);
    if (known?.patches.length === patches.length && known.patches.every((patch) => patches.includes(patch)))
      return known.vertex;
    const surfaces = patches.flatMap((patch) => (patch.kind === 'analytic' ? [patch.surface] : []));
    const onMesh = this.#facets.points[number];
    const vertex = { point: patches.some(({ kind }) => kind === 'facet') ? onMesh : settle(onMesh, surfaces) };
    this.#corners.set(number, { patches, vertex });
    return vertex;
  }

  #edged(border: Border): EdgedBorder {
    const known = this.#borders.get(border.halves[0]);
    if (known?.start === border.start && known.end === border.end && areSame(known.patches, border.patches))
      return known;
    const edged = { ...border, edges: edgesAlong(this.#facets, border, this.#tolerances) };
    this.#borders.set(border.halves[0], edged);
    return edged;
  }

  #face(patch: Patch, sides: readonly (readonly Side[])[]): Face {
    const borders = sides.flat().map(({ border }) => border);
    const known = this.#faces.get(patch);
    if (known && areSame(known.borders, borders)) return known.face;
    const loops = sides.map((loop) => ({ coedges: loop.flatMap(coedgesOf) }));
    const face = { ...this.#surfaceOf(patch, borders), loops };
    this.#faces.set(patch, { borders, face });
    return face;
  }

  #surfaceOf(patch: Patch, borders: readonly EdgedBorder[]): Pick<Face, 'surface' | 'sameSense'> {
    if (patch.kind === 'freeform') {
      const pins = borders.flatMap((border) => pinsAlong(this.#facets, border, patch.freeform, this.#tolerances));
      return { surface: pinned(patch.freeform, pins, this.#tolerances), sameSense: true };
    }
    const points = (): Float64Array => packPoints(pointsOf(this.#facets, patch.triangles));
    const surface = patch.surface.kind === 'plane' ? patch.surface : coveredRegion(patch.surface, points()).surface;
    return { surface, sameSense: facesOutwards(this.#facets, { surface, triangles: [...patch.triangles] }) };
  }
}

/** A loop in runs from corner to corner. Without a corner it starts at its lowest vertex, as it does for its neighbour. */
function runsOf({ corners }: Facets, loop: readonly number[], isCorner: (half: number) => boolean): number[][] {
  const first = loop.indexOf(loop.find(isCorner) ?? best(loop, (half) => -corners[half]));
  const runs: number[][] = [];
  for (const half of [...loop.slice(first), ...loop.slice(0, first)]) {
    if (runs.length === 0 || isCorner(half)) runs.push([]);
    runs[runs.length - 1].push(half);
  }
  return runs;
}

function coedgesOf({ border, forward }: Side): Coedge[] {
  const coedges = border.edges.map((edge) => ({ edge, forward }));
  return forward ? coedges : coedges.reverse();
}

/**
 * An edge is pinned at this many points at least, at so many for each of its mesh's sides, and at so many for each knot span
 * that it runs along: between fewer, the spline would ripple.
 */
const PINS = { least: 6, perSide: 2, perSpan: 6, most: 64 };
/** The lean is held by a point on either side of an edge, this fraction of the triangles' size away. */
const LEAN = { arm: 0.15, weight: 1 };

/** Points of a border's edges for a free form to pass through, and at a smooth join, points of the common tangent planes. */
function pinsAlong(facets: Facets, border: EdgedBorder, freeform: Freeform, tolerances: Tolerances): Target[] {
  const { halves, patches, edges } = border;
  const isSmooth = patches.length === 2 && halves.every((half) => !isSharp(facets, half, tolerances));
  const ends = [...halves, next(halves[halves.length - 1])];
  const least = Math.max(PINS.least, Math.ceil((PINS.perSide * halves.length) / edges.length));
  const { surface, lengths } = freeform;
  const shortest = Math.min(...DIRECTIONS.map((way) => lengths[way] / (breakpoints(surface[way]).length - 1)));
  const pinsOn = (edge: Edge): number =>
    Math.max(least, Math.min(PINS.most, Math.ceil((PINS.perSpan * roughLength(edge)) / shortest)));
  return edges.flatMap((edge) =>
    sampleParameters(edge, 1, pinsOn(edge)).flatMap((t) => {
      const [point, tangent] = curveDerivatives(edge.curve, t, 1);
      const nearest = best(ends, (half) => -distance(tailOf(facets, half), point));
      const target = (at: Vec3, weight: number): Target => {
        const { u, v } = footNear(freeform, at, facets.corners[nearest]);
        return { point: at, uv: [u, v, 0], weight };
      };
      const normal = isSmooth && commonNormal(facets, patches, point, facets.corners[nearest]);
      if (!normal) return [target(point, 1)];
      const size = Math.min(
        Math.sqrt(facets.areas[triangleOf(nearest)]),
        Math.sqrt(facets.areas[triangleOf(halves[0])]),
      );
      const arm = scale(normalize(cross(normal, tangent)), LEAN.arm * size);
      return [target(point, 1), ...[1, -1].map((side) => target(addScaled(point, arm, side), LEAN.weight))];
    }),
  );
}

/** An analytic surface has the last word. Nothing if the two surfaces differ by so much that they are not meant to agree. */
function commonNormal(facets: Facets, patches: readonly Patch[], point: Vec3, vertex: number): Vec3 | undefined {
  const [one, other] = patches.map((patch) => {
    if (patch.kind !== 'freeform') return facingNormal(facets, patch.surface, patch.triangles[0], point);
    const { u, v } = footNear(patch.freeform, point, vertex);
    return surfaceNormal(patch.freeform.surface, u, v);
  });
  if (distance(one, other) > MEANT_TO_AGREE || patches.some(({ kind }) => kind === 'facet')) return undefined;
  return patches[0].kind === 'analytic' ? one : patches[1].kind === 'analytic' ? other : normalize(add(one, other));
}

/** In radians, near enough. */
const MEANT_TO_AGREE = 0.25;

function facingNormal(facets: Facets, surface: Analytic, t: number, point: Vec3): Vec3 {
  const normal = normalNear(surface, point);
  return facesOutwards(facets, { surface, triangles: [t] }) ? normal : negate(normal);
}
