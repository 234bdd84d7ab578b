import { bodyToNurbs, regionAround } from '../../../src/brep/to-nurbs.js';
import { windsRound } from '../../../src/brep/trimming/unwind.js';
import { closeUvLoops, type UvFace, type UvFaceLoop } from '../../../src/brep/trimming/uv-face.js';
import { width } from '../../../src/math/interval.js';
import type { Transform } from '../../../src/math/transform.js';
import { distance } from '../../../src/math/vector.js';
import type { Body, Coedge } from '../../../src/model/model.js';
import { loadOfBody, type ThreadTask } from '../../../src/model/thread-task.js';
import { isCollapsed, sheetOf } from '../../../src/model/topology.js';
import { facesOf } from '../../../src/model/walk.js';
import type { Sampled } from '../../../src/nurbs/approximate-function.js';
import { type Curve, curvePoint, roughLength, type Segment, sampleParameters } from '../../../src/shapes/curve.js';
import { surfacePoint } from '../../../src/shapes/evaluate-surface.js';
import { isCreased } from '../../../src/shapes/kinks.js';
import { type Surface, surfaceDomain } from '../../../src/shapes/surface.js';
import { curveToNurbs } from '../../../src/shapes/to-nurbs.js';
import { reverseSegment, transformSegment } from '../../../src/shapes/transform.js';
import { hasAttributes } from '../conventions.js';
import { coverJoints, writeChain, writeCurve } from './curves.js';
import { hasStyledEdge } from './hierarchy.js';
import { type WrittenSurface, writeBoundedSurface } from './surfaces.js';
import { type EntityContext, PART, partWith, STATUS, type Writing } from './writing.js';

/** Systems agree on the parameters of a swept line, circle or spline, and on those of no other swept curve. */
function hasAgreedParameters(geometry: Curve | Surface): boolean {
  if (geometry.kind === 'offset' && !('direction' in geometry)) return hasAgreedParameters(geometry.base);
  return !('profile' in geometry) || ['line', 'circle', 'nurbs'].includes(geometry.profile.kind);
}

/** Gives a body's faces p-curves within a tolerance, on surfaces whose parameters systems agree on. */
export const TRIMMING: ThreadTask<Body, number, Sampled<UvFace[]>> = {
  name: 'trimming',
  load: loadOfBody,
  run: (body, tolerance) => {
    const faces = facesOf(body);
    const traced = closeUvLoops(faces, tolerance);
    // A surface of revolution (120) makes one turn. On a spline that makes more, the p-curves tell the turns apart.
    const wound = new Set<Curve | Surface>(traced.filter(windsRound).map(({ surface }) => surface));
    const keep = (geometry: Curve | Surface): boolean => hasAgreedParameters(geometry) && !wound.has(geometry);
    if (traced.every(({ surface }) => keep(surface))) return { result: traced, sampledError: 0 };
    const { result, sampledError } = bodyToNurbs(sheetOf(traced), tolerance, keep, 'wound');
    return { result: closeUvLoops(facesOf(result), tolerance), sampledError };
  },
};

/** The body's faces, ready to be written as trimmed surfaces. */
export function facesForTrimming(body: Body, { allowance, uvFaces }: Writing): UvFace[] {
  return allowance.sampled(uvFaces?.(body) ?? TRIMMING.run(body, allowance.tolerance), 'an offset surface');
}

/** Type 144. It has no flag for its side, so its surface is turned to face the face's way. */
export function writeTrimmedSurface(face: UvFace, out: Writing, context: EntityContext): number {
  const surface = writeBoundedSurface(face.surface, regionAround(face), !face.sameSense, out);
  if (!face.sound) {
    const message = 'the loops of a face do not close on its surface, so another system may trim it wrongly';
    out.log.note({ level: 'warning', code: 'unsound-face', message, entity: face.name ?? face.entity?.toString() });
  }
  out.coverGap(face.gap);
  const defers = hasStyledEdge(face);
  const loops = isUntrimmed(face, out.accuracy) ? [] : face.loops;
  // A reader that prefers the curves in space projects them, and on a creased surface finds the wrong facet.
  const prefersPcurves = loops.length > 0 && face.gap <= out.accuracy && isCreased(face.surface);
  const [outer, ...holes] = loops.map((loop) => writeBoundary(loop, surface, out, { defers, prefersPcurves }));
  return out.add(144, 0, { ...context, defers }, (to) =>
    to.integers([surface.number, outer ? 1 : 0, holes.length, outer ?? 0]).integers(holes),
  );
}

/** An edge within this fraction of the boundary's length of a spline's border is that border, printed with rounding. */
const ON_BORDER = 1e-6;

/** Whether the face is all of a spline surface, and its edges say nothing more. */
function isUntrimmed({ surface, loops, region }: UvFace, accuracy: number): boolean {
  if (surface.kind !== 'nurbs' || loops.length !== 1) return false;
  const { u, v } = surfaceDomain(surface);
  if (2 * width(region.u) < width(u) || 2 * width(region.v) < width(v)) return false;
  const { coedges } = loops[0];
  const reach = Math.min(accuracy, ON_BORDER * coedges.reduce((sum, { edge }) => sum + roughLength(edge), 0));
  return coedges.every(({ pcurve, edge }) => {
    const samples = sampleParameters(pcurve, 4).map((t) => [curvePoint(pcurve.curve, t), curvePoint(edge.curve, t)]);
    const follows = (side: number, axis: number): boolean =>
      samples.every(([at, point]) => {
        const border = surfacePoint(surface, axis === 0 ? side : at[0], axis === 1 ? side : at[1]);
        return Math.abs(at[axis] - side) < width([u, v][axis]) / 2 && distance(border, point) <= reach;
      });
    return !hasAttributes(edge) && [u, v].some((range, axis) => range.some((side) => follows(side, axis)));
  });
}

const directed = (segment: Segment, { forward }: Coedge): Segment => (forward ? segment : reverseSegment(segment));

/** A p-curve, in the parameters of the file. It is a line or a spline: a conic's matrix cannot hold a stretch. */
function writePcurve(pcurve: Segment, parameters: Transform, out: Writing): number {
  const curve = pcurve.curve.kind === 'line' ? pcurve.curve : curveToNurbs(pcurve, out.allowance.tolerance).result;
  return writeCurve(transformSegment({ curve, range: pcurve.range }, parameters), out, { status: STATUS.parametric });
}

/** Codes of type 142 for which of its two curves a reader should prefer. */
const PREFER = { pcurve: 1, space: 2, either: 3 };

/** Type 142. At a pole it has a p-curve and no curve in space. */
function writeBoundary(
  { coedges }: UvFaceLoop,
  surface: WrittenSurface,
  out: Writing,
  { defers, prefersPcurves }: { readonly defers: boolean; readonly prefersPcurves: boolean },
): number {
  const drawn = writeChain(coedges, out, { status: STATUS.parametric }, (coedge) =>
    writePcurve(directed(coedge.pcurve, coedge), surface.parameters, out),
  );
  const real = coedges.filter(({ edge }) => !isCollapsed(edge));
  const edges = real.map((coedge) => directed(coedge.edge, coedge));
  coverJoints([...edges, ...edges.slice(0, 1)], out);
  const context = { ...PART, defers };
  const inSpace = writeChain(edges, out, context, (edge, i) => writeCurve(edge, out, partWith(real[i].edge)));
  const preference = prefersPcurves ? PREFER.pcurve : real.length < coedges.length ? PREFER.either : PREFER.space;
  return out.add(142, 0, context, (to) => to.integers([0, surface.number, drawn, inSpace, preference]));
}
