import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { readModel } from '../../converters/index.js';
import { clean } from '../../jobs/clean.js';
import { convert } from '../../jobs/convert.js';
import { inspect } from '../../jobs/inspect.js';
import { runSteps } from '../../jobs/threads/run-steps.js';
import { withThreads } from '../../jobs/threads/spread.js';
import { doTasks } from '../../src/normalize/clean/task.js';
import { denseSurface } from '../normalize/clean-shapes.js';
import { BLADE, scratch } from './scratch.js';

test.each([
  ['step', 'step', true],
  ['igs', 'igs', true],
  ['step', 'igs', false],
])('a solid cleaned from %s to %s is lighter, and still that solid', async (from, to, patched) => {
  const { at } = scratch();
  await convert(Buffer.from(BLADE), { output: at(`in.${from}`) });
  const result = await clean(at(`in.${from}`), { output: at(`out.${to}`), tolerance: 0.01 });
  expect(result).toMatchObject({ ok: true, patched, tolerance: 0.01, sampled: false, controlPoints: { before: 1796 } });
  expect(result.controlPoints.after).toBeLessThan(600);
  expect(result.bound).toBeLessThanOrEqual(0.01);
  expect(result.tightness.gap.after).toBeLessThanOrEqual(Math.max(result.tightness.gap.before, 0.001));
  const { accuracy } = await readModel(fs.readFileSync(at(`out.${to}`)));
  expect(accuracy).toBeGreaterThanOrEqual(result.tightness.gap.after);
  const { contents, measures } = await inspect(at(`out.${to}`));
  expect(contents).toMatchObject({ solids: 1, faces: 4 });
  // Native OpenCascade gives this volume and an area of 7141 for the fixture.
  expect(Math.abs(measures.volume - 8732.772)).toBeLessThan(7141 * 0.01);
});

test('a record with a knot of too high a multiplicity is left as it is, with a warning', async () => {
  const points = [0, 1, 2, 3].map((x) => `#${x + 1}=CARTESIAN_POINT('',(${x}.,0.,0.));`.replace('#', '#9000'));
  const record =
    "#90009=B_SPLINE_CURVE_WITH_KNOTS('',1,(#90001,#90002,#90003,#90004),.UNSPECIFIED.,.F.,.F.,(3,1,2),(0.,1.,2.),.UNSPECIFIED.);";
  const { at } = scratch({ 'in.step': String(BLADE).replace('DATA;', ['DATA;', ...points, record].join('\n')) });
  const { diagnostics } = await clean(at('in.step'), { output: at('out.step'), tolerance: 0 });
  expect(diagnostics).toContainEqual(expect.objectContaining({ code: 'malformed-spline-kept', entity: '#90009' }));
  expect(fs.readFileSync(at('out.step'), 'latin1')).toContain(record);
});

test('threads give the answers that one thread gives', async () => {
  const tasks = Array.from({ length: 12 }, (_, i) => ({
    members: [{ spline: denseSurface((u, v) => [100 * u, 60 * v, (5 + i) * Math.sin(2 * u) * v], 62, 2) }],
    allowance: { tolerance: 0.05, gap: 0.05, angle: 0.1, keepDegree: true },
    touches: [],
  }));
  function* steps() {
    return yield tasks;
  }
  const answers = await withThreads(2, (spread) => runSteps(steps(), spread));
  expect(answers).toHaveLength(12);
  expect(answers.slice(-2)).toEqual(doTasks(tasks.slice(-2)));
});
