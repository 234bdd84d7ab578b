// Recognition of analytic shapes among splines. Each spline gets a guess from samples (src/fit/analytic),
// and the guess a proven distance (bound.ts). A body takes all of its recognised shapes at once, since a circle fits
// the cylinder beside it better than the spline that either was. Those that the audit then faults are taken back.
import { auditBody, type Terms, TINY } from '../../audit/audit.js';
import type { Suspects } from '../../audit/condition.js';
import { withBorder } from '../../brep/trimming/rectangular-face.js';
import { windsRound } from '../../brep/trimming/unwind.js';
import { closeUvLoops } from '../../brep/trimming/uv-face.js';
import { DEGREE } from '../../math/interval.js';
import { best } from '../../math/series.js';
import { withAccuracy } from '../../model/accuracy.js';
import { Log } from '../../model/diagnostics.js';
import type { Body, Coedge, Edge, Face, Loop, Model } from '../../model/model.js';
import { mapBodies, mapCoedges, mapEdges, mapFaces, once } from '../../model/rebuild.js';
import { isCollapsed } from '../../model/topology.js';
import { edgesOf, edgesOfFaces, facesOf, largestScales } from '../../model/walk.js';
import { trim } from '../../nurbs/exact-edits.js';
import type { Bounded, NurbsSurface } from '../../nurbs/nurbs.js';
import type { Curve, Segment } from '../../shapes/curve.js';
import type { Surface } from '../../shapes/surface.js';
import { DEFAULT_TURN_DEGREES } from '../angle.js';
import { gapOf } from '../gap.js';
import { PADDING_NOISE, withoutEmptySpans } from '../restrict/empty-spans.js';
import { type Closeness, recogniseCurve, recogniseSurface } from './recognise.js';

export interface SimplifyOptions {
  /** In millimetres. By default, the model's accuracy. */
  readonly tolerance?: number;
  /** How far an edge may end from its faces, in millimetres, unless it was further before. By default 0.001. */
  readonly gap?: number;
  /** The most that a normal or a tangent may turn, in degrees. */
  readonly angle?: number;
}

/**
 * The model with splines that are lines, circles, ellipses, planes, cylinders, cones, spheres or tori made those. No
 * point of a replaced spline is further than the log's bound from its replacement; all else stays as it is. No edge
 * ends further from a face than it was, or than `gap`, and faces that were tangent stay within `angle`.
 */
export function simplifyModel(model: Model, options: SimplifyOptions = {}, log: Log = new Log()): Model {
  const { tolerance = model.accuracy * model.unit.millimetres, angle = DEFAULT_TURN_DEGREES } = options;
  const terms = { moved: tolerance, gap: gapOf({ ...options, tolerance }), angle };
  const scales = largestScales(model);
  let [bound, slack] = [0, 0];
  const result = mapBodies(model, (given) => {
    const scale = scales.get(given) as number;
    const { body, used } = simplifyBody(given, terms, scale);
    for (const { kind, bound: distance } of used) {
      bound = Math.max(bound, distance * scale);
      slack = Math.max(slack, Math.min(2 * distance, terms.gap / scale));
      const message = `a spline became ${kind === 'ellipse' ? 'an' : 'a'} ${kind}`;
      log.note({ level: 'info', code: 'recognised', message });
    }
    return body;
  });
  log.moved(bound);
  return withAccuracy(result, slack, log);
}

type SurfaceOffer = Bounded<Surface> & { readonly sameSense: boolean };

/** The analytic shapes on offer for a body: for faces by their number, and for edges. */
interface Offers {
  readonly faces: Map<number, SurfaceOffer>;
  readonly edges: Map<Edge, Bounded<Segment>>;
}

interface Simplified {
  readonly body: Body;
  /** Each spline that became a `kind`, with how far it lay from that, in the body's unit. */
  readonly used: readonly { readonly kind: string; readonly bound: number }[];
}

function simplifyBody(given: Body, terms: Terms, scale: number): Simplified {
  const closeness: Closeness = { tolerance: terms.moved / scale, angle: terms.angle * DEGREE };
  const surfaceOf = once((surface: NurbsSurface) => recogniseSurface(surface, closeness));
  const offers: Offers = { faces: new Map(), edges: new Map() };
  // A face that is all of its surface needs edges before it can lie on an endless one.
  const bordered = mapFaces(given, (face) =>
    face.surface.kind === 'nurbs' && surfaceOf(face.surface) ? withBorder(face, closeness.tolerance) : face,
  );
  for (const [index, face] of facesOf(bordered).entries()) {
    const found = face.surface.kind === 'nurbs' && surfaceOf(face.surface);
    if (found && isPortable(onSurface(face, found), TINY / scale)) offers.faces.set(index, found);
  }
  for (const edge of edgesOf(bordered)) {
    const found = edge.curve.kind === 'nurbs' && recogniseCurve(trim(edge.curve, edge.range), closeness);
    if (found) offers.edges.set(edge, found);
  }
  while (offers.faces.size + offers.edges.size > 0) {
    const body = withOffers(bordered, offers);
    const regressions = auditBody(given, body, terms, scale);
    if (regressions.length === 0) return { body, used: usedOf(body, offers) };
    if (!withdraw(offers, regressions)) break;
  }
  return { body: given, used: [] };
}

const onSurface = (face: Face, { result, sameSense }: SurfaceOffer): Face => ({
  ...withoutSeams(face),
  surface: result,
  sameSense: face.sameSense === sameSense,
});

/**
 * Whether receivers take the face on an analytic surface as well as they did on its spline. They find that a loop
 * touches itself where an edge halts, and they mismeasure a face that winds round more than once.
 */
function isPortable(face: Face, tiny: number): boolean {
  const splines = edgesOfFaces([face]).flatMap(({ curve }) => (curve.kind === 'nurbs' ? [curve] : []));
  if (splines.some((curve) => withoutEmptySpans(curve, PADDING_NOISE * tiny).result !== curve)) return false;
  return face.surface.kind === 'plane' || splines.length === 0 || !closeUvLoops([face], tiny).some(windsRound);
}

function withOffers(body: Body, offers: Offers): Body {
  let index = 0;
  const withSurfaces = mapFaces(body, (face) => {
    const found = offers.faces.get(index++);
    const fresh = mapCoedges(face, (coedge) => [
      offers.edges.has(coedge.edge) ? { ...coedge, pcurve: undefined } : coedge,
    ]);
    return found ? onSurface(face, found) : fresh;
  });
  return mapEdges(withSurfaces, (edge) =>
    offers.edges.has(edge) ? { ...edge, ...offers.edges.get(edge)?.result } : edge,
  );
}

/** A seam's curve is on offer too, but goes with its seam. */
function usedOf(body: Body, { faces, edges }: Offers): Simplified['used'] {
  const curves = new Set(edgesOf(body).map(({ curve }) => curve));
  return [
    ...[...faces.values()].map(({ result, bound }) => ({ kind: result.kind, bound })),
    ...[...edges.values()].flatMap(({ result: { curve }, bound }) =>
      curves.has(curve) ? [{ kind: curve.kind, bound }] : [],
    ),
  ];
}

/** Takes back, for each regression, the suspect that moved furthest. Returns whether there was any. */
function withdraw({ faces, edges }: Offers, regressions: readonly Suspects[]): boolean {
  const edgeWith = new Map<Curve, Edge>([...edges].map(([edge, { result }]) => [result.curve, edge]));
  const withdrawals = regressions.flatMap((suspects) => {
    const options = [
      ...suspects.curves
        .flatMap((curve) => edgeWith.get(curve) ?? [])
        .map((edge) => ({ bound: edges.get(edge)?.bound, take: () => edges.delete(edge) })),
      ...suspects.faces.map((index) => ({ bound: faces.get(index)?.bound, take: () => faces.delete(index) })),
    ].filter(({ bound }) => bound !== undefined);
    return options.length > 0 ? [best(options, ({ bound = 0 }) => bound)] : [];
  });
  for (const { take } of withdrawals) take();
  return withdrawals.length > 0;
}

/** The face without what only its old surface needed: pcurves, poles, and seams, at which its loops fall apart. */
function withoutSeams(face: Face): Face {
  const loops = face.loops.flatMap(({ coedges, outer }): Loop[] => {
    const open: Coedge[] = [];
    const closed: Coedge[][] = [];
    for (const { edge, forward } of coedges) {
      if (isCollapsed(edge) && edge.start === edge.end) continue;
      const twin = open.findLastIndex((earlier) => earlier.edge === edge);
      if (twin < 0) open.push({ edge, forward });
      else closed.push(open.splice(twin).slice(1));
    }
    const parts = [open, ...closed].filter((part) => part.length > 0);
    return parts.map((part) => ({ coedges: part, outer: closed.length === 0 ? outer : undefined }));
  });
  return { ...face, loops };
}
