import { Command, InvalidArgumentError } from 'commander';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { define as defineBuild } from '../../cli/commands/build.js';
import { define as defineFit } from '../../cli/commands/fit.js';
import { readModel } from '../../converters/index.js';
import { build } from '../../jobs/build.js';
import { fit } from '../../jobs/fit.js';
import { LoftsmanError } from '../../src/error.js';
import { TURN } from '../../src/math/interval.js';
import { splinesOf } from '../../src/model/walk.js';
import { sampled } from '../construct/curves.js';
import { furthestFrom } from '../fit/samples.js';
import { table } from './build-cases.js';

/** For the parsers. A whole job costs far more, and gets a fiftieth as many. */
const CASES = Number(process.env.FUZZ_CASES ?? 2000);
const JOBS = { numRuns: Math.ceil(CASES / 50), endOnFailure: true };
const patience = { timeout: 200 * CASES };

const { sin, cos } = Math;
const pick = (...values) => fc.noBias(fc.constantFrom(...values));
const maybe = (...values) => pick(...values, ...values.map(() => undefined), undefined);

const PIECES = [
  '0',
  '1',
  '12',
  '-',
  '+',
  '.',
  ',',
  'x',
  '×',
  'e',
  'e999',
  'in',
  ' ',
  'z',
  'NaN',
  'auto',
  '__proto__',
  '\0',
];

test('any text for an option is refused in words, or gives a name or finite numbers', patience, () => {
  const [fitting, building] = [new Command('fit'), new Command('build')];
  defineFit(fitting);
  defineBuild(building);
  const options = [fitting, ...building.commands].flatMap((each) => each.options).filter(({ parseArg }) => parseArg);
  const anyText = fc.array(pick(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));
  let accepted = 0;
  const property = fc.property(pick(...options), anyText, ({ parseArg }, text) => {
    try {
      for (const value of [parseArg(text)].flat())
        expect(typeof value === 'string' || Number.isFinite(value)).toBe(true);
      accepted++;
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
    }
  });
  fc.assert(property, { numRuns: CASES });
  expect(accepted).toBeGreaterThan(0);
});

const anyShape = pick(
  (t) => [t, 2 * t, 0],
  (t) => [0, 0, 3 * t],
  (t) => [cos(TURN * t), sin(TURN * t), 0],
  (t) => [2 + cos(3 * t), sin(3 * t), 0],
  (t) => [cos(TURN * t), sin(TURN * t), 3 * t],
  (t) => [sin(TURN * t), sin(2 * TURN * t), 0],
  (t) => [Math.abs(2 * t - 1), 0, 0],
  (t) => [t, Math.round(t), 0],
  (t) => [sin(91 * t), sin(517 * t), sin(1333 * t)],
  () => [1, 1, 1],
);

/** Points as people bring them: few, in line, doubling back, in no order, backwards, or with one given twice. */
const anyRun = fc
  .tuple(anyShape, pick(0, 1, 2, 3, 4, 8, 12), fc.boolean(), maybe(0, 1e-9, 1e-5))
  .map(([shape, steps, backwards, repeat]) => {
    const points = steps === 0 ? [shape(0)] : sampled(steps, shape);
    if (repeat !== undefined)
      points.splice(
        steps >> 1,
        0,
        points[steps >> 1].map((x) => x + repeat),
      );
    return backwards ? points.reverse() : points;
  });

const anyPlacing = fc.record({ size: pick(1, 1, 1, 100, 100, 1e-4, 1e-9, 1e12, 1e100), offset: pick(0, 0, 0, 5e6) });
const placed = (runs, { size, offset }) =>
  runs.map((run) => run.map((point) => point.map((x) => size * x + offset * Math.min(size, 1))));
const stacked = (runs) => runs.map((run, level) => run.map(([x, y, z]) => [x, y, z + level]));

/** The job's result and the model that it wrote, or nothing if it was refused for a cause that users can mend. */
async function outcomeOf(run) {
  const chunks = [];
  const result = await run({ to: 'json', output: (chunk) => chunks.push(Buffer.from(chunk)) }).catch((error) => {
    const plain =
      error instanceof LoftsmanError && error.code !== 'invalid-spline' && !/NaN|undefined/.test(error.message);
    if (!plain) throw error;
  });
  if (!result) return undefined;
  expect(result.maxError ?? result.bound).toBeLessThan(Infinity);
  return { ...result, model: await readModel(Buffer.concat(chunks)) };
}

const anyGoal = fc.oneof(
  fc.record({ degree: maybe(1, 2, 5), tolerance: maybe(10, 0.05, 1e-9), smoothing: maybe(0.3, 100) }),
  fc.record({ degree: maybe(1, 2, 5), controlPoints: pick(2, 4, 9) }),
  fc.record({ local: pick('cubic', 'parabola', 'conic'), tolerance: maybe(0.05) }),
);
const anyFit = fc.record({ closed: maybe(true, false), parameters: maybe('zhang', 'arc', 'orthogonal-0') });
const inSize = (options, { size }) => ({
  ...options,
  ...Object.fromEntries(['tolerance', 'smoothing', 'length'].map((key) => [key, options[key] && size * options[key]])),
});

test('awkward points are refused in words, or get a curve that is as near as is said', patience, async () => {
  const property = fc.asyncProperty(anyRun, anyPlacing, anyGoal, anyFit, async (run, placing, goal, more) => {
    const [points] = placed([run], placing);
    const made = await outcomeOf((out) => fit(table(points), { ...inSize(goal, placing), ...more, ...out }));
    if (!made) return;
    const rounding = 1e-7 * placing.size;
    expect(furthestFrom(splinesOf(made.model)[0], points)).toBeLessThanOrEqual(made.maxError + rounding);
  });
  await fc.assert(property, JOBS);
});

test('awkward points are refused in words, or get a surface that can be read', patience, async () => {
  const anyWay = fc.oneof(
    anyGoal.map((goal) => ({ ...goal, surface: true })),
    fc.constant({ scheme: 'heights' }),
  );
  const property = fc.asyncProperty(anyRun, anyPlacing, anyWay, fc.boolean(), async (run, placing, way, inRows) => {
    const rows = placed(stacked([run, run, run.toReversed()]), placing);
    await outcomeOf((out) => fit(inRows ? table(...rows) : table(rows.flat()), { ...inSize(way, placing), ...out }));
  });
  await fc.assert(property, JOBS);
});

test('any triangles are refused in words, or get faces that can be read', patience, async () => {
  const anyVertices = fc.array(fc.tuple(...Array(3).fill(pick(0, 1, 2, 0.5, 1 + 1e-7))), {
    minLength: 7,
    maxLength: 7,
  });
  const anyFaces = fc.array(fc.tuple(...Array(3).fill(pick(1, 2, 3, 4, 5, 6, 7))), { minLength: 1, maxLength: 12 });
  const anyWay = fc.record({ crease: maybe(0, 180), angle: maybe(1), relax: maybe(true), faces: maybe('quads') });
  const property = fc.asyncProperty(anyVertices, anyFaces, anyPlacing, anyWay, async (points, faces, placing, way) => {
    const rows = (key, lists) => lists.map((list) => `${key} ${list.join(' ')}\n`).join('');
    const bytes = Buffer.from(rows('v', placed([points], placing)[0]) + rows('f', faces));
    await outcomeOf((out) => fit({ name: 'mesh.obj', bytes }, { ...way, ...out }));
  });
  await fc.assert(property, JOBS);
});

const sidesOf = (run) => run.slice(0, 6).map((point, i, all) => [point, all[(i + 1) % all.length]]);

/** For each construction, its options and how it takes some runs. */
const CONSTRUCTIONS = {
  loft: [{ closed: maybe(true), degree: maybe(1, 7), scale: maybe([0], [2]), trailingEdge: maybe(0) }, stacked],
  sweep: [
    { twist: maybe([90]), scale: maybe([0], [1, 2, 1]), translate: maybe(true) },
    ([profile, path]) => [profile.map((point) => point.map((x) => x / 8)), path],
  ],
  revolve: [{ angle: maybe(90, -30, 1e-9), axis: maybe([0, 0, 1], [1, 0, 0]) }, ([profile]) => [profile]],
  extrude: [{ length: pick(1, -1, 1e-9), direction: maybe([0, 0, 1], [1, 0, 0]) }, ([profile]) => [profile]],
  network: [
    {},
    ([run]) => {
      const rows = stacked([run, run, run]);
      return [...rows, ...[0, run.length >> 1, run.length - 1].map((k) => rows.map((row) => row[k]))];
    },
  ],
  fill: [{ blend: maybe('cubic') }, ([run, other]) => (other.length % 2 ? sidesOf(run) : [[...run, run[0]]])],
};

test.each(Object.keys(CONSTRUCTIONS))(
  'a %s of awkward curves is refused in words, or can be read',
  patience,
  async (kind) => {
    const [own, arrange] = CONSTRUCTIONS[kind];
    const anyOptions = fc.record({ ...own, solid: maybe(true), tolerance: maybe(10, 0.05) });
    const anyRuns = fc.array(anyRun, { minLength: 2, maxLength: 3 });
    const property = fc.asyncProperty(anyRuns, anyPlacing, anyOptions, async (runs, placing, options) => {
      const source = table(...placed(arrange(runs), placing));
      await outcomeOf((out) => build(kind, [source], { ...inSize(options, placing), ...out }));
    });
    await fc.assert(property, JOBS);
  },
);
