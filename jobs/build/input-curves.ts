import { bakeBody } from '../../src/brep/bake.js';
import { openUses } from '../../src/brep/edge-uses.js';
import { endsOf, pointCurve } from '../../src/construct/built.js';
import { chainSegments } from '../../src/construct/outlines/chaining.js';
import type { Outline } from '../../src/construct/outlines/panels.js';
import { sectionThrough } from '../../src/construct/sections/airfoil.js';
import { joinEvenly } from '../../src/construct/sections/match-parameters.js';
import { carriedCorners, offCentreline } from '../../src/construct/sections/tables.js';
import { LoftsmanError } from '../../src/error.js';
import type { CornerRule } from '../../src/fit/curve/corners.js';
import { boxOf, diagonal } from '../../src/math/box.js';
import { largest } from '../../src/math/series.js';
import { distance, unpackPoints, type Vec3 } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { placedBodies } from '../../src/model/flatten.js';
import type { Body, Model } from '../../src/model/model.js';
import { isCollapsed } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import type { NurbsCurve } from '../../src/nurbs/nurbs.js';
import { sizeOf } from '../../src/nurbs/nurbs.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import { mapControlPoints } from '../../src/shapes/edit/influence.js';
import { curveToNurbs } from '../../src/shapes/to-nurbs.js';
import { checkRange } from '../fit/range.js';

/** One curve of an input. */
export interface InputCurve {
  /** What messages call it. */
  readonly name: string;
  /** The number of the input that it is in. */
  readonly input: number;
  readonly outline: Outline;
  /** How far it may be from what the file holds, because gaps were closed in it. */
  readonly gap: number;
}

/** A curve as a file has it. */
export interface FileCurve extends Pick<InputCurve, 'outline' | 'gap'> {
  readonly name?: string;
  /** Whether it was drawn through a run of points. */
  readonly tabulated?: boolean;
}

/** How the curves of an input are taken. */
export interface CurveOptions {
  /** Whether they are a profile or a path, in which a point can have no part. */
  readonly profile: boolean;
  /** Whether they are the sections of a loft, which share their corners. */
  readonly sections: boolean;
  /** For runs of points. */
  readonly corners?: CornerRule;
  /** For each run of points, those that its file marks as corners. */
  readonly marks?: readonly (readonly number[])[];
  /** The coordinate, from 0, that the curves will be mirrored in. */
  readonly mirror?: number;
}

export const gapOf = (inputCurves: readonly InputCurve[]): number => largest([0, ...inputCurves.map(({ gap }) => gap)]);

/**
 * Wires and runs of points where the assembly shows them; failing those, the borders of sheets. In a `profile`, single
 * points are only marks, such as the centres of holes, and so are all points beside wires.
 */
export function curvesIn(model: Model, options: CurveOptions, log: Log): FileCurve[] {
  const { profile, corners, sections, mirror, marks } = options;
  const bodies = [...placedBodies(model)];
  const hasWires = bodies.some(({ body }) => body.kind === 'wire');
  const isRun = (body: Body): boolean =>
    body.kind === 'points' && (!profile || (!hasWires && diagonal(boxOf(body.positions)) > 0));
  const drawn = bodies.filter(({ body }) => body.kind === 'wire' || isRun(body));
  const used = drawn.length > 0 ? drawn : bodies.filter(({ body }) => body.kind === 'sheet');
  const baked = used.map(({ body, placement }) => bakeBody(body, placement, model.accuracy).result);
  const tables = new Map(
    baked.flatMap((body) =>
      body.kind === 'points' ? [[body as Body, tableOf(body.positions, marks ? undefined : mirror)]] : [],
    ),
  );
  const marked = marks ?? (sections ? carriedCorners([...tables.values()], corners ?? 'auto') : undefined);
  const drawnThrough = new Map(
    [...tables].map(([body, points], i) => {
      const { result, bound } = sectionThrough(points, {
        corners: marks ? corners : (corners ?? 'auto'),
        markedCorners: marked?.[i],
      });
      return [body, { outline: [wholeCurve(result)], gap: bound, tabulated: points.length > 1 }];
    }),
  );
  const found = baked.flatMap((body, i) =>
    [drawnThrough.get(body) ?? curvesOf(body)].flat().map((curve) => ({ ...curve, name: used[i].body.name })),
  );
  if (found.length === 0) {
    const reason = 'it holds no curves, runs of points or open faces';
    throw new LoftsmanError('no-curves', reason, { remedy: 'Export it with its curves or sketches.' });
  }
  const count = bodies.length - used.length;
  if (count > 0) noteIgnored(count, log);
  return found;
}

export function noteIgnored(count: number, log: Log): void {
  log.note({ level: 'warning', code: 'bodies-ignored', message: 'a body that is no curve was not used', count });
}

function tableOf(positions: Float64Array, mirror: number | undefined): readonly Vec3[] {
  checkRange(positions);
  return mirror === undefined ? unpackPoints(positions) : offCentreline(unpackPoints(positions), mirror);
}

function curvesOf(body: Body): FileCurve[] {
  const edges = body.kind === 'wire' ? [body.edges] : openUses(facesOf(body)).map(({ edge }) => [edge]);
  return edges
    .map((run) => run.filter((edge) => !isCollapsed(edge)).map(({ curve, range }) => ({ curve, range })))
    .flatMap((outline) => (outline.length > 0 ? [{ outline, gap: 0 }] : []));
}

/** Offset curves have no exact spline form, and are approximated to this fraction of the accuracy. */
const OFFSET_FRACTION = 0.5;

/** The curve as one spline, which closes exactly if its outline closes within the accuracy. */
export function splineOf(
  { outline }: Pick<InputCurve, 'outline'>,
  { accuracy }: { readonly accuracy: number },
): NurbsCurve {
  const pieces = chainSegments(outline, accuracy)
    .outlines.flat()
    .map((segment) => curveToNurbs(segment, OFFSET_FRACTION * accuracy).result);
  const [start] = endsOf(pieces[0]);
  if (pieces.every((piece) => sizeOf(piece) <= accuracy)) return pointCurve(start);
  const curve = joinEvenly(pieces);
  if (distance(start, endsOf(curve)[1]) > accuracy) return curve;
  return mapControlPoints(curve, (point, i) => (3 * (i + 1) === curve.controlPoints.length ? start : point));
}
