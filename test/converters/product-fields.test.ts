import { expect, test } from 'vitest';
import { IDENTITY } from '../../src/math/transform.js';
import { modelOf } from '../../src/model/topology.js';
import { AWKWARD, read, through, triangle, write } from './files.js';
import { deck } from './iges/decks.js';
import { entitiesOf, faultsOf } from './iges/rules.js';

const properties = [
  { name: 'Mass', value: 0.125, unit: 'kg' },
  { name: 'Holes', value: 12 },
  { name: 'Supplier code', value: '12' },
  { name: 'Bought in', value: false },
  { name: 'Remark', value: AWKWARD },
  { name: 'Blank', value: '' },
  { name: 'TRANSPARENCY', value: 'none' },
];
const data = { number: 'PN-7', description: 'Größe 3', revision: 'B', material: 'Steel', density: 7850, properties };
const top = { number: 'PN-1', properties: [{ name: 'Material', value: 'various' }] };
const placed = { id: 'U12', properties: [{ name: 'Torque', value: 4, unit: 'N m' }] };
const makers = { author: 'Drawing office', organisation: 'Werft & Co' };

const part = { name: 'Clip', ...data, bodies: [triangle], instances: [] };
const root = { name: 'Top', ...top, bodies: [], instances: [{ name: 'Left', ...placed, part, placement: IDENTITY }] };
const model = { ...modelOf([]), ...makers, roots: [root] };
const isDataLoss = (code) => /^(properties|product-data)-dropped$/.test(code);

test.each(['iges', '3dm'])('product data comes back from %s, with nothing reported', async (format) => {
  const written = await write(model, format);
  const { model: back, codes } = await read(written.bytes);
  expect(back).toMatchObject({ ...makers, roots: [{ ...top, instances: [{ ...placed, part: data }] }] });
  expect(back.roots[0].material).toBeUndefined();
  expect([...written.codes.filter(isDataLoss), ...codes]).toEqual([]);
});

test("IGES uses the standard's own properties for a part number and a reference designator", async () => {
  const { text } = await write(model, 'iges');
  const ofForm = (form) => [...entitiesOf(text).values()].filter((each) => each.type === 406 && each.form === form);
  expect([ofForm(7)[0].p, ofForm(9)[0].p.slice(0, 3)]).toEqual([
    [406, 1, 'U12'],
    [406, 4, 'PN-7'],
  ]);
  expect(faultsOf(text)).toEqual([]);
});

test("another system's generic data is a part's property, and is reported on anything else", async () => {
  const file = (onLine) =>
    deck([
      `110,0.,0.,0.,1.,0.,0.${onLine ? ',0,1,7' : ''}`,
      `308,0,4HClip,1,1${onLine ? '' : ',0,1,7'}`,
      '408,3,0.,0.,0.,1.',
      { data: '406,4,5HHOLES,1,1,3', form: 27 },
    ]);
  const [onPart, onLine] = [await read(file(false)), await read(file(true))];
  expect(onPart.model.roots[0].instances[0].part.properties).toEqual([{ name: 'HOLES', value: 3 }]);
  expect([onPart.codes, onLine.codes].map((codes) => codes.includes('entity-dropped'))).toEqual([false, true]);
});

test('3DM renames properties that it cannot tell apart, and reports the data of several parts at the top', async () => {
  const twice = { ...part, properties: ['size', 'Size'].map((name) => ({ name, value: name })) };
  const [back] = (await through({ ...model, roots: [twice] }, '3dm')).roots;
  expect(back.properties).toEqual([twice.properties[0], { name: 'Size (2)', value: 'Size' }]);
  expect((await write({ ...model, roots: [part, twice] }, '3dm')).codes).toContain('properties-dropped');
});

test('glTF holds product data as extras', async () => {
  const { bytes, codes } = await write(model, 'glb');
  const { nodes, extras } = JSON.parse(bytes.subarray(20, 20 + bytes.readUInt32LE(12)));
  const extrasOf = (name) => nodes.find((node) => node.name === name).extras;
  expect([extras, extrasOf('Top'), codes.filter(isDataLoss)]).toEqual([makers, top, []]);
  expect(extrasOf('Left')).toEqual({ part: 'Clip', ...data, id: 'U12', instanceProperties: placed.properties });
});

test.each(['dxf', 'x3d', 'obj', 'stl', 'ply'])('%s reports that it loses product data', async (format) => {
  expect((await write(model, format)).codes.filter(isDataLoss)).toEqual(['properties-dropped', 'product-data-dropped']);
});
