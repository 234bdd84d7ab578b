import { describe, expect, test } from 'vitest';
import { translation } from '../../src/math/transform.js';
import { mapEdges, mapFaces } from '../../src/model/rebuild.js';
import { modelOf, wireOf } from '../../src/model/topology.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { block } from '../brep/solids.js';
import { read, triangle, write } from './files.js';

/** A value, the code that reports its loss, and what shows that it was kept. */
const ATTRIBUTES = {
  name: ['Marked', 'names-dropped', /Marked/],
  colour: [[1, 0, 0], 'colours-dropped', /"(colour|baseColorFactor)":\[1,0,0|uchar red/],
  transparency: [0.5, 'transparency-dropped', /"transparency":0\.[45]|BLEND/],
  layers: [['Marked'], 'layers-dropped', /Marked/],
  hidden: [true, 'hidden-shown', /"hidden":true/],
};

const box = block([0, 0, 0], [1, 1, 1]);
const sides = [lineSegment([0, 0, 0], [5, 0, 0]), lineSegment([5, 0, 0], [5, 5, 0])];
const placed = (body, part = {}, instance = {}) => ({
  bodies: [],
  instances: [{ part: { bodies: [body], instances: [], ...part }, placement: translation([1, 0, 0]), ...instance }],
});
const onSecond = (marks) => {
  let count = 0;
  return (thing) => (count++ === 1 ? { ...thing, ...marks } : thing);
};

/** The roots of a model in which one thing bears `marks`. */
const BEARERS = {
  root: (marks) => [{ ...placed(box), ...marks }, placed(box)],
  instance: (marks) => [placed(box, {}, marks)],
  part: (marks) => [placed(box, marks)],
  solid: (marks) => [placed({ ...box, ...marks })],
  face: (marks) => [placed(mapFaces(box, onSecond(marks)))],
  edge: (marks) => [placed(mapEdges(box, onSecond(marks)))],
  wire: (marks) => [placed({ ...wireOf(sides), ...marks })],
  curve: (marks) => [placed(wireOf(sides.map(onSecond(marks))))],
  mesh: (marks) => [placed({ ...triangle, ...marks })],
  points: (marks) => [placed({ kind: 'points', positions: triangle.positions, ...marks })],
};

async function isKeptOrReported(roots, format, options, [, code, sign]) {
  const { bytes, text, codes } = await write({ ...modelOf([]), roots }, format, options);
  if (codes.includes(code)) return true;
  return sign.test(['glb', 'ply'].includes(format) ? text : (await write((await read(bytes)).model, 'json')).text);
}

describe.each(Object.keys(ATTRIBUTES))('the attribute "%s" is kept, or its loss is reported', (key) => {
  const formats = ['x3d', 'obj', 'gismo', 'geomdl', 'verb', 'svg', 'stl', 'ply', 'glb'].map((format) => [format, {}]);
  test.each([...formats, ['x3d', { mesh: true }]])('in %s %j', async (format, options) => {
    for (const [bearer, rootsWith] of Object.entries(BEARERS)) {
      const roots = rootsWith({ [key]: ATTRIBUTES[key][0] });
      const told = await isKeptOrReported(roots, format, options, ATTRIBUTES[key]).catch(
        ({ code }) => code === 'nothing-to-write',
      );
      expect(told, bearer).toBe(true);
    }
  });
});

// Each 3DM file starts the library anew, so only its own cases are tried.
test.each([
  ['root', 'name'],
  ['curve', 'name'],
  ['edge', 'colour'],
  ['mesh', 'hidden'],
  ['mesh', 'transparency'],
])("a %s's %s is kept in 3DM, or its loss is reported", async (bearer, key) => {
  expect(await isKeptOrReported(BEARERS[bearer]({ [key]: ATTRIBUTES[key][0] }), '3dm', {}, ATTRIBUTES[key])).toBe(true);
});
