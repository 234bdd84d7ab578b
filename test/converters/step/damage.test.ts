import { expect, test } from 'vitest';
import { modelOf } from '../../../src/model/topology.js';
import { facesOf } from '../../../src/model/walk.js';
import { cylinder } from '../../brep/solids.js';
import { BALL, fileOf, product, read, stepFile, write } from './files.js';

const spline = ({ degree = 1, times = '2,2', knots = '0.,1.', weights = '1.,1.' }) =>
  `<(B_SPLINE_CURVE(${degree},([0,0,0],[1,0,0]),.UNSPECIFIED.,.F.,.F.)B_SPLINE_CURVE_WITH_KNOTS((${times}),(${knots}),.UNSPECIFIED.)
    RATIONAL_B_SPLINE_CURVE((${weights}))REPRESENTATION_ITEM(''))>`;
const composite = (name, ...curves) =>
  `<${name}=COMPOSITE_CURVE('',(${curves.map((curve) => `<COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,${curve})>`)}),.F.)>`;

test.each([
  ["<CIRCLE('',@nothing,1.)>", /refers to #999999, which is not in the file/],
  ["<CIRCLE('',[0,0,0],1.)>", /stands where an axis placement is needed/],
  ["<CIRCLE('',@world)>", /has nothing where a finite number is needed/],
  ["<CIRCLE('',@world,NaN)>", /has NAN where a finite number/],
  ["<CIRCLE('',@world,1.E999)>", /has 1.E999 where a finite number/],
  ["<CIRCLE('',@world,1.E200)>", /has 1.E200 where a finite number/],
  ["<CIRCLE('',@world,-1.)>", /has the size -1/],
  ["<CIRCLE('',@world,(1.)>", /brackets or quotes do not match/],
  ["<CIRCLE('',<AXIS2_PLACEMENT_3D('',[0,0,0],{0,0,0},$)>,1.)>", /direction has no length/],
  [spline({ knots: '1.,0.' }), /knots fall from 1 to 0/],
  [spline({ times: '2,4000000000' }), /4000000002 knots where 4 are needed/],
  [spline({ times: '4' }), /1 multiplicities for 2 knots/],
  [spline({ degree: 4e9 }), /2 control points where degree 4000000000/],
  [spline({ weights: '1.,0.' }), /weight 2 is 0/],
  [spline({ weights: '1.' }), /1 weights for 2 control points/],
  ["<self=TRIMMED_CURVE('',@self,(0.),(1.),.T.,.PARAMETER.)>", /defined through itself/],
  ["<self=OFFSET_SURFACE('',@self,1.,.F.)>", /defined through itself/],
  ["<self=GEOMETRIC_SET('',(@self))>", /defined through itself/],
  [
    "<TRIMMED_CURVE('',<PARABOLA('',@world,1.)>,([0,0,0]),([4000000000,0,0]),.T.,.CARTESIAN.)>",
    /along a parabola beyond/,
  ],
  [
    `<PCURVE('',<CYLINDRICAL_SURFACE('',@world,1.)>,<DEFINITIONAL_REPRESENTATION('',(<POLYLINE('',([0,0],[4000000000,1]))>),$)>)>`,
    /winds round its surface/,
  ],
  [composite('self', '@self'), /defined through itself/],
  ["<CIRCLE('',@world x,1.)>", /where a reference is needed/],
  ["<POLYLINE('',([0,0,0],[1,0,0] [2,0,0]))>", /where a reference is needed/],
  [composite('c', "<POLYLINE('',([0,0,0],[1,0,0]))>").replace('),.F.', ',17),.F.'), /has 17 where a reference/],
  [
    "<SHELL_BASED_SURFACE_MODEL('',(<OPEN_SHELL('',(<ADVANCED_FACE('',(),<PLANE('',@world)>,.T.)>))>))>",
    /no bounds, and its surface has no end/,
  ],
  ["<SHELL_BASED_SURFACE_MODEL('',(17))>", /has 17 where a reference/],
  ["<CURVE_BOUNDED_SURFACE('',<SPHERICAL_SURFACE('',@world,1.)>,($),.T.)>", /has \$ where a reference/],
  ["<TRIMMED_CURVE('',<CIRCLE('',@world,1.)>,(0.),(1.),.X.,.PARAMETER.)>", /has .X. where .T. or .F./],
  [
    "<TRIANGULATED_SURFACE_SET('',<COORDINATES_LIST('',4000000000,((0.,0.,0.)))>,3,(),(),((1,1,2)))>",
    /not among the 1 in/,
  ],
])('%s is refused with its place, or left out', (item, cause) => {
  const text = fileOf(`${BALL},${item}`);
  expect(() => read(text)).toThrow(cause);
  expect(() => read(text)).toThrow(/^line \d+ \(#\d+, [A-Z_\d]+\): .*--skip-bad/);
  const { bodies, log } = read(text, { skipBad: true });
  expect([bodies.map(({ name }) => name), log.ok]).toEqual([['ball'], false]);
});

test('the line in a message is that of the record', () => {
  const text = fileOf("<CIRCLE('',@world,-1.)>").replace('DATA;', `DATA;${'\r'.repeat(9000)} `);
  expect(() => read(text)).toThrow(`line ${text.split(/[\r\n]/).findIndex((line) => line.includes('CIRCLE')) + 1} `);
});

test('a file that is cut short anywhere is refused', () => {
  const text = fileOf(BALL);
  for (let size = 20; size < text.lastIndexOf('ENDSEC;') + 7; size += 7) {
    expect(() => read(text.slice(0, size))).toThrow(/ends in the middle of its data/);
  }
});

test('two different records with one id are refused', () => {
  expect(() => read(fileOf(BALL).replace('#2=', '#1='))).toThrow(/\(#1\): two records have this id/);
});

test('a solid that loses a face becomes a sheet', async () => {
  const text = (await write(modelOf([cylinder(1, 2)]))).replace(/(CYLINDRICAL_SURFACE.*),1\./, '$1,$');
  const [body] = read(text, { skipBad: true }).bodies;
  expect([body.kind, facesOf(body).length]).toEqual(['sheet', 2]);
});

const uses = (parent, child) => `<NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',@${parent},@${child},$)>`;
const chain = (length, link) => Array.from({ length }, (_, i) => link(i)).join('');

test('a lost semicolon hides no record', () => {
  const whole = stepFile(`${product('a', BALL)}${product('b', '')}<PERSON('',$,$,$,$,$)>${uses('b', 'a')}`);
  const text = whole.replace(/(PERSON.*);/, '$1');
  expect(() => read(text)).toThrow(/line \d+ \(#\d+\): its semicolon is missing/);
  expect(read(text, { skipBad: true }).part.instances).toHaveLength(1);
});

test('records after a stray ENDSEC are read', () => {
  const text = stepFile(product('a', BALL) + product('b', '') + uses('b', 'a')).replace(/#\d+=NEXT/, 'ENDSEC;$&');
  expect(read(text).part.instances).toHaveLength(1);
});

test('assemblies that hold one another are refused', () => {
  const text = stepFile(product('a', BALL) + product('b', '') + uses('a', 'b') + uses('b', 'a'));
  expect(() => read(text)).toThrow(/this assembly holds itself/);
});

const times = (count, item) => Array(count).fill(item);

test.each([
  [
    'points',
    `${chain(6, (i) => `<c${i}=GEOMETRIC_SET('',(@c${i + 1},@c${i + 1}))>`)}<c6=GEOMETRIC_SET('',(${times(200, '@p')}))>`,
  ],
  [
    'faces',
    `<c0=SHELL_BASED_SURFACE_MODEL('',(${times(200, '@shell')}))><shell=OPEN_SHELL('',(${times(200, '@skin')}))>`,
  ],
  [
    'edges',
    `<c0=OPEN_SHELL('',(<FACE('',(${times(200, '@bound')}))>))><bound=FACE_BOUND('',<POLY_LOOP('',(${times(100, '@p,@q')}))>,.T.)>`,
  ],
])('%s that are listed over and over are refused', (_, records) => {
  const text = fileOf(
    `${BALL},@c0`,
    'mm',
    `${records}<p=CARTESIAN_POINT('',(0.,0.,0.))><q=CARTESIAN_POINT('',(1.,0.,0.))>`,
  );
  expect(() => read(text, { limits: { count: 5000 } })).toThrow(/--limit count/);
});

test('a unit that is made of billions of others is refused', () => {
  const unit = (i) => `<u${i}=DERIVED_UNIT((${times(50, `@e${i}`)}))><e${i}=DERIVED_UNIT_ELEMENT(@u${i + 1},0.)>`;
  const text = fileOf(BALL, 'inch', `${chain(6, unit).replace('@u6', '@radian')}<LENGTH_MEASURE_WITH_UNIT(1.,@u0)>`);
  const last = /#\d+(?==LENGTH_MEASURE_WITH_UNIT\(1\.)/.exec(text)[0];
  expect(() => read(text.replace(/(?<='INCH',)#\d+/, last))).toThrow(/defined through/);
});

test('a very long word where a number should be is refused', () => {
  expect(() => read(fileOf(`<CIRCLE('',@world,${'1'.repeat(300_000)}x)>`))).toThrow(/where a finite number/);
});

test('nesting past the limit is refused, and the limit can be raised', () => {
  const text = stepFile(chain(220, (i) => product(`p${i}`, '') + uses(`p${i}`, `p${i + 1}`)) + product('p220', BALL));
  expect(() => read(text)).toThrow(/--limit nesting/);
  expect(read(text, { limits: { nesting: 300 } }).part.name).toBe('p0');
});

test.each([
  ['curves', (i) => composite(`c${i}`, `@c${i + 1}`, `@c${i + 1}`)],
  ['sets', (i) => `<c${i}=GEOMETRIC_SET('',(@c${i + 1},@c${i + 1}))>`],
  ['replicas', (i) => composite(`c${i}`, ...Array(2).fill(`<CURVE_REPLICA('',@c${i + 1},@world)>`))],
])('%s that double at each level are refused', (_, link) => {
  const text = fileOf('@c0', 'mm', `${chain(40, link)}<c40=POLYLINE('',([0,0,0],[1,0,0]))>`);
  expect(() => read(text, { limits: { count: 5000 } })).toThrow(/--limit count/);
});
