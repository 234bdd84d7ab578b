import { expect, test } from 'vitest';
import { measureModel } from '../../src/brep/measure/measure.js';
import { frame } from '../../src/math/frame.js';
import { modelOf, wireOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { pointAlong, wholeCurve } from '../../src/shapes/curve.js';
import { fixture, read, through, write } from './files.js';

const { model } = await read(fixture('shapes.svg'));
const [plate, hole] = model.roots[0].bodies;
const lengthIn = async (attributes, content, options?) =>
  measureModel((await read(`<svg ${attributes}>${content}</svg>`, options)).model).length;

test('shapes come at their real size with y up, and with their layers and colours', () => {
  expect(measureModel(modelOf([plate])).length).toBeCloseTo((120 - 32 + 8 * Math.PI) / 2, 9);
  expect(plate).toMatchObject({ name: 'plate', colour: [1, 0, 0], layers: ['Cut & score'] });
  expect(plate.edges.at(-1).end).toBe(plate.edges[0].start);
  const curve = {
    kind: 'circle',
    radius: expect.closeTo(2.5, 12),
    frame: { origin: [11, -9, 0].map((x) => expect.closeTo(x, 12)) },
  };
  expect(hole).toMatchObject({ colour: [0, 0, 1], edges: [{ curve }] });
});

test.each([
  ['', 25.4],
  ['width="2in" viewBox="0 0 96 10"', 50.8],
  ['width="96mm" height="1mm" viewBox="0 0 96 10"', 9.6],
  ['width="96mm" height="1mm" viewBox="0 0 96 10" preserveAspectRatio="none"', 96],
])('96 units of <svg %s> are %d mm', async (attributes, length) => {
  expect(await lengthIn(attributes, '<path d="M0 0h96"/>')).toBeCloseTo(length, 10);
});

test('an arc bends as its flags say, and radii that are too small grow', async () => {
  const middle = async (d) =>
    pointAlong(
      (await read(`<svg><path d="${d}"/></svg>`, { unit: parseUnit('mm') })).model.roots[0].bodies[0].edges[0],
      1 / 2,
    );
  const found = await Promise.all(['M0 0A5 5 0 0 1 6 0', 'M0 0A5 5 0 1 1 6 0', 'M0 0A1 1 0 0 0 6 0'].map(middle));
  expect(found).toEqual([1, 9, -3].map((y) => [3, y, 0].map((x) => expect.closeTo(x, 12))));
});

test('<use> draws a copy, but neither for ever nor without limit', async () => {
  const line = '<defs><path id="g0" d="M0 0h1"/></defs>';
  expect(
    await lengthIn('', `${line}<use href="#g0"/><use href="#g0" transform="scale(2)"/>`, { unit: parseUnit('mm') }),
  ).toBeCloseTo(3, 12);
  await expect(lengthIn('', '<g id="a"><use href="#a"/></g>')).rejects.toThrow(/uses itself/);
  const doubling = Array.from(
    { length: 40 },
    (_, i) => `<g id="g${i + 1}"><use href="#g${i}"/><use href="#g${i}"/></g>`,
  );
  await expect(lengthIn('', line + doubling.join(''))).rejects.toThrow(/--limit count=N/);
});

test('a drawing comes back where it was', async () => {
  const [before, after] = [model, await through(model, 'svg')].map(measureModel);
  expect(after).toMatchObject({
    length: expect.closeTo(before.length, 6),
    box: { min: before.box.min.map((x) => expect.closeTo(x, 2)) },
  });
});

test('a tilted circle in inches is laid on the page at true scale', async () => {
  const circle = wholeCurve({ kind: 'circle', frame: frame([1, 2, 3], [1, 1, 1]), radius: 1 });
  const { bytes, codes } = await write(modelOf([wireOf([circle])], parseUnit('in')), 'svg');
  expect(measureModel((await read(bytes)).model).length).toBeCloseTo(50.8 * Math.PI, 8);
  expect(codes).toEqual(['plane-moved']);
});

const DASH = '<path d="M0 0h1"/>';

test.each([
  ['transform="translate(10-5)"', [11, 5]],
  ['transform="translate(1,2),scale(3 4) skewY(45)"', [4, -6]],
  ['transform="rotate(90 2 0)"', [2, 1]],
  ['style="transform: translateX(1in) rotate(0.25turn)"', [96, -1]],
  ['style="TRANSFORM: scale(2) !important; transform-origin: center"', [-8, 5]],
  ['transform="scale(2)" transform-origin="bottom left"', [2, 10]],
])('%s takes the point (1, 0) to %j', async (attributes, [x, y]) => {
  const drawing = `<svg viewBox="0 0 20 10"><g ${attributes}>${DASH}</g></svg>`;
  const { model } = await read(drawing, { unit: parseUnit('mm') });
  expect(model.roots[0].bodies[0].edges[0].end.point).toEqual([x, y, 0].map((each) => expect.closeTo(each, 12)));
});

test.each(['scale(2', 'matrix(1 0 0 1 5)', 'rotate(NaN)', 'shift(1 2)', 'scale(1e999)'])(
  'the transform %s is refused, not passed over',
  (transform) =>
    expect(lengthIn('', `<g transform="${transform}">${DASH}</g>`)).rejects.toThrow(/line 1 \(g\).*is no transform/),
);

test.each(['viewBox="0 0 10"', 'width="-5mm"', 'width="wide"'])('a page with %s is refused', (attributes) =>
  expect(lengthIn(attributes, DASH)).rejects.toThrow(/line 1 \(svg\).*Export it again/),
);

test.each([
  ['<circle r="-1"/>', 'empty-curve'],
  ['<rect width="5"/>', 'empty-curve'],
  ['<path d="M0 0h1" marker-end="url(#arrow)"/>', 'not-geometry'],
  ['<path d="M0 0h1" transform="scale(0)"/>', 'not-geometry'],
  ['<path d="M0 0h1" style="transform: rotate(9deg); transform-box: fill-box"/>', 'unsupported-geometry'],
])('%s is not passed over in silence', async (content, code) => {
  expect((await read(`<svg width="1mm">${DASH}${content}</svg>`)).codes).toEqual([code]);
});

test('uses count by the size of what they draw, and by how deep they go', async () => {
  const long = `<path id="a" d="M0 0${'h1v1'.repeat(10_000)}"/>${'<use href="#a"/>'.repeat(1000)}`;
  await expect(lengthIn('', long)).rejects.toThrow(/--limit count=N/);
  const chain = Array.from({ length: 1300 }, (_, i) => `<use id="u${i + 1}" href="#u${i}"/>`);
  await expect(lengthIn('', `<path id="u0" d="M0 0h1"/>${chain.join('')}`)).rejects.toThrow(/--limit nesting=N/);
});

test('a damaged use leaves its target to the others', async () => {
  const drawing = `<svg width="1mm"><path id="a" d="M0 0h1"/><use href="#a" x="far"/><use href="#a" x="2"/></svg>`;
  expect((await read(drawing, { skipBad: true })).model.roots[0].bodies).toHaveLength(2);
});

const MILLIMETRES = 'width="100mm" height="100mm" viewBox="0 0 100 100"';

test.each([
  ['path.guide { display: none }', 10],
  ['#notes > path { display: none }', 10],
  ['g path:first-child, [data-cut="no"] { display: none }', 10],
  ['#notes path { display: inline } .guide { display: none }', 60],
  ['#notes path { display: inline } .guide { display: none !important }', 10],
  ['@media print { .guide { display: none } }', 60],
])('the style sheet %s leaves %d mm', async (sheet, length) => {
  const content = `<style>${sheet}</style><g id="notes"><path class="guide" d="M0 0h50"/></g><path d="M0 0v10"/>`;
  expect(await lengthIn(MILLIMETRES, content)).toBeCloseTo(length, 10);
});

test.each([
  ['<line x2="2em"/>', 32],
  ['<line x2="2em" font-size="5"/>', 10],
  ['<g style="font: bold 4px serif"><line x2="2em" font-size="150%"/></g>', 12],
  ['<g font-size="5"><line x2="2rem"/></g>', 32],
])('lengths follow the font size: %s', async (content, length) => {
  expect(await lengthIn(MILLIMETRES, content)).toBeCloseTo(length, 10);
});

test('dashes are named as left out', async () => {
  const { log } = await read(`<svg ${MILLIMETRES}><g stroke-dasharray="2 1"><path stroke="red" d="M0 0h9"/></g></svg>`);
  expect(log.diagnostics).toMatchObject([{ level: 'warning', message: expect.stringContaining('dashes') }]);
});
