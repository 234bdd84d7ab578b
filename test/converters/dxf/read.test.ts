import { expect, test } from 'vitest';
import { indexedColour } from '../../../converters/dxf/colours.js';
import { measureModel } from '../../../src/brep/measure/measure.js';
import { transformPoint } from '../../../src/math/transform.js';
import { norm } from '../../../src/math/vector.js';
import { modelOf } from '../../../src/model/topology.js';
import { curveDerivatives, pointAlong } from '../../../src/shapes/curve.js';
import { fixture, read } from '../files.js';

const text = fixture('drawing.dxf');
const { model, codes } = await read(text);
const [slot, arc, quarter, fitted, ellipse, polyline, face] = model.roots[0].bodies;
const near = (point) => point.map((x) => expect.closeTo(x, 12));
const lengthOf = (body) => measureModel(modelOf([body])).length;
const drawing = (groups) => `0 SECTION|${groups}|0 ENDSEC|0 EOF|`.replace(/[ |]/g, '\n');

test('the unit, layers and colours', () => {
  expect(model.unit.name).toBe('in');
  expect([slot, arc, quarter]).toMatchObject([
    { layers: ['Cut'], colour: [1, 0, 0], hidden: undefined },
    { layers: ['Off'], colour: [0, 0, 1], hidden: true },
    { layers: undefined, colour: [0, 0, 1] },
  ]);
  expect([11, 23, 30].map((index) => indexedColour(index).map((share) => Math.round(255 * share)))).toEqual([
    [255, 127, 127],
    [165, 103, 82],
    [255, 127, 0],
  ]);
  expect(codes).toEqual(['fit-points', 'not-geometry']);
});

test('bulges are arcs, and a closed polyline closes', () => {
  expect(lengthOf(slot)).toBeCloseTo(8 + 2 * Math.PI, 9);
  expect(pointAlong(slot.edges[1], 1 / 2)).toEqual(near([5, 1, 0]));
  expect(slot.edges[3].end).toBe(slot.edges[0].start);
});

test('an arc whose normal points down is mirrored in x', () => {
  expect([arc.edges[0].start.point, arc.edges[0].end.point]).toEqual([near([-3, -1, -2]), near([-4, 0, -2])]);
});

test('splines, ellipses, polylines in space and facets', () => {
  expect(norm(pointAlong(quarter.edges[0], 0.3))).toBeCloseTo(1, 14);
  expect(pointAlong(fitted.edges[0], 1 / 2)).toEqual(near([1, 1, 0]));
  expect(curveDerivatives(fitted.edges[0].curve, 0, 2)[2]).toEqual(near([0, 0, 0]));
  expect(pointAlong(ellipse.edges[0], 1 / 4)).toEqual(near([-1, 0, 0]));
  expect([lengthOf(polyline), face.triangles.length]).toEqual([expect.closeTo(5, 12), 6]);
});

test("an array's spacing turns with it, but does not scale", () => {
  const centres = model.roots[0].instances.map(({ placement }) => transformPoint(placement, [1, 0, 0]));
  expect(centres).toEqual([near([1, 1, 0]), near([1, 4, 0])]);
});

test('a closed spline that lists one period closes smoothly', async () => {
  const points = '10 0|20 0|10 2|20 0|10 2|20 2|10 0|20 2';
  const { model } = await read(drawing(`2 ENTITIES|0 SPLINE|70 3|71 2|40 0|40 1|40 2|40 3|40 4|${points}`));
  const [{ curve, range }] = model.roots[0].bodies[0].edges;
  expect(curveDerivatives(curve, range[1], 1)).toEqual(curveDerivatives(curve, range[0], 1).map(near));
});

test("names are in the header's code page", async () => {
  const content = drawing(
    '2 HEADER|9 $DWGCODEPAGE|3 ANSI_1251|0 ENDSEC|0 SECTION|2 ENTITIES|0 POINT|8 \xc4\xe0\\U+4E2D',
  );
  expect((await read(Buffer.from(content, 'latin1'))).model.roots[0].bodies[0].layers).toEqual(['Да中']);
});

test.each([
  [text.replace('0.7071067811865476', '-1'), /line \d+ \(SPLINE\): weight 2 is -1.*--skip-bad/],
  [text.replace('HOLE', 'Other'), /there is no block "Other"/],
  [text.replace('ENDBLK', 'INSERT\n2\nHole\n0\nENDBLK'), /block "Hole" holds itself/],
  [text.replace('6.283185307', '1e999'), /group 42 is not a finite number/],
  [text.slice(0, text.indexOf('3DFACE')), /cut short/],
])('damage is refused, or skipped with an error: %#', async (damaged, message) => {
  await expect(read(damaged)).rejects.toThrow(message);
  const { model, log } = await read(damaged, { skipBad: true });
  expect([log.ok, model.roots[0].bodies.length > 4]).toEqual([false, true]);
});

test('a vast array is refused', async () => {
  await expect(read(text.replace(' 70\n2\n 44', ' 70\n30000\n 71\n30000\n 44'))).rejects.toThrow(/--limit count=N/);
});

const LINE = '0 LINE|10 0|20 0|11 3937|21 0';
const messagesOf = async (groups) => (await read(drawing(groups))).log.diagnostics.map(({ message }) => message).join();

// 3937 survey inches are 100 m.
test.each([
  [21, 12],
  [22, 1],
  [23, 36],
  [24, 63360],
])('unit %d is %d US survey inches', async (unit, inches) => {
  const { model } = await read(drawing(`2 HEADER|9 $INSUNITS|70 ${unit}|0 ENDSEC|0 SECTION|2 ENTITIES|${LINE}`));
  expect((3937 * model.unit.millimetres) / inches).toBeCloseTo(1e5, 6);
});

test('a spline that is flagged as closed and is not says how it was read', async () => {
  const spline = (x) => `2 ENTITIES|0 SPLINE|70 1|71 1|40 0|40 0|40 1|40 2|40 2|10 0|20 0|10 5|20 5|10 ${x}|20 0`;
  expect(await messagesOf(spline(40))).toContain('was read as open');
  expect(await messagesOf(spline(0))).not.toContain('closed');
});

test("dashes and line weights, an entity's or its layer's, and unused blocks are named as left out", async () => {
  expect(await messagesOf(`2 ENTITIES|${LINE}|6 DASHED|370 50`)).toMatch(/dashes.*line weight/);
  const layer = '2 TABLES|0 LAYER|2 Fold|6 CENTER|0 ENDSEC|0 SECTION';
  expect(await messagesOf(`${layer}|2 ENTITIES|${LINE}|8 Fold`)).toContain('dashes');
  expect(await messagesOf(`${layer}|2 ENTITIES|${LINE}|8 Fold|6 CONTINUOUS`)).not.toContain('dashes');
  const block = `2 BLOCKS|0 BLOCK|2 Spare|${LINE}|0 ENDBLK|0 ENDSEC|0 SECTION`;
  expect(await messagesOf(`${block}|2 ENTITIES|${LINE}`)).toContain('never inserts');
});
