import { edgeUses } from '../../brep/edge-uses.js';
import { withBorder } from '../../brep/trimming/rectangular-face.js';
import { DEGREE } from '../../math/interval.js';
import { withAccuracy } from '../../model/accuracy.js';
import { Log } from '../../model/diagnostics.js';
import type { Body, Coedge, Edge, Face, Loop, Model } from '../../model/model.js';
import { mapBodies, mapCoedges, mapEdges, mapFaces, once } from '../../model/rebuild.js';
import { isCollapsed } from '../../model/topology.js';
import { edgesOfFaces, facesOf, largestScales } from '../../model/walk.js';
import { trim } from '../../nurbs/exact-edits.js';
import type { NurbsSurface } from '../../nurbs/nurbs.js';
import { curvePoint, type Segment, sampleParameters } from '../../shapes/curve.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import type { Surface } from '../../shapes/surface.js';
import { DEFAULT_TURN_DEGREES } from '../angle.js';
import { type Closeness, recogniseCurve, recogniseSurface } from './recognise.js';

export interface SimplifyOptions {
  /** In millimetres. By default, the model's accuracy. */
  readonly tolerance?: number;
  /** How far an edge may end from its faces, in millimetres, unless it was further before. By default 0.001. */
  readonly gap?: number;
  /** The most that a normal or a tangent may turn, in degrees. */
  readonly angle?: number;
}

/** An edge's gap to a face is measured at no fewer points than this. */
const LEAST_SAMPLES = 6;

/** Takes note of one spline that became a `kind`, and of how far it lay from that, in the body's unit. */
type Tally = (kind: string, bound: number) => void;

/**
 * The model with splines that are lines, circles, ellipses, planes, cylinders, cones, spheres or tori made those. No
 * point of a replaced spline is further than the log's bound from its replacement; all else stays as it is. No
 * edge ends up further from a face than it was, or than the tolerance.
 */
export function simplifyModel(model: Model, options: SimplifyOptions = {}, log: Log = new Log()): Model {
  const { tolerance = model.accuracy * model.unit.millimetres, angle = DEFAULT_TURN_DEGREES } = options;
  const scales = largestScales(model);
  let [bound, moved] = [0, 0];
  const result = mapBodies(model, (body) => {
    const scale = scales.get(body) as number;
    return simplifyBody(body, { tolerance: tolerance / scale, angle: angle * DEGREE }, (kind, distance) => {
      [bound, moved] = [Math.max(bound, distance * scale), Math.max(moved, distance)];
      log.note({
        level: 'info',
        code: 'recognised',
        message: `a spline became ${kind === 'ellipse' ? 'an' : 'a'} ${kind}`,
      });
    });
  });
  const accuracy = Math.max(model.accuracy, Math.min(2 * moved, tolerance / model.unit.millimetres));
  log.moved(bound);
  return withAccuracy(result, accuracy, log);
}

function simplifyBody(body: Body, closeness: Closeness, tally: Tally): Body {
  const keepsOn = (now: Segment, onto: Surface, was: Segment, on: Surface): boolean => {
    const gap = gapBetween(now, onto);
    return gap <= closeness.tolerance || gap <= gapBetween(was, on);
  };
  const recognised = once((surface: NurbsSurface) => recogniseSurface(surface, closeness));
  const original = new Map<Surface, Surface>();
  const withSurfaces = mapFaces(body, (given) => {
    const found = given.surface.kind === 'nurbs' && recognised(given.surface);
    if (!found) return given;
    const face = withoutSeams(withBorder(given, closeness.tolerance));
    if (!edgesOfFaces([face]).every((edge) => keepsOn(edge, found.result, edge, given.surface))) return given;
    tally(found.result.kind, found.bound);
    original.set(found.result, given.surface);
    return { ...face, surface: found.result, sameSense: face.sameSense === found.sameSense };
  });

  const uses = edgeUses(facesOf(withSurfaces));
  const replaced = new Set<Edge>();
  const withCurves = mapEdges(withSurfaces, (edge) => {
    const found = edge.curve.kind === 'nurbs' && recogniseCurve(trim(edge.curve, edge.range), closeness);
    const surfaces = (uses.get(edge) ?? []).map(({ face }) => face.surface);
    if (!found || !surfaces.every((surface) => keepsOn(found.result, surface, edge, original.get(surface) ?? surface)))
      return edge;
    tally(found.result.curve.kind, found.bound);
    const simple = { ...edge, ...found.result };
    replaced.add(simple);
    return simple;
  });
  return mapFaces(withCurves, (face) =>
    mapCoedges(face, (coedge) => [replaced.has(coedge.edge) ? { ...coedge, pcurve: undefined } : coedge]),
  );
}

/** At samples. */
function gapBetween(segment: Segment, surface: Surface): number {
  const points = sampleParameters(segment, 1, LEAST_SAMPLES).map((t) => curvePoint(segment.curve, t));
  return points.reduce((widest, point) => Math.max(widest, projectToSurface(surface, point).distance), 0);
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
