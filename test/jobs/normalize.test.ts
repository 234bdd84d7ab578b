import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { readModel } from '../../converters/index.js';
import { inspect } from '../../jobs/inspect.js';
import { normalize } from '../../jobs/normalize.js';
import { splinesOf } from '../../src/model/walk.js';
import { breakpoints, distinctKnots, domain, isClamped } from '../../src/nurbs/basis.js';
import { basesOf } from '../../src/nurbs/nurbs.js';
import { BLADE, scratch } from './scratch.js';

const interior = (basis) => distinctKnots(basis).slice(1, -1);

test.each([
  ['step', { degree: 5, domain: [0, 2] }, 0, (basis) => basis.degree === 5 && domain(basis).join() === '0,2'],
  ['igs', { bezier: true }, 0, (basis) => interior(basis).every(({ multiplicity }) => multiplicity === basis.degree)],
  ['step', { unclamp: true }, 0, (basis) => !isClamped(basis)],
  ['step', { degree: 2 }, 0.01, (basis) => basis.degree === 2],
  [
    'step',
    { uniform: true, arcLength: true },
    0.01,
    (basis) => {
      const breaks = breakpoints(basis);
      return breaks.every((t, i) => Math.abs((t - breaks[0]) / (breaks[1] - breaks[0]) - i) < 1e-4);
    },
  ],
])('as %s with %j a solid has that form, and is still that solid', async (format, options, tolerance, hasForm) => {
  const output = scratch().at(`out.${format}`);
  const result = await normalize(Buffer.from(BLADE), { output, tolerance, ...options });
  expect(result.ok).toBe(true);
  expect(result.bound).toBeLessThanOrEqual(tolerance);
  expect(result.tightness.gap.after).toBeLessThanOrEqual(Math.max(1.01 * result.tightness.gap.before, 0.001));
  expect(
    splinesOf(await readModel(fs.readFileSync(output)))
      .flatMap(basesOf)
      .every(hasForm),
  ).toBe(true);
  const { contents, measures } = await inspect(output);
  expect(contents).toMatchObject({ solids: 1, faces: 4 });
  // Native OpenCascade gives this volume and an area of 7141 for the fixture.
  expect(Math.abs(measures.volume - 8732.772)).toBeLessThan(7141 * 0.001);
});
