import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rebuild } from '../../jobs/rebuild.js';
import { modelOf } from '../../src/model/topology.js';
import { turnedMesh } from '../rebuild/meshes.js';
import { BLADE, fileOf, scratch } from './scratch.js';

const WASHER = [
  [4, 0],
  [10, 0],
  [10, 2],
  [4, 2],
  [4, 0],
];

test('a washer comes back from STL, and its figures are those of a polygon in a circle', async () => {
  const { at } = scratch({ 'washer.stl': await fileOf(modelOf([turnedMesh(WASHER, 24)]), 'stl') });
  const result = await rebuild(at('washer.stl'), { output: at('washer.step'), tolerance: 0.01 });
  expect(result).toMatchObject({ ok: true, faces: { plane: 2, cylinder: 2 }, contents: { solids: 1, faces: 4 } });
  expect(readFileSync(at('washer.step'), 'utf8')).toMatch(/CYLINDRICAL_SURFACE\('',#\d+,10\.\)/);
  expect(Math.max(result.maxError, result.widestGap)).toBeLessThan(1e-5);
  const sag = 10 * (1 - Math.cos(Math.PI / 24));
  for (const distance of Object.values(result.distance)) {
    expect(distance).toBeGreaterThan(0.8 * sag);
    expect(distance).toBeLessThan(1.001 * sag);
  }
});

test('a file without a mesh is refused, and nothing is written', async () => {
  const { at, list } = scratch({ 'blade.step': BLADE });
  await expect(rebuild(at('blade.step'), { output: at('out.step') })).rejects.toThrow(/blade.step.*holds no mesh/);
  expect(list()).toEqual(['blade.step']);
});
