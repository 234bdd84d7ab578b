import fc from 'fast-check';
import { expect, test } from 'vitest';
import { divideSegment } from '../../src/brep/tessellate/curve.js';
import { triangulate, untangle } from '../../src/brep/tessellate/polygon.js';
import { tessellateModel } from '../../src/brep/tessellate/tessellate.js';
import { subdivide, TURN } from '../../src/math/interval.js';
import { translation } from '../../src/math/transform.js';
import { distanceToChord } from '../../src/math/triangle.js';
import { cross, dot, lerp, pointAt, subtract } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { flipFace, modelOf, sheetOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { bodiesOf } from '../../src/model/walk.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { curvePoint, wholeCurve } from '../../src/shapes/curve.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { between } from '../arbitraries.js';
import { faceOn, heightField, plate } from '../compare/plates.js';
import { patches, segments, tilted } from '../shapes/samples.js';
import { meshFacts } from './mesh-facts.js';
import { block, cone, cylinder, dome, sphere, torus } from './solids.js';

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

test('any knotted ring is covered by triangles whose signed areas add up to its own', () => {
  const corner = fc.record({ x: between(0, 1), y: between(0, 1) });
  fc.assert(
    fc.property(fc.uniqueArray(corner, { minLength: 3, maxLength: 12, selector: ({ x }) => x }), (ring) => {
      const signed = (corners) =>
        corners.reduce((sum, a, i) => sum + twiceArea(ring[0], a, corners[(i + 1) % corners.length]), 0);
      const total = (polygons) => polygons.reduce((sum, polygon) => sum + signed(polygon), 0);
      const { rings, ears } = untangle([ring]);
      expect(total(rings) + total(ears)).toBeCloseTo(signed(ring), 10);
      expect(total(triangulate(rings, []))).toBeCloseTo(Math.abs(total(rings)), 10);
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
  expect(log.bound).toBeCloseTo(0.0254, 6);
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
