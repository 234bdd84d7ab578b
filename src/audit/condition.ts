import { type EdgeUse, edgeUses } from '../brep/edge-uses.js';
import { integrateFace, integrateFaceRoughly } from '../brep/measure/integrate.js';
import { withBorder } from '../brep/trimming/rectangular-face.js';
import { closeUvLoops, type UvFace } from '../brep/trimming/uv-face.js';
import { type Box, EMPTY_BOX, uniteBoxes } from '../math/box.js';
import { addScaled, dot, norm, ORIGIN, subtract, type Vec3 } from '../math/vector.js';
import type { Body, Edge } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { edgesOfFaces, facesOf } from '../model/walk.js';
import { type Curve, pointAlong, roughLength } from '../shapes/curve.js';
import { curveFootWithin } from '../shapes/project-curve.js';
import { type EdgeFit, fitOf, type UvEdgeUse } from './edge-fit.js';
import { findFold } from './folds.js';

export type FaultKind =
  | 'open-edge'
  | 'non-manifold-edge'
  | 'flipped-face'
  | 'unbounded-face'
  | 'folded-face'
  | 'inside-out'
  | 'tiny-edge'
  | 'sliver';

/** The geometry whose change may have caused a fault: faces by their number in the body, and the curves of edges. */
export interface Suspects {
  readonly faces: readonly number[];
  readonly curves: readonly Curve[];
}

export const suspectsAt = ({ curve }: Edge, uses: readonly EdgeUse[]): Suspects => ({
  faces: uses.map(({ index }) => index),
  curves: [curve],
});

export interface Fault extends Suspects {
  readonly kind: FaultKind;
  readonly place: Vec3;
  /** Of the edge, face or body that has it. */
  readonly box: Box;
  readonly entity?: number;
  /** Nearly a fault: no reason to complain, but enough to excuse the same fault after a change. */
  readonly marginal?: boolean;
}

/** All that the audit measures of a body, in the body's unit. */
export interface Condition {
  readonly edges: readonly EdgeFit[];
  readonly faults: readonly Fault[];
  /** Absent unless the body is a solid whose faces are all bounded. A rough one is enough until it shows a fault. */
  readonly size?: { readonly rough: Size; readonly exact: () => Size };
}

export interface Size {
  readonly area: number;
  readonly volume: number;
}

/** Edges shorter than `tiny`, and faces narrower, are faults. Up to this many times as much, they are marginal. */
const MARGINAL = 2;

const conditions = new WeakMap<Body, { readonly tiny: number; readonly condition: Condition }>();

/** Remembered while the body lives: a stage checks its own work, the job does, and the next stage starts from it. */
export function conditionOf(body: Body, tiny: number): Condition {
  const known = conditions.get(body);
  const condition = known?.tiny === tiny ? known.condition : measure(body, tiny);
  conditions.set(body, { tiny, condition });
  return condition;
}

function measure(body: Body, tiny: number): Condition {
  const faces = closeUvLoops(facesOf(body), tiny);
  const fits = new Map<Edge, EdgeFit>();
  for (const [edge, uses] of edgeUses(faces)) fits.set(edge, fitOf(edge, uses as UvEdgeUse[]));
  const edges = [...fits.values()];
  const faults = [
    ...edges.flatMap(topologyFaults),
    ...tinyEdges(body, tiny),
    ...faces.flatMap((face, index) =>
      faceFaults(
        face,
        index,
        edgesOfFaces([face]).flatMap((edge) => fits.get(edge) ?? []),
        tiny,
      ),
    ),
  ];
  if (body.kind !== 'solid' || !faces.every(({ sound }) => sound)) return { edges, faults };
  const place = edges[0]?.edge.start.point ?? ORIGIN;
  const size = sizesOf(faces, place);
  const whole = { box: boxAround(edges), entity: body.entity, faces: [], curves: [] };
  if (!(size.rough.volume > 0 || size.exact().volume > 0)) faults.push({ kind: 'inside-out', place, ...whole });
  return { edges, faults, size };
}

const boxAround = (edges: readonly EdgeFit[]): Box => edges.reduce((all, { box }) => uniteBoxes(all, box), EMPTY_BOX);

function topologyFaults({ edge, uses, box }: EdgeFit): Fault[] {
  if (uses.length === 2 && uses[0].forward !== uses[1].forward) return [];
  const kind = uses.length === 1 ? 'open-edge' : uses.length === 2 ? 'flipped-face' : 'non-manifold-edge';
  return [
    {
      kind,
      place: pointAlong(edge, 1 / 2),
      box,
      entity: edge.entity ?? uses[0].face.entity,
      ...suspectsAt(edge, uses),
    },
  ];
}

/** Among the body's own edges: closing its loops in (u, v) cuts some at seams, which no file will show. */
function tinyEdges(body: Body, tiny: number): Fault[] {
  return [...edgeUses(facesOf(body).map((face) => withBorder(face, tiny)))].flatMap(([edge, uses]): Fault[] => {
    const [length, place] = [roughLength(edge), pointAlong(edge, 1 / 2)];
    // A seam is as short as its face is narrow, which is judged as a sliver.
    const isSeam = uses.length === 2 && uses[0].index === uses[1].index;
    if (length >= MARGINAL * tiny || isSeam) return [];
    return [
      {
        kind: 'tiny-edge',
        place,
        box: { min: place, max: place },
        entity: edge.entity,
        marginal: length >= tiny,
        ...suspectsAt(edge, uses),
      },
    ];
  });
}

function faceFaults(face: UvFace, index: number, edges: readonly EdgeFit[], tiny: number): Fault[] {
  const found = (kind: FaultKind, place = edges[0]?.gap.place ?? ORIGIN, marginal = false): Fault[] => [
    {
      kind,
      place,
      box: boxAround(edges),
      entity: face.entity,
      marginal,
      faces: [index],
      curves: edges.map(({ edge }) => edge.curve),
    },
  ];
  if (!face.sound) return found('unbounded-face');
  if (isNarrow(edges, MARGINAL * tiny)) return found('sliver', undefined, !isNarrow(edges, tiny));
  const fold = findFold(face);
  return fold ? found('folded-face', fold) : [];
}

/** Whether each edge of a face runs within `width` of its other edges. */
const isNarrow = (edges: readonly EdgeFit[], width: number): boolean =>
  edges.length > 1 &&
  edges.every(({ edge }) =>
    [1 / 2, 1 / 5, 4 / 5].every((fraction) => {
      const point = pointAlong(edge, fraction);
      return edges.some((other) => other.edge !== edge && curveFootWithin(other.edge, point, width));
    }),
  );

/** The normals of a closed surface sum to nothing. A quadrature that leaves more than this fraction of the area is too rough. */
const UNBALANCED = 1e-3;

/** By the divergence theorem, with cones from `apex`. */
function sizesOf(faces: readonly UvFace[], apex: Vec3): NonNullable<Condition['size']> {
  const sizeBy = once((integrate: typeof integrateFaceRoughly) => {
    const size = { area: 0, volume: 0, balance: ORIGIN };
    for (const face of faces) {
      integrate(face, (point, normal, weight) => {
        size.area += weight * norm(normal);
        size.volume += (weight * dot(subtract(point, apex), normal)) / 3;
        size.balance = addScaled(size.balance, normal, weight);
      });
    }
    return size;
  });
  const [rough, exact] = [sizeBy(integrateFaceRoughly), (): Size => sizeBy(integrateFace)];
  return { rough: norm(rough.balance) <= UNBALANCED * Math.abs(rough.area) ? rough : exact(), exact };
}
