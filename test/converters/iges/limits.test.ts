import { expect, test } from 'vitest';
import { bodiesOf } from '../../../src/model/walk.js';
import { firstFace, notes, read, refusal } from './decks.js';

const LINE = '110,0.,0.,0.,3.,4.,0.';
const SHIFT = '124,1,0,0,1,0,1,0,0,0,0,1,0';
const SQUARE = '128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,4,0,0,0,2,0,4,2,0,0,1,0,1';
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).flat();
const repeated = (count, text) => Array(count).fill(text).join();
const PATH = { data: `106,2,2000,${times(2000, (i) => [i, i % 2, 0])}`, form: 12 };

/** Each would take minutes, or all memory, if it were counted only while it is built. */
const SWELLING = {
  'an array': ['412,3,1.,0.,0.,0.,40000,40000,1.,1.,0.,0,0', LINE],
  'composite curves': [...times(40, (i) => `102,2,${2 * i + 3},${2 * i + 3}`), LINE],
  boundaries: [...times(40, (i) => `141,0,1,0,2,${2 * i + 3},1,0,${2 * i + 3},2,0`), LINE],
  'curves on surfaces': [...times(40, (i) => [`102,2,${4 * i + 3},${4 * i + 3}`, `142,0,0,0,${4 * i + 5},2`]), LINE],
  'offsets and their laws': [...times(40, (i) => `130,${2 * i + 3},3,${2 * i + 3},1,2,0,0,0,0,0,0,1,0,1`), LINE],
  'ruled surfaces and their rails': [
    SHIFT,
    LINE,
    ...times(40, (i) => [`118,${4 * i + 7},${4 * i + 7},0,0`, { data: `142,0,${4 * i + 9},3,0,1`, matrix: 1 }]),
    SQUARE,
  ],
  'one long curve, named often': [`102,90,${repeated(90, 3)}`, `102,90,${repeated(90, 5)}`, PATH],
  'one long curve in many subfigures': [PATH, ...times(2000, () => '308,0,1HA,1,1')],
  'shells, faces and loops': [
    `186,3,1,300,${repeated(300, '3,1')}`,
    `514,300,${repeated(300, '5,1')}`,
    `510,7,300,0,${repeated(300, 9)}`,
    SQUARE,
    '508,1,0,11,1,1,0',
    '504,1,13,15,1,15,2',
    LINE,
    '502,2,0,0,0,3,4,0',
  ],
};

test.each(Object.entries(SWELLING))('a file that swells through %s is refused at once', (_, entities) => {
  const { code, message, reason } = refusal(entities, { skipBad: true });
  expect([code, message]).toEqual(['limit-exceeded', expect.stringMatching(/^line \d+ .*--limit count=N/)]);
  // Counting on the way would stop just above the limit.
  expect(Number(/is ([\d.e+]+)/.exec(reason.replaceAll(/(?<=\d),(?=\d)/g, ''))[1])).toBeGreaterThan(1.5e6);
});

test('what cannot be counted ahead is counted as it is read', () => {
  const named = [{ data: `406,1,9000H${'x'.repeat(9000)};`, form: 15 }, ...times(300, () => `${LINE},0,1,1`)];
  expect(refusal(named, { limits: { count: 1000 } }).code).toBe('limit-exceeded');
  expect(bodiesOf(read(named))).toHaveLength(300);
});

test('a damaged subfigure is read once, however often it is placed', () => {
  const level = (i) => [
    { data: `308,0,1HA,2,${6 * i + 7},${6 * i + 9}`, colour: -3 },
    ...times(2, () => `408,${6 * i + 11}`),
  ];
  const file = [LINE, '314,x,x,x', ...times(60, level), LINE];
  expect(notes(file, { skipBad: true })).toMatchObject([{ code: 'damaged-entity' }]);
});

test('deep nesting is past a limit', () => {
  expect(refusal([...times(300, (i) => `102,1,${2 * i + 3}`), LINE]).message).toMatch(/--limit nesting=N/);
});

test('offsets of offsets add up', () => {
  const { surface } = firstFace([...times(150, (i) => `140,0,0,${i < 50 ? -1 : 1},.5,${2 * i + 3}`), SQUARE]);
  expect(surface).toMatchObject({ kind: 'offset', base: { kind: 'nurbs' }, distance: 25 });
});
