import { curveOnSurface } from '../../../../src/brep/pcurves/curve-on-surface.js';
import { IDENTITY, type Transform } from '../../../../src/math/transform.js';
import type { Attributes } from '../../../../src/model/model.js';
import { clampedBasis } from '../../../../src/nurbs/basis.js';
import { nurbsCurve } from '../../../../src/nurbs/nurbs.js';
import { curveBreaks, curvePoint, lineSegment, type Segment, wholeCurve } from '../../../../src/shapes/curve.js';
import { reverseSegment, transformNurbs, transformSegment } from '../../../../src/shapes/transform.js';
import type { Entity } from '../../syntax/entity.js';
import { attributesOf, inheriting } from '../attributes.js';
import { boundaryMembers, TUPLE_SIZES } from '../parameters.js';
import { placementOf } from '../placement.js';
import type { DeckReading } from '../reading.js';
import { readArc, readConic } from './conics.js';
import { readOffsetCurve } from './offset-curve.js';
import { readPiecewiseCurve } from './piecewise.js';
import { readSplineCurve, statedRange } from './splines.js';
import { readPcurve, readSurface } from './surfaces.js';

/** One smooth or piecewise curve of a chain, with the attributes of the entity that it came from. */
export type ChainSegment = Segment & Attributes;

type Decoder = (at: Entity, reading: DeckReading, placement: Transform) => ChainSegment[];

/** For a type that gives one segment in its own coordinates. */
const simple =
  (decode: (at: Entity, reading: DeckReading) => Segment): Decoder =>
  (at, reading, placement) => {
    const segment = decode(at, reading);
    return [placement === IDENTITY ? segment : transformSegment(segment, placement)];
  };

const CURVES: Readonly<Record<number, Decoder>> = {
  100: simple(readArc),
  102: compositeCurve,
  104: simple(readConic),
  106: simple(polyline),
  110: simple(line),
  112: simple((at, reading) => wholeCurve(readPiecewiseCurve(at, reading))),
  126: splineCurve,
  130: simple(readOffsetCurve),
  141: boundaryInSpace,
  142: freeCurveOnSurface,
};

export const isCurve = ({ type }: Entity): boolean => type in CURVES;

/** Any curve, as a chain of segments in the coordinates that `outer` leads to. */
export function readCurve(entity: Entity, reading: DeckReading, outer: Transform): ChainSegment[] {
  if (!isCurve(entity)) throw entity.error('it is used as a curve, and is none');
  return reading.within(entity, () => CURVES[entity.type](entity, reading, placementOf(entity, reading, outer)));
}

const reverseChain = (chain: readonly Segment[]): Segment[] => chain.map(reverseSegment).reverse();

/** Each side of a polygon makes an edge of its own, which is often exact. */
export function straightPieces(segment: Segment): Segment[] {
  const { curve } = segment;
  if (curve.kind !== 'nurbs' || curve.degree > 1) return [segment];
  const corners = curveBreaks(segment).map((t) => curvePoint(curve, t));
  return corners.slice(1).map((corner, i) => lineSegment(corners[i], corner));
}

function line(at: Entity, reading: DeckReading): Segment {
  if (at.form > 0) {
    reading.warn(at, 'endless-line-cut', 'an endless line is kept only between the two points that define it');
  }
  return lineSegment(at.point(1), at.point(4));
}

/** The points of a copious data entity (106), without any vectors that go with them. */
export function copiousPoints(at: Entity): Float64Array {
  const each = TUPLE_SIZES[at.real(1)];
  if (!each) throw at.error(`its interpretation flag is ${at.real(1)}, where 1, 2 or 3 is needed`);
  const starts = at.items(2, each, each === 2 ? 4 : 3);
  const positions = new Float64Array(3 * starts.length);
  for (const [i, start] of starts.entries()) {
    positions.set([at.real(start), at.real(start + 1), at.real(each === 2 ? 3 : start + 2)], 3 * i);
  }
  return positions;
}

function polyline(at: Entity): Segment {
  const controlPoints = copiousPoints(at);
  if (controlPoints.length < 6) throw at.error('a path needs two points or more');
  const breaks = Array.from({ length: controlPoints.length / 3 }, (_, i) => i);
  return wholeCurve(nurbsCurve({ ...clampedBasis(1, breaks), controlPoints }));
}

function splineCurve(at: Entity, reading: DeckReading, placement: Transform): ChainSegment[] {
  const curve = transformNurbs(readSplineCurve(at, reading.options.limits), placement);
  reading.watcher?.placed(at, curve, placement);
  return [{ curve, range: statedRange(at, curve) }];
}

/** Points (116) and connect points (132) may stand among the members, and add nothing to the path. */
function compositeCurve(at: Entity, reading: DeckReading, placement: Transform): ChainSegment[] {
  return at
    .children(1)
    .filter(({ type }) => type !== 116 && type !== 132)
    .flatMap((member) => inheriting(readCurve(member, reading, placement), attributesOf(member, reading)));
}

/** The model space curves of a boundary (141), each in the boundary's direction. */
function boundaryInSpace(at: Entity, reading: DeckReading, placement: Transform): ChainSegment[] {
  return boundaryMembers(at).flatMap((member) => {
    const chain = readCurve(at.child(member.at), reading, placement);
    return at.real(member.at + 1) === 2 ? reverseChain(chain) : chain;
  });
}

/** Type 142 on its own, and not as the boundary of a face. */
function freeCurveOnSurface(at: Entity, reading: DeckReading, placement: Transform): ChainSegment[] {
  const inSpace = at.optionalChild(4);
  if (inSpace) return readCurve(inSpace, reading, placement);
  const on = readSurface(at.child(2), reading, placement);
  return readPcurve(at.child(3), reading, on).map((pcurve) =>
    reading.approximate(
      at,
      'a curve on a surface became a spline',
      curveOnSurface(on.surface, pcurve, reading.tolerance),
    ),
  );
}
