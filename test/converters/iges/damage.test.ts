import { describe, expect, test } from 'vitest';
import { LoftsmanError } from '../../../src/error.js';
import { modelOf } from '../../../src/model/topology.js';
import { bodiesOf, facesOf } from '../../../src/model/walk.js';
import { deck, notes, read, refusal, write } from './decks.js';
import { SOLIDS } from './samples.js';

const LINE = '110,0.,0.,0.,3.,4.,0.';
const spline = (knots, weights) => `126,1,1,0,0,0,0,${knots},${weights},0.,0.,0.,1.,0.,0.,0.,1.`;

const DAMAGE = [
  ['a dangling pointer', ['102,1,99'], 'dangling-reference', /points to entity 99/],
  ['a pointer to the wrong type', ['102,1,3', '123,0.,0.,1.'], 'bad-value', /used as a curve/],
  ['a curve that holds itself', ['102,1,1'], 'circular-reference', /itself/],
  ['curves that hold each other', ['102,1,3', '102,1,1'], 'circular-reference', /itself/],
  ['a subfigure that holds itself', ['408,3', '308,0,1HA,1,5', '408,3'], 'circular-reference', /itself/],
  [
    'a matrix that places itself',
    [
      { data: LINE, matrix: 3 },
      { data: '124,1,0,0,0,0,1,0,0,0,0,1,0', matrix: 3 },
    ],
    'circular-reference',
    /itself/,
  ],
  ['a count far beyond the data', ['126,2000000000,3,0,0,1,0,0.'], 'wrong-count', /where its counts need/],
  ['a negative count', ['102,-4'], 'bad-value', /a count is needed/],
  ['falling knots', [spline('0.,1.,0.5,1.', '1.,1.')], 'invalid-spline', /knots fall/],
  ['a zero weight', [spline('0.,0.,1.,1.', '1.,0.')], 'invalid-spline', /weight 2 is 0/],
  ['NaN', ['110,0.,NaN,0.,1.,1.,1.'], 'bad-value', /parameter 2 is not a finite number/],
  ['overflow', ['110,0.,1.E999,0.,1.,1.,1.'], 'bad-value', /parameter 2 is not a finite number/],
  [
    'a number whose square overflows',
    ['110,0.,-1.E308,0.,1.,1.,1.'],
    'bad-value',
    /parameter 2 is -1e\+308, which is too large/,
  ],
];

test('an offset curve that runs along its normal is refused with its place', () => {
  const { message } = refusal(['130,3,1,0,0,0,1.,0.,0.,0.,0.,0.,1.,0.,1.', '110,1.,0.,0.,1.,0.,4.']);
  expect(message).toMatch(/^line \d+ \(entity 1, type 130\): an offset curve has no side/);
});

test.each(DAMAGE)('%s is refused with its place, or skipped on request', (_, entities, code, reason) => {
  const error = refusal([...entities, LINE]);
  expect(error.code).toBe(code);
  expect(error.message).toMatch(/^line \d+ \(entity \d+, type \d+\): .*--skip-bad/);
  expect(error.reason).toMatch(reason);
  expect(bodiesOf(read([...entities, LINE], { skipBad: true }))).toHaveLength(1);
  expect(notes([...entities, LINE], { skipBad: true })).toContainEqual(
    expect.objectContaining({ level: 'error', code: 'damaged-entity' }),
  );
});

test('a solid with a damaged face is kept as the sheet of its other faces', () => {
  const text = write(modelOf([SOLIDS.block.body])).replace(/^190,\d/m, '190,-');
  const [body] = bodiesOf(read(text, { skipBad: true }));
  expect([body.kind, facesOf(body).length]).toEqual(['sheet', 5]);
});

test('a file that is cut short anywhere before its last line is refused', () => {
  const text = write(modelOf([SOLIDS.cylinder.body]));
  for (let length = 0; length < text.length - 82; length += 37) {
    expect(refusal(text.slice(0, length))).toBeInstanceOf(LoftsmanError);
  }
  expect(refusal(text.slice(0, -400)).code).toBe('truncated-file');
});

test('the compressed form is named', () => {
  expect(refusal(`${' '.repeat(72)}C      1\n${deck([LINE])}`).message).toMatch(/compressed form/);
});
describe('lines that were lost or repeated', () => {
  const points = Array.from({ length: 12 }, (_, i) => `${i}.000000000000000,1.000000000000000,2.000000000000000`);
  const knots = [0, ...points.keys(), 11];
  const lines = deck([`126,11,1,0,0,1,0,${knots},${points.map(() => 1)},${points},0,11,0,0,1`, LINE]).match(/.*\n/g);

  test.each([
    ['lost', lines.toSpliced(-6, 1)],
    ['repeated', lines.toSpliced(-6, 0, lines.at(-6))],
  ])('one that was %s does not shift the control points', (_, damaged) => {
    expect(refusal(damaged.join('')).message).toMatch(/entity 1, .*missing or repeated/);
    expect(bodiesOf(read(damaged.join(''), { skipBad: true }))).toHaveLength(1);
  });

  test('a lost directory entry does not pass for one entity fewer', () => {
    const text = deck([LINE, LINE, LINE]).replace(/.*D {6}3\n.*\n/, '');
    expect(refusal(text).reason).toBe('the directory has 4 lines, and its last is numbered 6');
  });
});

test('a second file after the first is not passed over', () => {
  for (const text of [deck([LINE]), deck([LINE]).replaceAll('\n', ' \n')]) {
    expect(refusal(text + text).message).toMatch(/^line 7: a second IGES file/);
  }
});

test("a level's damaged name and a curve's dashes are reported", () => {
  expect(
    notes([
      { data: LINE, font: 2 },
      { data: '406,2,x,3HCut', form: 3 },
    ]),
  ).toMatchObject([
    { code: 'attribute-dropped', entity: 'entity 3' },
    { code: 'attribute-dropped', entity: 'entity 1' },
  ]);
});
