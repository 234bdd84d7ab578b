import { describe, expect, test } from 'vitest';
import { readModel } from '../../converters/index.js';
import { build } from '../../jobs/build.js';
import { findDefects } from '../../src/brep/defects/defects.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf, wireOf } from '../../src/model/topology.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { airfoil, arc, lines, sampled, squareCorners } from '../construct/curves.js';
import { geometry, SOLIDS, table } from './build-cases.js';
import { fileOf } from './scratch.js';

async function built(kind, sources, options = {}) {
  const chunks = [];
  const result = await build(kind, sources, {
    ...options,
    to: 'json',
    output: (chunk) => chunks.push(Buffer.from(chunk)),
  });
  const model = await readModel(Buffer.concat(chunks), {}, new Log());
  return { ...result, model, codes: result.diagnostics.map(({ code }) => code) };
}

const caseOf = (name) => SOLIDS.find((solid) => solid.name === name);

test.each(SOLIDS)(
  'the $name is a sound solid of its closed-form volume',
  async ({ kind, sources, options, volume, faces }) => {
    const { ok, contents, model } = await built(kind, sources, options);
    expect(ok).toBe(true);
    expect(contents).toMatchObject({ solids: 1, sheets: 0, faces });
    expect(findDefects(model)).toEqual([]);
    expect(Math.abs(measureModel(model).volume / volume - 1)).toBeLessThan(1e-4);
  },
);

test.each([
  ['plate', ['cylinder', 'plane']],
  ['wedge-of-spool', ['cone', 'cylinder', 'plane']],
  ['ball', ['sphere']],
  ['torus', ['torus']],
])('the faces of the %s stay analytic', async (name, kinds) => {
  const { kind, sources, options } = caseOf(name);
  const { model } = await built(kind, sources, options);
  expect(
    new Set(
      bodiesOf(model)
        .flatMap(facesOf)
        .map(({ surface }) => surface.kind),
    ),
  ).toEqual(new Set(kinds));
});

test('a twist that is asked for is not aligned away', async () => {
  const square = await geometry(lines(...squareCorners(10, 0)));
  const { model } = await built('loft', [square], { z: [0, 30], twist: [0, 90], solid: true });
  // Half way up the square has half its area, and Simpson's rule is exact.
  expect(measureModel(model).volume).toBeCloseTo(5 * (400 + 4 * 200 + 400), 5);
});

test('sharp and blunt airfoils make a solid once they share a trailing edge', async () => {
  const blunt = airfoil(0.12);
  const sharp = blunt.map(([x, y]) => [x, y - Math.sign(y) * x * blunt[0][1], 0]);
  const [sources, options] = [
    [blunt, sharp, blunt].map((points) => table(points)),
    { z: [0, 50, 100], scale: [100], solid: true },
  ];
  await expect(built('loft', sources, options)).rejects.toMatchObject({ code: 'pinched-edge' });
  expect((await built('loft', sources, { ...options, trailingEdge: 0 })).contents.faces).toBe(3);
  expect((await built('loft', sources, { ...options, trailingEdge: 0.5 })).contents.faces).toBe(4);
});

test('a fill finds its sides in one closed curve', async () => {
  const rounded = await geometry(
    lines([10, 0, 0], [0, 0, 0], [0, 5, 0], [0, 10, 0]),
    [0, 1].map((y) => arc([0, 0, 0], 10, { start: [1, y, 0], angle: Math.PI / 4 })),
  );
  expect(measureModel((await built('fill', [rounded])).model).area).toBeCloseTo(25 * Math.PI, 5);
  expect(measureModel((await built('fill', [await geometry(arc([0, 0, 0], 10))])).model).area).toBeCloseTo(
    100 * Math.PI,
    4,
  );
});

test('a speck between two segments makes no face', async () => {
  const specked = await geometry(lines([0, 0, 0], [50, 0, 0], [50, 2e-6, 0], [0, 50, 0], [0, 0, 0]));
  const { contents, bound } = await built('extrude', [specked], { length: 5, solid: true });
  expect([contents.faces, bound]).toEqual([5, 2e-6]);
});

describe('with a tolerance', () => {
  const [a, b, c, d] = squareCorners(10, 0);
  const gapped = (gap) => geometry(lines(a, b), lines([10, gap - 10, 0], c, d, a));

  test('segments that are shorter than it stay', async () => {
    const end = sampled(30, (s) => [20 + Math.sin(Math.PI * s), 1 - Math.cos(Math.PI * s), 0]);
    const slot = await geometry(lines([0, 0, 0], ...end, [0, 2, 0], [0, 0.2, 0]));
    const { contents, model, bound } = await built('extrude', [slot], { length: 5, solid: true, tolerance: 0.25 });
    expect([contents.faces, bound]).toEqual([35, expect.closeTo(0.2, 12)]);
    expect(measureModel(model).volume).toBeCloseTo(5 * (40 + 15 * Math.sin(Math.PI / 30)) - 10, 9);
  });

  test.each([
    ['fill', {}],
    ['network', {}],
    ['sweep', { twist: [200] }],
  ])('a gap counts once in a %s, which keeps to what is left', async (kind, options) => {
    const path = kind === 'sweep' ? [await geometry(lines([0, 0, 0], [0, 0, 500]))] : [];
    const { ok, bound } = await built(kind, [await gapped(0.08), ...path], { ...options, tolerance: 0.1 });
    expect([ok, bound > 0.0799 && bound <= 0.1]).toEqual([true, true]);
  });

  test.each([
    ['extrude', { length: 5 }],
    ['loft', { z: [0, 5] }],
  ])('a gap grows with --scale: %s', async (kind, options) => {
    const all = { ...options, scale: [10], solid: true, tolerance: 0.1 };
    const [shut, bridged] = [
      await built(kind, [await gapped(0.008)], all),
      await built(kind, [await gapped(0.08)], all),
    ];
    expect([shut.contents.faces, shut.bound]).toEqual([6, expect.closeTo(0.08, 9)]);
    expect([bridged.contents.faces, bridged.bound]).toEqual([7, 0]);
  });

  test('the gaps between the files of a fill are counted', async () => {
    const corners = sampled(5, (s) => [10 * Math.cos(2 * Math.PI * s), 10 * Math.sin(2 * Math.PI * s), 0]);
    const sides = corners.slice(1).map(([x, y], i) => geometry(lines(corners[i], [x + 0.05, y, 0])));
    const { contents, bound } = await built('fill', await Promise.all(sides), { tolerance: 0.1 });
    expect([contents.faces, bound]).toEqual([1, expect.closeTo(0.05, 9)]);
  });

  test('two arcs that miss each other still make a solid', async () => {
    const halves = [
      arc([0, 0, 0], 10, { angle: Math.PI }),
      arc([0, 0.01, 0], 10, { start: [-1, 0, 0], angle: Math.PI }),
    ];
    const { contents, bound } = await built('extrude', [await geometry(halves)], {
      length: 5,
      solid: true,
      tolerance: 0.1,
    });
    expect([contents.solids, contents.faces, bound]).toEqual([1, 4, expect.closeTo(0.01, 9)]);
  });

  test('a refusal says that its figure is not in millimetres', async () => {
    await expect(built('fill', [await gapped(0.08)], { inUnit: 'in' })).rejects.toThrow(/ends 0.08 .* unit \(in\)/);
  });
});

test('centre marks beside a profile are left out, and said to be', async () => {
  const marks = { kind: 'points', positions: Float64Array.of(0, 0, 0, 30, 0, 0) };
  const bytes = await fileOf(modelOf([wireOf([arc([0, 0, 0], 10)]), marks]), 'json');
  const { contents, codes } = await built('extrude', [{ name: 'disc.json', bytes }], { length: 5, solid: true });
  expect([contents.faces, codes]).toEqual([3, ['bodies-ignored']]);
});

test('points that are taken for one count in the error', async () => {
  const points = sampled(10, (s) => [1000 * s, 100 * s * s, 0]).toSpliced(1, 0, [0, -5e-4, 0]);
  expect((await built('extrude', [table(points)], { length: 5 })).bound).toBeCloseTo(5e-4, 9);
});

test('a pipe on a survey grid is a solid', async () => {
  const path = table(sampled(20, (s) => [5648349 + 9 * Math.cos(2 * s), 5648349 + 9 * Math.sin(2 * s), s]));
  const { contents } = await built('sweep', [await geometry(arc([0, 0, 0], 0.1)), path], { inUnit: 'm', solid: true });
  expect(contents.solids).toBe(1);
});

test('likely slips are pointed out', async () => {
  const ring = await geometry(arc([0, 0, 0], 10));
  expect((await built('loft', [ring], { scale: [1, 2] })).codes).toContain('flat-loft');
  expect((await built('loft', [ring], { z: [0, 20, 10] })).codes).toContain('loft-doubles-back');
  expect((await built('loft', [ring], { z: [0, 800, 900], scale: [20, 15, 0] })).codes).toContain('loft-bulges');
});

const wavy = (z) =>
  sampled(24, (s) => [10 * Math.cos(2 * Math.PI * s), 10 * Math.sin(2 * Math.PI * s), z + Math.sin(4 * Math.PI * s)]);
const zigzag = [
  [0, 0, 0],
  [10, 5, 0],
  [20, -5, 0],
  [30, 0, 0],
];

const upright = lines([0, 0, 0], [0, 0, 50]);
const bowTie = lines([5, 0, 0], [10, 0, 10], [10, 0, 0], [5, 0, 7], [5, 0, 0]);

test.each([
  [
    'a section that crosses its chord',
    'extrude',
    [await geometry(lines(...zigzag))],
    { length: 5, solid: true },
    /crosses itself/,
  ],
  [
    'outlines that overlap',
    'extrude',
    [await geometry(arc([0, 0, 0], 5), arc([4, 1, 0], 5))],
    { length: 5, solid: true },
    /or another/,
  ],
  ['one section', 'loft', [table(wavy(0))], {}, /needs 2 sections/],
  [
    'one section twice',
    'loft',
    [table(wavy(0)), table(wavy(0))],
    {},
    /points.csv and points.csv are in the same place/,
  ],
  [
    'lists of different lengths',
    'loft',
    [table(airfoil(0.1))],
    { z: [0, 1, 2], scale: [1, 2] },
    /--scale has 2 values for 3/,
  ],
  [
    'a profile across its axis',
    'revolve',
    [await geometry(arc([1, 0, 0], 5))],
    { axis: [0, 1, 0] },
    /crosses the axis/,
  ],
  ['a profile on its axis', 'revolve', [await geometry(upright)], {}, /^geometry.json: the profile lies on the axis/],
  ['a profile that crosses itself', 'revolve', [await geometry(bowTie)], { solid: true }, /crosses itself/],
  ['a line along itself', 'sweep', [await geometry(upright), await geometry(upright)], {}, /lie on one line/],
  [
    'a scale that dips below zero',
    'sweep',
    [table(wavy(0)), await geometry(upright)],
    { scale: [1, 0, 0] },
    /below zero/,
  ],
  ['a network of points', 'network', [table(...zigzag.map((point) => [point]))], {}, /needs 4 curves/],
  [
    'a degree that nothing reads',
    'loft',
    [table(wavy(0))],
    { z: [0, 1, 2], closed: true, degree: 1e9 },
    /from 1 to 25/,
  ],
  ['no number', 'loft', [table(wavy(0))], { z: [0, Number.NaN] }, /--z cannot be/],
  ['a scale that overflows', 'loft', [table(wavy(0))], { z: [0, 1], scale: [1e30] }, /points.csv: .* too large/],
  ['a speck', 'extrude', [table(zigzag.map(([x, y]) => [x / 1e9, y / 1e9]))], { length: 1 }, /smaller than 1e-6 mm/],
  ['no length', 'extrude', [table(wavy(0))], {}, /--length/],
  ['no path', 'sweep', [table(wavy(0))], {}, /profile and then a path/],
])('%s is refused with its cause', async (_, kind, sources, options, message) => {
  await expect(built(kind, sources, options)).rejects.toThrow(message);
});
