import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findDefects } from '../../src/brep/defects/defects.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { transformBody } from '../../src/brep/transform.js';
import { closeUvLoops } from '../../src/brep/trimming/uv-face.js';
import { healModel } from '../../src/heal/heal.js';
import { frame } from '../../src/math/frame.js';
import { scaling, translation } from '../../src/math/transform.js';
import { Log } from '../../src/model/diagnostics.js';
import { mapCoedges } from '../../src/model/rebuild.js';
import { flipFace, modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { bodiesOf, edgesOf, facesOf } from '../../src/model/walk.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { between } from '../arbitraries.js';
import { block, cylinder, polyhedron, solidOf } from '../brep/solids.js';
import { faceOn, heightField } from '../compare/plates.js';
import { tilted } from '../shapes/samples.js';
import { bumpyBox, polygon, roundedRing, twistedBar } from './parts.js';

const { PI } = Math;

const loose = (face, shift = [0, 0, 0]) => transformBody(sheetOf([face]), translation(shift), 1e-9);
const loosen = (body) => facesOf(body).map((face) => loose(face));
const [bottom, top, ...sides] = loosen(block([0, 0, 0], [100, 60, 40]));
const lid = (x0, x1, y0 = 0, y1 = 60, z = 40) => polygon([x0, y0, z], [x1, y0, z], [x1, y1, z], [x0, y1, z]);

function heal(bodies, options = {}) {
  const log = new Log();
  const { model, repairs } = healModel(
    Array.isArray(bodies) ? modelOf(bodies) : bodies,
    { tolerance: 0.1, ...options },
    log,
  );
  const counts = Object.fromEntries(repairs.map(({ code, count }) => [code, count]));
  const defects = findDefects({ ...model, accuracy: 1e-3 }).filter(({ code }) => code !== 'kink');
  return { model, log, counts, defects, bodies: bodiesOf(model), volume: measureModel(model).volume };
}

function expectBox({ bodies, defects, log, volume, model }, height = 40) {
  expect(bodies.map((body) => [body.kind, facesOf(body).length, edgesOf(body).length])).toEqual([['solid', 6, 12]]);
  expect(edgesOf(bodies[0]).every(({ curve }) => curve.kind === 'line')).toBe(true);
  expect([defects, findDefects({ ...model, accuracy: 1e-9 }), log.ok]).toEqual([[], [], true]);
  expect(volume).toBeCloseTo(6000 * height, 5);
}

test('faces that are there twice count once', () => {
  expectBox(heal([bottom, top, ...sides, loose(flipFace(facesOf(top)[0]))]));
  const twice = heal([bottom, top, ...sides, ...loosen(block([0, 0, 0], [100, 60, 40]))]);
  expectBox(twice);
  expect(twice.counts['duplicate-removed']).toBe(6);
  expectBox(heal([bottom, top, ...sides, loose(facesOf(top)[0], [0.01, 0, 0.02])]));
});

test('a whole cylinder whose seam was never joined is a duplicate too', () => {
  const [wall, ...lids] = facesOf(cylinder(2, 5, tilted));
  const cut = () =>
    loose(mapCoedges(closeUvLoops([wall], 1e-7)[0], (coedge) => [{ ...coedge, edge: { ...coedge.edge } }]));
  const { counts, volume } = heal([cut(), cut(), ...lids.map((face) => loose(face))]);
  expect([counts['duplicate-removed'], volume]).toEqual([1, expect.closeTo(20 * PI, 5)]);
});

test('solids and curves that are there twice count once, and their entities are remembered', () => {
  const line = () => wireOf([lineSegment([0, 0, 0], [5, 5, 5])]);
  const cubes = [1, 2].map((entity) => ({ ...block([0, 0, 0], [1, 1, 1]), entity }));
  const { bodies } = heal([...cubes, line(), line()]);
  expect(bodies.map(({ kind, absorbed }) => [kind, absorbed])).toEqual([
    ['solid', [2]],
    ['wire', undefined],
  ]);
});

test('the faces of two solids that touch, and of a thin wall, are no duplicates', () => {
  const stacked = heal([bottom, top, ...sides, ...loosen(block([0, 0, 40], [100, 60, 50]))]);
  expect([stacked.bodies.length, stacked.volume]).toEqual([2, expect.closeTo(300000, 5)]);
  expect(heal(loosen(block([0, 0, 0], [10, 10, 0.05]))).volume).toBeCloseTo(5, 9);
});

test('the sides grow to meet a top that is too high', () => {
  const healed = heal([bottom, lid(0, 100, 0, 60, 40.05), ...sides]);
  expectBox(healed, 40.05);
  expect(healed.log.bound).toBeCloseTo(0.05, 9);
});

test('a top that overhangs is trimmed', () => {
  const healed = heal([bottom, lid(-0.5, 100.5, -0.5, 60.5), ...sides], { tolerance: 1 });
  expectBox(healed);
  expect(healed.log.bound).toBeCloseTo(Math.SQRT1_2, 9);
});

test('pieces of one plane are merged, unless a colour, a name or PMI tells them apart', () => {
  const pieces = [lid(0, 50), lid(50, 50.003), lid(50.003, 100)];
  expectBox(heal([bottom, ...pieces, ...sides]));
  const halves = (mark) => [bottom, { ...lid(0, 50), ...mark }, lid(50, 100), ...sides];
  const faceCount = (given, options) => facesOf(heal(given, options).bodies[0]).length;
  const annotated = {
    ...modelOf([]),
    roots: [{ bodies: halves({ entity: 7 }), instances: [], carried: { anchors: [{ entity: 7 }] } }],
  };
  expect([halves({ colour: [1, 0, 0] }), halves({ name: 'datum' }), annotated].map((each) => faceCount(each))).toEqual([
    7, 7, 7,
  ]);
  expect([faceCount(halves({ name: '25' })), faceCount(halves({}), { skip: ['merge'] })]).toEqual([6, 7]);
});

test('a faceted box gets its planes back', () => {
  const points = [0, 40].flatMap((z) => [0, 60].flatMap((y) => [0, 100].map((x) => [x, y, z])));
  const triangles = ['0231', '4576', '0154', '2673', '0462', '1375'].flatMap(([a, b, c, d]) => [
    [a, b, c],
    [a, c, d],
  ]);
  expectBox(
    heal([
      solidOf(
        polyhedron(
          points,
          triangles.map((corners) => corners.map(Number)),
        ),
      ),
    ]),
  );
});

/** A prism 60 long in y, over a polygon of (x, z). */
function prism(outline) {
  const count = outline.length;
  const points = [0, 60].flatMap((y) => outline.map(([x, z]) => [x, y, z]));
  const walls = outline.map((_, i) => [i, i + count, ((i + 1) % count) + count, (i + 1) % count]);
  const ends = [[...outline.keys()], [...outline.keys()].map((i) => 2 * count - 1 - i)];
  return solidOf(polyhedron(points, [...walls, ...ends]));
}

test('a sliver of a chamfer goes, and a thin step between parallel faces stays', () => {
  const chamfered = heal([
    prism([
      [0, 0],
      [100, 0],
      [100, 39.996],
      [99.996, 40],
      [0, 40],
    ]),
  ]);
  expectBox(chamfered);
  expect(chamfered.counts['sliver-removed']).toBe(1);
  const step = prism([
    [0, 0],
    [100, 0],
    [100, 40],
    [50, 40],
    [50, 40.005],
    [0, 40.005],
  ]);
  const stepped = heal([step]);
  expect([stepped.bodies[0] === step, stepped.log.ok]).toEqual([true, true]);
  expect(stepped.log.diagnostics.map(({ code }) => code)).toContain('defect-left');
});

test('a spike is removed', () => {
  const spiked = polygon(
    [0, 0, 40],
    [100, 0, 40],
    [100, 30, 40],
    [110, 30.001, 40],
    [100, 30.002, 40],
    [100, 60, 40],
    [0, 60, 40],
  );
  const healed = heal([bottom, spiked, ...sides]);
  expectBox(healed);
  expect(healed.counts['spike-removed']).toBe(1);
});

test('a hole is closed only on request, by a face that is named as new', () => {
  const open = heal([bottom, ...sides], { tolerance: 200 });
  expect([open.bodies[0].kind, open.log.ok, open.log.bound]).toEqual(['sheet', true, 0]);
  const filled = heal([bottom, ...sides], { fillHoles: true });
  expectBox(filled);
  expect([facesOf(filled.bodies[0]).filter(({ name }) => name === 'new face').length, filled.log.bound]).toEqual([
    1, 0,
  ]);
});

test('two faces that are missing side by side come back as two planes', () => {
  expectBox(heal([bottom, ...sides.slice(1)], { fillHoles: true }));
});

test('the lost corner of three flat faces is found again', () => {
  const [floor, , ...rest] = [0, 1].flatMap((half) => loosen(block([50 * half, 0, 0], [50 * half + 50, 60, 40])));
  // The front's rim has three edges, since the floor is in two pieces.
  const [, back, left, , farFloor, , , farBack] = rest;
  const { volume, bodies, defects } = heal([floor, farFloor, back, farBack, left], {
    fillHoles: true,
    skip: ['merge'],
  });
  expect([volume, facesOf(bodies[0]).length, defects]).toEqual([expect.closeTo(240000, 5), 8, []]);
});

test('a lone face is not closed by a copy of itself', () => {
  for (const sheet of [top, sheetOf([faceOn(heightField(2, (i, j) => (i * j) / 20))])]) {
    const { bodies, log } = heal([sheet], { fillHoles: true });
    expect([facesOf(bodies[0]).length, log.ok]).toEqual([1, false]);
  }
});

test('a slit that is too wide to sew is an error', () => {
  const { log } = heal([bottom, lid(0, 100, 0, 60, 40.05), ...sides], { tolerance: 0.01 });
  expect([log.ok, log.diagnostics.find(({ code }) => code === 'not-healed').remedy]).toEqual([
    false,
    expect.stringContaining('--tol'),
  ]);
});

test('a pipe gets two lids, not a second wall', () => {
  const { volume, counts } = heal([loose(facesOf(cylinder(2, 5, tilted))[0])], { fillHoles: true });
  expect([volume, counts['hole-filled']]).toEqual([expect.closeTo(20 * PI, 5), 2]);
});

const ring = roundedRing();
const ringVolume = measureModel(modelOf([solidOf(ring)])).volume;

test.each(ring.map(({ surface }, i) => [i, surface.kind]))('face %i of a turned part, a %s, comes back', (missing) => {
  const healed = heal(
    ring.toSpliced(missing, 1).map((face) => loose(face)),
    { fillHoles: true, skip: ['merge'] },
  );
  const made = facesOf(healed.bodies[0]).filter(({ name }) => name === 'new face');
  expect(made.map(({ surface }) => surface.kind)).toEqual([ring[missing].surface.kind]);
  expect([healed.volume, healed.defects]).toEqual([expect.closeTo(ringVolume, 4), []]);
});

test('faces that slipped, turned and shuffled come back exactly, and healing again changes nothing', () => {
  const shift = fc.tuple(...[0, 1, 2].map(() => between(0.003, 0.02)));
  const index = fc.nat(ring.length - 1);
  fc.assert(
    fc.property(
      index,
      shift,
      index,
      shift,
      fc.shuffledSubarray([...ring.keys()], { minLength: ring.length }),
      (a, first, b, second, order) => {
        const faces = order.map((i) =>
          loose(i % 3 ? ring[i] : flipFace(ring[i]), i === a ? first : i === b ? second.map((x) => -x) : undefined),
        );
        const healed = heal(faces, { tolerance: 0.05 });
        expect([healed.volume, healed.defects, healed.log.ok]).toEqual([expect.closeTo(ringVolume, 4), [], true]);
        expect(healed.log.bound).toBeCloseTo(Math.max(Math.hypot(...first), a === b ? 0 : Math.hypot(...second)), 6);
        const again = heal(healed.model, { tolerance: 0.05 });
        expect([again.counts, again.bodies[0] === healed.bodies[0]]).toEqual([{}, true]);
      },
    ),
    { numRuns: 5 },
  );
});

test('a fillet whose surface has slipped inside a solid is moved back', () => {
  const at = ring.findIndex(({ surface }) => surface.kind === 'torus');
  const { surface } = facesOf(loose(ring[at], [0.01, 0.005, 0.01]))[0];
  const healed = heal([solidOf(ring.with(at, { ...ring[at], surface }))], { skip: ['merge'] });
  expect([healed.counts['face-moved'], healed.volume, healed.defects]).toEqual([1, expect.closeTo(ringVolume, 2), []]);
});

test('tangent splines are bent to meet, and a spline meets its walls in their intersection', () => {
  const healed = heal(bumpyBox(0.02));
  expect([healed.bodies.map(({ kind }) => kind), healed.defects, healed.log.ok]).toEqual([['solid'], [], true]);
  expect(healed.counts['surface-bent']).toBeGreaterThan(0);
  expect(healed.log.bound).toBeLessThan(0.05);
});

test('a side that twists out of sight is spanned between its four edges', () => {
  const faces = twistedBar();
  const { volume } = measureModel(heal(faces.map((face) => loose(face))).model);
  const healed = heal(
    faces.slice(1).map((face) => loose(face)),
    { fillHoles: true },
  );
  expect([healed.log.ok, healed.defects]).toEqual([true, []]);
  expect(healed.volume / volume).toBeCloseTo(1, 2);
});

test('a solid that is inside out is turned, and a sound one is left alone', () => {
  const sound = cylinder(2, 5, tilted);
  expect(heal([sound]).bodies[0]).toBe(sound);
  expect(heal([solidOf(facesOf(sound).map(flipFace))]).volume).toBeCloseTo(20 * PI, 6);
});

test('a shell in the material of another becomes its void', () => {
  const { bodies, volume } = heal([bottom, top, ...sides, ...loosen(block([10, 10, 10], [20, 20, 20]))]);
  expect([bodies.map(({ shells }) => shells.length), volume]).toEqual([[2], expect.closeTo(239000, 5)]);
});

test('the tolerance and the movement are as placed', () => {
  const part = { bodies: [bottom, lid(0, 100, 0, 60, 40.005), ...sides], instances: [] };
  const model = { ...modelOf([]), roots: [{ bodies: [], instances: [{ part, placement: scaling(100) }] }] };
  expect(heal(model, { tolerance: 0.1 }).bodies.map(({ kind }) => kind)).not.toContain('solid');
  expect(heal(model, { tolerance: 1 }).log.bound).toBeCloseTo(0.5, 6);
});

test('each repair can be left out', () => {
  const raised = [bottom, lid(0, 100, 0, 60, 40.05), ...sides];
  expect(heal(raised, { skip: ['gaps'] }).defects.map(({ code }) => code)).toContain('vertex-gap');
  expect(heal(raised, { skip: ['sew'] }).counts).toEqual({});
  expect(heal([...raised, bottom], { skip: ['duplicates'] }).counts['duplicate-removed']).toBeUndefined();
  expect(() => heal(raised, { skip: ['holes'] })).toThrow('"holes" is no repair');
});

test('duplicates, slivers and faces that cross are found as defects', () => {
  const codesOf = (bodies) =>
    findDefects(modelOf(bodies))
      .map(({ code }) => code)
      .filter((code) => code !== 'open-edge');
  expect(codesOf([top, lid(0, 100)])).toEqual(['duplicate-face']);
  expect(codesOf([block([0, 0, 0], [1, 1, 1]), block([0, 0, 0], [1, 1, 1])])).toEqual(['duplicate-body']);
  expect(codesOf([lid(50, 50.003)])).toEqual(['sliver']);
  const hollow = (radius) =>
    solidOf(facesOf(cylinder(5, 10)), facesOf(cylinder(radius, 4, frame([1, 0, 3]))).map(flipFace));
  expect([codesOf([hollow(4.5)]), codesOf([hollow(3.999)])]).toEqual([['crossing-faces'], []]);
});
