import { type EdgeUse, edgeUses } from '../../brep/edge-uses.js';
import type { Interval } from '../../math/interval.js';
import { largestStretch, type Transform, transformPoint } from '../../math/transform.js';
import { distance, pointAt } from '../../math/vector.js';
import type { Edge, Model, Part } from '../../model/model.js';
import type { StoredSpline } from '../../model/stored-spline.js';
import { isCollapsed } from '../../model/topology.js';
import { facesOf, largestScales, partsOf, splineIn } from '../../model/walk.js';
import { domain } from '../../nurbs/basis.js';
import { roundingOf } from '../../nurbs/bound.js';
import { directionsOf, isSurface, type Nurbs, type NurbsCurve } from '../../nurbs/nurbs.js';
import { basisAlong } from '../../nurbs/spline.js';
import { type Curve, curvePoint, pointAlong } from '../../shapes/curve.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import type { Surface } from '../../shapes/surface.js';
import { transformNurbs } from '../../shapes/transform.js';
import { isOffset, withSpline } from '../substitute.js';
import type { Contact, Sides } from './contact.js';

/** A record to clean, and what depends on it. */
export interface SplineRecord {
  readonly stored: StoredSpline;
  /** The most millimetres that a unit of the record measures anywhere in the assembly. */
  millimetres: number;
  exactOnly: boolean;
  /** Whether some face lies on it. */
  bearsFace: boolean;
  /** The last part that was seen to use it. */
  part?: Part;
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
  readonly opposite?: Use;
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

/** Finds out which records meet which. The limits' lengths are in millimetres. */
export function planCleaning(
  model: Model,
  records: readonly StoredSpline[],
  limits: Pick<Contact, 'tolerance' | 'gap' | 'angle'>,
): Plan {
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
  /** The surface with its record's own parameters. */
  const asRecorded = (on: Surface | undefined): Surface | undefined => {
    const use = on && useIn(on);
    return on && use && use.placed !== splineIn(on) ? withSpline(on, use.placed) : on;
  };
  const tie = (pieces: readonly Piece[], curve: Use | undefined, millimetres: number, on: Faces = {}): void => {
    const [surface, opposite] = [on.surface, on.opposite].map((each) => each && useIn(each));
    if (!curve && !surface && !opposite) return;
    const placed = asRecorded(on.surface);
    for (const piece of pieces) {
      const contact: Contact = {
        ...piece,
        surface: placed,
        opposite: asRecorded(on.opposite),
        pcurve: placed === on.surface && pieces.length === 1 ? on.pcurve : undefined,
        tolerance: limits.tolerance / millimetres,
        gap: limits.gap / millimetres,
        angle: limits.angle,
      };
      const made = { contact, curve, surface, opposite, now: contact, gap: 0 };
      ties.push(made);
      for (const subject of new Set([curve?.subject, surface?.subject, opposite?.subject])) subject?.ties.push(made);
    }
  };
  const tieEdge = (edge: Edge, uses: readonly EdgeUse[], millimetres: number): void => {
    const use = meet(edge.curve, millimetres);
    // A spline edge without a record was worked out from its face, and follows it.
    const derived = !use && splineIn(edge.curve) !== undefined;
    if (derived || isCollapsed(edge) || !(use || uses.some(({ face }) => useIn(face.surface)))) return;
    const pieces = piecesOf(edge, use);
    if (uses.length === 0) tie(pieces, use, millimetres);
    for (const { face, pcurve } of uses) tie(pieces, use, millimetres, { surface: face.surface, pcurve });
    const [surface, opposite] = uses.map(({ face }) => face.surface);
    if (uses.length === 2 && surface !== opposite) tie(pieces, use, millimetres, { surface, opposite });
  };
  const parts = new Map(partsOf(model).flatMap((part) => part.bodies.map((body) => [body, part])));
  for (const [body, millimetres] of largestScales(model)) {
    if (body.kind === 'wire') for (const edge of body.edges) tieEdge(edge, [], millimetres);
    for (const face of facesOf(body)) {
      const use = meet(face.surface, millimetres);
      if (use) [use.subject.bearsFace, use.subject.part] = [true, parts.get(body)];
      if (millimetres > (scales.get(face.surface) ?? model.unit.millimetres)) scales.set(face.surface, millimetres);
    }
    for (const [edge, uses] of edgeUses(facesOf(body))) tieEdge(edge, uses, millimetres);
  }
  const millimetresOf = (surface: Surface): number => scales.get(surface) ?? model.unit.millimetres;
  for (const subject of subjects) {
    const { spline, liesOn = [] } = subject.stored;
    if (isSurface(spline)) continue;
    for (const { surface, placement } of subject.ties.length > 0 ? [] : liesOn) {
      const placed = transformNurbs(spline, placement);
      subject.millimetres = Math.max(subject.millimetres, millimetresOf(surface) * largestStretch(placement));
      tie([pieceOver(placed, domain(placed))], { subject, placement, placed }, millimetresOf(surface), { surface });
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

type Piece = Pick<Contact, 'curve' | 'range' | 'ends'>;
type Faces = Pick<Contact, 'surface' | 'opposite' | 'pcurve'>;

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
