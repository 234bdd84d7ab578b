import fc from 'fast-check';
import { expect, test } from 'vitest';
import { section } from '../../jobs/section.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { planesOf } from '../../src/brep/section/planes.js';
import { sectionModel } from '../../src/brep/section/section.js';
import { tessellateModel } from '../../src/brep/tessellate/tessellate.js';
import { modelToNurbs } from '../../src/brep/to-nurbs.js';
import { frame } from '../../src/math/frame.js';
import { sum } from '../../src/math/series.js';
import { compose, scaling, translation } from '../../src/math/transform.js';
import { norm } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { read } from '../converters/files.js';
import { SOLIDS } from '../converters/iges/samples.js';
import { fileOf } from '../jobs/scratch.js';
import { block, cone, cylinder, sphere, torus } from './solids.js';

const { PI } = Math;
const BOX = block([0, 0, 0], [1, 2, 3]);
const cut = (model, where, log = new Log()) =>
  sectionModel(
    model,
    planesOf([where], model).map((plane) => plane.frame),
    {},
    log,
  );
const isClosed = ({ edges }) => edges[0].start === edges.at(-1).end;
const kindsOf = ({ outlines }) =>
  outlines.map(({ edges }) =>
    edges
      .map(({ curve }) => curve.kind)
      .sort()
      .join(' '),
  );
const FOUR_LINES = 'line line line line';

const CASES = [
  ['a box', BOX, 'z=1', [FOUR_LINES], 2],
  ['the bottom of a box', BOX, 'z=0', [FOUR_LINES], 2],
  ['the top of a box', BOX, 'z=3', [FOUR_LINES], 2],
  ['a box through two of its edges', BOX, '2,-1,0=0', [FOUR_LINES], 3 * Math.sqrt(5)],
  ['a box through three of its corners', BOX, `6,3,2=${6 / 7}`, ['line line line'], 3.5],
  ['a hollow box', SOLIDS.hollow.body, 'z=1.5', [FOUR_LINES, FOUR_LINES], 15],
  ['a cylinder', cylinder(2, 5), 'z=1', ['circle'], 4 * PI],
  ['a cylinder through its seam', cylinder(2, 5), 'y=0', [FOUR_LINES], 20],
  ['a cylinder at a slant', cylinder(2, 5), '0,3,4=2', ['ellipse'], 5 * PI],
  ['a cylinder through its base', cylinder(2, 5), '0,3,4=0', ['ellipse line'], 2.5 * PI],
  ['a cone through its apex', cone(3, 4), 'x=0', ['line line line'], 12],
  ['a cone in a parabola', cone(3, 4), '-4,0,3=2.4', ['line nurbs'], 10],
  ['a sphere through its poles', sphere(3), 'y=0', ['circle'], 9 * PI],
  ['a torus across', torus(5, 1), 'z=0', ['circle', 'circle'], 20 * PI],
  ['a torus through its axis', torus(5, 1), 'y=0', ['circle', 'circle'], 2 * PI],
];

test.each(CASES)('%s', (_, body, where, kinds, area) => {
  const log = new Log();
  const [found] = cut(modelOf([body]), where, log);
  expect([kindsOf(found), found.outlines.every(isClosed), log.diagnostics]).toEqual([kinds, true, []]);
  expect(found.area).toBeCloseTo(area, kinds.join().includes('nurbs') ? 2 : 5);
});

test.each(CASES)('%s, made of splines', (_, body, where, kinds, area) => {
  const log = new Log();
  const [found] = cut(modelToNurbs(modelOf([body])), where, log);
  expect([found.outlines.map(isClosed), log.diagnostics]).toEqual([kinds.map(() => true), []]);
  expect(found.area).toBeCloseTo(area, 1);
  expect(log.bound).toBeLessThan(1e-3);
});

test.each(Object.entries(SOLIDS))(
  'the sections of a %s close in any direction, and add up to its volume',
  (_, { body, volume }) => {
    const part = fc.integer({ min: -3, max: 3 });
    fc.assert(
      fc.property(
        fc.tuple(part, part, part).filter((normal) => norm(normal) > 0),
        (normal) => {
          const sections = cut(modelOf([body]), `${normal}/40`);
          const step = norm(sections[1].plane.origin.map((c, axis) => c - sections[0].plane.origin[axis]));
          expect(sections.every(({ outlines }) => outlines.length > 0 && outlines.every(isClosed))).toBe(true);
          expect((step * sum(sections.map(({ area }) => area))) / volume).toBeCloseTo(1, 1.7);
        },
      ),
      { numRuns: 2 },
    );
  },
);

test('a mesh, loose faces and a free curve', () => {
  expect(cut(tessellateModel(modelOf([BOX])), 'z=3').map((each) => [kindsOf(each), each.area])).toEqual([
    [[FOUR_LINES], expect.closeTo(2, 6)],
  ]);
  const loose = facesOf(BOX).map((face) => sheetOf([face]));
  const [whole] = cut(modelOf([...loose, wireOf([lineSegment([5, 0, 0], [5, 4, 2])])]), 'z=1');
  expect([whole.outlines.map(isClosed), whole.points]).toEqual([[true], [[5, 2, 1].map((c) => expect.closeTo(c, 9))]]);
});

test('a solid that lacks a face is reported', () => {
  const log = new Log();
  const faces = facesOf(BOX).filter(({ surface }) => Math.abs(surface.frame.z[0]) < 1 || surface.frame.origin[0] > 0);
  const [{ outlines, area }] = cut(modelOf([{ kind: 'solid', shells: [{ faces }] }]), 'z=1', log);
  expect([outlines.map(isClosed), area, log.diagnostics.map(({ code }) => code)]).toEqual([
    [false],
    0,
    ['section-open'],
  ]);
});

test('instances are cut as they are placed: stretched, mirrored or hidden', () => {
  const part = { bodies: [cylinder(1, 2, frame([0, 0, 0]))], instances: [] };
  const instances = [
    { part, placement: compose(translation([9, 0, 0]), scaling(-3, 2, 5)) },
    { part, placement: scaling(9), hidden: true },
  ];
  const [{ area, outlines }] = cut({ ...modelOf([]), roots: [{ bodies: [], instances }] }, 'z=7');
  expect([area, outlines.length, outlines[0].edges[0].curve.frame.z[2]]).toEqual([expect.closeTo(6 * PI, 9), 1, 1]);
});

test.each([
  ['z=0:1:0.25', ['z=0', 'z=0.25', 'z=0.5', 'z=0.75', 'z=1']],
  ['X = -1in, 2', ['x=-25.4', 'x=2']],
  ['z=0.3:0:0.1', ['z=0.3', 'z=0.2', 'z=0.1', 'z=0']],
  ['z/3', ['z=0.5', 'z=1.5', 'z=2.5']],
])('the planes of %s', (where, names) => {
  expect(planesOf([where], modelOf([BOX])).map(({ name }) => name)).toEqual(names);
});

test.each(['z', 'w=1', '0,0,0=1', '1,2=3', 'z=', 'z=one', 'z=0:1', 'z=0:1:0', 'z=0:1:1e-9', 'z/0', 'z/2.5'])(
  'the plane %s is refused',
  (where) => expect(() => planesOf([where], modelOf([BOX]))).toThrow(`the plane "${where}"`),
);

test('a file is cut in millimetres whatever its unit, and laid flat with a layer for each plane', async () => {
  const [file, chunks] = [await fileOf(modelOf([BOX], parseUnit('in'))), []];
  const options = {
    planes: ['x=5,10', 'x=99'],
    flat: 'apart',
    to: 'dxf',
    output: (chunk) => chunks.push(Buffer.from(chunk)),
  };
  const { sections, diagnostics } = await section(file, options);
  expect(sections[0]).toMatchObject({
    plane: 'x=5',
    closed: 1,
    length: expect.closeTo(254, 6),
    area: expect.closeTo(6 * 25.4 ** 2, 6),
  });
  expect(diagnostics).toMatchObject([{ code: 'plane-missed', entity: 'x=99' }]);
  const { model } = await read(Buffer.concat(chunks));
  const { min, max } = measureModel(model).box;
  expect([min, max[0] > 4, max.slice(1)]).toEqual([
    [0, 0, 0].map((c) => expect.closeTo(c, 9)),
    true,
    [3, 0].map((c) => expect.closeTo(c, 9)),
  ]);
  expect(new Set(bodiesOf(model).map(({ layers }) => layers[0])).size).toBe(2);
  await expect(section(file, { ...options, planes: ['x=99'] })).rejects.toThrow('x from 0 mm to 25.4 mm');
});
