import { DEGREE } from '../../math/interval.js';
import { groupBy } from '../../math/partition.js';
import { best } from '../../math/series.js';
import { distance, scale, type Vec3 } from '../../math/vector.js';
import type { Body, Edge, Face, Model } from '../../model/model.js';
import { isCollapsed } from '../../model/topology.js';
import { bodiesOf, edgesOf, facesOf, partsOf, splineIn } from '../../model/walk.js';
import { directionsOf } from '../../nurbs/nurbs.js';
import { type Curve, pointAlong, roughLength } from '../../shapes/curve.js';
import { surfacePoint } from '../../shapes/evaluate-surface.js';
import { findKinks } from '../../shapes/kinks.js';
import type { Surface } from '../../shapes/surface.js';
import { edgeUses } from '../edge-uses.js';
import { type UvFace, type UvFaceCoedge, withClosedUvLoops } from '../trimming/uv-face.js';
import { crossingFaces } from './crossings.js';
import { duplicateBodies, duplicateFaces } from './duplicates.js';
import { SLIVER_WIDTH, sliverWidth } from './slivers.js';

// Checks each body's topology, faces, edges and splines, and sums up the findings: one `Defect` for each kind.

const MESSAGES = {
  'open-edge': 'edges that only one face has',
  'non-manifold-edge': 'edges that more than two faces have',
  'flipped-face': 'edges whose two faces point opposite ways',
  'unbounded-face': 'faces whose loops bound no region of their surface',
  'edge-gap': "faces with an edge further from their surface than the file's accuracy",
  'vertex-gap': "edges that end further from their vertex than the file's accuracy",
  'tiny-edge': 'tiny edges',
  sliver: 'faces narrower than 0.01 mm',
  'duplicate-face': 'faces that lie on another',
  'duplicate-body': 'solids or curves that lie on another',
  'crossing-faces': 'pairs of faces that pass through each other',
  kink: 'kinks inside splines',
} as const;

/** One kind of fault in a model, with its worst case. Each part counts once, however often it is placed. */
export interface Defect {
  readonly code: keyof typeof MESSAGES;
  readonly message: string;
  readonly count: number;
  /** The widest gap, the shortest tiny edge, the narrowest sliver or the sharpest kink. */
  readonly worst?: { readonly value: number; readonly unit: 'mm' | 'degrees' };
  /** In the part's own coordinates, in millimetres. */
  readonly place: Vec3;
  readonly entity?: number;
}

/** One case of a defect, in the body's coordinates and unit. The size of a kink is in radians. */
export interface Finding {
  readonly code: Defect['code'];
  readonly size?: number;
  readonly place: Vec3;
  /** The edge at fault, where the fault runs along one. */
  readonly edge?: Edge;
  readonly entity?: number;
}

/** Edges shorter than this, in millimetres, or than ten times the accuracy, are lost in many modelling kernels. */
const TINY_EDGE = 1e-3;
/** Half a degree: what CAD systems commonly take as the limit of tangency. */
const KINK: number = DEGREE / 2;

/** Every case of every defect in one of the model's bodies. */
export function findingsIn(body: Body, model: Model): Finding[] {
  const tiny = Math.max(TINY_EDGE / model.unit.millimetres, 10 * model.accuracy);
  const uvFaces = withClosedUvLoops(body, model.accuracy);
  return [
    ...topologyFaults(facesOf(body)),
    ...uvFaces.flatMap((face) => faceFaults(face, model.accuracy)),
    ...edgesOf(body).flatMap((edge) => edgeFaults(edge, model.accuracy, tiny)),
    ...facesOf(body).flatMap((face) => sliverFaults(face, SLIVER_WIDTH / model.unit.millimetres)),
    ...(duplicatesIn(model).get(body) ?? []),
    ...crossingFaces(uvFaces, tiny).map(
      ({ faces, place }): Finding => ({ code: 'crossing-faces', place, entity: faces[0].entity }),
    ),
    ...kinksOf(body),
  ];
}

function sliverFaults(face: Face, limit: number): Finding[] {
  const size = sliverWidth(face, limit);
  if (size === undefined) return [];
  return [{ code: 'sliver', size, place: pointAlong(face.loops[0].coedges[0].edge, 1 / 2), entity: face.entity }];
}

const duplicatesOfModel = new WeakMap<Model, Map<Body, Finding[]>>();

/** A loose face is a body of its own, so duplicates are sought among all of a part's bodies at once. */
function duplicatesIn(model: Model): Map<Body, Finding[]> {
  const known = duplicatesOfModel.get(model);
  if (known) return known;
  const reach = TINY_EDGE / model.unit.millimetres;
  const found = new Map<Body, Finding[]>();
  const add = (body: Body, finding: Finding): unknown => found.set(body, [...(found.get(body) ?? []), finding]);
  for (const { bodies } of partsOf(model)) {
    const loose = new Map(
      bodies.flatMap((body) => (body.kind === 'sheet' ? facesOf(body).map((face) => [face, body]) : [])),
    );
    for (const { copy, place } of duplicateFaces([...loose.keys()], reach, reach))
      add(loose.get(copy) as Body, { code: 'duplicate-face', place, entity: copy.entity });
    for (const { copy, place } of duplicateBodies(
      bodies.filter(({ kind }) => kind !== 'sheet'),
      reach,
    ))
      add(copy, { code: 'duplicate-body', place, entity: copy.entity });
  }
  duplicatesOfModel.set(model, found);
  return found;
}

/** One entry for each kind of defect that the model has. `listDefects` gives every case. */
export function findDefects(model: Model): Defect[] {
  const { millimetres } = model.unit;
  const findings = bodiesOf(model).flatMap((body) => findingsIn(body, model));
  return [...groupBy(findings, ({ code }) => code)].map(([code, all]) => {
    const sign = code === 'tiny-edge' || code === 'sliver' ? -1 : 1;
    const { size, place, entity } = best(all, (each) => sign * (each.size ?? 0));
    const worst = (value: number): Defect['worst'] =>
      code === 'kink' ? { value: value / DEGREE, unit: 'degrees' } : { value: value * millimetres, unit: 'mm' };
    return {
      code,
      message: MESSAGES[code],
      count: all.length,
      worst: size === undefined ? undefined : worst(size),
      place: scale(place, millimetres),
      entity,
    };
  });
}

function topologyFaults(faces: readonly Face[]): Finding[] {
  return [...edgeUses(faces)].flatMap(([edge, uses]): Finding[] => {
    if (uses.length === 2 && uses[0].forward !== uses[1].forward) return [];
    const code = uses.length === 1 ? 'open-edge' : uses.length === 2 ? 'flipped-face' : 'non-manifold-edge';
    return [{ code, place: pointAlong(edge, 1 / 2), edge, entity: edge.entity ?? uses[0].face.entity }];
  });
}

function faceFaults({ surface, region, loops, gap, sound, entity }: UvFace, accuracy: number): Finding[] {
  if (sound && gap <= accuracy) return [];
  const miss = ({ edge, pcurve }: UvFaceCoedge): number => {
    const [u, v] = pointAlong(pcurve, 1 / 2);
    return distance(surfacePoint(surface, u, v), pointAlong(edge, 1 / 2));
  };
  const [worst] = loops.flatMap(({ coedges }) => coedges).sort((a, b) => miss(b) - miss(a));
  const place = worst ? pointAlong(worst.edge, 1 / 2) : surfacePoint(surface, region.u[0], region.v[0]);
  return [
    sound
      ? { code: 'edge-gap', size: gap, place, edge: worst?.edge, entity }
      : { code: 'unbounded-face', place, entity },
  ];
}

function edgeFaults(edge: Edge, accuracy: number, tiny: number): Finding[] {
  if (isCollapsed(edge)) return [];
  const { start, end, entity } = edge;
  const [atStart, atEnd] = [distance(start.point, pointAlong(edge, 0)), distance(end.point, pointAlong(edge, 1))];
  const gap: Finding = {
    code: 'vertex-gap',
    size: Math.max(atStart, atEnd),
    place: (atStart > atEnd ? start : end).point,
    entity,
  };
  const short: Finding = { code: 'tiny-edge', size: roughLength(edge), place: start.point, entity };
  return [...(Math.max(atStart, atEnd) > accuracy ? [gap] : []), ...(roughLength(edge) < tiny ? [short] : [])];
}

function kinksOf(body: Body): Finding[] {
  const owners = new Map<Curve | Surface, number | undefined>();
  for (const { surface, entity } of facesOf(body)) owners.set(surface, entity);
  for (const { curve, entity } of edgesOf(body)) owners.set(curve, entity);
  return [...owners].flatMap(([geometry, entity]) => {
    const spline = splineIn(geometry);
    if (!spline) return [];
    const kinks = directionsOf(spline).flatMap((direction) => findKinks(spline, direction, KINK));
    return kinks.map(({ angle, point }): Finding => ({ code: 'kink', size: angle, place: point, entity }));
  });
}
