import { readIges } from '../../../converters/iges/read/model.js';
import { writeIges } from '../../../converters/iges/write/model.js';
import { measureModel } from '../../../src/brep/measure/measure.js';
import { Log } from '../../../src/model/diagnostics.js';
import { bodiesOf, facesOf } from '../../../src/model/walk.js';

// Small files, laid out here and not by the writer, so that the two cannot share a mistake.

const columns = (...fields) => fields.map((field) => String(field).padStart(8)).join('');

/** Lines of at most `width` letters that break after a delimiter where they can. */
const wrapped = (text, width) => text.match(new RegExp(`.{1,${width - 1}}[,;/#]|.{1,${width}}`, 'gsu'));

export const header = ({ scale = '1.', unit = '2,2HMM', resolution = '1.E-6' } = {}) =>
  `,,4HTEST,,,,32,38,6,308,15,,${scale},${unit},1,1.,15H20260101.000000,${resolution},0.,,,11,0;`;

/** A file of entities 1, 3, 5 and so on. Each is its parameters, or those as `data` beside its directory fields. */
export function deck(entities, global = header()) {
  const sections = { S: ['A test'], G: wrapped(global, 72), D: [], P: [] };
  for (const [i, entity] of entities.entries()) {
    const {
      data,
      form = 0,
      font = 0,
      level = 0,
      matrix = 0,
      colour = 0,
      label = '',
      status = '00000000',
    } = entity.data ? entity : { data: entity };
    const [type, lines] = [Number.parseInt(data, 10), wrapped(/[;#]/.test(data) ? data : `${data};`, 64)];
    sections.D.push(columns(type, sections.P.length + 1, 0, font, level, 0, matrix, 0, status));
    sections.D.push(columns(type, 0, colour, lines.length, form, '', '', label, 0));
    sections.P.push(...lines.map((line) => line.padEnd(64) + columns(2 * i + 1)));
  }
  const end = Object.entries(sections).map(([letter, lines]) => letter + String(lines.length).padStart(7));
  return Object.entries({ ...sections, T: [end.join('')] })
    .flatMap(([letter, lines]) => lines.map((line, i) => `${line.padEnd(72)}${letter}${String(i + 1).padStart(7)}\n`))
    .join('');
}

export const bytesOf = (text) => (typeof text === 'string' ? new TextEncoder().encode(text) : text);
export const textOf = (bytes) => new TextDecoder().decode(bytes);

export const read = (file, options = {}, log = new Log()) =>
  readIges(bytesOf(Array.isArray(file) ? deck(file) : file), options, log);

export function collect(produce) {
  const chunks = [];
  produce((chunk) => chunks.push(textOf(chunk)));
  return chunks.join('');
}

export const write = (model, options = {}, log = new Log()) =>
  collect((sink) => writeIges(model, sink, { date: new Date(0), ...options }, log));

export const measures = (file) => measureModel(read(file));
export const firstEdge = (file) => bodiesOf(read(file))[0].edges[0];
export const firstFace = (file) => facesOf(bodiesOf(read(file))[0])[0];

export function notes(file, options = {}) {
  const log = new Log();
  read(file, options, log);
  return log.diagnostics;
}

export function refusal(file, options = {}) {
  try {
    read(file, options);
  } catch (error) {
    return error;
  }
  throw new Error('the file was read');
}

/** The type of each entity in a file. */
export const typesIn = (text) =>
  text
    .split('\n')
    .filter((line) => line[72] === 'D' && line.slice(73) % 2 === 1)
    .map((line) => Number(line.slice(0, 8)));
