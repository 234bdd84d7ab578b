import fc from 'fast-check';
import { expect, test } from 'vitest';
import { divideSegment } from '../../src/brep/tessellate/curve.js';
import { untangle } from '../../src/brep/tessellate/polygon.js';
import { tessellateModel } from '../../src/brep/tessellate/tessellate.js';
import { triangulate } from '../../src/brep/tessellate/triangulation.js';
import { divide, subdivide, TURN } from '../../src/math/interval.js';
import { translation } from '../../src/math/transform.js';
import { distanceToChord, nearestOnTriangle } from '../../src/math/triangle.js';
import { cross, distance, dot, lerp, pointAt, subtract } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { flipFace, modelOf, sheetOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { bodiesOf } from '../../src/model/walk.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsCurve, nurbsSurface } from '../../src/nurbs/nurbs.js';
import { curvePoint, wholeCurve } from '../../src/shapes/curve.js';
import { surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { between } from '../arbitraries.js';
import { faceOn, heightField, plate } from '../compare/plates.js';
import { patches, segments, tilted } from '../shapes/samples.js';
import { meshFacts } from './mesh-facts.js';
import { block, cone, cylinder, dome, solidOf, sphere, torus } from './solids.js';

const twiceArea = (a, b, c) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

const meshesOf = (body, options = {}, log = new Log()) => bodiesOf(tessellateModel(modelOf([body]), options, log));
const { PI } = Math;

test.each([
  ['a block', block([0, 0, 0], [1, 2, 3]), 6, 2],
  ['a cylinder', cylinder(2, 5, tilted), 20 * PI, 2],
  ['a cone', cone(2, 6, tilted), 8 * PI, 2],
  ['a sphere', sphere(3, tilted), 36 * PI, 2],
  ['a torus', torus(5, 2, tilted), 40 * PI ** 2, 0],
  ['a dome across the seam and over a pole', dome(3, 1, tilted, [0.3, 1, 1]), (28 / 3) * PI, 2],
])('%s becomes a closed mesh of the right volume and genus', (_, solid, volume, euler) => {
  const facts = meshFacts(meshesOf(solid, { chord: 0.002 }));
  expect(facts).toMatchObject({ open: 0, euler });
  expect(Math.abs(facts.volume - volume)).toBeLessThanOrEqual(0.002 * facts.area);
});

const bumpy = heightField(5, (i, j) => ((i * 7 + j * 3) % 4) / 2);

test.each([...patches, { surface: bumpy }])('triangles keep to the chord on a $surface.kind', ({ surface, region }) => {
  const chord = 0.02;
  const [{ positions, normals, triangles }] = meshesOf(sheetOf([flipFace(faceOn(surface, region))]), {
    chord,
    angle: 1,
  });
  for (let at = 0; at < triangles.length; at += 9) {
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(positions, triangles[at + k]));
    expect(projectToSurface(surface, lerp(lerp(a, b, 1 / 2), c, 1 / 3)).distance).toBeLessThan(chord);
    expect(dot(cross(subtract(b, a), subtract(c, a)), pointAt(normals, triangles[at]))).toBeGreaterThan(0);
  }
});

function distanceToMesh(point, { positions, triangles }) {
  let least = Infinity;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(positions, triangles[at + k]));
    least = Math.min(least, distance(point, nearestOnTriangle(point, a, b, c)));
  }
  return least;
}

test.each(['polynomial', 'rational', 'offset'])('a bump anywhere on a flat %s spline survives', (kind) => {
  const count = 30;
  const basis = clampedBasis(3, [...Array(count - 2).keys()]);
  const index = fc.integer({ min: 1, max: count - 2 });
  fc.assert(
    fc.property(index, index, between(0.05, 0.4), (row, column, height) => {
      const net = Array.from({ length: count ** 2 }, (_, i) => [Math.floor(i / count), i % count]);
      const base = nurbsSurface({
        u: basis,
        v: basis,
        controlPoints: net.map(([i, j]) => [i, j, i === row && j === column ? height : 0]),
        weights: kind === 'rational' ? net.map(([i, j]) => (1 + (i % 3) / 2) * (1 + (j % 2))) : undefined,
      });
      const surface = kind === 'offset' ? { kind, base, distance: 0.05 } : base;
      const log = new Log();
      const [mesh] = meshesOf(sheetOf([faceOn(surface)]), { chord: 0.01 }, log);
      const near = (i) => divide([Math.max(0, i - 3), Math.min(count - 3, i + 1)], 9);
      const gaps = near(row).flatMap((u) => near(column).map((v) => distanceToMesh(surfacePoint(surface, u, v), mesh)));
      expect(Math.max(...gaps)).toBeLessThanOrEqual(log.bound);
      expect(log.bound).toBeLessThanOrEqual(0.01);
    }),
    { numRuns: kind === 'offset' ? 1 : 4 },
  );
});

test('the stated movement is what was reached, not what was allowed', () => {
  const log = new Log();
  meshesOf(sphere(1), { chord: 0.5 }, log);
  // The diagonal of a cell of 15° by 15°.
  expect(log.bound).toBeCloseTo(2 * (1 - Math.cos(PI / 24)), 2);
});

test('a face that lies off its edges is meshed where it is, and joined to them', () => {
  const [side, bottom, top] = cylinder(2, 5).shells[0].faces;
  const raised = { ...top, surface: { kind: 'plane', frame: { ...top.surface.frame, origin: [0, 0, 5.3] } } };
  const log = new Log();
  const facts = meshFacts(meshesOf(solidOf([side, bottom, raised]), { chord: 0.002 }, log));
  expect(facts.open).toBe(0);
  expect(facts.volume).toBeCloseTo(4 * PI * 5.3, 0);
  expect(log.bound).toBeLessThanOrEqual(0.002);
  expect(log.diagnostics.find(({ code }) => code === 'gap-meshed').message).toMatch(/0.3 mm/);
});

test('a long cylinder needs no more triangles than its two circles do', () => {
  expect(meshFacts(meshesOf(cylinder(1, 1000), { chord: 1, angle: TURN / 24 })).triangles).toBeLessThan(4 * 27);
});

test('holes stay open, however close to each other and to the rim', () => {
  fc.assert(
    fc.property(between(1e-4, 1), between(0, 1), (wall, angle) => {
      const first = [2 + wall, 5, 2];
      const second = [first[0] + (3 + wall) * Math.cos(angle), 5 + (3 + wall) * Math.sin(angle), 1];
      const facts = meshFacts(meshesOf(sheetOf([plate(10, 10, [first, second])]), { chord: 0.01 }));
      expect(facts.euler).toBe(-1);
      expect(Math.abs(facts.area - (100 - 5 * PI))).toBeLessThan(0.01 * 6 * PI);
    }),
    { numRuns: 20 },
  );
});

const trianglesOf = (mesh) => Array.from({ length: mesh.count }, (_, t) => mesh.triangle(t));

test('points that are added one by one give the triangles that all at once do', () => {
  const square = [0, 1, 1, 0].map((x, i) => ({ x, y: i >> 1 }));
  const keysOf = (mesh) =>
    trianglesOf(mesh)
      .map((corners) =>
        corners
          .map(({ x, y }) => `${x} ${y}`)
          .sort()
          .join(),
      )
      .sort();
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(5)), { minLength: 1, maxLength: 40 }), (steps) => {
      const mesh = triangulate([square], []);
      for (const [i, [pick, how]] of steps.entries()) {
        const t = pick % mesh.count;
        const onSide = how < 3 && !mesh.isWall(3 * t + how);
        // Weights without a pattern, so that no four points share a circle.
        const weights = [0, 1, 2].map((k) => (onSide && k === (how + 2) % 3 ? 0 : 2 + Math.sin(7 * i + 3 * k + 1)));
        const mean = (axis) =>
          mesh.triangle(t).reduce((sum, corner, k) => sum + weights[k] * corner[axis], 0) /
          (weights[0] + weights[1] + weights[2]);
        const site = { x: mean('x'), y: mean('y') };
        if (onSide) mesh.splitSide(3 * t + how, site);
        else mesh.splitTriangle(t, site);
      }
      expect(keysOf(mesh)).toEqual(keysOf(triangulate([square], mesh.corners.slice(4))));
    }),
  );
});

test('any knotted ring is covered by triangles whose signed areas add up to its own', () => {
  const corner = fc.record({ x: between(0, 1), y: between(0, 1) });
  fc.assert(
    fc.property(fc.uniqueArray(corner, { minLength: 3, maxLength: 12, selector: ({ x }) => x }), (ring) => {
      const signed = (corners) =>
        corners.reduce((sum, a, i) => sum + twiceArea(ring[0], a, corners[(i + 1) % corners.length]), 0);
      const total = (polygons) => polygons.reduce((sum, polygon) => sum + signed(polygon), 0);
      const { rings, ears } = untangle([ring]);
      expect(total(rings) + total(ears)).toBeCloseTo(signed(ring), 10);
      expect(total(trianglesOf(triangulate(rings, [])))).toBeCloseTo(Math.abs(total(rings)), 10);
    }),
  );
});

test.each(segments)('chords follow a $curve.kind', (segment) => {
  const parameters = divideSegment(segment, { chord: 0.01, angle: 1 });
  for (let i = 1; i < parameters.length; i++) {
    const points = subdivide(parameters.slice(i - 1, i + 1), 8).map((t) => curvePoint(segment.curve, t));
    for (const point of points) expect(distanceToChord(point, points[0], points[8])).toBeLessThan(0.01);
  }
});

test('a polyline keeps its corners and nothing else', () => {
  const controlPoints = [
    [0, 0, 0],
    [1, 0, 0],
    [2, 0, 0],
    [2, 3, 0],
    [0, 3, 1],
  ];
  const curve = nurbsCurve({ degree: 1, knots: [0, 0, 1, 2, 3, 4, 4], controlPoints });
  expect(divideSegment(wholeCurve(curve), { chord: 0.1, angle: 0.3 })).toEqual([0, 2, 3, 4]);
});

test('instances stay instances, colours stay, and the chord is in millimetres', () => {
  const [{ faces }] = cylinder(1, 1).shells;
  const painted = {
    kind: 'solid',
    colour: [0, 0, 1],
    shells: [{ faces: faces.with(0, { ...faces[0], colour: [1, 0, 0] }) }],
  };
  const part = { bodies: [painted], instances: [] };
  const instances = [0, 5].map((x) => ({ part, placement: translation([x, 0, 0]) }));
  const log = new Log();
  const model = { roots: [{ bodies: [], instances }], unit: parseUnit('in'), accuracy: 1e-7 };
  const [first, second] = tessellateModel(model, { chord: 0.0254 }, log).roots[0].instances;
  expect(first.part).toBe(second.part);
  expect(first.part.bodies.map(({ colour }) => colour)).toEqual([
    [1, 0, 0],
    [0, 0, 1],
  ]);
  expect(PI - meshFacts(first.part.bodies).volume).toBeLessThan(0.001 * TURN);
  // The sagitta of the circles' chords, whose number is that of the top's sides.
  const sides = first.part.bodies[1].triangles.length / 6 + 2;
  expect(log.bound).toBeGreaterThanOrEqual(25.4 * (1 - Math.cos(PI / sides)) - 1e-9);
  expect(log.bound).toBeLessThan(0.0254);
});

test('a chord that would exhaust memory is refused, except where it costs nothing', () => {
  expect(() => meshesOf(sphere(100), { chord: 1e-9 })).toThrow(/millions of triangles/);
  expect(meshFacts(meshesOf(block([0, 0, 0], [1, 1, 1]), { chord: 0 })).triangles).toBe(12);
});

test('a boundary in which every side crosses most others is given up, not untangled', () => {
  const star = Array.from({ length: 2001 }, (_, i) => (i * TURN * 1000) / 2001);
  expect(untangle([star.map((angle) => ({ x: Math.cos(angle), y: Math.sin(angle) }))])).toEqual({
    rings: [],
    ears: [],
  });
});

test('a circle that would need billions of chords is refused before they are made', () => {
  const circle = { curve: { kind: 'circle', frame: tilted, radius: 1e30 }, range: [0, TURN] };
  expect(() => divideSegment(circle, { chord: 0.01, angle: 0.3 })).toThrow('millions of triangles');
});

test('points that all but coincide beside a side end in a refusal, not in endless flips', () => {
  const site = ([x, y]) => ({ x, y });
  const ring = [
    [26.999503994715432, 0],
    [24.400123217823563, 0.0078125],
    [24.069562323555253, 1],
  ];
  const crowd = [
    [25.69981360646991, 0.0039062499992737728],
    [25.69981360629563, 0.003906249999905297],
    [25.699813606272897, 0.003906249999987671],
  ];
  expect(triangulate([ring.map(site)], crowd.map(site))).toBeUndefined();
});
