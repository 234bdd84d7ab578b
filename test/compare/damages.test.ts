import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareModels } from '../../src/compare/compare.js';
import { isLoss } from '../../src/compare/differences.js';
import { DAMAGES, inAnyPose, oneOf, REWRITES } from './damages.js';

/** In all, of damages and of rewrites each. `npm run damages` asks for a thousand. */
const CASES = Number(process.env.DAMAGE_CASES ?? 30);
const PATIENCE = 10_000 * CASES;

function forRandomCases(kinds, check) {
  const numbers = fc.noShrink(fc.noBias(fc.infiniteStream(fc.nat(1e9))));
  const run = (stream) => check((low, high) => low + ((high - low) * stream.next().value) / 1e9);
  fc.assert(fc.property(numbers, run), { numRuns: Math.ceil(CASES / Object.keys(kinds).length) });
}

const anyTolerance = (pick) => oneOf(pick, [0.001, 0.01, 0.1]);
const eitherWay = (pick, pair) => (pick(0, 1) > 0.5 ? pair : pair.toReversed());

test.each(Object.keys(DAMAGES))(
  '%s is found, down to 1.02 times the tolerance',
  (kind) => {
    forRandomCases(DAMAGES, (pick) => {
      const tolerance = anyTolerance(pick);
      const least = 1.02 * tolerance;
      const size = least * (2 / least) ** (pick(0, 1) ** 3);
      const pair = eitherWay(pick, inAnyPose(pick, DAMAGES[kind](pick, size)));
      const { deviation, bound, regions } = compareModels(...pair, { tolerance });
      expect(deviation / size).toBeCloseTo(1, 2);
      expect(bound).toBeUndefined();
      expect(regions[0].distance).toBeCloseTo(deviation, 2);
    });
  },
  PATIENCE,
);

test.each(Object.keys(REWRITES))(
  '%s is proven to be the same shape',
  (kind) => {
    forRandomCases(REWRITES, (pick) => {
      const tolerance = anyTolerance(pick);
      const pair = eitherWay(pick, inAnyPose(pick, REWRITES[kind](pick)));
      const { deviation, bound, regions, differences } = compareModels(...pair, { tolerance });
      expect(deviation).toBeLessThan(1e-6);
      expect(bound).toBeLessThanOrEqual(tolerance);
      expect([...regions, ...differences.filter(isLoss)]).toEqual([]);
    });
  },
  PATIENCE,
);
