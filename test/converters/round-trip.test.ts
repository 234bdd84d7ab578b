import { expect, test } from 'vitest';
import { enclosedVolume, measureModel } from '../../src/brep/measure/measure.js';
import { closeUvLoops } from '../../src/brep/trimming/uv-face.js';
import { IDENTITY } from '../../src/math/transform.js';
import { distance } from '../../src/math/vector.js';
import { placedBodies } from '../../src/model/flatten.js';
import { modelOf, wireOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { block } from '../brep/solids.js';
import { AWKWARD, everyCurve, everySurface, PINS, pins, read, through, write } from './files.js';

test.each(['dxf', '3dm', 'x3d', 'gismo', 'obj', 'geomdl', 'verb'])(
  'every kind of curve keeps its length in %s',
  async (format) => {
    const [before, after] = [everyCurve(), await through(everyCurve(), format)].map(measureModel);
    expect(after.length).toBeCloseTo(before.length, 4);
    expect(distance(after.box.max, before.box.max)).toBeLessThan(1e-3);
  },
);

test.each(['x3d', 'obj'])('every kind of surface keeps its area in %s', async (format) => {
  const model = { ...everySurface(), accuracy: 1e-2 };
  expect(measureModel(await through(model, format)).area / measureModel(model).area).toBeCloseTo(1, 3);
});

test.each(['3dm', 'x3d', 'obj', 'geomdl'])('an assembly in inches keeps its size and place in %s', async (format) => {
  const model = pins(parseUnit('in'));
  const back = await through(model, format);
  const inches = back.unit.millimetres / 25.4;
  const { area, box } = measureModel(back);
  expect((area * inches ** 2) / PINS.area).toBeCloseTo(1, 5);
  expect(
    distance(
      box.min.map((x) => x * inches),
      measureModel(model).box.min,
    ),
  ).toBeLessThan(1e-2);
});

test.each(['3dm', 'x3d', 'dxf'])('instances share their part and keep their colour in %s', async (format) => {
  const back = await through(pins(), format);
  const placed = [...placedBodies(back)];
  expect(new Set(placed.map(({ occurrence }) => occurrence.part.name))).toEqual(new Set(['Pin']));
  expect(new Set(placed.map(({ attributes }) => String(attributes.colour)))).toEqual(new Set(['undefined', '1,0,0']));
  expect(back.roots[0].instances).toHaveLength(2);
});

test.each(['3dm', 'x3d', 'dxf', 'obj'])('a sheared instance keeps its shape in %s', async (format) => {
  const part = { bodies: [wireOf([lineSegment([0, 0, 0], [0, 4, 0])])], instances: [] };
  const model = {
    ...modelOf([]),
    roots: [{ bodies: [], instances: [{ part, placement: { ...IDENTITY, y: [0.75, 1, 0] } }] }],
  };
  expect(measureModel(await through(model, format)).length).toBeCloseTo(5, 12);
});

test.each(['x3d', 'obj', 'gismo', 'geomdl', 'verb'])('faces keep facing outwards in %s', async (format) => {
  const back = await through(modelOf([block([1, 1, 1], [2, 3, 4])]), format);
  expect(enclosedVolume(closeUvLoops(bodiesOf(back).flatMap(facesOf), 1e-6))).toBeCloseTo(6, 9);
});

test.each(['dxf', '3dm', 'x3d', 'obj', 'svg', 'json', 'geomdl'])('a name cannot break out in %s', async (format) => {
  const wire = { ...wireOf([lineSegment([0, 0, 0], [3, 4, 0])]), name: AWKWARD, layers: [AWKWARD] };
  const part = { name: AWKWARD, bodies: [wire], instances: [] };
  const model = { ...modelOf([]), roots: [{ bodies: [], instances: [{ name: AWKWARD, part, placement: IDENTITY }] }] };
  const back = await through(model, format, { dxfVersion: '2000' });
  expect(measureModel(back).length).toBeCloseTo(5, 12);
  const [{ name, layers }] = bodiesOf(back);
  expect(name ?? layers[0]).toMatch(/^a.b'c.d.&e..0.EOF..é中😀$/su);
});

test('what a format cannot hold is reported', async () => {
  expect((await write(pins(), 'obj')).codes).toEqual(
    expect.arrayContaining(['colours-dropped', 'assembly-flattened', 'topology-dropped']),
  );
  for (const format of ['gismo', 'verb', 'dxf', 'svg']) expect((await write(pins(), format)).log.ok).toBe(false);
});

test('a format without units is written in millimetres, unless another is asked for', async () => {
  const model = modelOf([wireOf([lineSegment([0, 0, 0], [1, 0, 0])])], parseUnit('in'));
  expect((await write(model, 'obj')).text).toContain('v 25.4 0 0');
  const { bytes, text } = await write(model, 'obj', { unit: 'in' });
  expect(text).toContain('v 1 0 0');
  expect((await read(bytes)).model.unit.name).toBe('in');
});
