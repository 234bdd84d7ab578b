import { expect, test } from 'vitest';
import { TRIMMING } from '../../converters/iges/write/trimmed.js';
import { writeToMemory } from '../../converters/write-to-memory.js';
import { repacked } from '../../jobs/threads/repack.js';
import { withThreads } from '../../jobs/threads/spread.js';
import { modelToNurbs } from '../../src/brep/to-nurbs.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf } from '../../src/model/topology.js';
import { bodiesOf, edgesOf } from '../../src/model/walk.js';
import { block, cone, cylinder, sphere, torus } from '../brep/solids.js';

const curved = [cylinder(2, 3), cone(3, 4), sphere(2), torus(5, 1)];
// Enough faces for several chunks.
const blocks = Array.from({ length: 80 }, (_, i) => block([2 * i, 0, 0], [2 * i + 1, 1, 1 + i / 100]));
const bodies = [...curved, ...blocks, ...bodiesOf(modelToNurbs(modelOf(curved)))];
const settings = new Map(bodies.map((body) => [body, 1e-4]));

test('threads do a task for the bodies, unless those are too few to pay for it', async () => {
  const ahead = await withThreads(2, (spread) => spread(TRIMMING, settings), 0);
  for (const body of [bodies[1], bodies.at(-1)]) expect(ahead(body)).toEqual(TRIMMING.run(body, 1e-4));
  expect((await withThreads(2, (spread) => spread(TRIMMING, settings)))(bodies[1])).toBeUndefined();
});

test.each(['stl', 'iges'])('%s is the same with threads as without', async (format) => {
  const outcomeWith = async (options) => {
    const log = new Log();
    const bytes = await writeToMemory(
      modelOf(bodies),
      format,
      { igesMode: 'faces', date: new Date(0), ...options },
      log,
    );
    return { text: Buffer.from(bytes).toString('latin1'), bound: log.bound, diagnostics: log.diagnostics };
  };
  const threaded = await withThreads(2, (spread) => outcomeWith({ spread }), 0);
  expect(threaded).toEqual(await outcomeWith({}));
});

test('a repacked copy is equal, and shares what was shared', () => {
  const copy = repacked(structuredClone(blocks[0]));
  expect(copy).toEqual(blocks[0]);
  expect(edgesOf(copy)).toHaveLength(12);
});
