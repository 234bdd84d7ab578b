import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sewModel } from '../../src/brep/sew/sew.js';
import { tessellateModel } from '../../src/brep/tessellate/tessellate.js';
import { modelToNurbs } from '../../src/brep/to-nurbs.js';
import { transformBody } from '../../src/brep/transform.js';
import { WORLD } from '../../src/math/frame.js';
import { along } from '../../src/math/interval.js';
import { compose, IDENTITY, invert, rotation, scaling, transformPoint, translation } from '../../src/math/transform.js';
import { nearestOnTriangle } from '../../src/math/triangle.js';
import { distance, pointAt } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { placedBodies } from '../../src/model/flatten.js';
import { modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { edgesOf, facesOf } from '../../src/model/walk.js';
import { cleanModel } from '../../src/normalize/clean/clean.js';
import { restrictModel } from '../../src/normalize/restrict/restrict.js';
import { simplifyModel } from '../../src/normalize/simplify/simplify.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { pointAlong, wholeCurve } from '../../src/shapes/curve.js';
import { surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { surfaceDomain } from '../../src/shapes/surface.js';
import { between } from '../arbitraries.js';
import { faceOn, heightField, plate } from '../compare/plates.js';
import { read, write } from '../converters/files.js';

// Every stage and writer must state its movement as placed. Here it is measured by projecting points of the source.

const TOLERANCE = 0.05;

const wave = (degree, count, height) =>
  nurbsCurve({
    ...clampedBasis(degree, [...Array(count - degree + 1).keys()]),
    controlPoints: Array.from({ length: count }, (_, i) => [i / count, height * Math.sin(i * i), 0]),
  });
const wires = (...curves) => curves.map((curve) => wireOf([wholeCurve(curve)]));
const ellipse = { kind: 'ellipse', frame: WORLD, xRadius: 2, yRadius: 1 };
const CURVES = wires({ kind: 'offset', base: ellipse, distance: -0.3, direction: [0, 0, 1] }, wave(11, 12, 0.05));
const OFFSET = [sheetOf([faceOn({ kind: 'offset', base: heightField(1, (i, j) => (i * j) / 30), distance: 0.2 })])];
const NEARLY_FLAT = [
  ...wires(wave(3, 12, 0.01), wave(3, 12, 1e-4)),
  ...[0.01, 1e-4].map((height) => sheetOf([faceOn(heightField(3, (i, j) => height * Math.sin(i * j)))])),
];
const APART = [0, 1.0001, 2.01].map((x) => transformBody(sheetOf([plate(1, 1)]), translation([x, 0, 0]), 1e-9));

/** Points of the body's curves and surfaces. Each face here is all of its surface, or a plane. */
function pointsOf(body) {
  const fractions = Array.from({ length: 23 }, (_, i) => (i + 0.37) / 23);
  const onFaces = facesOf(body)
    .filter(({ surface }) => surface.kind !== 'plane')
    .flatMap(({ surface }) => {
      const { u, v } = surfaceDomain(surface);
      return fractions.map((s, i) => surfacePoint(surface, along(u, s), along(v, fractions[(7 * i) % 23])));
    });
  const hasOwnEdges = body.kind === 'wire' || onFaces.length === 0;
  const onEdges = hasOwnEdges ? edgesOf(body).flatMap((edge) => fractions.map((s) => pointAlong(edge, s))) : [];
  return [...onFaces, ...onEdges];
}

/** The points of the body that may be nearest to `point`. A plane counts by its edges alone. */
function feetOn(body, point) {
  if (body.kind === 'mesh') {
    const corner = (at) => pointAt(body.positions, body.triangles[at]);
    return Array.from({ length: body.triangles.length / 3 }, (_, i) =>
      nearestOnTriangle(point, corner(3 * i), corner(3 * i + 1), corner(3 * i + 2)),
    );
  }
  const curved = facesOf(body).filter(({ surface }) => surface.kind !== 'plane');
  if (curved.length > 0) return curved.map(({ surface }) => projectToSurface(surface, point).point);
  return edgesOf(body).map(({ curve, range }) => projectToCurve(curve, point, range).point);
}

function movement(source, result) {
  const targets = [...placedBodies(result)].map(({ body, placement }) => ({
    body,
    map: compose(scaling(result.unit.millimetres), placement),
  }));
  const gap = (point) =>
    targets
      .flatMap(({ body, map }) =>
        feetOn(body, transformPoint(invert(map), point)).map((foot) => transformPoint(map, foot)),
      )
      .reduce((least, foot) => Math.min(least, distance(foot, point)), Infinity);
  return Math.max(
    ...[...placedBodies(source)].flatMap(({ body, placement }) =>
      pointsOf(body).map((point) => gap(transformPoint(placement, point))),
    ),
  );
}

/** The bodies two instances deep: enlarged evenly by the outer one, and stretched or sheared by the inner. */
function assembly(bodies, { factor, distortion, angle }) {
  const holding = (part, placement) => ({ bodies: [], instances: [{ part, placement }] });
  const inner = holding({ bodies, instances: [] }, compose(rotation([0, 0, 1], angle), distortion));
  return { ...modelOf([]), roots: [holding(inner, scaling(factor))] };
}

const DISTORTIONS = [IDENTITY, scaling(3, 1, -2), { ...IDENTITY, y: [1.5, 1, 0] }];

async function checkPromise(bodies, run) {
  for (const distortion of DISTORTIONS) {
    const property = fc.asyncProperty(between(20, 100), between(0, 6), async (factor, angle) => {
      const source = assembly(bodies, { factor, distortion, angle });
      const { model, log } = await run(source);
      expect(movement(source, model)).toBeLessThanOrEqual(log.bound + 1e-5);
      expect(log.bound).toBeLessThanOrEqual(TOLERANCE);
    });
    await fc.assert(property, { numRuns: 1, endOnFailure: true });
  }
}

const options = { tolerance: TOLERANCE };

test.each([
  ['NURBS forms', [...CURVES, ...OFFSET], (model, log) => modelToNurbs(model, options, log)],
  ['sewing', APART, (model, log) => sewModel(model, options, log)],
  ['meshing', OFFSET, (model, log) => tessellateModel(model, { chord: 0.9 * TOLERANCE }, log)],
  ['cleaning', NEARLY_FLAT, (model, log) => cleanModel(model, options, log)],
  ['recognition', NEARLY_FLAT.slice(0, 2), (model, log) => simplifyModel(model, options, log)],
  ['limits', CURVES, (model, log) => restrictModel(model, { ...options, maxDegree: 3 }, log)],
])('%s: scaled and sheared instances move no further than stated', (_, bodies, stage) =>
  checkPromise(bodies, async (source) => {
    const log = new Log();
    return { model: await stage(source, log), log };
  }),
);

test.each([
  ...['step', 'iges', '3dm', 'x3d', 'gismo', 'json', 'geomdl', 'verb', 'obj'].flatMap((format) => [
    [format, 'curves', CURVES, {}],
    [format, 'a surface', OFFSET, {}],
  ]),
  ['dxf', 'curves', CURVES, {}],
  ['dxf', 'arcs', CURVES, { arcs: true }],
  ['stl', 'a surface', OFFSET, {}],
  ['ply', 'a surface', OFFSET, {}],
])('%s of %s: scaled and sheared instances move no further than stated', (format, _, bodies, flags) =>
  checkPromise(bodies, async (source) => {
    const { bytes, log } = await write(source, format, { ...options, ...flags });
    return {
      model: (
        await read(bytes, { name: `model.${format === 'gismo' ? 'xml' : format.replace(/geomdl|verb/, 'json')}` })
      ).model,
      log,
    };
  }),
);

test('an offset is never stretched in silence', () => {
  for (const body of [CURVES[0], ...OFFSET])
    expect(() => transformBody(body, scaling(1, 2, 3), 0.01)).toThrow(/no offset/);
});
