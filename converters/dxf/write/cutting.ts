import { type Contour, joinContours } from '../../../src/arcs/contours.js';
import { startPoint } from '../../../src/arcs/ends.js';
import { flattenBezier } from '../../../src/arcs/polyline.js';
import { exactArcs, toArcs } from '../../../src/arcs/to-arcs.js';
import { groupBy } from '../../../src/math/partition.js';
import { compose, invert, scaling } from '../../../src/math/transform.js';
import { dot, type Vec3 } from '../../../src/math/vector.js';
import type { Log } from '../../../src/model/diagnostics.js';
import { lookOf } from '../../../src/model/flatten.js';
import { bezierPieces } from '../../../src/nurbs/exact-edits.js';
import type { NurbsCurve } from '../../../src/nurbs/nurbs.js';
import type { Segment } from '../../../src/shapes/curve.js';
import { exactCurve } from '../../../src/shapes/to-nurbs.js';
import { transformNurbs, transformSegment } from '../../../src/shapes/transform.js';
import { hullOf, type Outline, planeNear } from '../../shared/outlines.js';
import type { Allowance } from '../../shared/writing.js';
import { objectFrame } from '../conventions.js';
import { circle, type Entity, flatPolyline, isWholeTurn, line, point, spacePolyline } from './entities.js';

/** The most of the tolerance that goes to closing gaps, and the most that goes to flattening. The arcs get the rest. */
const MENDING_FRACTION = 1 / 4;
/** A gap below this fraction of the tolerance is only the rounding of its ends. */
const NEGLIGIBLE_GAP = 1e-6;

type Path = Contour & Pick<Outline, 'attributes'>;

/** The outlines as cutting machines want them: joined where they meet and look alike, and made of lines and arcs. */
export function cuttingEntities(
  outlines: readonly Outline[],
  allowance: Allowance,
  light: boolean,
  log: Log,
): Entity[] {
  const slack = MENDING_FRACTION * allowance.tolerance;
  const paths = [...groupBy(outlines, ({ attributes }) => lookOf(attributes)).values()].flatMap((group) =>
    contoursOf(
      group.map(({ segments }) => segments),
      slack,
    ).map((contour): Path => ({ ...contour, attributes: group[0].attributes })),
  );
  const layers = groupBy(paths, ({ attributes }) => lookOf({ ...attributes, colour: undefined }));
  return [...layers.values()]
    .flatMap((layer) => closeAcrossColours(layer, slack, log))
    .map((path) => ({ ...contourEntity(path, allowance, light), attributes: path.attributes }));
}

/** A colour may pick the tool, but SolidWorks colours a sketch's curves by their state. So colours mix only to close a contour. */
function closeAcrossColours(paths: readonly Path[], slack: number, log: Log): Path[] {
  const open = new Map(paths.filter(({ closed }) => !closed).map((path) => [path.segments, path]));
  const mixed = joinContours([...open.keys()], slack).filter(
    ({ closed, segments }) => closed && isFlat(segments, slack),
  );
  const closed = mixed.map((contour): Path => {
    const { attributes } = open.get(contour.sources[0]) as Path;
    for (const source of contour.sources) open.delete(source);
    log.note({
      level: 'warning',
      code: 'colours-merged',
      message: 'a closed contour of several colours took one of them',
    });
    return { ...contour, attributes };
  });
  return [...paths.filter((path) => path.closed), ...closed, ...open.values()];
}

const isFlat = (segments: readonly Segment[], slack: number): boolean =>
  planeNear(hullOf(segments), slack).depth <= slack;

/** Among the edges of a solid, only the level ones are joined: a path that took any turn it met would leave its plane. */
function contoursOf(chains: readonly Segment[][], slack: number): Contour[] {
  if (isFlat(chains.flat(), slack)) return joinContours(chains, slack);
  const isLevel = (chain: Segment[]): boolean =>
    hullOf(chain).every((at, _, [first]) => Math.abs(at[2] - first[2]) <= slack);
  const flat = chains.flatMap((chain) => (isFlat(chain, slack) ? [chain] : chain.map((segment) => [segment])));
  const tilted = flat.filter((chain) => !isLevel(chain));
  return [...joinContours(flat.filter(isLevel), slack), ...tilted.flatMap((chain) => joinContours([chain], slack))];
}

function contourEntity({ segments, closed, gap }: Contour, allowance: Allowance, light: boolean): Entity {
  const [first] = segments;
  if (segments.length === 1 && first.curve.kind === 'circle' && isWholeTurn(first))
    return circle(first.curve, first.range);
  const { frame, depth } = planeNear(hullOf(segments), MENDING_FRACTION * allowance.tolerance);
  if (segments.length === 1 && first.curve.kind === 'line' && frame.z[2] !== 1) return line(first);
  if (depth > MENDING_FRACTION * allowance.tolerance) return spacePolyline(chords(segments, gap, allowance), closed);
  const intoPlane = invert(objectFrame(frame.z));
  const flat = segments.map((segment) => {
    const local = transformSegment(segment, intoPlane);
    if (exactArcs(local)) return local;
    return {
      curve: transformNurbs(exactCurve(segment) as NurbsCurve, compose(scaling(1, 1, 0), intoPlane)),
      range: segment.range,
    };
  });
  const { result, bound } = toArcs(flat, allowance.left - gap - depth);
  if (result.length === 0) return point(startPoint(first));
  if (bound > 0)
    allowance.bounded(bound + gap + depth, 'arcs-fitted', 'curves were replaced by tangent arcs and lines');
  if (gap + depth > NEGLIGIBLE_GAP * allowance.tolerance) {
    allowance.bounded(gap + depth, 'contour-joined', 'a contour had gaps or was not quite flat, and was mended');
  }
  return flatPolyline(result, closed && result.length > 1, frame.z, dot(frame.origin, frame.z), light);
}

function chords(segments: readonly Segment[], gap: number, allowance: Allowance): Vec3[] {
  allowance.bounded(allowance.left, 'lines-fitted', 'a curve that lies in no plane was replaced by lines');
  const beziers = segments.flatMap((segment) => bezierPieces(exactCurve(segment) as NurbsCurve));
  return [
    startPoint(segments[0]),
    ...beziers.flatMap((bezier) => flattenBezier(bezier, allowance.left - gap).points.slice(1)),
  ];
}
