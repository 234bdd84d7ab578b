import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { modelOf, wireOf } from '../../src/model/topology.js';
import { bodiesOf } from '../../src/model/walk.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { fixture, read, triangle, write } from './files.js';

const line = { ...wireOf([lineSegment([0, 0, 0], [3, 4, 0])]), name: 'QQQQ' };
const written = async (format) => (await write(modelOf([line]), format, { unit: 'in' })).text;

/** Each is in inches if it can say so, and has a body called QQQQ if it can. */
const TEXTS = {
  ...Object.fromEntries(
    await Promise.all(
      ['obj', 'json', 'geomdl', 'verb', 'x3d', 'svg'].map(async (format) => [format, await written(format)]),
    ),
  ),
  gismo: (await written('gismo')).replace('<Geometry ', '<Geometry label="QQQQ" '),
  stl: 'solid QQQQ\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n',
  ply: 'ply\nformat ascii 1.0\ncomment unit: in\nelement vertex 1\nproperty float x\nproperty float y\nend_header\n1 2\n',
};

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED_AS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 with a mark': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16 without one': (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'no last line end': (text) => text.trimEnd(),
  CR: (text) => text.replaceAll('\n', '\r'),
  'trailing blanks and Ctrl-Z': (text) => `${text.replaceAll('\n', '  \n')}\x1a`,
  'a mail above it': (text) => `From: A. Sender <a@example.org>\nSubject: the part\n\n${text}`,
  gzip: (text) => gzipSync(text),
  'gzip, padded with zeros': (text) => Buffer.concat([gzipSync(text), Buffer.alloc(300)]),
  'zip, beside other files': (text, name) =>
    zipSync({
      [`a/${name}`]: Buffer.from(text),
      'README.txt': Buffer.from('x'),
      '__MACOSX/._a.step': Buffer.from('x'),
    }),
};

const FILES = {
  ...Object.fromEntries(
    ['drawing.dxf', 'scene.x3d', 'free-form.obj', 'shapes.svg', 'patches.xml', 'model-v1.json'].map((name) => [
      name,
      fixture(name),
    ]),
  ),
  'geomdl.json': TEXTS.geomdl,
  'verb.json': TEXTS.verb,
  'text.stl': TEXTS.stl,
  'text.ply': TEXTS.ply,
};

describe.each(Object.keys(FILES))('%s', (name) => {
  const modelIn = async (content) => {
    const { model } = await read(content, { name: 'wrong.STEP' });
    return (await write({ ...model, roots: model.roots.map((root) => ({ ...root, name: '' })) }, 'json')).text;
  };

  test.each(Object.keys(SAVED_AS))('reads the same with %s', async (how) => {
    expect(await modelIn(SAVED_AS[how](FILES[name], name))).toBe(await modelIn(FILES[name]));
  });

  // The others are made of lines.
  if (!/x3d|svg|xml|json|stl/.test(name)) return;
  test('reads the same without line ends', async () => {
    expect(await modelIn(FILES[name].replaceAll('\n', ' '))).toBe(await modelIn(FILES[name]));
  });
});

const MAIL = `From: A. Sender\nSubject: [urgent] the part\n\nFormat and units: mm, I think.\nElement 5 has a vertex too many.\n${'Regards. '.repeat(50)}\n\n`;

async function contentOf(content) {
  const { model, codes } = await read(content, { name: 'wrong.STEP' });
  return [(await write(model, 'json')).text.toLowerCase(), codes];
}

test.each(Object.keys(TEXTS))('%s reads the same below a mail, even one that uses its keywords', async (format) => {
  expect(await contentOf(MAIL + TEXTS[format])).toEqual(await contentOf(TEXTS[format]));
});

test('so does binary PLY', async () => {
  const { bytes } = await write(modelOf([triangle]), 'ply');
  expect(await contentOf(Buffer.concat([Buffer.from(MAIL), bytes]))).toEqual(await contentOf(bytes));
});

test.each(['obj', 'x3d', 'svg', 'gismo', 'stl', 'ply'])('%s reads the same in either case', async (format) => {
  const body = TEXTS[format].replace(/^<\?xml.*/, '');
  for (const text of [body.toLowerCase(), body.toUpperCase()])
    expect(await contentOf(text)).toEqual(await contentOf(body));
});

describe.each(['obj', 'stl', 'json', 'geomdl', 'x3d', 'svg', 'gismo'])(
  'a name in an unstated code page in %s',
  (format) => {
    const fileWith = (hex) =>
      Buffer.from(TEXTS[format].replace('QQQQ', Buffer.from(hex, 'hex').toString('latin1')), 'latin1');

    test.each([
      ['windows-1251', 'c1eeebf2', 'Болт'],
      // The second byte of 表 is a backslash.
      ['shift_jis', '96ca955c', '面表'],
    ])('is read as %s on request', async (codePage, hex, name) => {
      const { model, codes } = await read(fileWith(hex), { codePage });
      expect([bodiesOf(model)[0].name, codes.includes('code-page-assumed')]).toEqual([name, false]);
    });

    test('is else read as Western European, with a warning that UTF-8 does not get', async () => {
      const { model, codes } = await read(fileWith('e9'));
      expect([bodiesOf(model)[0].name, codes.includes('code-page-assumed')]).toEqual(['é', true]);
      expect((await read(fileWith('c3a9'))).codes).not.toContain('code-page-assumed');
    });
  },
);
