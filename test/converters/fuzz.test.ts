import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { LoftsmanError } from '../../src/error.js';
import { modelOf } from '../../src/model/topology.js';
import { fixture, read, triangle, write } from './files.js';

/** For each seed. */
const CASES = Number(process.env.FUZZ_CASES ?? 100);

const written = async (model, format) => (await write(model, format)).bytes.toString('latin1');
const { model: freeForm } = await read(fixture('free-form.obj'));

/** The text drawing as binary DXF. */
function binaryDxf() {
  const groups = fixture('drawing.dxf')
    .match(/.*\n.*\n/g)
    .map((group) => {
      const [code, value] = group.trim().split('\n');
      const Type =
        code < 10
          ? undefined
          : code < 60 || (code >= 210 && code < 240)
            ? Float64Array
            : code < 90
              ? Int16Array
              : Int32Array;
      return [Int16Array.of(code).buffer, Type ? Type.of(value).buffer : `${value}\0`]
        .map((part) => Buffer.from(part).toString('latin1'))
        .join('');
    });
  return `AutoCAD Binary DXF\r\n\x1a\0${groups.join('')}`;
}

const SEEDS = {
  ...Object.fromEntries(
    ['drawing.dxf', 'scene.x3d', 'free-form.obj', 'shapes.svg', 'patches.xml', 'model-v1.json'].map((name) => [
      name,
      fixture(name),
    ]),
  ),
  'binary.dxf': binaryDxf(),
  'geomdl.json': await written(freeForm, 'geomdl'),
  'verb.json': await written(freeForm, 'verb'),
  'binary.stl': await written(modelOf([triangle]), 'stl'),
  'binary.ply': await written(modelOf([triangle]), 'ply'),
  'text.stl':
    'solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid a\n',
  'text.ply':
    'ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n0 0\n1 0\n0 1\n3 0 1 2\n',
  'a.obj.gz': gzipSync(fixture('free-form.obj')).toString('latin1'),
  'a.zip': Buffer.from(zipSync({ 'a.obj': Buffer.from(fixture('free-form.obj')) }, { mtime: 1e12 })).toString('latin1'),
};

const ODD = [
  '',
  '0',
  '-1',
  '0.5',
  '1e-300',
  '1e99',
  '1e308',
  '4000000000',
  'NaN',
  'null',
  '[]',
  'constructor',
  '"',
  '<',
  '\n',
  '\xff',
  '\0',
];

test.each(Object.keys(SEEDS))(
  'a damaged %s is refused in plain words, or gives a model of finite numbers',
  { timeout: 2000 * CASES },
  async (name) => {
    const tokens = SEEDS[name].match(/-?\d[\d.]*(e-?\d+)?|[a-z]\w*|./gis);
    const numbers = [...tokens.keys()].filter((i) => /^-?\d/.test(tokens[i]));
    // Most changes go to numbers, which gets past the syntax. The others go anywhere, or cut the file short.
    const changes = fc.array(fc.tuple(fc.nat(9), fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 });
    let refused = 0;
    const property = fc.asyncProperty(fc.noBias(changes), fc.boolean(), async (list, skipBad) => {
      const mutant = [...tokens];
      for (const [sort, where, which] of list) {
        const at = sort < 6 && !name.startsWith('binary') ? numbers[where % numbers.length] : where % tokens.length;
        if (sort === 9) mutant.fill('', at);
        else
          mutant[at] =
            sort % 2
              ? ODD[which % ODD.length]
              : tokens[sort < 6 ? numbers[which % numbers.length] : which % tokens.length];
      }
      try {
        const { model } = await read(Buffer.from(mutant.join(''), 'latin1'), { name, skipBad });
        expect((await write(model, 'json')).text).not.toMatch(/[:,[]null/);
      } catch (error) {
        if (!(error instanceof LoftsmanError)) throw error;
        refused++;
      }
    });
    await fc.assert(property, { numRuns: CASES, endOnFailure: true });
    expect(refused).toBeGreaterThan(0);
  },
);
