import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { expect, test } from 'vitest';
import { compareFolders } from '../../dist/index.js';
import { modelOf } from '../../src/model/topology.js';
import { cylinder } from '../brep/solids.js';
import { fileOf, scratch } from './scratch.js';

test('folders are paired by name whatever the extension, and a file without a partner fails', async () => {
  const { at } = scratch();
  const radii = {
    'a/same.step': 2,
    'b/same.igs': 2,
    'a/deep/wider.step': 2,
    'b/deep/wider.step': 2.5,
    'a/lost.step': 1,
    'b/new.step': 1,
  };
  for (const [name, radius] of Object.entries(radii)) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), await fileOf(modelOf([cylinder(radius, 5)]), name.endsWith('igs') ? 'iges' : 'step'));
  }
  const results = await compareFolders(at('a'), at('b'), { tolerance: 0.01, jobs: 1 });
  const errorsOf = ({ diagnostics }) => diagnostics.filter(({ level }) => level === 'error').map(({ code }) => code);
  expect(Object.fromEntries(results.map((result) => [relative(at('.'), result.input), errorsOf(result)]))).toEqual({
    'a/same.step': [],
    'a/deep/wider.step': ['deviation-exceeded'],
    'a/lost.step': ['file-unpaired'],
    'b/new.step': ['file-unpaired'],
  });
  await expect(compareFolders(at('a'), at('b/new.step'))).rejects.toThrow(/is no folder/);
});
