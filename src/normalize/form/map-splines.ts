import { badArgument } from '../../error.js';
import { along, divide, type Interval, width } from '../../math/interval.js';
import { IDENTITY, scaling, type Transform } from '../../math/transform.js';
import { distance, dot } from '../../math/vector.js';
import type { Body, Coedge, Edge, Face, Model } from '../../model/model.js';
import { mapBodies, mapCoedges, mapEdges, mapFaces, once } from '../../model/rebuild.js';
import { largestScales, splineIn } from '../../model/walk.js';
import { domain } from '../../nurbs/basis.js';
import { nurbsCurvePoint, nurbsSurfacePoint } from '../../nurbs/evaluate.js';
import { type Direction, isSurface, type Nurbs } from '../../nurbs/nurbs.js';
import { basisAlong } from '../../nurbs/spline.js';
import { type Curve, curvePoint } from '../../shapes/curve.js';
import { surfaceNormal } from '../../shapes/evaluate-surface.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import { profileAlong, type Surface } from '../../shapes/surface.js';
import { transformPcurve } from '../../shapes/transform.js';
import { gapOf } from '../gap.js';
import { withSpline } from '../substitute.js';

/**
 * The model with each 3D spline replaced by what `change` makes of it: a curve for a curve and a surface for a surface,
 * running the same way. Each is asked for once, so what was shared stays shared. Edges follow a change of parameters, and
 * p-curves follow it or are left out, to be worked out again. Vertices stay, and nothing checks that faces still meet.
 *
 * ```ts
 * const quintic = mapSplines(model, (spline) => elevateDegree(spline, 5, 'both'));
 * ```
 */
export function mapSplines(model: Model, change: (spline: Nurbs) => Nurbs): Model {
  const changed = once((spline: Nurbs) => checked(spline, change(spline)));
  const scales = largestScales(model);
  return mapBodies(model, (body) => mapBodySplines(body, changed, gapOf({}) / (scales.get(body) as number)));
}

function checked(before: Nurbs, after: Nurbs): Nurbs {
  if (after?.kind !== 'nurbs' || isSurface(after) !== isSurface(before)) {
    throw badArgument(
      `a ${isSurface(before) ? 'surface' : 'curve'} was changed into something else`,
      'Return a spline of the same kind.',
    );
  }
  if (runsAgainst(before, after))
    throw badArgument('a spline was turned round', 'Keep the directions of curves and of normals.');
  return after;
}

function runsAgainst(before: Nurbs, after: Nurbs): boolean {
  const [was, is] = [before, after].map((spline) =>
    isSurface(spline) ? [] : domain(spline).map((t) => nurbsCurvePoint(spline, t)),
  );
  if (was.length > 0)
    return 2 * (distance(was[0], is[1]) + distance(was[1], is[0])) < distance(was[0], is[0]) + distance(was[1], is[1]);
  const normalsOf = (spline: Nurbs) =>
    isSurface(spline)
      ? PROBES.map((at) => surfaceNormal(spline, along(domain(spline.u), at), along(domain(spline.v), at)))
      : [];
  const normals = normalsOf(after);
  return normalsOf(before).every((normal, i) => dot(normal, normals[i]) < 0);
}

/** Fractions of a range, off its middle and off each other, so that no symmetry hides a change. */
const PROBES = [0.07, 0.23, 0.44, 0.61, 0.89];

/** `change` is told whose spline it is. Parameters count as kept if no point at them moves by more than half of `gap`. */
export function mapBodySplines(body: Body, change: (spline: Nurbs, owner: Edge | Face) => Nurbs, gap: number): Body {
  const substituted = new Map<Curve | Surface, Curve | Surface>();
  const changed = <Geometry extends Curve | Surface>(geometry: Geometry, owner: Edge | Face): Geometry => {
    const spline = splineIn(geometry);
    if (spline && !substituted.has(geometry)) {
      const now = change(spline, owner);
      substituted.set(geometry, now === spline ? geometry : withSpline(geometry, now));
    }
    return (substituted.get(geometry) ?? geometry) as Geometry;
  };
  const keepsParameters = (before: Curve | Surface, after: Curve | Surface): boolean =>
    before === after || drift(splineIn(before) as Nurbs, splineIn(after) as Nurbs) <= gap / 2;
  const shifted = new Set<Edge>();
  const withEdges = mapEdges(body, (edge) => {
    const curve = changed(edge.curve, edge);
    if (curve === edge.curve) return edge;
    const isKept = keepsParameters(edge.curve, curve);
    const moved = { ...edge, curve, range: rangeOn(curve, edge, isKept) };
    if (!isKept) shifted.add(moved);
    return moved;
  });
  return mapFaces(withEdges, (face) => {
    const surface = changed(face.surface, face);
    const map = keepsParameters(face.surface, surface) ? parameterMap(face.surface, surface) : undefined;
    return mapCoedges({ ...face, surface }, (coedge): Coedge[] => {
      const { edge, pcurve } = coedge;
      if (!pcurve || !map || shifted.has(edge)) return [{ ...coedge, pcurve: undefined }];
      return [map === IDENTITY ? coedge : { ...coedge, pcurve: transformPcurve(pcurve, map) }];
    });
  });
}

/** How far apart the two splines are at equal fractions of their ranges, at a few places. */
function drift(before: Nurbs, after: Nurbs): number {
  const pointOf = (spline: Nurbs, s: number, t: number) =>
    isSurface(spline)
      ? nurbsSurfacePoint(spline, along(domain(spline.u), s), along(domain(spline.v), t))
      : nurbsCurvePoint(spline, along(domain(spline), s));
  const places = divide([PROBES[0], 1 - PROBES[0] / 2], DRIFT_STEPS).map((s, i) => [s, (s * (i + 1) * PROBES[3]) % 1]);
  return places.reduce((most, [s, t]) => Math.max(most, distance(pointOf(before, s, t), pointOf(after, s, t))), 0);
}

const DRIFT_STEPS = 16;

const rescaled = (t: number, from: Interval, to: Interval): number =>
  from[0] === to[0] && from[1] === to[1] ? t : along(to, (t - from[0]) / width(from));

/** The edge's range on its new curve. An end that was inside the old one is found again if the parameters have changed. */
function rangeOn(curve: Curve, { curve: old, range }: Edge, keepsParameters: boolean): Interval {
  const [from, to] = [old, curve].map((each) => domain(basisAlong(splineIn(each) as Nurbs, 'u')));
  const [low, high] = range.map((t) =>
    keepsParameters || from.includes(t) ? rescaled(t, from, to) : projectToCurve(curve, curvePoint(old, t)).t,
  );
  if (low < high) return [low, high];
  throw badArgument('a changed curve no longer runs between the ends of its edge');
}

/** From the parameters of `before` to those of `after`, whose spline has only been rescaled. */
function parameterMap(before: Surface, after: Surface): Transform {
  const [[du, su], [dv, sv]] = (['u', 'v'] as const).map((direction) => {
    const [from, to] = [rangeAlong(before, direction), rangeAlong(after, direction)];
    return from && to ? [rescaled(0, from, to), width(to) / width(from)] : [0, 1];
  });
  return du === 0 && dv === 0 && su === 1 && sv === 1 ? IDENTITY : { ...scaling(su, sv, 1), origin: [du, dv, 0] };
}

/** The domain of the spline that gives the surface this parameter, if one does. */
function rangeAlong(surface: Surface, direction: Direction): Interval | undefined {
  if (surface.kind === 'offset') return rangeAlong(surface.base, direction);
  const profile = profileAlong(surface, direction);
  const spline = surface.kind === 'nurbs' ? surface : profile && splineIn(profile);
  return spline && domain(basisAlong(spline, direction));
}
