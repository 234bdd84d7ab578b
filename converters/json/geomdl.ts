import { width } from '../../src/math/interval.js';
import { IDENTITY, invert, type Transform } from '../../src/math/transform.js';
import { unpackPoints } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Body, Model } from '../../src/model/model.js';
import { basisSize } from '../../src/nurbs/basis.js';
import { rescaleKnots } from '../../src/nurbs/exact-edits.js';
import { joinCurves } from '../../src/nurbs/join.js';
import { type ControlNet, type NurbsCurve, nurbsCurve, nurbsSurface } from '../../src/nurbs/nurbs.js';
import { type Segment, wholeCurve } from '../../src/shapes/curve.js';
import { surfaceDomain } from '../../src/shapes/surface.js';
import { transformNurbs } from '../../src/shapes/transform.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { ALL_BUT_NAMES, faceEdgesOf, noteLeftOut, noteLosses, noteLossesOf } from '../shared/losses.js';
import { linesThrough } from '../shared/polyline.js';
import type { Reading } from '../shared/reading.js';
import { rowsOf, triples } from '../shared/splines/nets.js';
import { curvesOf, type Patch, patchesOf } from '../shared/splines/patches.js';
import { type Trim, trimmedSheet } from '../shared/splines/read-trims.js';
import { Allowance, flatBodies, inAgreedUnit } from '../shared/writing.js';
import { anything, grid, list, NO_TABLES, optional, real, record, storedAs, text, whole } from './codec.js';

// What `exchange.export_json` of NURBS-Python 5 writes. Weights are not multiplied in, and v runs fastest.

const TITLE = 'NURBS-Python JSON';

const points = storedAs(grid(real), (rows) => triples(rows.flat(), rows[0]?.length ?? 3), rowsOf);
const net = record({ points, weights: optional(list(real)) });
const curve = record({ degree: whole, knotvector: list(real), control_points: net });
const surface = record({
  degree_u: whole,
  degree_v: whole,
  knotvector_u: list(real),
  knotvector_v: list(real),
  control_points: net,
});
const group = record({
  type: optional(text),
  name: optional(text),
  reversed: anything,
  data: optional(list(anything)),
  trims: anything,
  points: anything,
});

function curveFrom(json: unknown): Segment {
  const { degree, knotvector, control_points } = curve.read(json, NO_TABLES);
  return wholeCurve(
    nurbsCurve({ degree, knots: knotvector, controlPoints: control_points.points, weights: control_points.weights }),
  );
}

/** A trim cuts a hole unless it is reversed. It is one spline, a polyline, or a container of those. */
function trimFrom(json: unknown): Trim {
  const { type, data = [], reversed } = group.read(json, NO_TABLES);
  const segments = (type === 'container' ? data : [json]).flatMap((piece) => {
    const { type, points: corners } = group.read(piece, NO_TABLES);
    return type === 'freeform' ? linesThrough(unpackPoints(points.read(corners, NO_TABLES))) : [curveFrom(piece)];
  });
  return { segments, keeps: Boolean(reversed) };
}

export function readGeomdl(shape: unknown, reading: Reading): Model {
  const { type, data = [] } = group.read(shape, NO_TABLES);
  const bodiesFrom = (json: unknown): Body[] => {
    const { name, trims } = group.read(json, NO_TABLES);
    if (type === 'curve') return reading.wire([curveFrom(json)]).map((wire) => ({ ...wire, name }));
    const { degree_u, degree_v, knotvector_u, knotvector_v, control_points } = surface.read(json, NO_TABLES);
    const spline = nurbsSurface({
      u: { degree: degree_u, knots: knotvector_u },
      v: { degree: degree_v, knots: knotvector_v },
      controlPoints: control_points.points,
      weights: control_points.weights,
    });
    const loops = group.read(trims ?? {}, NO_TABLES).data ?? [];
    return trimmedSheet(spline, loops.map(trimFrom), reading).map((sheet) => ({ ...sheet, name }));
  };
  if (type === 'volume') reading.leaveOut('a spline volume');
  const bodies = (type === 'volume' ? [] : data).flatMap(
    (json, i) => reading.attempt({ place: `data[${i}]` }, () => bodiesFrom(json)) ?? [],
  );
  return reading.model({ bodies }, { format: 'geomdl' });
}

export function writeGeomdl(source: Model, sink: Sink, options: WriteOptions, log: Log): void {
  const model = inAgreedUnit(source, options);
  const allowance = new Allowance(model, options, log);
  const bodies = [...flatBodies(model, log, options)];
  const type = bodies.some((body) => 'shells' in body) ? 'surface' : 'curve';
  const data = bodies.flatMap((body): object[] => {
    if ('shells' in body) return patchesOf(body, allowance, log).map(surfaceJson);
    if (body.kind === 'wire' && type === 'curve') {
      return curvesOf(body, allowance).map(({ curve, attributes }) => ({
        ...curveJson(curve, 3),
        name: attributes.name,
      }));
    }
    noteLeftOut(body, type === 'curve' ? TITLE : `${TITLE} of surfaces`, log);
    return [];
  });
  sink(new TextEncoder().encode(`${JSON.stringify({ shape: { type, count: data.length, data } })}\n`));
  allowance.report();
  noteLosses(model, TITLE, ALL_BUT_NAMES, log);
  noteLossesOf(faceEdgesOf(model), `On the edges of faces, ${TITLE}`, ['names'], log);
}

const netJson = ({ controlPoints, weights }: ControlNet, dimension: number): object => ({
  type: 'spline',
  rational: weights !== undefined,
  dimension,
  control_points: { points: rowsOf(controlPoints, dimension), weights: weights && Array.from(weights) },
});

const curveJson = (spline: NurbsCurve, dimension: number): object => ({
  degree: spline.degree,
  knotvector: Array.from(spline.knots),
  ...netJson(spline, dimension),
});

/** NURBS-Python rescales knots to run from 0 to 1 as it reads them, but not the trims, so both are rescaled here. */
function surfaceJson({ surface: original, loops, attributes }: Patch): object {
  const { u, v } = surfaceDomain(original);
  const fromUnit: Transform = { ...IDENTITY, origin: [u[0], v[0], 0], x: [width(u), 0, 0], y: [0, width(v), 0] };
  const spline = rescaleKnots(rescaleKnots(original, [0, 1], 'u'), [0, 1], 'v');
  const data = loops.map((loop, i) => ({
    ...curveJson(transformNurbs(joinCurves(loop), invert(fromUnit)), 2),
    reversed: Number(i === 0),
  }));
  return {
    name: attributes.name,
    degree_u: spline.u.degree,
    degree_v: spline.v.degree,
    knotvector_u: Array.from(spline.u.knots),
    knotvector_v: Array.from(spline.v.knots),
    size_u: basisSize(spline.u),
    size_v: basisSize(spline.v),
    ...netJson(spline, 3),
    trims: data.length > 0 ? { count: data.length, data } : undefined,
  };
}
