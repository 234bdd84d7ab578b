import { WebIO } from '@gltf-transform/core';
import { expect, test } from 'vitest';
import { extensionFor } from '../../converters/index.js';
import { renderReport } from '../../report/report.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { IDENTITY } from '../../src/math/transform.js';
import { modelOf, wireOf } from '../../src/model/topology.js';
import { bodiesOf } from '../../src/model/walk.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { AWKWARD, read, triangle, write } from './files.js';

/** Each would end its field in some format, or pass for the start of another. */
const BREAKERS = [
  AWKWARD,
  '</script><!--',
  ']]>&amp;',
  'a # b\\',
  '\nv 9 9 9',
  '<svg> <X3D>',
  '<html>',
  'ISO-10303-21;',
];

/** By default a line 5 long. It has `text` wherever a file can put some. */
function modelWith(text, bodies = [wireOf([lineSegment([0, 0, 0], [3, 4, 0])])]) {
  const part = { name: text, bodies: bodies.map((body) => ({ ...body, name: text, layers: [text] })), instances: [] };
  return {
    ...modelOf([], { name: text, millimetres: 1 }),
    roots: [{ name: text, bodies: [], instances: [{ name: text, part, placement: IDENTITY }] }],
    provenance: { format: text, exporter: text },
  };
}

const throughFile = async (model, format) => {
  const { bytes, codes } = await write(model, format);
  return { back: (await read(bytes, { name: `a.${extensionFor(format)}` })).model, codes };
};

test.each(['x3d', 'svg', 'obj', 'gismo', 'json', 'verb'])(
  'in %s no text changes the shape, and a name that changes is reported',
  async (format) => {
    for (const text of BREAKERS) {
      const { back, codes } = await throughFile(modelWith(text), format);
      expect(measureModel(back).length, text).toBeCloseTo(5, 12);
      if (bodiesOf(back)[0].name !== text.trim() && bodiesOf(back)[0].name !== text)
        expect(codes.join(), text).toMatch(/renamed|names-dropped/);
    }
  },
);

test.each(['stl', 'ply'])('in %s no text changes the mesh', async (format) => {
  for (const text of BREAKERS)
    expect(bodiesOf((await throughFile(modelWith(text, [triangle]), format)).back), text).toEqual([triangle]);
});

test.each(BREAKERS)('GLB keeps the name %j', async (text) => {
  const document = await new WebIO().readBinary(new Uint8Array((await write(modelWith(text), 'glb')).bytes));
  expect(document.getRoot().listNodes()[0].getName()).toBe(text);
});

test('a page has the same tags whatever its text, and its data keeps that text', async () => {
  const pageWith = (text) => {
    const diagnostics = [{ level: 'warning', code: 'renamed', message: text, entity: text, count: 1 }];
    return renderReport({ name: text, model: modelWith(text), summary: [[text, text]], diagnostics });
  };
  const tagsOf = (page) => page.match(/<[/!]?\w*/g);
  const plain = tagsOf(await pageWith('plain'));
  for (const text of BREAKERS) {
    const page = await pageWith(text);
    expect(tagsOf(page), text).toEqual(plain);
    expect(JSON.parse(/id="data".*?>(.*?)<\/script>/s.exec(page)[1]).scenes[0].tree[0].name).toBe(text);
  }
});
