import { expect, test } from 'vitest';
import { readModel } from '../../converters/index.js';
import { build } from '../../jobs/build.js';
import { fit } from '../../jobs/fit.js';
import { findDefects } from '../../src/brep/defects/defects.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { rectangularFace } from '../../src/brep/trimming/rectangular-face.js';
import { trimmedFace } from '../../src/brep/trimming/trimmed-face.js';
import { WORLD } from '../../src/math/frame.js';
import { DEGREE, TURN } from '../../src/math/interval.js';
import { angleBetween, norm } from '../../src/math/vector.js';
import { modelOf, sheetOf } from '../../src/model/topology.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { pointAlong } from '../../src/shapes/curve.js';
import { surfaceNormal } from '../../src/shapes/evaluate-surface.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { block } from '../brep/solids.js';
import { airfoil, airfoilArea, arc, lines, sampled } from '../construct/curves.js';
import { geometry, table } from './build-cases.js';
import { fileOf } from './scratch.js';

async function made(run, options = {}) {
  const chunks = [];
  const result = await run({ ...options, to: 'json', output: (chunk) => chunks.push(Buffer.from(chunk)) });
  const model = await readModel(Buffer.concat(chunks));
  const warnings = result.diagnostics.flatMap(({ level, code }) => (level === 'info' ? [] : code));
  return { ...result, model, warnings, faces: bodiesOf(model).flatMap(facesOf) };
}

const built = (kind, source, options) => made((all) => build(kind, [source], all), options);
const facesFile = async (...faces) => ({ name: 'faces.json', bytes: await fileOf(modelOf([sheetOf(faces)]), 'json') });

test('a blade with sections on cylinders is a solid with curved caps', async () => {
  const wrapped = (radius) =>
    airfoil(0.12, 0, 24).map(([x, y]) => [
      40 * y,
      radius * Math.sin((40 * x) / radius),
      radius * Math.cos((40 * x) / radius),
    ]);
  const { model, contents, warnings } = await built('loft', table(...[50, 60, 70, 80].map(wrapped)), {
    solid: true,
    tolerance: 0.01,
  });
  expect([contents.solids, warnings, findDefects(model)]).toEqual([1, [], []]);
  expect(measureModel(model).volume / (1600 * airfoilArea(0.12) * 30)).toBeCloseTo(1, 2);
});

test('a loft does not run past its last section, or says that it does', async () => {
  const lofted = async (tip, parameters) => {
    const source = await geometry(
      [[0, 20], [10, 19], [20, 16], [30, 12], tip].map(([z, radius]) => arc([0, 0, z], radius)),
    );
    const { model, warnings } = await built('loft', source, { parameters });
    return [measureModel(model).box.max[2] - tip[0], warnings];
  };
  expect((await lofted([33, 2], 'chord'))[0]).toBeGreaterThan(0.05);
  expect(await lofted([33, 2], 'auto')).toEqual([expect.closeTo(0, 6), []]);
  expect(await lofted([33, 2], [0, 10, 20, 30, 33])).toEqual([expect.closeTo(0, 6), []]);
  expect((await lofted([30.1, 2], 'chord'))[1]).toEqual(['loft-overshoots']);
});

/** Half a station: a straight bottom and side, with a chine between them that turns by less as `flare` grows. */
const station = (x, flare, steps = 4) => [
  ...sampled(steps, (s) => [x, 100 * s, 40 * s]),
  ...sampled(steps, (s) => [x, 100 + flare * s, 40 + 60 * s]).slice(1),
];

test.each([
  ['point for point', [4, 4, 4, 4]],
  ['with other numbers of points', [4, 5, 6, 4]],
])('a chine that fades out stays one edge, in stations listed %s', async (_, steps) => {
  const whole = (half) => [
    ...half
      .slice(1)
      .map(([x, y, z]) => [x, -y, z])
      .reverse(),
    ...half,
  ];
  const stations = [40, 55, 70, 85].map((flare, i) => whole(station(200 * i, flare, steps[i])));
  const { contents, model } = await built('loft', table(...stations), { solid: true });
  expect([contents.solids, contents.faces, findDefects(model)]).toEqual([1, 7, []]);
});

test('half a hull is mirrored, with a flat bottom where it stops short', async () => {
  const vee = await built('loft', table(station(0, 0), station(300, 0)), { solid: true, mirror: 'y' });
  expect([vee.contents.faces, measureModel(vee.model).volume]).toEqual([7, expect.closeTo(300 * 16000, 2)]);
  const offsets = { name: 'box.csv', bytes: Buffer.from('Station,WL0,WL20,WL40\n0,5,5,5\n100,5,5,5') };
  const box = await built('loft', offsets, { solid: true, mirror: 'y' });
  expect([box.contents.faces, measureModel(box.model).volume]).toEqual([6, expect.closeTo(40000, 4)]);
});

test('corners in a run of points are found by a rule, or marked', async () => {
  const square = 'x,y,corner\n0,0,1\n10,0,1\n10,10,1\n0,10,1\n0,0,1';
  const volumeOf = async (text, corners) => {
    const { model } = await built(
      'extrude',
      { name: 'a.csv', bytes: Buffer.from(text) },
      { length: 1, solid: true, corners },
    );
    return measureModel(model).volume;
  };
  expect(await volumeOf(square, undefined)).toBeCloseTo(100, 6);
  expect(await volumeOf(square.replace(/,(1|corner)$/gm, ''), 45)).toBeCloseTo(100, 6);
});

test.each([
  ['round', [arc([0, 0, 40], 30)]],
  ['four-sided', undefined],
])('a %s hole in a sphere is filled tangentially', async (_, space) => {
  const sphere = { kind: 'sphere', frame: WORLD, radius: 50 };
  const face = space
    ? rectangularFace(sphere, { u: [0, TURN], v: [0, Math.asin(0.8)] }, 1e-7)
    : trimmedFace(
        sphere,
        undefined,
        [{ parameters: lines([2, 0, 0], [3, 0, 0], [3, 0.7, 0], [2, 0.7, 0], [2, 0, 0]) }],
        1e-7,
      );
  const { faces, bound, warnings } = await built('fill', await facesFile(face.result));
  expect([faces.length, warnings, bound < 0.001]).toEqual([1, [], true]);
  const [{ surface, sameSense, loops }] = faces;
  for (const point of loops[0].coedges.flatMap(({ edge }) => sampled(13, (s) => pointAlong(edge, s)))) {
    const { u, v } = projectToSurface(surface, point);
    expect([sameSense, angleBetween(surfaceNormal(surface, u, v), point) < 0.1 * DEGREE]).toEqual([true, true]);
  }
  const middle = projectToSurface(surface, space ? [0, 0, 50] : [-37.6, 28.1, 17.1]).point;
  expect(Math.abs(norm(middle) - 50)).toBeLessThan(1.5);
});

test('the walls of an open box do not run into its hole', async () => {
  const { faces, diagnostics } = await built('fill', await facesFile(...facesOf(block([0, 0, 0], [3, 2, 1])).slice(1)));
  expect([faces.length, diagnostics.some(({ code }) => code === 'fill-tangent')]).toEqual([1, false]);
});

test('a fit or a loft that folds or turns inside out says so', async () => {
  const folded = table(...[0, 10, 20, 12, 30].map((x) => sampled(3, (s) => [x, 30 * s, 0])));
  expect((await made((all) => fit(folded, all), { surface: true })).warnings).toContain('unsound-body');
  const opposed = await geometry(arc([0, 0, 0], 10), arc([0, 0, 30], 8, { axis: [0, 0, -1] }));
  expect((await built('loft', opposed, { align: false, solid: true })).warnings).toContain('loft-inside-out');
  const crossed = await geometry(lines([0, 0, 0], [10, 0, 0]), lines([10, 10, 0], [0, 10, 0]));
  expect((await built('loft', crossed, { align: false })).warnings).toContain('unsound-body');
});

test('a sweep scales its width and its height apart', async () => {
  const sources = [await geometry(arc([0, 0, 0], 10)), await geometry(lines([0, 0, 50], [60, 0, 50]))];
  const { model } = await made((all) => build('sweep', sources, all), { scaleX: [3], scaleY: [0.5], solid: true });
  const { volume, box } = measureModel(model);
  // The mean of (1 + 2s)(1 − s/2) is 17/12.
  expect([volume / (Math.PI * 6000), box.max[1], box.max[2]]).toEqual(
    [17 / 12, 30, 60].map((x) => expect.closeTo(x, 3)),
  );
});
