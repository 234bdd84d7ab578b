import type { Interval } from '../../math/interval.js';
import { largestStretch, type Transform, transformPoint } from '../../math/transform.js';
import { distance, pointAt } from '../../math/vector.js';
import type { Edge, Model } from '../../model/model.js';
import type { StoredSpline } from '../../model/stored-spline.js';
import { isCollapsed } from '../../model/topology.js';
import { edgesOfFaces, facesOf, largestScales, splineIn } from '../../model/walk.js';
import { domain } from '../../nurbs/basis.js';
import { roundingOf } from '../../nurbs/bound.js';
import { directionsOf, isSurface, type Nurbs, type NurbsCurve } from '../../nurbs/nurbs.js';
import { basisAlong } from '../../nurbs/spline.js';
import { type Curve, curvePoint, pointAlong } from '../../shapes/curve.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import type { Surface } from '../../shapes/surface.js';
import { transformNurbs } from '../../shapes/transform.js';
import type { Contact, Sides } from './contact.js';
import { isOffset, withSpline } from './substitute.js';

/** A record to clean, and what depends on it. */
export interface SplineRecord {
  readonly stored: StoredSpline;
  /** The most millimetres that a unit of the record measures anywhere in the assembly. */
  millimetres: number;
  exactOnly: boolean;
  /** Whether some face lies on it. */
  bearsFace: boolean;
  ties: Incidence[];
}

/** One way in which the model holds a record. */
export interface Use {
  readonly subject: SplineRecord;
  readonly placement: Transform;
  /** The record's own spline in the part's coordinates. The model's may be a reversed or unrolled copy of it. */
  readonly placed: Nurbs;
}

/** A contact between records, which changes as they are cleaned. */
export interface Incidence {
  readonly contact: Contact;
  readonly curve?: Use;
  readonly surface?: Use;
  now: Sides;
  /** The widest of its gaps that have grown. */
  gap: number;
}

export interface Plan {
  readonly subjects: readonly SplineRecord[];
  readonly ties: readonly Incidence[];
  /** The use that a curve or surface of the model is made from. */
  readonly useIn: (geometry: Curve | Surface) => Use | undefined;
  /** The most millimetres that a unit of this face's surface measures anywhere in the assembly. */
  readonly millimetresOf: (surface: Surface) => number;
}

/** Finds out which records meet which. `tolerance` is in millimetres. */
export function planCleaning(model: Model, records: readonly StoredSpline[], tolerance: number): Plan {
  const uses = new Map<Nurbs | undefined, Use>();
  const subjects = records.map((stored): SplineRecord => {
    const subject = { stored, millimetres: stored.millimetres, exactOnly: !!stored.feeds, bearsFace: false, ties: [] };
    for (const { spline, placement } of stored.uses) {
      const placed = isPlaced(spline, stored.spline, placement) ? spline : transformNurbs(stored.spline, placement);
      uses.set(spline, { subject, placement, placed });
    }
    return subject;
  });
  const useIn = (geometry: Curve | Surface): Use | undefined => uses.get(splineIn(geometry));
  const ties: Incidence[] = [];
  const scales = new Map<Surface, number>();
  const meet = (geometry: Curve | Surface, millimetres: number): Use | undefined => {
    const use = useIn(geometry);
    if (!use) return undefined;
    use.subject.millimetres = Math.max(use.subject.millimetres, millimetres * largestStretch(use.placement));
    use.subject.exactOnly ||= isOffset(geometry);
    return use;
  };
  const tie = (
    pieces: readonly Piece[],
    curve: Use | undefined,
    on: Surface | undefined,
    millimetres: number,
  ): void => {
    const surface = on && useIn(on);
    if (!curve && !surface) return;
    const placed = on && surface && surface.placed !== splineIn(on) ? withSpline(on, surface.placed) : on;
    for (const { curve: path, range, ends } of pieces) {
      const contact = { curve: path, range, ends, surface: placed, tolerance: tolerance / millimetres };
      const made = { contact, curve, surface, now: contact, gap: 0 };
      ties.push(made);
      for (const subject of new Set([curve?.subject, surface?.subject])) subject?.ties.push(made);
    }
  };
  const tieEdge = (edge: Edge, on: Surface | undefined, millimetres: number): void => {
    const use = meet(edge.curve, millimetres);
    // A spline edge without a record was worked out from its face, and follows it.
    const derived = !use && splineIn(edge.curve) !== undefined;
    if (derived || isCollapsed(edge) || !(use || (on && useIn(on)))) return;
    tie(piecesOf(edge, use), use, on, millimetres);
  };
  for (const [body, millimetres] of largestScales(model)) {
    if (body.kind === 'wire') for (const edge of body.edges) tieEdge(edge, undefined, millimetres);
    for (const face of facesOf(body)) {
      const use = meet(face.surface, millimetres);
      if (use) use.subject.bearsFace = true;
      if (millimetres > (scales.get(face.surface) ?? model.unit.millimetres)) scales.set(face.surface, millimetres);
      for (const edge of edgesOfFaces([face])) tieEdge(edge, face.surface, millimetres);
    }
  }
  const millimetresOf = (surface: Surface): number => scales.get(surface) ?? model.unit.millimetres;
  for (const subject of subjects) {
    const { spline, liesOn = [] } = subject.stored;
    if (isSurface(spline)) continue;
    for (const { surface, placement } of subject.ties.length > 0 ? [] : liesOn) {
      const placed = transformNurbs(spline, placement);
      subject.millimetres = Math.max(subject.millimetres, millimetresOf(surface) * largestStretch(placement));
      tie([pieceOver(placed, domain(placed))], { subject, placement, placed }, surface, millimetresOf(surface));
    }
  }
  // A list that has grown keeps room for 16 more, and a large file has a million of these.
  for (const subject of subjects) subject.ties = subject.ties.slice();
  return { subjects, ties, useIn, millimetresOf };
}

/** Whether `spline` is the record under that placement, with the same parameters. */
function isPlaced(spline: Nurbs, record: Nurbs, placement: Transform): boolean {
  if (spline === record) return true;
  const sameKnots = directionsOf(record).every((direction) => {
    const [ours, theirs] = [basisAlong(spline, direction).knots, basisAlong(record, direction).knots];
    return ours.length === theirs.length && ours.every((knot, i) => knot === theirs[i]);
  });
  const apart = (i: number): number =>
    distance(pointAt(spline.controlPoints, i), transformPoint(placement, pointAt(record.controlPoints, i)));
  return sameKnots && apart(0) + apart(1) <= roundingOf(spline);
}

type Piece = Omit<Contact, 'surface' | 'tolerance'>;

const pieceOver = (curve: Curve, range: Interval): Piece => ({
  curve,
  range,
  ends: [curvePoint(curve, range[0]), curvePoint(curve, range[1])],
});

/** The edge on its record's own parameters. One that runs over the record's seam is two pieces. */
function piecesOf(edge: Edge, use: Use | undefined): Piece[] {
  const { curve, range, start, end } = edge;
  if (!use || use.placed === splineIn(curve)) return [{ curve, range, ends: [start.point, end.point] }];
  if (curve.kind !== 'nurbs') return [];
  const record = use.placed as NurbsCurve;
  const [first, middle, last] = [0, 1 / 2, 1].map((share) => projectToCurve(record, pointAlong(edge, share)).t);
  const [low, high] = [Math.min(first, last), Math.max(first, last)];
  const [head, tail] = domain(record);
  const ranges: Interval[] =
    low < middle && middle < high
      ? [[low, high]]
      : [
          [head, low],
          [high, tail],
        ];
  return ranges.filter(([from, to]) => from < to).map((each) => pieceOver(record, each));
}
