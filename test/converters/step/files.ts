import { readStep } from '../../../converters/step/read/read.js';
import { writeStep } from '../../../converters/step/write/write.js';
import { Log } from '../../../src/model/diagnostics.js';
import { noteCarriedLost } from '../../../src/model/product-data.js';

export const bytesOf = (text) => (typeof text === 'string' ? new TextEncoder().encode(text) : text);

export function read(text, options = {}) {
  const log = new Log();
  const model = readStep(bytesOf(text), options, log);
  // With what a format that carries nothing would report.
  noteCarriedLost(model, log);
  const codes = log.diagnostics.map(({ code }) => code);
  return { model, log, codes, part: model.roots[0], bodies: model.roots[0].bodies };
}

export async function write(model, options = {}, log = new Log()) {
  let text = '';
  await writeStep(model, (chunk) => (text += new TextDecoder().decode(chunk)), options, log);
  return text;
}

export const roundTrip = async (model, options) => read(await write(model, options));

/**
 * A file of records written inside one another, which is easier to read than a web of ids. `<TYPE(…)>` becomes a record
 * of its own, `<name=TYPE(…)>` one that `@name` refers to, `[1,2,3]` a point and `{0,0,1}` a direction.
 */
export function stepFile(nested) {
  const records = [];
  const ids = new Map();
  const add = (_, name, value) => {
    const id = `#${records.length + 1}`;
    records.push(`${id}=${value};`);
    ids.set(name, id);
    return id;
  };
  const reals = (list) => list.replace(/(?<![\d.])\d+(?![\d.])/g, '$&.');
  let text = `${UNITS}${nested}`
    .replace(/\[([^\]]*)\]/g, (_, list) => `<CARTESIAN_POINT('',(${reals(list)}))>`)
    .replace(/\{([^}]*)\}/g, (_, list) => `<DIRECTION('',(${reals(list)}))>`);
  while (text.includes('<')) text = text.replace(/<(?:([a-z]\w*)=)?([^<>]*)>/, add);
  const data = records.join('\n').replace(/@(\w+)/g, (_, name) => ids.get(name) ?? '#999999');
  return `ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n${data}\nENDSEC;\nEND-ISO-10303-21;\n`;
}

const context = (name, units) =>
  `<${name}=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((${units}))REPRESENTATION_CONTEXT('',''))>`;

/** The contexts `@mm` (with radians) and `@inch` (with degrees), and the placement `@world`. */
const UNITS = `<millimetre=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))>
  <radian=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))>
  <degree=(CONVERSION_BASED_UNIT('DEGREE',<PLANE_ANGLE_MEASURE_WITH_UNIT(0.01745,@radian)>)NAMED_UNIT(*)PLANE_ANGLE_UNIT())>
  <in=(CONVERSION_BASED_UNIT('INCH',<LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),@millimetre)>)LENGTH_UNIT()NAMED_UNIT(*))>
  ${context('mm', '@millimetre,@radian')} ${context('inch', '@in,@degree')}
  <world=AXIS2_PLACEMENT_3D('',[0,0,0],$,$)>`;

export const place = (origin, axis = '0,0,1', reference = '1,0,0') =>
  `<AXIS2_PLACEMENT_3D('',[${origin}],{${axis}},{${reference}})>`;

/** The product `@name`, whose shape is `@nameShape` and holds these items. */
export const product = (name, items, units = 'mm') => `
  <${name}=PRODUCT_DEFINITION('','',<PRODUCT_DEFINITION_FORMATION('','',<product=PRODUCT('','${name}','',())>)>,$)>
  <SHAPE_DEFINITION_REPRESENTATION(<${name}Definition=PRODUCT_DEFINITION_SHAPE('','',@${name})>,
    <${name}Shape=SHAPE_REPRESENTATION('',(${items}),@${units})>)>`;

/** A file of one product with these items. */
export const fileOf = (items, units, rest = '') => stepFile(product('part', items, units) + rest);

export const colour = (rgb) => `<SURFACE_STYLE_USAGE(.BOTH.,<SURFACE_SIDE_STYLE('',(<SURFACE_STYLE_FILL_AREA(
  <FILL_AREA_STYLE('',(<FILL_AREA_STYLE_COLOUR('',<COLOUR_RGB('',${rgb})>)>))>)>))>)>`;

export const styles = (rgb) => `(<PRESENTATION_STYLE_ASSIGNMENT((${colour(rgb)}))>)`;

/** A ball of radius 2, as the solid `@ball` with the face `@skin`. */
export const BALL = `<ball=MANIFOLD_SOLID_BREP('ball',<CLOSED_SHELL('',(<skin=ADVANCED_FACE('skin',
  (<FACE_BOUND('',<VERTEX_LOOP('',<VERTEX_POINT('',[0,0,2])>)>,.T.)>),<SPHERICAL_SURFACE('',@world,2.)>,.T.)>))>)>`;
