import { expect, test } from 'vitest';
import { heal } from '../../jobs/heal.js';
import { inspect } from '../../jobs/inspect.js';
import { modelOf } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import { block, solidOf } from '../brep/solids.js';
import { run } from '../cli/run.js';
import { fileOf, scratch } from './scratch.js';

/** A box as loose faces, with one of them twice and its top missing. */
function damaged() {
  const [bottom, , ...sides] = facesOf(block([0, 0, 0], [100, 60, 40]));
  return fileOf(modelOf([solidOf([bottom, ...sides, { ...sides[0] }])]), 'iges', { igesMode: 'faces' });
}

test('a file is healed into a solid, with its defects before and after', async () => {
  const { at } = scratch({ 'box.igs': await damaged() });
  const result = await heal(at('box.igs'), { output: at('box.step'), tolerance: 0.01, fillHoles: true, unit: 'cm' });
  expect(result).toMatchObject({
    ok: true,
    bound: expect.closeTo(0, 9),
    contents: { solids: 1, faces: 6 },
    defects: { after: [] },
  });
  expect(result.defects.before.map(({ code }) => code)).toEqual(['open-edge', 'duplicate-face']);
  expect(result.repairs.at(-1)).toMatchObject({
    code: 'hole-filled',
    count: 1,
    place: [50, 30, 40].map((x) => expect.closeTo(x, 6)),
  });
  expect((await inspect(at('box.step'))).measures.volume).toBeCloseTo(240000, 4);
  expect((await heal(at('box.step'), { dryRun: true, tolerance: 0.01, fillHoles: true })).repairs).toEqual([]);
});

test('the command lists repairs and defects, and a hole fails it only if a solid is required', async () => {
  const { folder } = scratch({ 'box.igs': await damaged() });
  const open = run('heal box.igs -o box.step --tol 0.01', { cwd: folder });
  expect([open.status, open.stdout]).toEqual([0, expect.stringMatching(/duplicate-removed +1 .*open-edge +24 → 4/s)]);
  expect(open.stderr).toContain('--fill-holes');
  expect(run('heal box.igs --dry-run --require-solid', { cwd: folder }).status).toBe(1);
  expect(run('heal box.igs --dry-run --skip holes', { cwd: folder }).status).toBe(2);
});
