import { describe, expect, test } from 'vitest';
import { readModel } from '../../../converters/index.js';
import { readPointFile } from '../../../converters/points/read.js';
import { unpackPoints } from '../../../src/math/vector.js';
import { Log } from '../../../src/model/diagnostics.js';
import { SPELLINGS, THREE } from './spellings.js';

function read(text, options = {}) {
  const log = new Log();
  const file = readPointFile(Buffer.from(text), options, log);
  return {
    ...file,
    log,
    lists: file.runs.map((run) => unpackPoints(run.points)),
    codes: log.diagnostics.map(({ code }) => code),
  };
}

describe.each(Object.entries(SPELLINGS))('%s', (_, text) => {
  test('give the same points', () => expect(read(text).lists).toEqual([THREE]));

  test('are read from UTF-16 with a byte-order mark', async () => {
    const model = await readModel(Buffer.from(`\ufeff${text}`, 'utf16le'), { name: 'points.txt' });
    expect(unpackPoints(model.roots[0].bodies[0].positions)).toEqual(THREE);
  });
});

test('blank lines and counts part the runs, and each point knows its line', () => {
  const { runs } = read('Station 1\n0 0\n1 1\n\n\nStation 2\n2 2\n3 3\n4 4');
  expect(runs.map((run) => [...run.lines])).toEqual([
    [2, 3],
    [7, 8, 9],
  ]);
  expect(read('2\n0 0 0\n1 1 1\n2\n2 2 2\n3 3 3').runs).toHaveLength(2);
  expect(read('[[[0, 0], [1, 1]], [[2, 2], [3, 3]]]').runs).toHaveLength(2);
});

test('tangents, weights and units come from the header, and may be left empty', () => {
  const { runs, unit } = read('x (in),y (in),tx,ty,weight\n0,0,1,0,2\n1,1\n2,0,,,3');
  expect([[...runs[0].tangents], [...runs[0].weights], unit.name]).toEqual([
    [1, 0, 0, 0, 0, 0, 0, 0, 0],
    [2, 1, 3],
    'in',
  ]);
  expect(read('x [m]  y [m]\n0 0\n1 1').unit.name).toBe('m');
  expect(read('# units: ft\n0 0\n1 1').unit.name).toBe('ft');
  const json = read('{"unit": "cm", "points": [[0, 0], [1, 1]], "tangents": [[0, 1], null], "weights": [2, 3]}');
  expect([[...json.runs[0].tangents], [...json.runs[0].weights], json.unit.name]).toEqual([
    [0, 1, 0, 0, 0, 0],
    [2, 3],
    'cm',
  ]);
});

test("Lednicer's two sides become Selig's one curve", () => {
  const lednicer = 'TEST FOIL\n 3.  3.\n\n0 0\n.5 .1\n1 0\n\n0 0\n.5 -.05\n1 0\n';
  expect(read(lednicer).lists).toEqual(read('TEST FOIL\n1 0\n.5 .1\n0 0\n.5 -.05\n1 0').lists);
  expect([...read(lednicer).runs[0].lines]).toEqual([6, 5, 4, 9, 10]);
  expect(() => read(lednicer.slice(0, -4))).toThrow(
    'line 2: 3 and 3 points are announced for the two sides, but 5 follow',
  );
});

test.each([
  ['0 0 0\n1 1.O 1\n2 2 2', 'line 2: y is "1.O", which is not a finite number'],
  ['0.5 l.0\n1 1\n2 2\n3 3', 'line 1: y is "l.0"'],
  ['0 0 0\n1 1\n2 2 2', 'line 2: the row has no z'],
  ['0,0,0\n1,,1\n2,2,2', 'line 2: the row has no y'],
  ['0 0 0\n1 1 1\n2 2 2\n3 3', 'line 4: the row has no z'],
  ['0,0\n1,5,1\n2,2', 'line 2: the row has 3 columns where the others have 2'],
  ['NaN NaN\n1 1\n2 2', 'line 1: x is "NaN"'],
  ['0 0\n1e999 1\n2 2', 'line 2: x is "1e999"'],
  ['0 0\nlost signal\n2 2', 'line 2: x is "lost"'],
  ['0,5;1,5\n1.234;2,5\n3,5;4,5', 'line 2: x is "1.234"'],
  ['x,y,w\n0,0,1\n1,1,-1', 'line 3: the weight is -1'],
  ['x,y,corner\n0,0,1\n1,1,maybe', 'line 3: corner is "maybe"'],
  ['x,y,z\n0,0,1\n1,2,3\n#N/A,7,7\n2,3,5', 'line 4: x is "#N/A"'],
  ['0 0\n1 1\n#DIV/0! #DIV/0!', 'line 3: x is "#DIV/0!"'],
  ['#WERT!;#WERT!\n0;0\n1;1', 'line 1: x is "#WERT!"'],
  ['0 0\n1 #N/A\n2 2', 'line 2: y is "#N/A"'],
  ['0,0\n#####,1\n2,2', 'line 2: x is "#####"'],
  ['0 0\n1 1\n2.5 x\nSee the notes', 'line 3: y is "x"'],
  ['0 0\n1 1\nSee the notes\n2 2 2', 'line 3'],
  ['Station,WL1,WL2,WL3\n0,500,600,700\n900,400,500,600', 'waterlines of this table of offsets count up by one'],
  ['Station,WL0,WL250,WL500,Sheer\n0,5,6,7,8', '"Sheer" names no height'],
  ['4\n0 0 0\n1 1 1', 'line 1: 4 points are announced, but 2 follow'],
  ['1,5,2,25\n3,75,-4,5\n5,0,6,1', 'some commas may be decimal marks'],
  ['1 0.5 0 0\n2 0.7 1 0\n3 0.9 2 0', 'the first column counts up by one'],
  ['x,y,x,y\n0,0,1,1\n1,1,2,2', 'two columns are named x'],
  ['x (mm),y (in)\n0,0\n1,1', 'in mm and in in'],
  ['1\n2\n3', 'no line holds two or three coordinates'],
  ['[[0, 0], [1, "a"]]', 'point 2: it is not two or three finite numbers'],
  ['[[0, 0], [1, ', 'not valid JSON'],
])('%j is refused with its cause', (text, message) => expect(() => read(text)).toThrow(message));

test('a bad row can be passed over, but never in silence', () => {
  const { lists, log } = read('0 0\n1 x\n2 2', { skipBad: true });
  expect(lists[0]).toHaveLength(2);
  expect(log.diagnostics).toMatchObject([{ level: 'error', entity: 'line 2' }]);
  expect(read('Title\n0 0\n1 1').codes).toEqual(['title-line']);
  expect(read('angle,radius\n0,5\n10,6').codes).toContain('columns-assumed');
});

test('columns can be named', () => {
  expect(read('1 0.5 0 7\n2 0.7 1 7\n3 0.9 2 7', { columns: '-,x,y,z' }).lists[0][1]).toEqual([0.7, 1, 7]);
  expect(() => read('0 0\n1 1', { columns: 'x,x' })).toThrow('not a list of columns');
});

test('an id such as #1 labels a row, and a row behind # is a comment', () => {
  expect(read('id,x,y\n#1,0,5\n#2,1,6').lists).toEqual([
    [
      [0, 5, 0],
      [1, 6, 0],
    ],
  ]);
  expect(read('#####\n### 2 points\n0,5\n#1,9\n1,6').lists).toEqual([
    [
      [0, 5, 0],
      [1, 6, 0],
    ],
  ]);
});

test.each([
  ['998\t0\n1,000\t3', 1000, true],
  ['998.5\t0\n1,000.5\t3', 1000.5, false],
  ['998.5 0.5\n1,000.5 3.5', 1000.5, false],
  ['5;0\n1,234,567;3', 1234567, false],
  ['0,998\t0\n1,000\t3', 1, false],
  ['2,500\t4,000\n1,250\t3,000', 1.25, true],
])('in %j the comma gives %f, and is in doubt: %s', (text, x, doubt) => {
  const { lists, codes } = read(text);
  expect([lists[0][1][0], codes.includes('comma-ambiguous')]).toEqual([x, doubt]);
});

test('units on the numbers give the unit, and may differ', () => {
  const { lists, unit } = read('0in\t0in\t1in\r\n1.5in\t25.4mm\t-2e1in\r\n');
  expect([unit.name, lists[0][1]]).toEqual(['in', [1.5, expect.closeTo(1, 12), -20]]);
});

test('a table of offsets gives a run for each station', () => {
  const { lists, unit } = read('Station (cm),WL0,WL25,WL 50\n0,0,96,133\n150,-,32,68');
  expect(unit.name).toBe('cm');
  expect(lists).toEqual([
    [
      [0, 0, 0],
      [0, 96, 25],
      [0, 133, 50],
    ],
    [
      [150, 32, 25],
      [150, 68, 50],
    ],
  ]);
});

test('a weight of 0 leaves a point out, and inf and corners are kept', () => {
  const table = read('x,y,weight,corner\n0,0,1\n1,1,0\n2,0,inf\n3,1,1,yes');
  const json = read('[{"x":0,"y":0},{"x":1,"y":1,"w":0},{"x":2,"y":0,"w":"inf"},{"x":3,"y":1,"corner":true}]');
  for (const { runs, codes } of [table, json]) {
    expect([[...runs[0].weights], [...runs[0].corners], codes]).toEqual([[1, Infinity, 1], [0, 0, 1], ['weight-zero']]);
  }
});

test("plot limits are passed over, and MSES's elements are runs", () => {
  expect(read('Flap\n-2 3 -2.5 3.5\n1 0\n0 0\n999.0 999.0\n2 0\n1 -1').lists.map(({ length }) => length)).toEqual([
    2, 2,
  ]);
});
