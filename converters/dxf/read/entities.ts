import { packPoints } from '../../../src/math/vector.js';
import type { Body } from '../../../src/model/model.js';
import { lineSegment, type Segment } from '../../../src/shapes/curve.js';
import type { Reading } from '../../shared/reading.js';
import { POLYLINE } from '../conventions.js';
import { circle, ellipse, filledOutline, flatPolyline, lightPolyline, spacePolyline } from './curves.js';
import { controlMesh, face, gridMesh, polyfaceMesh } from './meshes.js';
import type { DxfRecord } from './record.js';
import { spline } from './spline.js';

const CURVES: Readonly<Record<string, (record: DxfRecord, reading: Reading) => Segment[]>> = {
  LINE: (record) => [lineSegment(record.point(10), record.point(11))],
  CIRCLE: circle,
  ARC: circle,
  ELLIPSE: ellipse,
  SPLINE: spline,
  HELIX: spline,
  LWPOLYLINE: lightPolyline,
  POLYLINE: (record) => (record.number(70) & POLYLINE.inSpace ? spacePolyline(record) : flatPolyline(record)),
  SOLID: filledOutline,
  TRACE: filledOutline,
};

const ANNOTATIONS: readonly (readonly [type: RegExp, what: string])[] = [
  [/^(M|R|ARCALIGNED)?TEXT$|^ATT(DEF|RIB)$|^SHAPE$|TABLE$/, 'text'],
  [/DIMENSION$|LEADER$|^TOLERANCE$|^POSITIONMARKER$/, 'a dimension or a leader'],
  [/^(HATCH|MPOLYGON|WIPEOUT)$/, 'a hatch'],
  [/^(RAY|XLINE)$/, 'an endless construction line'],
  [/^IMAGE$|UNDERLAY$|^OLE2?FRAME$/, 'a picture'],
  [/^(LIGHT|SECTION|SECTIONOBJECT|VIEWPORT)$/, 'a light or a view'],
];

const ACIS = /^(3DSOLID|REGION|BODY)$|SURFACE$/;

/** The geometry of any entity but an INSERT. What it is instead, or has besides, is noted. */
export function bodiesOfEntity(record: DxfRecord, reading: Reading): Body[] {
  const { type, place } = record;
  if (type === 'POINT') return [{ kind: 'points', positions: packPoints([record.point(10)]) }];
  if (type === '3DFACE') return [face(record)];
  if (type === 'POLYLINE' && record.number(70) & POLYLINE.grid) return [gridMesh(record)];
  if (type === 'POLYLINE' && record.number(70) & POLYLINE.polyface) return [polyfaceMesh(record)];
  if (type === 'MESH') {
    if (record.number(91) > 0)
      reading.leaveOut('the smoothing of a subdivided MESH', place, 'Refine the mesh to level 0.');
    return [controlMesh(record)];
  }
  if (type in CURVES) {
    if (record.number(39) !== 0) reading.ignore("a curve's thickness", place);
    if (type.endsWith('POLYLINE') && [40, 41, 43].some((code) => record.numbers(code).some(Boolean))) {
      reading.ignore("a polyline's width", place);
    }
    return reading.wire(CURVES[type](record, reading));
  }
  const annotation = ANNOTATIONS.find(([pattern]) => pattern.test(type));
  if (annotation) reading.ignore(annotation[1], place);
  else if (ACIS.test(type)) reading.leaveOut(`${type}, which holds ACIS data,`, place, 'Export it as STEP or IGES.');
  else reading.leaveOut(`an entity of type ${type.slice(0, 40)}`, place, 'Explode it in the program that made it.');
  return [];
}
