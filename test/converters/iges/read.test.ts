import { describe, expect, test } from 'vitest';
import { transformPoint } from '../../../src/math/transform.js';
import { distance } from '../../../src/math/vector.js';
import { bodiesOf, occurrences } from '../../../src/model/walk.js';
import { curvePoint } from '../../../src/shapes/curve.js';
import { surfaceNormal, surfacePoint } from '../../../src/shapes/evaluate-surface.js';
import { firstEdge, firstFace, measures, notes, read, refusal } from './decks.js';

const { PI, SQRT2 } = Math;
const near = (point, expected, within = 1e-9) => expect(distance(point, expected)).toBeLessThan(within);
const line = (...coordinates) => `110,${coordinates}`;
const Z_AXIS = line(0, 0, 0, 0, 0, 1);
/** Takes the plane z = 0 to the plane y = 0. */
const UPRIGHT = '124,1,0,0,0,0,0,-1,0,0,1,0,0';

/** Entity 1, trimmed by a rectangle that is given in its parameters only. */
function trimmed(entities, [u0, u1], [v0, v1]) {
  const next = 2 * entities.length + 1;
  const rectangle = { data: `106,1,5,0,${[u0, v0, u1, v0, u1, v1, u0, v1, u0, v0]}`, form: 63 };
  return [...entities, rectangle, `142,0,1,${next},0,1`, `144,1,1,0,${next + 2}`];
}

describe('curves', () => {
  test('an arc runs anticlockwise, and all the way round if its ends are one', () => {
    expect(measures(['100,5,1,1,1,3,3,1']).length).toBeCloseTo(3 * PI, 9);
    expect(measures(['100,5,1,1,3,1,3,1']).length).toBeCloseTo(4 * PI, 9);
  });

  test.each([
    ['ellipse', [4, 0, 1, 0, 0, -4], [1, 0], [0, -2], [-SQRT2 / 2, SQRT2]],
    ['ellipse', [5, -6, 5, 0, 0, -8], [SQRT2, SQRT2], [-SQRT2, -SQRT2], [-SQRT2 / 2, SQRT2 / 2]],
    ['parabola', [1, 0, 0, -2, -1, 0], [3, 3], [-1, 3], [1, -1]],
    ['hyperbola', [1, 0, -1, 0, 0, -9], [-5, 4], [-5, -4], [-3, 0]],
    ['hyperbola', [-1, 0, 1, 0, 0, -9], [-4, 5], [4, 5], [0, 3]],
  ])('%s %j', (kind, equation, start, end, middle) => {
    const edge = firstEdge([`104,${equation},7,${start},${end}`]);
    expect(edge.curve.kind).toBe(kind);
    near(edge.start.point, [...start, 7]);
    near(edge.end.point, [...end, 7]);
    near(curvePoint(edge.curve, (edge.range[0] + edge.range[1]) / 2), [...middle, 7]);
  });

  test('a curve of no length is left out, and reported', () => {
    expect(notes([Z_AXIS, line(1, 1, 1, 1, 1, 1), '100,0,1,1,1,1,1,1'])).toMatchObject([
      { code: 'empty-curve', count: 2 },
    ]);
  });

  test('copious data is points or a path', () => {
    expect(measures([{ data: '106,2,3,0,0,0,3,4,0,3,4,2', form: 12 }]).length).toBeCloseTo(7, 9);
    expect([...bodiesOf(read([{ data: '106,1,2,9,1,2,3,4', form: 1 }]))[0].positions]).toEqual([1, 2, 9, 3, 4, 9]);
  });

  test('a parametric spline is its polynomials', () => {
    const { curve } = firstEdge(['112,3,1,3,2,0,2,3,0,1,0,0,0,0,0,1,5,0,0,0,2,1,0,0,8,12,6,1,5,0,0,0']);
    for (const t of [0.5, 2, 2.7]) near(curvePoint(curve, t), [t, t ** 3, 5]);
  });

  test('a spline may use a part of its knots', () => {
    const edge = firstEdge(['126,1,1,0,0,1,0,0,0,4,4,1,1,0,0,0,8,0,0,1,3']);
    expect([edge.start.point[0], edge.end.point[0]]).toEqual([2, 6]);
  });

  test('an offset is to the left, and may grow along the curve', () => {
    near(firstEdge(['130,3,1,0,0,0,1,0,0,0,0,0,1,0,1', line(0, 0, 0, 4, 0, 0)]).end.point, [4, 1, 0]);
    const tapered = ['130,3,2,0,0,1,1,0,4,4,0,0,1,0,1', line(0, 0, 0, 4, 0, 0)];
    expect(measures(tapered).length).toBeCloseTo(5, 6);
  });

  test('an offset that varies keeps its side where its base halts', () => {
    const halting = '126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,0,0,0,3,0,0,0,1';
    const { start, end } = firstEdge(['130,3,2,0,0,2,2,0,1,1,0,0,1,0,1', halting]);
    near(start.point, [0, 2, 0]);
    near(end.point, [3, 1, 0]);
  });

  test("a member's matrix applies first, then the one that places that, then its parent's", () => {
    const [shift, turn] = ['124,1,0,0,1,0,1,0,0,0,0,1,0', '124,0,-1,0,0,1,0,0,0,0,0,1,0'];
    const file = [
      { data: '102,1,3', matrix: 9 },
      { data: line(0, 0, 0, 1, 0, 0), matrix: 5 },
      { data: shift, matrix: 7 },
      turn,
      UPRIGHT,
    ];
    near(firstEdge(file).end.point, [0, 0, 2]);
  });
});

describe('trim curves follow the parameters that IGES gives each surface', () => {
  const analytic = (data) => [{ data, form: 1 }, '116,0,0,0', '123,0,0,1', '123,1,0,0'];
  const skewed = { data: '126,1,1,0,0,1,0,2,2,6,6,1,1,0,0,0,4,0,0,2,6' };
  const bent = [line(0, 0, 0, 1, 0, 0), '100,0,1,1,1,0,2,1'];
  const cases = [
    ['190', analytic('190,3,5,7'), [1, 3], [0, 5], 'plane', 10, [3, 5, 0]],
    ['192', analytic('192,3,5,2,7'), [0, 90], [0, 5], 'cylinder', 5 * PI, [0, 2, 5]],
    ['194', analytic('194,3,5,1,45,7'), [0, 90], [0, 2], 'cone', 2 * SQRT2 * PI, [0, 3, 2]],
    ['196', analytic('196,3,2,5,7'), [0, 90], [0, 30], 'sphere', PI, [0, Math.sqrt(3), 1]],
    ['198', analytic('198,3,5,5,2,7'), [0, 90], [0, 90], 'torus', (PI / 2) * (5 * PI + 4), [0, -5, 2]],
    [
      '120 of a line',
      ['120,3,5,0,6.283185', Z_AXIS, line(2, 0, 0, 2, 0, 10)],
      [0, 0.5],
      [0, PI / 2],
      'cylinder',
      5 * PI,
      [0, 2, 5],
    ],
    [
      '120 of a slant',
      ['120,3,5,0,3', Z_AXIS, line(3, 0, 0, 1, 0, 2)],
      [0, 1],
      [0, PI / 2],
      'cone',
      2 * SQRT2 * PI,
      [0, 1, 2],
    ],
    [
      '120 of a spoke',
      ['120,3,5,0,3', Z_AXIS, line(1, 0, 0, 3, 0, 0)],
      [0, 1],
      [0, PI / 2],
      'revolution',
      2 * PI,
      [0, 3, 0],
    ],
    [
      '120 of an arc',
      ['120,3,5,0,3', Z_AXIS, { data: '100,0,0,0,0,-2,0,2', matrix: 7 }, UPRIGHT],
      [2 * PI, (13 * PI) / 6],
      [0, PI / 2],
      'sphere',
      PI,
      [0, Math.sqrt(3), 1],
    ],
    ['122 of a spline', ['122,3,0,0,6', skewed], [0, 0.5], [0, 0.5], 'extrusion', 6, [2, 0, 3]],
    ['122 of an arc', ['122,3,0,2,6', '100,0,0,0,0,2,0,-2'], [0, 0.5], [0, 0.5], 'cylinder', 3 * PI, [-2, 0, 3]],
    [
      '122 of a composite',
      ['122,3,0,0,2', '102,2,5,7', ...bent],
      [0, (1 + PI / 6) / (1 + PI / 2)],
      [0, 1],
      'extrusion',
      2 + PI / 3,
      [1.5, 1 - Math.sqrt(0.75), 2],
    ],
    [
      '118',
      [{ data: '118,3,5,1,0', form: 1 }, skewed, line(4, 2, 0, 0, 2, 0)],
      [0, 0.5],
      [0, 0.5],
      'nurbs',
      2,
      [2, 1, 0],
    ],
    [
      '118 of arcs',
      ['118,3,5,0,0', '100,0,0,0,2,0,0,2', '100,3,0,0,2,0,0,2'],
      [0, 1 / 3],
      [0, 1],
      'nurbs',
      PI,
      [Math.sqrt(3), 1, 3],
    ],
  ];
  test.each(cases)('%s', (_, entities, u, v, kind, area, corner) => {
    const file = trimmed(entities, u, v);
    const { surface, loops } = firstFace(file);
    expect(surface.kind).toBe(kind);
    expect(measures(file).area).toBeCloseTo(area, 4);
    const points = loops[0].coedges.flatMap(({ edge }) => [edge.start.point, edge.end.point]);
    expect(Math.min(...points.map((point) => distance(point, corner)))).toBeLessThan(1e-6);
  });
});

describe('surfaces', () => {
  const SQUARE = '128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,4,0,0,0,2,0,4,2,0';

  test('in a 128 the first index runs fastest, and only its stated range is used', () => {
    near(surfacePoint(firstFace([`${SQUARE},0,1,0,1`]).surface, 1, 0), [4, 0, 0]);
    expect(measures([`${SQUARE},0,0.5,0.25,1`]).area).toBeCloseTo(3, 9);
  });

  test('a parametric spline surface is its polynomials', () => {
    const powers = (...at) => Array.from({ length: 16 }, (_, i) => Number(at.includes(i)));
    const { surface } = firstFace([`114,3,1,1,1,0,2,0,3,${powers(1)},${powers(4)},${powers(3, 9)}`]);
    near(surfacePoint(surface, 1.5, 2), [1.5, 2, 1.5 ** 3 + 1.5 * 4]);
  });

  test('a revolution faces the way of its profile crossed with its turning', () => {
    const { surface, sameSense } = firstFace(['120,3,5,0,1', Z_AXIS, line(2, 0, 0, 2, 0, 1)]);
    expect(surfaceNormal(surface, 0, 0)[0] * (sameSense ? 1 : -1)).toBeCloseTo(-1, 12);
  });

  test('a ruled surface joins equal shares of length, or of the parameter', () => {
    const rails = [line(0, 0, 0, 4, 0, 0), '126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,1,1,1,1,1,4,1,1,0,1'];
    near(surfacePoint(firstFace(['118,3,5,0,0', ...rails]).surface, 0.5, 1), [2, 1, 1], 1e-6);
    near(surfacePoint(firstFace([{ data: '118,3,5,0,0', form: 1 }, ...rails]).surface, 0.5, 1), [1.5, 1, 1]);
  });

  test('an offset goes to the side that its vector shows', () => {
    near(surfacePoint(firstFace(['140,0,0,-1,3,3', `${SQUARE},0,1,0,1`]).surface, 0, 0), [0, 0, -3]);
  });

  test('a plane takes its holes from its children', () => {
    const planes = [
      { data: '108,0,0,1,2,7', form: 1 },
      { data: '108,0,0,1,2,9', form: -1 },
    ];
    const file = [{ data: '402,1,1,3,5', form: 9 }, ...planes, '100,2,0,0,3,0,3,0', '100,2,0,0,1,0,1,0'];
    expect(measures(file).area).toBeCloseTo(8 * PI, 6);
  });

  test('a trimmed surface without an outer boundary keeps its own', () => {
    const file = ['144,3,0,1,0,5', `${SQUARE},0,1,0,1`, '142,0,3,0,7,2', '100,0,2,1,2.5,1,2.5,1'];
    expect(measures(file).area).toBeCloseTo(8 - PI / 4, 6);
  });

  test.each([
    ['a tabulated cylinder', ['122,5,1,0,4', '100,0,0,0,1,0,0,1'], 2 * PI],
    ['a quarter of a revolution', [`120,5,7,0,${PI / 2}`, Z_AXIS, line(2, 0, 0, 2, 0, 3)], 3 * PI],
    ['a spline with a stated range', [`${SQUARE},0,0.5,0,0.5`], 2],
  ])('a face without loops is just as much as its surface states: %s', (_, surface, area) => {
    expect(measures(['510,3,0,0', ...surface]).area).toBeCloseTo(area, 6);
  });

  test('a parameter curve that draws something else gives way to the curve in space', () => {
    const tube = ['120,5,7,0,6.283185', Z_AXIS, line(2, 0, 0, 2, 0, 9)];
    const window = [
      '102,4,11,13,15,17',
      '100,1,0,0,2,0,0,2',
      line(0, 2, 1, 0, 2, 4),
      '100,4,0,0,2,0,0,2',
      line(2, 0, 4, 2, 0, 1),
    ];
    const file = ['144,3,1,0,19', ...tube, ...window, '142,0,3,21,9,1', '100,0,0.5,4,0.6,4,0.6,4'];
    expect(measures(file).area).toBeCloseTo(3 * PI, 6);
    expect(notes(file)).toContainEqual(expect.objectContaining({ code: 'trim-curve-ignored' }));
  });

  test('a bounded surface may list a hole first', () => {
    const circles = ['100,0,2,1,2.5,1,2.5,1', '100,0,2,1,3,1,3,1'];
    const file = ['143,0,3,2,5,7', `${SQUARE},0,1,0,1`, '141,0,1,3,1,9,1,0', '141,0,1,3,1,11,1,0', ...circles];
    expect(measures(file).area).toBeCloseTo(0.75 * PI, 5);
  });

  test('a bounded surface has curves in either direction', () => {
    const sides = [line(0, 0, 0, 4, 0, 0), line(0, 2, 0, 4, 0, 0), line(0, 2, 0, 0, 0, 0)];
    const file = ['143,0,3,1,5', `${SQUARE},0,1,0,1`, '141,0,1,3,3,7,1,0,9,2,0,11,1,0', ...sides];
    expect(measures(file).area).toBeCloseTo(4, 9);
  });
});

describe('structure', () => {
  const FIGURE = ['308,0,3HPin,1,3', line(0, 0, 0, 1, 0, 0)];
  const tips = (file) =>
    [...occurrences(read(file))].slice(1).map(({ placement }) => transformPoint(placement, [1, 0, 0]));

  test('instances share their subfigure, which is scaled, then turned by the matrix, then shifted', () => {
    const file = [...FIGURE, '408,1,0,5,0,2', { data: '408,1,0,5,0', matrix: 9 }, UPRIGHT];
    const [first, second] = read(file).roots[0].instances;
    expect(first.part).toBe(second.part);
    expect(first.part.name).toBe('Pin');
    expect(tips(file)).toEqual([
      [2, 5, 0],
      [1, 5, 0],
    ]);
  });

  test('arrays leave out the positions that they list', () => {
    expect(tips([...FIGURE, '412,1,1,0,0,0,2,2,10,20,0,1,1,1'])).toEqual([
      [1, 20, 0],
      [11, 0, 0],
      [11, 20, 0],
    ]);
    near(tips([...FIGURE, `414,1,4,0,0,3,5,0,${PI / 2},1,0,2`])[0], [1, 5, 3]);
  });

  test('a named group is a part, and an unnamed one lends its colour', () => {
    const group = (fields) => read([{ data: '402,1,3', form: 7, ...fields }, line(0, 0, 0, 1, 0, 0)]).roots[0];
    expect(group({ label: 'Frame' })).toMatchObject({ name: 'Frame', bodies: [{ kind: 'wire' }] });
    expect(group({ colour: 3 })).toMatchObject({ name: 'TEST', bodies: [{ colour: [0, 1, 0] }] });
  });

  test('colours, levels and blanking', () => {
    const file = [
      { data: '116,1,2,3', colour: -3, level: -5, status: '01000000' },
      '314,100.,50.,0.',
      { data: '406,2,4,9', form: 1 },
      { data: '406,2,4,4HRibs', form: 3 },
    ];
    expect(bodiesOf(read(file))).toMatchObject([{ colour: [1, 0.5, 0], layers: ['Ribs', '9'], hidden: true }]);
  });

  test('pointers decide what is a root, whatever the status says', () => {
    expect(measures([{ data: '102,1,3', status: '00010000' }, line(0, 0, 0, 1, 0, 0)]).length).toBeCloseTo(1, 12);
  });

  test('what is not converted is counted and named', () => {
    const others = ['212,0', '212,0', '404,0,0', '158,1.', '5001,0'];
    expect(notes([line(0, 0, 0, 1, 0, 0), ...others])).toMatchObject([
      { level: 'warning', code: 'annotation-dropped', count: 2, message: expect.stringContaining('note') },
      { level: 'warning', code: 'drawing-dropped' },
      { level: 'error', code: 'csg-dropped' },
      { level: 'warning', code: 'entity-dropped', message: expect.stringContaining('5001') },
    ]);
    expect(refusal(others).message).toMatch(/no geometry.*2 × note.*1 × CSG sphere.*B-rep/);
  });
});
