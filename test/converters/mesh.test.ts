import { WebIO } from '@gltf-transform/core';
import { validateBytes } from 'gltf-validator';
import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { expect, test } from 'vitest';
import { measureModel } from '../../src/brep/measure/measure.js';
import { modelOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { AWKWARD, everyCurve, PINS, pins, read, triangle, write } from './files.js';

const FACET = 'facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1.0E+00 0 0\nvertex 0 1 0\nendloop\nendfacet\n';
const STL = `solid my part\n${FACET}${FACET.replace('vertex 0 0 0', 'vertex 1 1 -0')}endsolid my part\n`;
const PLY_HEAD =
  'element vertex 4\nproperty short x\nproperty short y\nproperty short z\nelement face 1\nproperty list uchar uchar vertex_index\nend_header\n';

test.each([STL, STL.toUpperCase(), STL.replaceAll('\n', ' ')])('text STL is welded: %#', async (text) => {
  const [{ name, positions, triangles }] = (await read(text)).model.roots[0].bodies;
  expect([name.toLowerCase(), positions.length / 3, [...triangles]]).toEqual(['my part', 4, [0, 1, 2, 3, 1, 2]]);
});

test('binary STL may begin with "solid", and its count allocates nothing', async () => {
  const { bytes } = await write(modelOf([triangle]), 'stl');
  bytes.write('solid ');
  expect((await read(bytes)).model.roots[0].bodies).toMatchObject([triangle]);
  bytes.writeUInt32LE(4e9, 80);
  await expect(read(bytes, { name: 'a.stl' })).rejects.toThrow(/ends after 1 of its 4000000000 triangles/);
});

test('PLY as text, big-endian, without faces and cut short', async () => {
  const square = [0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0];
  const text = `ply\nformat ascii 1.0\n${PLY_HEAD}${square.join(' ')}\n4 0 1 2 3\n`;
  const binary = Buffer.concat([
    Buffer.from(`ply\nformat binary_big_endian 1.0\n${PLY_HEAD}`),
    Buffer.from(Int16Array.from(square).buffer).swap16(),
    Buffer.of(4, 1, 2, 3, 0),
  ]);
  for (const content of [text, binary]) expect(measureModel((await read(content)).model).area).toBe(4);
  expect((await read(text.replace('face 1', 'face 0'))).model.roots[0].bodies).toMatchObject([{ kind: 'points' }]);
  await expect(read(text.replace('vertex 4', 'vertex 4000000000'))).rejects.toThrow(
    /ends before all that its header counts/,
  );
});

test.each([
  ['stl', new STLLoader()],
  ['ply', new PLYLoader()],
])('three.js finds the volume in our %s, in millimetres', async (format, loader) => {
  const { bytes, log } = await write(pins(parseUnit('cm')), format, { tolerance: 0.02 });
  const geometry = loader.parse(new Uint8Array(bytes).buffer);
  const corners = (geometry.index ? geometry.toNonIndexed() : geometry).attributes.position.array;
  let volume = 0;
  for (let at = 0; at < corners.length; at += 9) {
    const [a, b, c, d, e, f, g, h, i] = corners.subarray(at, at + 9);
    volume += (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) / 6;
  }
  expect(log.bound).toBeLessThanOrEqual(0.02);
  expect(Math.abs(volume - 1000 * PINS.volume)).toBeLessThan(100 * PINS.area * log.bound);
  expect(measureModel((await read(bytes)).model).area / (100 * PINS.area)).toBeCloseTo(1, 2);
});

test('GLB passes the Khronos validator, with its tree, names and colours, in metres with y up', async () => {
  const model = pins();
  const points = {
    kind: 'points',
    name: AWKWARD,
    positions: triangle.positions,
    colour: [0.5, 0.5, 0.5],
    transparency: 0.5,
  };
  const roots = [...model.roots, { bodies: [points, ...everyCurve().roots[0].bodies], instances: [] }];
  const { bytes } = await write({ ...model, roots }, 'glb');
  expect((await validateBytes(new Uint8Array(bytes))).issues).toMatchObject({ numErrors: 0, numWarnings: 0 });
  const [top, loose] = (await new WebIO().readBinary(new Uint8Array(bytes))).getRoot().getDefaultScene().listChildren();
  const [first, second] = top.listChildren();
  const primitiveOf = (node) => node.getMesh().listPrimitives()[0];
  expect([top, first, second, first.getMesh(), loose.listChildren()[0]].map((each) => each.getName())).toEqual([
    'Pins',
    'First',
    'Second',
    'Pin',
    AWKWARD,
  ]);
  expect(second.getWorldTranslation()).toEqual([0, 0, -0.02].map((x) => expect.closeTo(x, 9)));
  expect(primitiveOf(second).getAttribute('POSITION').getMax([])[2]).toBeCloseTo(0.005, 9);
  expect(primitiveOf(second).getMaterial().getBaseColorFactor()).toEqual([1, 0, 0, 1]);
  expect(primitiveOf(loose.listChildren()[0]).getMaterial().getBaseColorFactor()[0]).toBeCloseTo(0.214, 3);
});

const SQUARE = `ply\nformat ascii 1.0\n${PLY_HEAD.replace('face 1', 'face 2')}0 0 0\n2 0 0\n2 2 0\n0 2 0\n3 0 1 2\n3 0 2 3\n`;

test('a PLY count that is too low loses nothing in silence', async () => {
  const { log } = await read(SQUARE.replace('face 2', 'face 1'));
  expect(log.diagnostics[0]).toMatchObject({ level: 'error', entity: 'line 15' });
  const { bytes } = await write(modelOf([triangle]), 'ply');
  expect((await read(Buffer.concat([bytes, Buffer.from('\r\n')]))).log.ok).toBe(true);
  bytes.write('face 0', bytes.indexOf('face 1'));
  expect((await read(bytes)).log.ok).toBe(false);
});

test.each([
  [SQUARE.replace('face 2', 'face -2'), /line 7: -2 is no count of "face"\. Export/],
  [SQUARE.replace('3 0 2 3', '-3 0 2 3'), /line 15 \(face 2\): -3 is no length of a list/],
  [SQUARE.slice(0, -4), /\(face 2\): the file ends before/],
  [`${STL}solid second\n`, /ends without "endsolid"/],
])('damage is refused with its place: %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('a damaged PLY vertex takes with it only the faces that use it', async () => {
  const damaged = SQUARE.replace('2 0 0', '2 nan 0');
  await expect(read(damaged)).rejects.toThrow(/line 11 \(vertex 2\)/);
  const [{ positions, triangles }] = (await read(damaged, { skipBad: true })).model.roots[0].bodies;
  expect([[...positions], [...triangles]]).toEqual([
    [0, 0, 0, 2, 2, 0, 0, 2, 0],
    [0, 1, 2],
  ]);
});

test('the colours of binary STL are named as left out', async () => {
  const { bytes } = await write(modelOf([triangle]), 'stl');
  expect((await read(bytes)).codes).toEqual([]);
  bytes.writeUInt16LE(0xfc00, bytes.length - 2);
  expect((await read(bytes)).codes).toEqual(['not-geometry']);
});

test.each(['stl', 'glb'])('%s refuses a coordinate that single precision cannot hold', async (format) => {
  const huge = modelOf([{ ...triangle, positions: triangle.positions.with(3, 1e45) }]);
  await expect(write(huge, format)).rejects.toThrow(/too large for single precision/);
});
