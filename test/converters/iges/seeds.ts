import { modelOf } from '../../../src/model/topology.js';
import { everyCurve, pins } from '../files.js';
import { write } from './decks.js';
import { SHEETS, SOLIDS } from './samples.js';

// Small files that between them hold every type that is read, each as the list of entities that `deck` takes.

/** The entities of a file of ours. */
function entitiesOf(text) {
  const lines = text.split('\n');
  const [directory, parameters] = ['D', 'P'].map((letter) => lines.filter((line) => line[72] === letter));
  const field = (line, index) => Number(directory[line].slice(8 * index, 8 * index + 8));
  return Array.from({ length: directory.length / 2 }, (_, i) => ({
    data: parameters
      .filter((line) => Number(line.slice(64, 72)) === 2 * i + 1)
      .map((line) => line.slice(0, 64).trim())
      .join(''),
    level: field(2 * i, 4),
    matrix: field(2 * i, 6),
    status: directory[2 * i].slice(64, 72),
    colour: field(2 * i + 1, 2),
    form: field(2 * i + 1, 4),
  }));
}

const LINE = '110,1,0,0,3,0,4';
const AXIS = '110,0,0,0,0,0,1';
const SHIFT = '124,1,0,0,1,0,1,0,0,0,0,1,0';
const SQUARE = '128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,4,0,0,0,2,0,4,2,0,0,1,0,1';
const WINDOW = { data: '106,1,5,0,.2,.2,.6,.2,.6,.7,.2,.7,.2,.2', form: 63 };
const powers = (...at) => Array.from({ length: 16 }, (_, i) => Number(at.includes(i)));

/** What is read but never written. */
const FOREIGN = [
  [LINE, AXIS, '118,1,3,0,0', '120,3,1,0,3', '140,0,0,1,.5,5'],
  ['118,3,5,1,0', '100,0,0,0,2,0,0,2', '116,0,0,3,0'],
  ['144,3,1,0,9', '122,5,0,0,2', '102,1,7', LINE, '142,0,3,11,0,1', WINDOW],
  [LINE, '412,1,1,0,0,0,2,3,1,1,0,1,1,2', '414,1,4,0,0,0,5,0,1,0,0', '184,2,1,3,9,0', SHIFT, '430,7'],
  [{ data: '106,2,3,0,0,0,1,0,0,1,1,0', form: 12 }, '102,1,1', { data: '402,2,1,3', form: 7, label: 'Rib' }],
  ['112,3,1,3,1,0,1,0,1,0,0,0,0,1,0,0,0,0,1,1,1,0,0,1,2,1,0,1,3,3,1'],
  [`114,3,1,1,1,0,2,0,3,${powers(1)},${powers(4)},${powers(5)}`],
  ['130,7,1,0,0,0,1,0,0,0,0,0,1,0,1', '130,7,2,0,0,1,1,0,4,4,0,0,1,0,1', '130,7,3,7,1,2,0,0,0,0,0,0,1,0,1', LINE],
  ['104,5,-6,5,0,0,-8,7,1.414,1.414,-1.414,-1.414', '104,1,0,0,-2,-1,0,7,3,3,-1,3', '104,1,0,-1,0,0,-9,7,-5,4,-5,-4'],
  ['143,0,3,1,5', SQUARE, '141,0,1,3,3,7,1,0,9,2,0,11,1,0', '110,0,0,0,4,0,0', '110,0,2,0,4,0,0', '110,0,2,0,0,0,0'],
  [
    '143,1,3,1,5',
    SQUARE,
    '141,1,2,3,1,7,1,1,9',
    { data: '106,1,5,0,.8,.4,2.4,.4,2.4,1.4,.8,1.4,.8,.4', form: 63 },
    WINDOW,
  ],
  ['142,0,3,5,0,1', SQUARE, '110,0,0,0,1,1,0', '144,3,0,1,0,9', '142,0,3,11,0,1', WINDOW],
  [{ data: '402,1,1,3,5', form: 9 }, '108,0,0,1,2,7', '108,0,0,1,2,9', '100,2,0,0,3,0,3,0', '100,2,0,0,1,0,1,0'],
  [
    { data: '116,1,2,3,0', colour: -3, level: -5 },
    '314,100,50,0',
    { data: '406,2,4,9', form: 1 },
    { data: '406,2,4,4HRibs', form: 3 },
    '216,11,0,0,0,0',
    { data: '212,0', status: '00010100' },
  ],
  [
    '510,3,1,1,5',
    SQUARE,
    '508,2,0,7,1,1,1,0,15,0,7,2,1,0',
    '504,2,11,9,1,9,2,13,9,2,9,1',
    '502,2,1,1,0,3,1,0',
    '110,1,1,0,3,1,0',
    '100,0,2,1,3,1,1,1',
    '110,.25,.5,0,.75,.5,0',
  ],
].map((entities) => entities.map((entity) => (entity.data ? entity : { data: entity })));

const OURS = [
  ...[...Object.values(SOLIDS), ...Object.values(SHEETS)].map(({ body }) => write(modelOf([body]))),
  write(pins(), { igesMode: 'faces' }),
  write(everyCurve(), { tolerance: 0.1 }),
].map(entitiesOf);

export const SEEDS = { foreign: FOREIGN, ours: OURS };
