import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeString, quote } from '../../../converters/step/syntax/strings.js';
import { BALL, bytesOf, fileOf, product, read, stepFile, styles } from './files.js';

const spline = `<(BOUNDED_CURVE()B_SPLINE_CURVE(2,([0,0,0],[1.25,0,0],[1,1,-0.035]),.UNSPECIFIED.,.F.,.F.)
  B_SPLINE_CURVE_WITH_KNOTS((3,3),(0.,1.),.UNSPECIFIED.)CURVE()RATIONAL_B_SPLINE_CURVE((1.,0.5,1.))REPRESENTATION_ITEM('a;#1 /* (b'))>`;
const clean = fileOf(`${BALL},${spline}`, 'inch', `<STYLED_ITEM('',${styles('1.,0.5,0.')},@ball)>`);
const [head, data] = clean.split(/(?<=DATA;)/);
const outsideStrings = (text, change) => text.replace(/'[^']*'|[^']+/g, (run) => (run[0] === "'" ? run : change(run)));
const withoutIds = ({ model }) =>
  JSON.stringify(model.roots, (key, value) => (key === 'entity' || key === 'carried' ? undefined : value));

test.each(
  Object.entries({
    'CR LF': clean.replaceAll('\n', '\r\n'),
    'CR alone': clean.replaceAll('\n', '\r'),
    'no line ends': clean.replaceAll('\n', ''),
    'lines broken anywhere': head + data.replace(/[^/]{5}/g, '$&\r\n'),
    'lower case': outsideStrings(clean, (run) => run.toLowerCase()),
    blanks: head + outsideStrings(data, (run) => run.replace(/[(),=;]/g, ' \t$& ')),
    comments: head + outsideStrings(data, (run) => run.replace(/[(),=;]/g, "/* it's #1; ) */$&/**/")),
    'a mail above, and more below': `It's the file; see ISO-10303-21; (thanks)\n${clean}\nRegards; #1=`,
    'huge, sparse ids': outsideStrings(clean, (run) => run.replace(/#(\d+)/g, (_, id) => `#${id * 2 ** 40}`)),
    'forward references': `${head}${data
      .split(/(?<=;)\n/)
      .slice(0, -3)
      .reverse()
      .join('')}ENDSEC;`,
    'two data sections': clean.replace('#9=', "ENDSEC;DATA('more',('AUTOMOTIVE_DESIGN'));#9="),
    'a record twice': clean.replace(/#1=.*\n/, '$&$&'),
  }),
)('%s: the same model', (_, text) => {
  expect(text).not.toBe(clean);
  expect(withoutIds(read(text))).toBe(withoutIds(read(clean)));
});

test.each([
  ["it''s", "it's"],
  ['a\\\\b', 'a\\b'],
  ['\\X\\E9', 'é'],
  ['\\X2\\03B103B2\\X0\\', 'αβ'],
  ['\\X4\\0001F600\\X0\\', '😀'],
  ['\\S\\D', 'Ä'],
  ['\\PE\\\\S\\0', 'А'],
  ['C:\\new\\f\\x', 'C:\\new\\f\\x'],
  ['部品', '部品'],
  [Uint8Array.of(0xe9, 0x83, 13, 10, 0xa8), '部'],
  [Uint8Array.of(0x47, 0xf6, 0x80), 'Gö€'],
])('the string %j is %j', (written, text) => expect(decodeString(bytesOf(written))).toBe(text));

test('any text is quoted in ASCII and comes back', () => {
  const unit = fc.oneof(fc.constantFrom("'", '\\', '\\X2\\', '\n', ';', 'S', 'X0'), fc.string({ unit: 'binary' }));
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      expect(quote(text)).toMatch(/^'([ -&(-~]|'')*'$/);
      expect(decodeString(bytesOf(quote(text).slice(1, -1)))).toBe(text);
    }),
    { numRuns: 500 },
  );
});

test('a stated code page holds for a name that is valid UTF-8 by chance', () => {
  const text = fileOf(BALL).replace("'ball'", "'\xc4\xbf\xc2\xbc'").replace("'skin'", "'\xc2\xdd\xcb\xa8'");
  expect(read(Buffer.from(text, 'latin1'), { codePage: 'gbk' }).bodies[0].name).toBe('目录');
});

test('an apostrophe that the exporter did not double is part of the name', () => {
  expect(read(stepFile(product('part', BALL)).replace("'ball'", "'Bob's ball'")).bodies[0].name).toBe("Bob's ball");
});
