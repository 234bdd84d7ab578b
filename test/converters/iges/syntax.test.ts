import { describe, expect, test } from 'vitest';
import { bodiesOf } from '../../../src/model/walk.js';
import { deck, firstEdge, header, measures, notes, read, refusal } from './decks.js';

const LINE = '110,0.,0.,0.,3.,4.,0.';
const named = (name) => deck([`${LINE},0,1,3`, { data: `406,1,${name.length}H${name};`, form: 15 }]);
const nameIn = (file) => bodiesOf(read(file))[0].name;
const PLAIN = named('Rib');

describe('files as people save them', () => {
  const variants = {
    CRLF: PLAIN.replaceAll('\n', '\r\n'),
    CR: PLAIN.replaceAll('\n', '\r'),
    'no line ends': PLAIN.replaceAll('\n', ''),
    'one line end in all': `${PLAIN.replaceAll('\n', '')}\n`,
    'mixed line ends': PLAIN.replace('\n', '\r\n'),
    'trailing blanks': PLAIN.replaceAll('\n', '  \n'),
    'blank lines': PLAIN.replaceAll('\n', '\n\n'),
    'Ctrl-Z': `${PLAIN}\x1a`,
    'a mail above and a signature below': `From: supplier\n\nHere it is.\n${PLAIN}\n-- \nRegards\n`,
    'no last line end': PLAIN.trimEnd(),
    'no Terminate section': PLAIN.replace(/.*\n$/, ''),
    'no Start section': PLAIN.replace(/^.*\n/, ''),
    'a Start line that is too long': PLAIN.replace('A test', 'A long test'),
    'a parameter line that lost its padding': PLAIN.replace('Rib;    ', 'Rib;'),
    'a wrong pointer to the parameters': PLAIN.replace('     110       1', '     110       2'),
    'lower-case sections': PLAIN.replace(/(?<=^.{72})./gm, (letter) => letter.toLowerCase()),
    'a long Start line with a P in column 73': PLAIN.replace(/^.{72}/, `${'A'.repeat(72)}Part of a wing`),
    'a lower-case h': PLAIN.replace('3HRib', '3hRib'),
  };
  test.each(Object.entries(variants))('%s', (_, text) => expect(read(text)).toEqual(read(PLAIN)));

  test('a name in a legacy code page', () => {
    expect(nameIn(Uint8Array.from(named('Tür'), (letter) => letter.charCodeAt(0)))).toBe('Tür');
  });

  test('a name in UTF-8, whether columns count letters or bytes', () => {
    expect(nameIn(named('Tür 翼'))).toBe('Tür 翼');
    expect(nameIn(named('Tür 翼').replaceAll('\n', ''))).toBe('Tür 翼');
    expect(nameIn(named('Txxr').replace('xx', 'ü'))).toBe('Tür');
  });
});

describe('free format', () => {
  test('exponents in D or E, blanks, empty and absent fields, and a comment', () => {
    expect(firstEdge(['110, 1.5D1,-2e-1 ,,+.5,3; a, b']).start.point).toEqual([15, -0.2, 0]);
    expect(firstEdge(['110,1,1,1,.5,3']).end.point).toEqual([0.5, 3, 0]);
  });

  test('other delimiters', () => {
    const global = `1H//1H#${header().slice(1).replaceAll(',', '/').replace(';', '#')}`;
    expect(measures(deck(['110/0./0./0./3./4./0.#'], global)).length).toBeCloseTo(5, 12);
  });

  test('a string holds delimiters and crosses lines', () => {
    const name = `a,b;${'x'.repeat(150)}3H`;
    const data = `406,1,${name.length}H${name};`.match(/.{1,64}/g);
    const text = deck([`${LINE},0,1,3`, { data: `406${'?'.repeat(3 * 64 - 4)};`, form: 15 }]);
    expect(nameIn(text.replace(/^(?:406)?\?+;?/gm, () => data.shift().padEnd(64)))).toBe(name);
  });
});

describe('a string whose count is wrong', () => {
  test.each([1, 2, 4, 9, 500])('%i for three letters', (count) => {
    const file = deck([`${LINE},0,1,3`, { data: `406,1,${count}HRib;`, form: 15 }]);
    expect([nameIn(file), notes(file)]).toMatchObject(['Rib', [{ code: 'string-miscounted' }]]);
  });

  test('in the Global section, it does not shift the unit', () => {
    const { unit, roots } = read(deck([LINE], header().replace('4HTEST', '13HRib, left')));
    expect([unit.name, roots[0].name]).toEqual(['mm', 'Rib, left']);
  });

  test('a count of letters in a line of bytes', () => {
    expect(nameIn(named('Txxr').replace('4HTxxr', '3HTür'))).toBe('Tür');
  });
});

describe('units', () => {
  const lengthIn = (settings, options) => {
    const model = read(deck([LINE], header(settings)), options);
    return bodiesOf(model)[0].edges[0].end.point[0] * model.unit.millimetres;
  };

  test.each([
    ['1,4HINCH', 25.4],
    ['2,2HMM', 1],
    ['3,2HCM', 10],
    ['4,2HFT', 304.8],
    ['5,2HMI', 1609344],
    ['6,1HM', 1000],
    ['7,2HKM', 1e6],
    ['8,3HMIL', 0.0254],
    ['9,2HUM', 0.001],
    ['10,2HCM', 10],
    ['11,3HUIN', 2.54e-5],
    [',', 25.4],
  ])('%s', (unit, millimetres) => expect(lengthIn({ unit })).toBe(3 * millimetres));

  test('a model at half scale is twice its numbers', () => expect(lengthIn({ scale: '0.5' })).toBe(6));

  test('a unit that is given overrides the flag and the scale', () => {
    expect(lengthIn({ scale: '0.5', unit: '3,3HELL' }, { unit: { name: 'cm', millimetres: 10 } })).toBe(30);
  });

  test('an unknown unit is refused, and a conflict is reported', () => {
    expect(refusal(deck([LINE], header({ unit: '3,3HELL' }))).message).toMatch(/"ELL".*--in-unit/);
    expect(notes(deck([LINE], header({ unit: '1,2HMM' })))).toMatchObject([{ code: 'unit-conflict' }]);
  });
});

describe('parameters that run past column 64', () => {
  /** The line's one card, with its record delimiter in this column. */
  const endingIn = (column, pointer) =>
    deck([LINE]).replace(/^110,.*(?=P)/m, `${LINE.padEnd(column - 1, '0')};`.padEnd(65) + pointer);

  test.each(['      1', '       1'])('one column is read, before the pointer "%s"', (pointer) => {
    expect(measures(endingIn(65, pointer)).length).toBe(5);
    expect(notes(endingIn(65, pointer))).toMatchObject([{ code: 'column-overrun' }]);
  });

  test('more is refused by name', () => {
    expect(refusal(endingIn(68, '       1')).message).toContain('past column 64');
  });
});
