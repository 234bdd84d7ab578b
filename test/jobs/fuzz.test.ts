import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LoftsmanError } from '../../src/error.js';
import { anyDamaged, JOBS, SOUND } from './damaged.js';

// What gets past a reader must not break what comes after it. A whole job costs far more than a parser, so there are fewer.
const CASES = Math.ceil(Number(process.env.FUZZ_CASES ?? 4000) / 25 / Object.keys(SOUND).length);

const anyJob = fc.noBias(fc.constantFrom(...Object.keys(JOBS)));

test.each(Object.keys(SOUND))(
  'any job refuses a damaged %s in words, or writes finite numbers',
  { timeout: 10_000 * CASES },
  async (name) => {
    let written = 0;
    const property = fc.asyncProperty(anyDamaged(name), anyJob, fc.boolean(), async (text, job, skipBad) => {
      const chunks = [];
      const options = { skipBad, output: (chunk) => chunks.push(Buffer.from(chunk)) };
      try {
        const { bound = 0 } = await JOBS[job]({ name, bytes: Buffer.from(text) }, options);
        expect(bound).toBeLessThan(Infinity);
        expect(
          Buffer.concat(chunks)
            .toString('latin1')
            .match(/[\s,(="]-?(NaN|Infinity|undefined)\b/),
        ).toBeNull();
        if (chunks.length > 0) written++;
      } catch (error) {
        if (!(error instanceof LoftsmanError)) throw error;
      }
    });
    await fc.assert(property, { numRuns: CASES, endOnFailure: true });
    // Refusing everything would pass too, and try nothing.
    expect(written).toBeGreaterThan(0);
  },
);
