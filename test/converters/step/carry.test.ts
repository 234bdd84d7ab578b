import { expect, test } from 'vitest';
import { readModel, writeModel } from '../../../converters/index.js';
import { tessellated } from '../../../converters/mesh/triangles.js';
import { listAnnotations, listPmi } from '../../../converters/step/pmi/index.js';
import { convertUnit } from '../../../src/brep/transform.js';
import { compose, rotation, scaling, transformCoordinates, translation } from '../../../src/math/transform.js';
import { Log } from '../../../src/model/diagnostics.js';
import { mapBodies, mapFaces, mapParts } from '../../../src/model/rebuild.js';
import { parseUnit } from '../../../src/model/units.js';
import { bodiesOf, facesOf, partsOf } from '../../../src/model/walk.js';
import { block } from '../../brep/solids.js';
import { WITH_PMI } from './bearing.js';
import { BALL, fileOf, read, styles, write } from './files.js';

const { model } = read(WITH_PMI);
const [bearing, pin] = model.roots[0].instances.map(({ part }) => part);

const WORDS = ['datum A', 'spherical diameter 4 mm +0.2/-0.1', 'position tolerance 0.05 mm to A, free state'];
const STROKES = [
  [10, 0, 0, 9, 5, 2],
  [1, 2, 3, 4, 5, 6],
];

async function written(source, options) {
  const log = new Log();
  const text = await write(source, options, log);
  const losses = log.diagnostics.filter(({ code }) => code.endsWith('-dropped'));
  return { text, losses, codes: losses.map(({ code }) => code), copy: read(text).model };
}

const words = (of) => listPmi(of).map(({ text }) => text);
const strokes = (of) => listAnnotations(of).map(({ polylines }) => [...polylines[0]]);
const near = (lines) => lines.map((line) => [...line].map((value) => expect.closeTo(value, 9)));
const facesWithPmi = (of) => {
  const faces = bodiesOf(of).flatMap(facesOf);
  return listPmi(of).map(({ entities }) => entities.map((id) => faces.find(({ entity }) => entity === id).name).sort());
};
const placed = (...placements) => ({
  ...model,
  roots: [{ bodies: [], instances: placements.map((placement) => ({ part: bearing, placement })) }],
});

test('PMI is listed in words, with its faces, and drawn in its place', () => {
  expect(words(model)).toEqual(WORDS);
  expect(listPmi(model)[1]).toMatchObject({ part: bearing, value: 4, lower: -0.1, upper: 0.2 });
  expect(facesWithPmi(model)).toEqual([['skin'], ['skin'], ['skin']]);
  expect(listAnnotations(model).map(({ kind, text }) => [kind, text])).toEqual([
    ['dimension', WORDS[1]],
    ['note', 'deburr'],
  ]);
  expect(strokes(model)).toEqual(near(STROKES));
});

test('in another unit, a dimension keeps its size and a note its place', async () => {
  const { text, copy, codes } = await written(convertUnit(model, parseUnit('cm')));
  expect([codes, copy.provenance.version, words(copy)]).toEqual([[], 'AP242', WORDS]);
  expect(facesWithPmi(copy)).toEqual(facesWithPmi(model));
  expect(strokes(copy)).toEqual(near(STROKES.map((line) => line.map((value) => value / 10))));
  // The construction arc was in inches and degrees.
  for (const kept of [',5.08)', 'PARAMETER_VALUE(1.570796', 'MEASURE(0.05)', "PLANAR_BOX('',2.,1.,", '(0.,0.,3.)']) {
    expect(text).toContain(kept);
  }
  for (const kept of [
    "'fixture'",
    "'dashed'",
    'ACME_HEAT',
    "'Ball Works'",
    "'10','left','by the door'",
    "'B1'",
    '33.5',
  ]) {
    expect(text).toContain(kept);
  }
  expect(text.match(/lapped/g)).toHaveLength(1);
});

test('a second pass adds nothing', async () => {
  const once = await written(model);
  const types = (text) => text.match(/=\(?\w+/g).sort();
  expect(types((await written(once.copy)).text)).toEqual(types(once.text));
});

test('Loftsman JSON keeps what is carried', async () => {
  const chunks = [];
  await writeModel(model, 'json', (chunk) => chunks.push(chunk.slice()));
  const date = new Date(0);
  expect(await write(await readModel(Buffer.concat(chunks)), { date })).toBe(await write(model, { date }));
});

test('a chosen protocol gets only what it can hold, and the rest is reported', async () => {
  const later = await written(model, { stepSchema: 242 });
  expect([later.codes, words(later.copy), later.text.includes('ACME')]).toEqual([['entity-dropped'], WORDS, false]);
  const earlier = await written(model, { stepSchema: 214 });
  expect([earlier.codes.includes('pmi-dropped'), words(earlier.copy)]).toEqual([true, WORDS.slice(0, 2)]);
  expect(earlier.text).not.toMatch(/TESSELLATED|DATUM_SYSTEM/);
  const first = await written(model, { stepSchema: 203 });
  expect(first.codes).toContain('properties-dropped');
  // The bearing has its own creator, and the other two definitions get a blank one.
  expect(first.text.match(/CC_DESIGN_PERSON_AND_ORGANIZATION_ASSIGNMENT/g)).toHaveLength(5);
});

test('a part takes its own records out of an assembly, and no others', async () => {
  const taken = await written({ ...model, roots: [bearing] });
  expect([taken.codes, words(taken.copy), strokes(taken.copy)]).toEqual([[], WORDS, near(STROKES)]);
  const left = await written({ ...model, roots: [pin] });
  expect(left.codes).toEqual([]);
  expect(left.text).not.toMatch(/DATUM|DRAUGHTING_MODEL|ANNOTATION|pitch|dashed|lapped|ACME|ASSIGNMENT/);
});

test('PMI follows a face that is split or merged, and is named when its face is gone', async () => {
  const withFaces = (change) =>
    mapBodies(model, (body) =>
      body.kind === 'solid' ? { ...body, shells: [{ faces: change(facesOf(body)[0]) }] } : body,
    );
  const split = await written(withFaces((face) => ['one', 'two'].map((name) => ({ ...face, name }))));
  expect(facesWithPmi(split.copy)[1]).toEqual(['one', 'two']);
  const merged = await written(withFaces((face) => [{ ...face, name: 'both', entity: 1, absorbed: [face.entity] }]));
  expect([merged.codes, facesWithPmi(merged.copy)[1]]).toEqual([[], ['both']]);
  const gone = await written(mapBodies(model, (body) => mapFaces(body, (face) => ({ ...face, entity: undefined }))));
  expect(gone.losses.find(({ code }) => code === 'attachment-dropped').message).toContain('spherical diameter 4 mm');
});

test('a mirrored copy has its own PMI, mirrored, and a scaled one has none', async () => {
  const mirror = compose(rotation([1, 1, 0], 1), scaling(1, -1, 1));
  const { copy, codes } = await written(placed(translation([0, 0, 0]), mirror));
  expect(words(copy).sort()).toEqual([...WORDS, ...WORDS].sort());
  expect(codes).toEqual(['drawing-dropped']);
  const { part, placement } = copy.roots[0].instances[1];
  const lines = listAnnotations(copy).filter((note) => note.part === part);
  expect(lines.map(({ polylines }) => [...transformCoordinates(placement, polylines[0])])).toEqual(
    near(STROKES.map((line) => transformCoordinates(mirror, Float64Array.from(line)))),
  );

  const scaled = await written(placed(scaling(2)));
  expect([words(scaled.copy), strokes(scaled.copy), scaled.codes.includes('pmi-dropped')]).toEqual([[], [], true]);
  expect(partsOf(scaled.copy)[0]).toMatchObject({
    properties: [{ name: 'finish', value: 'lapped' }],
    stated: { volume: expect.closeTo((4 / 3) * Math.PI * 64, 4) },
  });
});

test('a changed property replaces the carried one', async () => {
  const properties = [{ name: 'finish', value: 'ground' }];
  const { text, copy, codes } = await written(
    mapParts(model, (part) => (part.properties ? { ...part, properties } : part)),
  );
  expect([partsOf(copy)[0].properties, codes, text.includes('lapped')]).toEqual([properties, [], false]);
});

test('a rich style stays only while the colour is the same', async () => {
  const edges = "<CURVE_STYLE('',$,POSITIVE_LENGTH_MEASURE(0.7),<COLOUR_RGB('',0.,0.,1.)>)>";
  const source = read(
    fileOf(BALL, 'mm', `<STYLED_ITEM('',${styles('1.,0.,0.').replace('((', `((${edges},`)},@ball)>`),
  ).model;
  expect((await written(source)).text).toContain('MEASURE(0.7)');
  const green = await written(mapBodies(source, (body) => ({ ...body, colour: [0, 1, 0] })));
  expect([bodiesOf(green.copy)[0].colour, green.codes]).toEqual([[0, 1, 0], ['details-dropped']]);
});

test('a hidden surface does not hide the face on it', () => {
  const hidden = `<INVISIBILITY((<STYLED_ITEM('',${styles('1.,0.,0.')},@sphere)>))>`;
  const { bodies } = read(fileOf(BALL.replace('<SPHERICAL', '<sphere=SPHERICAL'), 'mm', hidden));
  expect(facesOf(bodies[0])[0].hidden).toBeUndefined();
});

test('a mesh that repeats a solid without saying so is read once', async () => {
  const exact = { ...model, roots: [{ bodies: [block([0, 0, 0], [3, 4, 5])], instances: [] }] };
  const withMeshOf = async (other) => {
    const bodies = [...bodiesOf(exact), ...bodiesOf(await tessellated(other, {}, new Log()))];
    const { copy } = await written({ ...exact, roots: [{ bodies, instances: [] }] }, { stepSchema: 242 });
    return bodiesOf(copy).map(({ kind }) => kind);
  };
  expect(await withMeshOf(exact)).toEqual(['solid']);
  expect(await withMeshOf({ ...exact, roots: [{ bodies: [block([0, 0, 0], [3, 4, 6])], instances: [] }] })).toEqual([
    'solid',
    'mesh',
  ]);
});

test("AP203's approvals are renamed for AP214, and slips are mended", async () => {
  const records = `<CC_DESIGN_APPROVAL(<APPROVAL(<APPROVAL_STATUS('approved')>,$)>,(@part))>
    <PRODUCT_RELATED_PRODUCT_CATEGORY('detail',$,(@product))>
    <PROPERTY_DEFINITION_REPRESENTATION(<PROPERTY_DEFINITION('stock','',@part)>,
      <REPRESENTATION('',(<MEASURE_REPRESENTATION_ITEM('',12,@millimetre)>),@mm)>)>`;
  const source = fileOf(BALL, 'mm', records).replace('AUTOMOTIVE_DESIGN', 'CONFIG_CONTROL_DESIGN');
  const { text, codes, copy } = await written(read(source).model);
  expect([codes, copy.provenance.version]).toEqual([[], 'AP214']);
  expect(text).toMatch(/APPROVAL\(#\d+,''\).*APPLIED_APPROVAL_ASSIGNMENT.*'',LENGTH_MEASURE\(12\.\)/s);
  expect(text.match(/(?<=CATEGORY\(')\w+/g)).toEqual(['detail', 'part']);
});

test("a style for some of a note's curves is no stray geometry", async () => {
  const stroke = "<stroke=POLYLINE('',([1,2,3],[4,5,6]))>";
  const override = `<OVER_RIDING_STYLED_ITEM('',${styles('0.,1.,0.')},<GEOMETRIC_CURVE_SET('some',(@stroke))>,$)>`;
  const note = `<ANNOTATION_OCCURRENCE('',${styles('1.,0.,0.')},<GEOMETRIC_CURVE_SET('',(${stroke}))>)>`;
  const source = read(fileOf(BALL, 'mm', note + override));
  expect([source.codes, (await written(source.model)).text.includes("'some'")]).toEqual([['pmi-dropped'], true]);
});

test('a file may repeat a product id, but two files do not share one', async () => {
  const [first, second] = [0, 1].map(() => read(fileOf(BALL).replace("PRODUCT('',", "PRODUCT('part',")).part);
  const { text } = await written({ ...model, roots: [first, { ...first }, second] });
  expect(text.match(/(?<==PRODUCT\(')[^']*/g)).toEqual(['part', 'part', 'part (2)']);
});

test("a dimension stays with its part though its value is in the assembly's context", async () => {
  const { copy } = await written(model);
  const [first, second] = copy.roots[0].instances.map(({ part }) => ({ ...copy, roots: [part] }));
  const taken = await written(first);
  expect([taken.codes, words(taken.copy), strokes(taken.copy)]).toEqual([[], WORDS, near(STROKES)]);
  expect((await written(second)).text).not.toMatch(/DIMENSION_REP|DRAUGHTING_MODEL|ANNOTATION|lapped/);
});

test('a carried product gets an id', async () => {
  const spare = "<PRODUCT_RELATED_PRODUCT_CATEGORY('tool',$,(<PRODUCT('','jig','',())>))>";
  const { text } = await written(read(fileOf(BALL, 'mm', spare)).model);
  expect(text).toContain("=PRODUCT('unnamed','jig'");
});
