import { expect, test } from 'vitest';
import { measureModel } from '../../../src/brep/measure/measure.js';
import { LoftsmanError } from '../../../src/error.js';
import { placedBodies } from '../../../src/model/flatten.js';
import { parseUnit } from '../../../src/model/units.js';
import { facesOf } from '../../../src/model/walk.js';
import { BALL, bytesOf, colour, fileOf, place, product, read, stepFile, styles } from './files.js';

const close = (values) => values.map((value) => expect.closeTo(value, 6));

/** The usage occurrence `@name` of `@part` in `@top`. */
const usage = (name, shapes = '@partShape,@topShape', axes = '@from,@to', parent = 'top', child = 'part') => `
  <CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(<(REPRESENTATION_RELATIONSHIP('','',${shapes})
    REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(<ITEM_DEFINED_TRANSFORMATION('','',${axes})>)SHAPE_REPRESENTATION_RELATIONSHIP())>,
    <PRODUCT_DEFINITION_SHAPE('','',<${name}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('1','${name}','',@${parent},@${child},$)>)>)>`;

const named = (name, record) => record.replace('<', `<${name}=`);
const assembly = (rest, units = 'mm') =>
  stepFile(
    product('part', `${BALL},${named('from', place('1,0,0'))}`, units) +
      product('top', named('to', place('0,0,9', '0,0,1', '0,1,0'))) +
      rest,
  );

test.each([
  ['as the standard has it', '@partShape,@topShape', '@from,@to', []],
  ['with its sides swapped', '@topShape,@partShape', '@to,@from', ['placement-swapped']],
  ['with its shapes swapped', '@topShape,@partShape', '@from,@to', ['placement-swapped']],
  ['with its axes swapped', '@partShape,@topShape', '@to,@from', ['placement-swapped']],
])('a placement %s', (_, shapes, axes, notes) => {
  const { model, part, codes } = read(assembly(usage('first', shapes, axes)));
  expect([model.roots.length, part.name, part.instances[0].name, codes]).toEqual([1, 'top', 'first', notes]);
  expect(measureModel(model).centroid).toEqual(close([0, -1, 9]));
});

test('a part in inches keeps its size in an assembly in millimetres', () => {
  const { model, codes } = read(assembly(usage('first'), 'inch'));
  const { centroid, box } = measureModel(model);
  expect([...centroid, box.max[2]].map((length) => length * model.unit.millimetres)).toEqual(
    close([0, -25.4, 9, 59.8]),
  );
  expect(codes).toEqual(['mixed-units']);
});

test('a unit given by the user relabels the numbers', () => {
  const { model, bodies } = read(fileOf(BALL, 'inch'), { unit: parseUnit('m') });
  expect([model.unit.name, facesOf(bodies[0])[0].surface.radius]).toEqual(['m', 2]);
});

test('mapped items share one part, and a usage occurrence may name one', () => {
  const mapped = (origin) => `<MAPPED_ITEM('',@map,${place(origin)})>`;
  const { model, part } = read(
    stepFile(`${product('part', BALL)} ${product('top', `${mapped('5,0,0')},${mapped('0,7,0')}`)}
      <map=REPRESENTATION_MAP(${place('1,0,0')},@partShape)> <NEXT_ASSEMBLY_USAGE_OCCURRENCE('','first','',@top,@part,$)>`),
  );
  expect(model.roots).toHaveLength(1);
  expect(part.instances.map(({ name, placement }) => [name, placement.origin])).toEqual([
    ['first', [4, 0, 0]],
    [undefined, [-1, 7, 0]],
  ]);
  expect(part.instances[0].part).toBe(part.instances[1].part);
});

test('geometry with no product is read, and named after the file', () => {
  const { part } = read(stepFile(`<SHAPE_REPRESENTATION('',(${BALL}),@mm)>`), { name: 'in/bare.stp' });
  expect([part.name, part.bodies[0].kind]).toEqual(['bare', 'solid']);
});

test('geometry with no representation is read too', () => {
  expect(read(stepFile(BALL)).bodies.map(({ kind }) => kind)).toEqual(['solid']);
});

test('an overriding style wins, wherever it stands; a hidden layer hides what is on it', () => {
  const { bodies } = read(
    fileOf(
      BALL,
      'mm',
      `<OVER_RIDING_STYLED_ITEM('',${styles('0.,1.,0.')},@skin,@plain)>
      <plain=STYLED_ITEM('',${styles('1.,0.,0.')},@skin)> <STYLED_ITEM('',${styles('0.,0.,255.')},@ball)>
      <INVISIBILITY((<PRESENTATION_LAYER_ASSIGNMENT('spare','',(@ball))>))>`,
    ),
  );
  expect(bodies[0]).toMatchObject({ colour: [0, 0, 1], layers: ['spare'], hidden: true });
  expect(facesOf(bodies[0])[0].colour).toEqual([0, 1, 0]);
});

const override = (item, context) =>
  `<CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',${styles('1.,0.,0.')},${item},$,(${context}))>`;

test('a colour in the context of one instance is on that instance alone', () => {
  const { part } = read(assembly(usage('first') + usage('second') + override('@ball', '@second')));
  expect(part.instances.map((instance) => instance.colour)).toEqual([undefined, [1, 0, 0]]);
  expect(part.instances[0].part.bodies[0].colour).toBeUndefined();
});

test("an instance's colour beats that of its part's solid", () => {
  const rest = `${usage('first') + usage('second') + override('@ball', '@second')} <STYLED_ITEM('',${styles('0.,1.,0.')},@ball)>`;
  const shown = [...placedBodies(read(assembly(rest)).model)].map(({ attributes }) => attributes.colour);
  expect(shown).toEqual([
    [0, 1, 0],
    [1, 0, 0],
  ]);
});

test('a colour for an instance in one of two copies of a sub-assembly is on that one alone', () => {
  const outer = (name) => usage(name, '@topShape,@allShape', '@world,@world', 'all', 'top');
  const rest =
    product('all', '@world') + usage('inner') + outer('left') + outer('right') + override('@ball', '@right,@inner');
  const [left, right] = read(assembly(rest)).part.instances.map(({ part }) => part.instances[0]);
  expect([left.colour, right.colour]).toEqual([undefined, [1, 0, 0]]);
  expect(left.part).toBe(right.part);
});

test('a colour for one face of one instance gives that instance its own part', () => {
  const { part } = read(assembly(usage('first') + usage('second') + override('@skin', '@second')));
  expect(part.instances.map(({ part }) => facesOf(part.bodies[0])[0].colour)).toEqual([undefined, [1, 0, 0]]);
});

test('a damaged style costs a warning, not the file', () => {
  const text = fileOf(BALL, 'mm', `<STYLED_ITEM('',(<PRESENTATION_STYLE_ASSIGNMENT((${colour('1.,x,0.')}))>),@ball)>`);
  expect(read(text).codes).toEqual(['damaged-attribute']);
});

const elsewhere = (path) =>
  stepFile(`${product('top', `${BALL},<to=AXIS2_PLACEMENT_3D('',[9,0,0],$,$)>`)} ${product('part', '@world')}
    ${usage('first', undefined, '@world,@to')} <APPLIED_DOCUMENT_REFERENCE(<DOCUMENT_FILE('${path}','','',$,'','')>,'',(@part))>`);

const folder = (files) => ({
  openSibling: (path) => {
    if (path in files) return bytesOf(files[path]);
    throw new LoftsmanError('missing-file', 'there is no such file');
  },
});

test('parts in other files are found from the file that names them, in its unit', () => {
  const files = folder({ 'sub/a.stp': elsewhere('..\\\\b.stp'), 'b.stp': fileOf(BALL, 'inch') });
  expect(measureModel(read(elsewhere('sub/a.stp'), files).model).box.max[0]).toBeCloseTo(18 + 50.8);
});

test('a part in another file may be in UTF-16', () => {
  const files = folder({ 'a.stp': Buffer.from(`\ufeff${fileOf(BALL)}`, 'utf16le') });
  expect(read(elsewhere('a.stp'), files).part.instances[0].part.bodies).toHaveLength(1);
});

test('a missing part is an error that names it, and the rest is read', () => {
  const { log, bodies } = read(elsewhere('gone.stp'), folder({}));
  expect(log.diagnostics[0]).toMatchObject({ level: 'error', message: expect.stringContaining('gone.stp') });
  expect(bodies).toHaveLength(1);
});

test('a file that holds itself is refused', () => {
  expect(() => read(elsewhere('a.stp'), folder({ 'a.stp': elsewhere('a.stp') }))).toThrow(/holds itself/);
});

const PMI = "<DATUM('','',@partDefinition,.F.,'A')><FLATNESS_TOLERANCE('','',$,$)><FLATNESS_TOLERANCE('','',$,$)>";

test('all that is not converted is counted and named', () => {
  const rest = `${PMI} <DRAWING_SHEET_REVISION('',(),$,'')> <PROPERTY_DEFINITION('mass','',@part)> <VENDOR_THING(1)>`;
  const { log } = read(fileOf(`${BALL},<CSG_SOLID('',$)>,<PLANE('',@world)>,<CLOTHOID('',@world,1.)>`, 'mm', rest));
  expect(log.diagnostics.map(({ level, code, count }) => `${level} ${code} ${count}`).sort()).toEqual([
    'error csg-dropped 1',
    'error unsupported-geometry 1',
    'warning construction-dropped 1',
    'warning drawing-dropped 1',
    'warning entity-dropped 1',
    'warning pmi-dropped 3',
    'warning properties-dropped 1',
  ]);
  expect(log.diagnostics.find(({ code }) => code === 'pmi-dropped').message).toContain('FLATNESS_TOLERANCE, DATUM');
});

const pen = (font, width, item = '@arc') =>
  `<STYLED_ITEM('',(<PRESENTATION_STYLE_ASSIGNMENT((<CURVE_STYLE('',<DRAUGHTING_PRE_DEFINED_CURVE_FONT('${font}')>,
    POSITIVE_LENGTH_MEASURE(${width}),<DRAUGHTING_PRE_DEFINED_COLOUR('red')>)>))>),${item})>`;
const drawn = (rest, items = '') => fileOf(`${BALL},<arc=CIRCLE('arc',@world,1.)>${items}`, 'mm', rest);

test.each([
  ['line widths', drawn(pen('continuous', 0.7))],
  ['curve fonts', drawn(pen('dashed', 0.1))],
  ['the colour that a body or face gives to its edges', drawn(pen('continuous', 0.1, '@ball'))],
  [
    'the colours or layers of vertices, curves or links within a shape',
    drawn(pen('continuous', 0.1, '@tip')).replace('#999999', /#\d+(?==VERTEX_POINT)/.exec(drawn(''))[0]),
  ],
  [
    'the names of curves, surfaces, vertices or groups, such as "seat"',
    drawn('').replace("SURFACE('',", "SURFACE('seat',"),
  ],
  ['coordinate systems that place nothing', drawn('', `,${place('1,2,3')}`)],
])('a note says that it left out %s', (subject, text) => {
  expect(read(text).log.diagnostics).toMatchObject([
    { level: 'info', code: 'details-dropped', message: `left out ${subject}` },
  ]);
});

test('a plain line, a name that is kept and the origin are no loss', () => {
  expect(read(drawn(pen('continuous', 0.1), ',@world')).codes).toEqual([]);
});

test.each([
  ['a face in no shell', drawn("<ADVANCED_FACE('',(),<SPHERICAL_SURFACE('',@world,1.)>,.T.)>"), 'ADVANCED_FACE'],
  ['a curve in no shape', drawn("<CIRCLE('',@world,3.)>"), 'CIRCLE'],
  ['a shape of no product', drawn("<SHAPE_REPRESENTATION('',([1,2,3]),@mm)>"), 'CARTESIAN_POINT'],
  ['a second file after the first', drawn('') + drawn(''), 'more records follow'],
])('%s is reported', (_, text, ending) => {
  const message = expect.stringMatching(`${ending}$`);
  expect(read(text).log.diagnostics).toMatchObject([{ code: 'unused-geometry', count: 1, message }]);
});

test('an annotation that is a complex instance is reported', () => {
  const note =
    "<(ANNOTATION_CURVE_OCCURRENCE()ANNOTATION_OCCURRENCE()REPRESENTATION_ITEM('')STYLED_ITEM((),<CIRCLE('',@world,3.)>))>";
  expect(read(drawn(note)).codes).toEqual(['pmi-dropped']);
});

test('a file with nothing else says so', () => {
  expect(() => read(fileOf("<CSG_SOLID('',$)>", 'mm', PMI))).toThrow(/no geometry.*CSG_SOLID/);
});

test('a stated volume is read in cubic millimetres', () => {
  const { part } = read(
    fileOf(
      BALL,
      'inch',
      `<PROPERTY_DEFINITION_REPRESENTATION(<PROPERTY_DEFINITION('geometric validation property','',@partDefinition)>,
      <REPRESENTATION('',(<MEASURE_REPRESENTATION_ITEM('volume measure',VOLUME_MEASURE(2.),<DERIVED_UNIT((<DERIVED_UNIT_ELEMENT(@in,3.)>))>)>),@inch)>)>`,
    ),
  );
  expect(part.stated.volume).toBeCloseTo(2 * 25.4 ** 3);
});

test.each([
  ['@ball', ['solid'], ['tessellation-dropped']],
  ['$', ['solid', 'mesh'], []],
])('a mesh that is linked to %s', (link, kinds, codes) => {
  const face =
    "<TRIANGULATED_FACE('',<COORDINATES_LIST('',3,((0.,0.,0.),(1.,0.,0.),(0.,1.,0.)))>,3,(),$,(),((1,2,3)))>";
  const file = read(fileOf(`${BALL},<TESSELLATED_SOLID('',(${face}),${link})>`));
  expect([file.bodies.map(({ kind }) => kind), file.codes]).toEqual([kinds, codes]);
});

test('a part number beside the name is kept', () => {
  const { part, codes } = read(fileOf(BALL).replace("PRODUCT('',", "PRODUCT('4711',"));
  expect([part.name, part.number, codes]).toEqual(['part', '4711', []]);
});
