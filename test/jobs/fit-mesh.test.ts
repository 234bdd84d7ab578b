import { expect, test } from 'vitest';
import { readModel } from '../../converters/index.js';
import { build } from '../../jobs/build.js';
import { fit } from '../../jobs/fit.js';
import { findDefects } from '../../src/brep/defects/defects.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { measureContinuity } from '../../src/compare/continuity.js';
import { unpackPoints } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { lines } from '../construct/curves.js';
import { grid, icosahedron, torus } from '../patches/meshes.js';
import { geometry } from './build-cases.js';

const partsOf = ({ positions, triangles }) => ({ points: unpackPoints(positions), triangles: unpackPoints(triangles) });

function objOf(...meshes) {
  const rows = [];
  let first = 1;
  for (const { points, triangles, name } of meshes) {
    rows.push(...(name ? [`o ${name}`] : []), ...points.map((point) => `v ${point.join(' ')}`));
    rows.push(...triangles.map((corners) => `f ${corners.map((i) => i + first).join(' ')}`));
    first += points.length;
  }
  return { name: 'mesh.obj', bytes: Buffer.from(`${rows.join('\n')}\n`) };
}

async function made(run, options = {}) {
  const chunks = [];
  const result = await run({ ...options, to: 'json', output: (chunk) => chunks.push(Buffer.from(chunk)) });
  const model = await readModel(Buffer.concat(chunks), {}, new Log());
  return { ...result, model, figures: result.shapes?.[0].patches, codes: result.diagnostics.map(({ code }) => code) };
}

const fitted = (source, options?) => made((all) => fit(source, all), options);
const anglesOf = (model) => measureContinuity(model).map(({ angle }) => angle);
const ball = partsOf(icosahedron());

/** The prism of height 1 over an anticlockwise convex outline. */
function prism(outline, [dx, dy] = [0, 0]) {
  const n = outline.length;
  const caps = outline.slice(2).flatMap((_, i) => [
    [0, i + 2, i + 1],
    [n, n + i + 1, n + i + 2],
  ]);
  const walls = outline.flatMap((_, i) => [
    [i, (i + 1) % n, n + i],
    [(i + 1) % n, n + ((i + 1) % n), n + i],
  ]);
  return {
    points: [0, 1].flatMap((z) => outline.map(([x, y]) => [x + dx, y + dy, z])),
    triangles: [...caps, ...walls],
  };
}

const square = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const cube = prism(square);
const arcOf = (steps, sweep, [x, y] = [0, 0]) =>
  Array.from({ length: steps + 1 }, (_, i) => [x + Math.cos((sweep * i) / steps), y + Math.sin((sweep * i) / steps)]);
const circle = arcOf(16, 2 * Math.PI).slice(1);

test.each([
  [{}, 60],
  [{ faces: 'quads' }, 180],
  [{ scheme: 'quintic' }, 20],
  [{ scheme: 'sextic', faces: 'quads' }, 60],
])('an icosahedron becomes a sound solid, as smooth as is said: %o', async (options, faces) => {
  const { contents, model, figures, maxError } = await fitted(objOf(ball), { crease: 60, ...options });
  expect(contents).toMatchObject({ solids: 1, sheets: 0, faces });
  expect(findDefects(model)).toEqual([]);
  expect(maxError).toBe(0);
  expect(Math.max(...anglesOf(model))).toBeCloseTo(figures.largestAngle, 1);
  if (!options.scheme) expect(measureModel(model).volume / ((4 / 3) * Math.PI)).toBeCloseTo(1, 1);
});

test.each(['quintic', 'sextic'])('the %s scheme keeps the rims and the plane ends of a cylinder', async (scheme) => {
  const { contents, model, figures } = await fitted(objOf(prism(circle)), { scheme });
  expect([contents.solids, figures.flats, figures.largestAngle < 1, findDefects(model)]).toEqual([1, 2, true, []]);
  expect(measureModel(model).volume / measureModel(model).box.max[2] / Math.PI).toBeCloseTo(1, 2);
});

test('--angle refines until the limit is met', async () => {
  const { ok, model, figures } = await fitted(objOf(ball), { crease: 60, angle: 0.001 });
  expect([ok, figures.overLimit]).toEqual([true, []]);
  expect(Math.max(...anglesOf(model))).toBeLessThan(0.001);
  expect(findDefects(model)).toEqual([]);
});

test('a cone keeps its tip, and --angle says that it cannot be met there', async () => {
  const { points, triangles } = prism(circle);
  const cone = { points: points.map((point) => (point[2] ? [0, 0, 3] : point)), triangles };
  const { ok, codes, contents, figures } = await fitted(objOf(cone), { angle: 1 });
  expect([ok, contents.solids]).toEqual([false, 1]);
  expect(codes).toEqual(expect.arrayContaining(['tip-kept', 'angle-missed']));
  expect(figures.overLimit).toHaveLength(16);
});

test('a faceted cylinder becomes round, with plane ends and sharp rims', async () => {
  const { model, figures } = await fitted(objOf(prism(circle)));
  expect(figures).toMatchObject({ flats: 2, creases: 32, openEdges: 0 });
  expect(findDefects(model)).toEqual([]);
  expect(measureModel(model).volume).toBeCloseTo(Math.PI, 2);
});

test('flats stay flat beside a fillet, which runs into them smoothly', async () => {
  const { model, figures } = await fitted(objOf(prism([[0, 0], [5, 0], ...arcOf(6, Math.PI / 2, [4, 4]), [0, 5]])));
  expect(figures.flats).toBe(6);
  expect(figures.largestAngle).toBeLessThan(0.5);
  expect(measureModel(model).volume).toBeCloseTo(24 + Math.PI / 4, 3);
});

test('the long facets of a cylinder become neither flats nor a barrel beside a small fillet', async () => {
  const profile = [[0, -3], [1, -3], ...arcOf(3, Math.PI / 2, [9, 0]).map(([r, z]) => [r / 10, z / 10]), [0, 0.1]];
  const pin = grid(12, profile.length - 1, (i, j) => {
    const [r, z] = profile[j];
    return [r * Math.cos((Math.PI * i) / 6), r * Math.sin((Math.PI * i) / 6), z];
  });
  const { contents, figures } = await fitted(objOf(partsOf(pin)));
  expect(contents.solids).toBe(1);
  expect(figures).toMatchObject({ flats: 2, creases: 12 });
  // The circle stands 0.034 from the sides of the polygon.
  expect(figures.bulge).toBeLessThan(0.06);
});

test('an open tube becomes a sheet with round rims', async () => {
  const { points, triangles } = prism(circle);
  const { model, contents, figures } = await fitted(objOf({ points, triangles: triangles.slice(28) }));
  expect([contents.solids, contents.sheets, figures.openEdges]).toEqual([0, 1, 32]);
  expect(measureModel(model).area).toBeCloseTo(2 * Math.PI, 2);
});

const [a, b, c] = cube.triangles[4];
test.each([
  ['triangle-flipped', { ...cube, triangles: cube.triangles.with(0, cube.triangles[0].toReversed()) }],
  ['triangle-flipped', { ...cube, triangles: cube.triangles.map((corners) => corners.toReversed()) }],
  ['triangle-repeated', { ...cube, triangles: [...cube.triangles, [c, b, a]] }],
  [
    'triangle-degenerate',
    {
      points: [...cube.points, [0.5, 0, 0]],
      triangles: cube.triangles.toSpliced(4, 1, [a, 8, c], [8, b, c], [a, b, 8]),
    },
  ],
  ['vertices-welded', { points: [...cube.points, [1e-7, 0, 0]], triangles: cube.triangles.with(4, [8, b, c]) }],
])('a cube is repaired: %s', async (code, mesh) => {
  const { model, contents, codes } = await fitted(objOf(mesh));
  expect(codes).toContain(code);
  expect(contents).toMatchObject({ solids: 1, sheets: 0, faces: 6 });
  expect(findDefects(model)).toEqual([]);
  expect(measureModel(model).volume).toBeCloseTo(1, 6);
});

test('cubes that share an edge are parted, and a fin is taken off', async () => {
  const touching = await fitted(objOf(cube, prism(square, [1, 1])));
  expect([touching.contents.solids, touching.codes.includes('edge-non-manifold')]).toEqual([2, true]);
  const finned = await fitted(
    objOf({ points: [...cube.points, [0, -1, -1]], triangles: [...cube.triangles, [0, 1, 8]] }),
  );
  expect(finned.contents).toMatchObject({ solids: 1, sheets: 1, faces: 7 });
});

test('a shell inside another is a void, and open objects close each other', async () => {
  const inner = { ...cube, points: cube.points.map((point) => point.map((x) => 0.25 + x / 2)) };
  expect(measureModel((await fitted(objOf(cube, inner))).model).volume).toBeCloseTo(7 / 8, 9);
  const halves = [0, 6].map((from) => ({
    ...cube,
    name: `half${from}`,
    triangles: cube.triangles.slice(from, from + 6),
  }));
  expect((await fitted(objOf(...halves))).contents).toMatchObject({ solids: 1, faces: 6 });
});

test('a Möbius strip is cut open', async () => {
  const strip = grid(24, 1, (i, j) => {
    const [turn, side] = [(Math.PI * i) / 12, j - 0.5];
    return [Math.cos(turn), Math.sin(turn)]
      .map((x) => x * (3 + side * Math.cos(turn / 2)))
      .concat(side * Math.sin(turn / 2));
  });
  expect((await fitted(objOf(partsOf(strip)))).codes).toContain('mesh-one-sided');
});

test('--relax says how far it moved the vertices', async () => {
  // Loop's rule leaves a vertex of valence five a fraction α, and its neighbours' mean is at 1/√5.
  const alpha = (4 + Math.cos((2 * Math.PI) / 5)) / 9;
  const { maxError } = await fitted(objOf(ball), { crease: 60, relax: true });
  expect(maxError).toBeCloseTo((1 - alpha) * (1 - 1 / Math.sqrt(5)), 9);
});

test('scattered heights of a quadratic give that quadratic', async () => {
  const places = [...square, ...Array.from({ length: 40 }, (_, i) => [((i + 1) * 0.7549) % 1, ((i + 1) * 0.5698) % 1])];
  const file = (rows) => ({
    name: 'heights.xyz',
    bytes: Buffer.from(rows.map(([x, y, z = x * x - x * y]) => `${x} ${y} ${z}\n`).join('')),
  });
  const { contents, figures, model } = await fitted(file(places), { scheme: 'heights' });
  expect(contents).toMatchObject({ sheets: 1, faces: 82 });
  expect(figures.largestAngle).toBeLessThan(0.001);
  expect(findDefects(model).filter(({ code }) => code !== 'sliver')).toMatchObject([{ code: 'open-edge', count: 4 }]);
  await expect(fitted(file([...places, [0, 0, 5]]), { scheme: 'heights' })).rejects.toThrow('two points lie over');
  await expect(fitted(file(places), { crease: 10 })).rejects.toThrow('--crease is for patches');
});

test('a terrain on a survey grid keeps every vertex, as a mesh and as heights', async () => {
  const terrain = partsOf(grid(4, 4, (i, j) => [665187 + i, 5648349 + j, 200 + Math.sin((i * j + i + j) / 6)]));
  for (const options of [{}, { scheme: 'heights' }]) {
    const { shapes, figures, maxError } = await fitted(objOf(terrain), options);
    expect([shapes[0].points, figures.triangles, maxError]).toEqual([25, 32, 0]);
  }
});

test.each([
  [cube, { crease: 200 }, 'from 0 to 180'],
  [partsOf(torus(4)), { degree: 2 }, '--degree does not apply'],
  [
    {
      points: [
        [0, 0, 0],
        [1, 0, 0],
        [2, 0, 0],
      ],
      triangles: [[0, 1, 2]],
    },
    {},
    'no triangle',
  ],
])('what cannot be done is refused: %#', (mesh, options, message) =>
  expect(fitted(objOf(mesh), options)).rejects.toThrow(message),
);

test('build fill spans five sides with tangent faces, a plane outline with a plane, and refuses to fold', async () => {
  const filled = async (corners) => {
    const source = await geometry(lines(...corners, corners[0]));
    return made((options) => build('fill', [source], options));
  };
  const { contents, model } = await filled([
    [0, 0, 0],
    [10, 0, 2],
    [13, 9, 0],
    [5, 15, 3],
    [-3, 9, 1],
  ]);
  expect(contents).toMatchObject({ sheets: 1, faces: 5 });
  expect(anglesOf(model).map((angle) => angle < 1e-6)).toEqual(Array(5).fill(true));
  const hook = (z) => [
    [0, 0, z],
    [9, 0, 0],
    [9, 1, 0],
    [1, 1, 0],
    [1, 9, 0],
    [0, 9, 0],
  ];
  expect(measureModel((await filled(hook(0))).model).area).toBeCloseTo(17, 9);
  await expect(filled(hook(1))).rejects.toThrow('fold');
});
