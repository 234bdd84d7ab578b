import { continues, samePoint, startPoint } from '../../src/arcs/ends.js';
import { type Box, boxOf, diagonal } from '../../src/math/box.js';
import { DEGREE } from '../../src/math/interval.js';
import { groupBy } from '../../src/math/partition.js';
import { compose, invert, scaling, type Transform } from '../../src/math/transform.js';
import { packPoints, unpackPoints, type Vec3, Z_AXIS } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { placedBodies } from '../../src/model/flatten.js';
import type { Model } from '../../src/model/model.js';
import { formatColour } from '../../src/model/words.js';
import { approximateFunction } from '../../src/nurbs/approximate-function.js';
import { bezierPieces } from '../../src/nurbs/exact-edits.js';
import type { NurbsCurve } from '../../src/nurbs/nurbs.js';
import { curvePoint, quarterTurns, type Segment } from '../../src/shapes/curve.js';
import { curveStart, exactCurve } from '../../src/shapes/to-nurbs.js';
import { transformSegment } from '../../src/shapes/transform.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { chainedEdgesOf, faceEdgesOf, noteLeftOut, noteLosses, noteLossesOf, noteOutlined } from '../shared/losses.js';
import { hullOf, type NearPlane, type Outline, outlinesOf, planeNear } from '../shared/outlines.js';
import { XmlWriter } from '../shared/text/xml-writer.js';
import { Allowance } from '../shared/writing.js';

/** In millimetres, for curves that SVG's cubics cannot hold: finer than anything prints or cuts. */
const DEFAULT_TOLERANCE = 0.001;
/** As a fraction of the drawing's diagonal: thin, but seen when all of it is on the screen. */
const STROKE_FRACTION = 1 / 1000;

const BLANK_PAGE: Box = { min: [0, 0, 0], max: [1, 1, 0] };

/** One user unit is one of the model's, and the origin stays the origin. */
export function writeSvg(model: Model, sink: Sink, options: WriteOptions, log: Log): void {
  const allowance = new Allowance(model, options, log, DEFAULT_TOLERANCE);
  const outlines = [...placedBodies(model)].flatMap((placed) => {
    if ('positions' in placed.body) noteLeftOut(placed.body, 'SVG', log);
    return outlinesOf(placed, allowance);
  });
  const plane = planeNear(hullOf(outlines.flatMap(({ segments }) => segments)), allowance.tolerance / 2);
  notePlane(plane, allowance, log);
  const toPage: Transform = compose(scaling(1, -1, 1), invert(plane.frame));
  const onPage = outlines.map(({ segments, attributes }) => ({
    segments: segments.map((each) => transformSegment(each, toPage)),
    attributes,
  }));
  const box = onPage.length > 0 ? boxOf(packPoints(hullOf(onPage.flatMap(({ segments }) => segments)))) : BLANK_PAGE;
  const stroke = STROKE_FRACTION * diagonal(box);
  const [width, height] = [0, 1].map((axis) => box.max[axis] - box.min[axis] + 2 * stroke);
  const { millimetres } = model.unit;
  const page = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:inkscape': 'http://www.inkscape.org/namespaces/inkscape',
    width: `${width * millimetres}mm`,
    height: `${height * millimetres}mm`,
    viewBox: [box.min[0] - stroke, box.min[1] - stroke, width, height],
  };
  const layers = groupBy(onPage, ({ attributes }) => attributes.layers?.[0]);
  const out = new XmlWriter(sink);
  out.element('svg', { ...page, fill: 'none', stroke: '#000', 'stroke-width': Number(stroke.toPrecision(2)) }, () => {
    for (const [layer, members] of layers) {
      out.element('g', { 'inkscape:groupmode': layer && 'layer', 'inkscape:label': layer }, () => {
        for (const outline of members) writePath(out, outline, allowance);
      });
    }
  });
  allowance.report();
  noteOutlined(model, 'SVG', log);
  noteLosses(model, 'SVG', ['control characters', 'transparency', 'further layers', 'assembly'], log);
  noteLossesOf([...faceEdgesOf(model), ...chainedEdgesOf(model)], 'within a path, SVG', ['names'], log);
}

function notePlane({ frame, depth }: NearPlane, allowance: Allowance, log: Log): void {
  if (depth > allowance.tolerance / 2) {
    const message = 'SVG is flat and the curves are not, so they were projected onto the nearest plane';
    log.note({ level: 'error', code: 'not-flat', message, remedy: 'Write DXF or STEP to keep them in space.' });
  }
  if (!samePoint([0, 0, 0], [0, 0, depth], 1))
    allowance.bounded(depth, 'flattened', 'curves were moved into one plane');
  if (samePoint(Z_AXIS, frame.z) && samePoint([0, 0, 0], frame.origin, 1)) return;
  log.note({
    level: 'warning',
    code: 'plane-moved',
    message: "the curves' plane became the page, so their place in space is lost",
  });
}

function writePath(
  out: XmlWriter,
  { segments, attributes: { name, colour, hidden } }: Outline,
  allowance: Allowance,
): void {
  const closed = continues(segments[segments.length - 1], segments[0]);
  const d = `M${pair(startPoint(segments[0]))}${segments.flatMap((segment) => commandsFor(segment, allowance)).join('')}${closed ? 'Z' : ''}`;
  const stroke = colour && formatColour(colour);
  out.element(
    'path',
    { stroke, display: hidden ? 'none' : undefined, d },
    name ? () => out.element('title', {}, name) : undefined,
  );
}

const pair = ([x, y]: Vec3): string => `${x} ${y}`;

function commandsFor(segment: Segment, allowance: Allowance): string[] {
  const { curve, range } = segment;
  if (
    (curve.kind === 'circle' || curve.kind === 'ellipse') &&
    samePoint([0, 0, Math.sign(curve.frame.z[2])], curve.frame.z)
  ) {
    const { x, z } = curve.frame;
    const shape =
      curve.kind === 'circle'
        ? [curve.radius, curve.radius, 0]
        : [curve.xRadius, curve.yRadius, Math.atan2(x[1], x[0]) / DEGREE];
    // Near a half turn, an arc's ends no longer fix its centre well.
    return quarterTurns(range)
      .slice(1)
      .map((t) => `A${shape.join(' ')} 0 ${Number(z[2] > 0)} ${pair(curvePoint(curve, t))}`);
  }
  let spline = exactCurve(segment) as NurbsCurve;
  if (spline.degree > 3 || (spline.weights && spline.degree > 1)) {
    const cubic = approximateFunction((t) => curvePoint(curve, t), curveStart(segment), allowance.tolerance / 2);
    spline = allowance.sampled(cubic, 'a curve that is rational or above degree 3');
  }
  return bezierPieces(spline).map(
    ({ degree, controlPoints }) => ' LQC'[degree] + unpackPoints(controlPoints).slice(1).map(pair).join(' '),
  );
}
