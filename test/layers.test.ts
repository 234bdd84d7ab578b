import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

/** A folder may import only from those before it. docs/architecture.md gives the same order. */
const LAYERS = [
  ...[
    'error.js',
    'math',
    'nurbs',
    'shapes',
    'intersect',
    'arcs',
    'mesh',
    'fit',
    'construct',
    'patches',
    'model',
    'brep',
    'assembly',
    'audit',
    'normalize',
    'heal',
    'rebuild',
    'compare',
  ].map((name) => `src/${name}`),
  'converters',
  'report',
  'verify',
  'jobs',
  'cli',
];

const files = ['src', 'converters', 'report', 'verify', 'jobs', 'cli']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
  .filter((file) => file.endsWith('.ts'));

const imports = files.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(([, name]) => ({
    from: file.replace(/\.ts$/, '.js').replaceAll(sep, '/'),
    to: name.startsWith('.') ? join(dirname(file), name).replaceAll(sep, '/') : name,
  })),
);

const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));

test('imports run one way', () => {
  expect(imports.filter(({ from, to }) => layerOf(from) < 0 || layerOf(to) > layerOf(from))).toEqual([]);
});

test('geometry imports nothing from Node', () => {
  expect(imports.filter(({ from, to }) => from.startsWith('src/') && to.startsWith('node:'))).toEqual([]);
});

test('a format never imports another', () => {
  const formatOf = (path) => /^converters\/(?!shared\/)([^/]+)\//.exec(path)?.[1];
  expect(imports.filter(({ from, to }) => formatOf(from) && formatOf(to) && formatOf(from) !== formatOf(to))).toEqual(
    [],
  );
});

test('no source folder has more than 20 files', () => {
  const counts = new Map();
  for (const file of files) counts.set(dirname(file), (counts.get(dirname(file)) ?? 0) + 1);
  expect([...counts].filter(([, count]) => count > 20)).toEqual([]);
});
