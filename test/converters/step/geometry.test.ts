import { expect, test } from 'vitest';
import { measureModel } from '../../../src/brep/measure/measure.js';
import { isCollapsed } from '../../../src/model/topology.js';
import { facesOf } from '../../../src/model/walk.js';
import { surfaceNormal, surfacePoint } from '../../../src/shapes/evaluate-surface.js';
import { read as readAny } from '../files.js';
import { fileOf, place, read } from './files.js';

const { PI } = Math;
const close = (values) => values.map((value) => expect.closeTo(value, 6));
const measure = (items, units) => measureModel(read(fileOf(items, units)).model);
const trimmed = (curve, from, to, sense = 'T') => {
  const end = (value) => (typeof value === 'number' ? `PARAMETER_VALUE(${value})` : value);
  return `<TRIMMED_CURVE('',${curve},(${end(from)}),(${end(to)}),.${sense}.,.UNSPECIFIED.)>`;
};
const link = (curve, sense = 'T') => `<COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.${sense}.,${curve})>`;
const circle = "<CIRCLE('',@world,2.)>";
const line = "<LINE('',[1,0,0],<VECTOR('',{0,0,5},2.)>)>";
const five = '([0,0,0],[1,0,0],[2,0,0],[3,0,0],[4,0,0]),.UNSPECIFIED.,.F.,.F.';
const pcurve = (surface, curve) => `<PCURVE('',${surface},<DEFINITIONAL_REPRESENTATION('',(${curve}),$)>)>`;
const cylinder = "<CYLINDRICAL_SURFACE('',@world,2.)>";

test.each([
  ['a line by parameters', trimmed(line, 1, 3), [1, 0, 2], [1, 0, 6], 4],
  ['a line backwards', trimmed(line, 3, 1, 'F'), [1, 0, 6], [1, 0, 2], 4],
  ['an arc by points', trimmed(circle, '[0,2,0]', '[2,0,0]'), [0, 2, 0], [2, 0, 0], 3 * PI],
  ['an arc against its circle', trimmed(circle, PI / 2, 0, 'F'), [0, 2, 0], [2, 0, 0], PI],
  ['an arc whose parameters are wrong', trimmed(circle, 0, '[0,2,0],PARAMETER_VALUE(90.)'), [2, 0, 0], [0, 2, 0], PI],
  ['a trim of a trim', trimmed(trimmed(line, 1, 5), 1, 2), [1, 0, 4], [1, 0, 6], 2],
  ['a parabola', trimmed("<PARABOLA('',@world,1.)>", 0, 1), [0, 0, 0], [1, 2, 0], Math.SQRT2 + Math.asinh(1)],
  ['a polyline', "<POLYLINE('',([0,0,0],[3,4,0],[3,4,1]))>", [0, 0, 0], [3, 4, 1], 6],
  ['a uniform spline', `<UNIFORM_CURVE('',2,${five})>`, [0.5, 0, 0], [3.5, 0, 0], 3],
  ['a quasi-uniform spline', `<QUASI_UNIFORM_CURVE('',2,${five})>`, [0, 0, 0], [4, 0, 0], 4],
  ['an offset', `<OFFSET_CURVE_3D('',${trimmed(circle, 0, PI)},0.5,.F.,{0,0,1})>`, [1.5, 0, 0], [-1.5, 0, 0], 1.5 * PI],
  [
    'a composite with a reversed link',
    `<COMPOSITE_CURVE('',(${link(trimmed(circle, 0, PI))},${link("<POLYLINE('',([0,0,0],[-2,0,0]))>", 'F')}),.F.)>`,
    [2, 0, 0],
    [0, 0, 0],
    2 * PI + 2,
  ],
  [
    'a composite, trimmed by the sum of the parameters of its links',
    trimmed(
      `<COMPOSITE_CURVE('',(${link(trimmed(circle, 1, PI))},${link("<POLYLINE('',([-2,0,0],[0,0,0]))>")}),.F.)>`,
      0.25,
      PI - 0.5,
    ),
    [2 * Math.cos(1.25), 2 * Math.sin(1.25), 0],
    [-1, 0, 0],
    2 * (PI - 1.25) + 1,
  ],
  [
    'a scaled replica',
    `<CURVE_REPLICA('',${trimmed(line, 0, 1)},<CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,$,$,[0,1,0],3.,$)>)>`,
    [3, 1, 0],
    [3, 1, 6],
    6,
  ],
  [
    'a helix on a cylinder',
    pcurve(cylinder, "<POLYLINE('',([0,0],[1.5,4]))>"),
    [2, 0, 0],
    [2 * Math.cos(1.5), 2 * Math.sin(1.5), 4],
    5,
  ],
])('%s', (_, item, start, end, length) => {
  const { model, bodies } = read(fileOf(item));
  expect([bodies[0].edges[0].start.point, bodies[0].edges.at(-1).end.point]).toEqual([close(start), close(end)]);
  expect(measureModel(model).length).toBeCloseTo(length, 4);
});

test('a gap that is closed in joining a composite is reported, with its width', () => {
  const links = ['[0,0,0],[1,0,0]', '[1,0.25,0],[2,0,0]'].map((points) => link(`<POLYLINE('',(${points}))>`));
  const { codes, log } = read(fileOf(`<OFFSET_CURVE_3D('',<COMPOSITE_CURVE('',(${links}),.F.)>,1.,.F.,{0,0,1})>`));
  expect([codes, log.bound]).toEqual([['gap-bridged'], 0.25]);
});

test('a p-curve that could be joined only roughly is left out, with an error', () => {
  const offset = `<OFFSET_CURVE_2D('',${trimmed("<ELLIPSE('',<AXIS2_PLACEMENT_2D('',[0,0],$)>,2.,1.)>", 0, PI)},0.1,.F.)>`;
  const links = [link("<POLYLINE('',([0,0],[1.9,0]))>"), link(offset)];
  const { codes } = read(fileOf(`${circle},${pcurve(cylinder, `<COMPOSITE_CURVE('',(${links}),.F.)>`)}`));
  expect(codes).toEqual(['unsupported-geometry']);
});

test('the lone vertices of a wireframe are points', () => {
  const loop = (x) => `<VERTEX_LOOP('',<VERTEX_POINT('',[${x},0,0])>)>`;
  const { bodies } = read(
    fileOf(`<SHELL_BASED_WIREFRAME_MODEL('',(<VERTEX_SHELL('',${loop(1)})>,<WIRE_SHELL('',(${loop(2)}))>))>`),
  );
  expect(bodies.map(({ positions }) => [...positions])).toEqual([[1, 0, 0, 2, 0, 0]]);
});

test('a repositioned mesh is where its placement puts it', () => {
  const mesh =
    "<TRIANGULATED_SURFACE_SET('',<COORDINATES_LIST('',3,((0.,0.,0.),(1.,0.,0.),(0.,1.,0.)))>,3,(),(),((1,2,3)))>";
  const set = `<(REPOSITIONED_TESSELLATED_ITEM(${place('0,0,5')})REPRESENTATION_ITEM('')TESSELLATED_GEOMETRIC_SET((${mesh})))>`;
  const text = fileOf(set).replace(
    '=SHAPE_REPRESENTATION',
    '=TESSELLATED_SHAPE_REPRESENTATION_WITH_ACCURACY_PARAMETERS',
  );
  expect([...read(text).bodies[0].positions]).toEqual([0, 0, 5, 1, 0, 5, 0, 1, 5]);
});

test('Bézier pieces get a knot each', () => {
  expect([...read(fileOf(`<BEZIER_CURVE('',2,${five})>`)).bodies[0].edges[0].curve.knots]).toEqual([
    0, 0, 0, 1, 1, 2, 2, 2,
  ]);
});

const rectangle = (surface, ranges, senses = '.T.,.T.') =>
  `<RECTANGULAR_TRIMMED_SURFACE('',${surface},${ranges},${senses})>`;
const square = (side) => `<POLYLINE('',([0,0,0],[${side},0,0],[${side},${side},0],[0,${side},0],[0,0,0]))>`;
const hole = `<BOUNDARY_CURVE('',(${link(`<CIRCLE('',${place('2,2,0')},1.)>`)}),.F.)>`;
const plane = "<PLANE('',@world)>";

test.each([
  ['a cone in degrees', rectangle("<CONICAL_SURFACE('',@world,0.,45.)>", '0.,360.,0.,1.'), PI * Math.SQRT2],
  [
    'a cone that narrows upwards',
    rectangle("<CONICAL_SURFACE('',@world,1.,-45.)>", '0.,90.,0.,1.'),
    (PI * Math.SQRT2) / 4,
  ],
  ['a cone beyond its apex', rectangle("<CONICAL_SURFACE('',@world,1.,45.)>", '0.,360.,-3.,-2.'), 3 * PI * Math.SQRT2],
  [
    'a face beyond the apex of its cone',
    `<CURVE_BOUNDED_SURFACE('',<CONICAL_SURFACE('',@world,1.,45.)>,(<BOUNDARY_CURVE('',(${link(`<CIRCLE('',${place('0,0,-2')},1.)>`)}),.F.)>),.F.)>`,
    PI * Math.SQRT2,
  ],
  ['a cylinder across its seam', rectangle(cylinder, '270.,90.,0.,3.'), 6 * PI],
  ['an offset cylinder', rectangle(`<OFFSET_SURFACE('',${cylinder},1.,.F.)>`, '0.,180.,0.,1.'), 3 * PI],
  ...['T', 'F'].map((sense) => [
    `a face without bounds on a trimmed sphere, of sense ${sense}`,
    `<SHELL_BASED_SURFACE_MODEL('',(<OPEN_SHELL('',(<FACE_SURFACE('',(),
      ${rectangle("<SPHERICAL_SURFACE('',@world,1.)>", '0.,90.,0.,30.')},.${sense}.)>))>))>`,
    PI / 4,
  ]),
  ['a whole torus', "<TOROIDAL_SURFACE('',@world,3.,1.)>", 12 * PI * PI],
  ['an apple', "<DEGENERATE_TOROIDAL_SURFACE('',@world,1.,2.,.T.)>", 8 * PI * ((2 * PI) / 3 + Math.sqrt(3))],
  ['a lemon', "<DEGENERATE_TOROIDAL_SURFACE('',@world,1.,2.,.F.)>", 8 * PI * (Math.sqrt(3) - PI / 3)],
  ['a revolved segment', `<SURFACE_OF_REVOLUTION('',${trimmed(line, 0, 1)},<AXIS1_PLACEMENT('',[0,0,0],$)>)>`, 4 * PI],
  [
    'an extruded circle',
    rectangle(`<SURFACE_OF_LINEAR_EXTRUSION('',${circle},<VECTOR('',{0,0,1},3.)>)>`, '0.,90.,0.,1.'),
    3 * PI,
  ],
  [
    'a plane bounded by curves',
    `<CURVE_BOUNDED_SURFACE('',${plane},(${hole},<BOUNDARY_CURVE('',(${link(square(4))}),.F.)>),.F.)>`,
    16 - PI,
  ],
  ['a rectangle with a hole', `<CURVE_BOUNDED_SURFACE('',${rectangle(plane, '0.,5.,0.,4.')},(${hole}),.T.)>`, 20 - PI],
  [
    'a cylinder bounded by p-curves alone',
    `<CURVE_BOUNDED_SURFACE('',<c=CYLINDRICAL_SURFACE('',@world,2.)>,
      (<OUTER_BOUNDARY_CURVE('',(${link(pcurve('@c', "<POLYLINE('',([0,0],[90,0],[90,1],[0,1],[0,0]))>"))}),.F.)>),.F.)>`,
    PI,
  ],
])('the area of %s', (_, item, area) => expect(measure(item, 'inch').area).toBeCloseTo(area, 4));

test('a reversed parameter turns a trimmed surface over', () => {
  const [face] = facesOf(read(fileOf(rectangle(plane, '1.,0.,0.,1.', '.F.,.T.'))).bodies[0]);
  expect(face.sameSense).toBe(false);
});

test.each([
  ['its own record', "DEGENERATE_TOROIDAL_SURFACE('',@world,1.,2.,.F.)", 1],
  ['a negative major radius', "TOROIDAL_SURFACE('',@world,-1.,2.)", 1],
  ['where its edges are', "TOROIDAL_SURFACE('',@world,1.,2.)", -1],
])('the inner part of a torus is known by %s', (_, surface, outwards) => {
  const edge = `<EDGE_CURVE('',<v=VERTEX_POINT('',[1,0,0])>,@v,<CIRCLE('',@world,1.)>,.T.)>`;
  const bound = `<FACE_BOUND('',<EDGE_LOOP('',(<ORIENTED_EDGE('',*,*,${edge},.T.)>))>,.T.)>`;
  const [face] = facesOf(read(fileOf(`<ADVANCED_FACE('',(${bound}),<${surface}>,.T.)>`)).bodies[0]);
  expect(surfacePoint(face.surface, 0, 0)).toEqual(close([1, 0, 0]));
  expect(surfaceNormal(face.surface, 0, 0)[0] * (face.sameSense ? 1 : -1)).toBeCloseTo(outwards);
});

test.each(Array.from({ length: 32 }, (_, bits) => [bits]))('the five switches of orientation, set as %i', (bits) => {
  const [edgeSense, edgeUse, bound, faceSense, shell] = [0, 1, 2, 3, 4].map((bit) => Boolean(bits & (1 << bit)));
  const flag = (value) => (value ? '.T.' : '.F.');
  const edge = `<EDGE_CURVE('',<v=VERTEX_POINT('',[2,0,0])>,@v,${circle},${flag(edgeSense)})>`;
  const loop = `<EDGE_LOOP('',(<ORIENTED_EDGE('',*,*,${edge},${flag(edgeUse)})>))>`;
  const face = `<ADVANCED_FACE('',(<FACE_BOUND('',${loop},${flag(bound)})>),${plane},${flag(faceSense)})>`;
  const sheet = `<SHELL_BASED_SURFACE_MODEL('',(<ORIENTED_OPEN_SHELL('',*,<OPEN_SHELL('',(${face}))>,${flag(shell)})>))>`;
  const [{ sameSense, loops }] = facesOf(read(fileOf(sheet)).bodies[0]);
  const reversals = [edgeSense, edgeUse, bound, shell].filter((same) => !same).length;
  expect([sameSense, loops[0].coedges[0].forward]).toEqual([faceSense === shell, reversals % 2 === 0]);
});

test('the edges of a loop are put in order', () => {
  const side = (from, to, origin, direction) =>
    `<ORIENTED_EDGE('',*,*,<EDGE_CURVE('',${from},${to},<LINE('',[${origin}],<VECTOR('',{${direction}},1.)>)>,.T.)>,.T.)>`;
  const sides = [
    side('@a', '@b', '0,0,0', '1,0,0'),
    side('@c', '@a', '0,1,0', '0,-1,0'),
    side('@b', '@c', '1,0,0', '-1,1,0'),
  ];
  const vertices = "<a=VERTEX_POINT('',[0,0,0])><b=VERTEX_POINT('',[1,0,0])><c=VERTEX_POINT('',[0,1,0])>";
  const face = `<ADVANCED_FACE('',(<FACE_BOUND('',<EDGE_LOOP('',(${sides}))>,.T.)>),${plane},.T.)>`;
  const { model, codes } = read(fileOf(face, 'mm', vertices));
  expect([codes, measureModel(model).area]).toEqual([['loop-reordered'], expect.closeTo(0.5)]);
});

test("each use of a seam gets its own p-curve, in radians from the file's degrees", () => {
  const flat = (u) => pcurve('@tube', `<LINE('',[${u},0],<VECTOR('',{0,1},1.)>)>`);
  const seam = `<seam=EDGE_CURVE('',<VERTEX_POINT('',[1,0,0])>,<VERTEX_POINT('',[1,0,2])>,
    <SEAM_CURVE('',${line},(${flat(0)},${flat(360)}),.CURVE_3D.)>,.T.)>`;
  const loop = `<EDGE_LOOP('',(<ORIENTED_EDGE('',*,*,${seam},.T.)>,<ORIENTED_EDGE('',*,*,@seam,.F.)>))>`;
  const tube = `<tube=SURFACE_OF_REVOLUTION('',${line},<AXIS1_PLACEMENT('',[0,0,0],$)>)>`;
  const [face] = facesOf(
    read(fileOf(`<ADVANCED_FACE('',(<FACE_BOUND('',${loop},.T.)>),${tube},.T.)>`, 'inch')).bodies[0],
  );
  expect(face.loops[0].coedges.map(({ pcurve }) => pcurve.curve.origin[0])).toEqual(close([2 * PI, 0]));
});

const CORNERS =
  "<a=CARTESIAN_POINT('',(0.,0.,0.))><b=CARTESIAN_POINT('',(6.,0.,0.))><c=CARTESIAN_POINT('',(0.,1.,0.))><d=CARTESIAN_POINT('',(0.,0.,1.))>";

test('the polygons of a faceted solid share their edges', () => {
  const faces = ['@a,@c,@b', '@a,@b,@d', '@a,@d,@c', '@b,@c,@d'].map(
    (corners) => `<FACE('',(<FACE_BOUND('',<POLY_LOOP('',(${corners}))>,.T.)>))>`,
  );
  const { model, bodies } = read(fileOf(`<FACETED_BREP('',<CLOSED_SHELL('',(${faces}))>)>`, 'mm', CORNERS));
  expect(new Set(facesOf(bodies[0]).flatMap(({ loops }) => loops[0].coedges.map(({ edge }) => edge))).size).toBe(6);
  expect(measureModel(model).volume).toBeCloseTo(1);
});

test('strips and fans become triangles that all face one way', () => {
  const points = "<COORDINATES_LIST('',5,((9.,9.,9.),(0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(1.,1.,0.)))>";
  const [mesh] = read(
    fileOf(`<COMPLEX_TRIANGULATED_FACE('',${points},4,(),$,(2,3,4,5),((1,2,3,4)),((1,2,4,3)))>`),
  ).bodies;
  expect([...mesh.positions]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0]);
  expect([...mesh.triangles]).toEqual([0, 1, 2, 2, 1, 3, 0, 1, 3, 0, 3, 2]);
});

test.each([
  ['F', []],
  ['T', ['void-turned']],
])('a void whose shell is oriented .%s. takes from the volume', async (sense, notes) => {
  const shell = (radius) => `<CLOSED_SHELL('',(<ADVANCED_FACE('',(),<SPHERICAL_SURFACE('',@world,${radius})>,.T.)>))>`;
  const { model, codes } = await readAny(
    fileOf(`<BREP_WITH_VOIDS('',${shell(2)},(<ORIENTED_CLOSED_SHELL('',*,${shell(1)},.${sense}.)>))>`),
  );
  expect([measureModel(model).volume, codes]).toEqual([expect.closeTo((28 * PI) / 3), notes]);
});

test('an edge on a circle of no size is a pole', () => {
  const [{ edges }] = read(
    fileOf("<EDGE_CURVE('',<v=VERTEX_POINT('',[0,0,0])>,@v,<CIRCLE('',@world,0.)>,.T.)>"),
  ).bodies;
  expect(edges.map(isCollapsed)).toEqual([true]);
});
