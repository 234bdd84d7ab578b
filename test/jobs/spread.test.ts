import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { TRIMMING } from '../../converters/iges/write/trimmed.js';
import { convert } from '../../jobs/convert.js';
import { spread } from '../../jobs/spread.js';
import { writeToMemory } from '../../jobs/write-to-memory.js';
import { modelOf } from '../../src/model/topology.js';
import { block, cone, cylinder, sphere, torus } from '../brep/solids.js';

const blocks = Array.from({ length: 850 }, (_, i) => block([2 * i, 0, 0], [2 * i + 1, 1, 1 + i / 100]));
const bodies = [cylinder(2, 3), cone(3, 4), sphere(2), torus(5, 1), ...blocks];
const settingsFor = (some) => new Map(some.map((body) => [body, 1e-4]));

test('threads do a chore for many bodies, and leave a few to the caller', async () => {
  const ahead = await spread(TRIMMING, settingsFor(bodies), 2);
  for (const body of [bodies[1], bodies.at(-1)]) expect(ahead(body)).toEqual(TRIMMING.run(body, 1e-4));
  expect((await spread(TRIMMING, settingsFor(bodies.slice(0, 20)), 2))(bodies[1])).toBeUndefined();
});

test.each([{ to: 'stl' }, { to: 'iges', igesMode: 'faces' }])(
  '$to is the same for any number of threads',
  async (options) => {
    const source = await writeToMemory(modelOf(bodies), 'json');
    const outcomeWith = async (jobs) => {
      const hash = createHash('sha256');
      const result = await convert(source, {
        ...options,
        jobs,
        date: new Date(0),
        output: (chunk) => hash.update(chunk),
      });
      return { ...result, hash: hash.digest('hex') };
    };
    expect(await outcomeWith(2)).toEqual(await outcomeWith(1));
  },
);
