import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../converters/shared/limits.js';

const read = (path) => readFileSync(path, 'utf8');
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, group]) => group);
const linksOf = (page) => found(read(page).replace(/^```.*?^```/gms, ''), /\]\((?!https?:)([^)]+)\)/g);

const SOURCE = ['src', 'converters', 'verify', 'jobs', 'cli']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
  .filter((file) => file.endsWith('.ts'))
  .map(read)
  .join('\n')
  .replace(/(from |import\()'[^']+'/g, '');

const INDEX = 'docs/diagnostics.md';
const CODE_PAGES = [INDEX, ...linksOf(INDEX).map((link) => join('docs', link.split('#')[0] || 'diagnostics.md'))];
const DOCUMENTED = CODE_PAGES.map(read).join('\n');

/** Codes reach the log by many ways, so every hyphenated string counts as one, but for these. */
const NO_CODES = [
  /^(utf-\w+|euc-kr|windows-\d+|iso-\d+)$/,
  /^(clip-path|marker-\w+|view-box|stroke-\w+|font-size|x+-(small|large)|system-out|unsafe-inline)$/,
  /^(orthogonal-.*|circle-orthogonal|zhang-equal-ends|projected-inflecting)$/,
  /^(crossing-lines|parallel-lines|one-sided|over-limit)$/,
  /^(folded-face|inside-out|changed-volume|lost-tangency)$/,
];

test('every code in the source is explained in the diagnostics page, or in one that it links', () => {
  const codes = new Set([
    ...found(SOURCE, /'([a-z][a-z\d]*(?:-[a-z\d]+)+)'/g).filter((text) => !NO_CODES.some((each) => each.test(text))),
    ...found(SOURCE, /(?:\bcode: |LoftsmanError\(\s*|\.(?:bounded|repaired)\((?:[^,']+, )?)'([a-z]+)'/g),
  ]);
  expect(codes.size).toBeGreaterThan(150);
  expect([...codes].filter((code) => !DOCUMENTED.includes(`\`${code}\``))).toEqual([]);
});

test('every code in a table or list of codes is in the source', () => {
  const tables = DOCUMENTED.match(/^\| *(Code|Error) .*\n(\|.*\n)+/gm);
  const lists = DOCUMENTED.match(/^- `[a-z\d`, -]+` \((info|warning|error|exit|refused)/gm);
  const codes = found([...found(tables.join(''), /^\|([^|]*)/gm), ...lists].join(), /`([^`]+)`/g);
  // A verification's codes for its measures are made from their names.
  const spellings = (code) => [`'${code}'`, ` ${code}: '`, `'${code.replace(/^verify-(?=area|volume|length)/, '')}'`];
  expect(codes.filter((code) => !spellings(code).some((spelling) => SOURCE.includes(spelling)))).toEqual([]);
});

test('the limits are stated with their defaults', () => {
  const rows = [...read('docs/limits.md').matchAll(/^\| `(\w+)` +\| ([\d,]+) /gm)];
  expect(Object.fromEntries(rows.map(([, name, value]) => [name, +value.replaceAll(',', '')]))).toEqual(DEFAULT_LIMITS);
});

test('every link leads to a file, and to a heading of it', () => {
  const pages = ['.', 'docs'].flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  const anchorsOf = (page) =>
    found(read(page), /^#+ (.*)/gm).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const isBroken = (page, link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  };
  const broken = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) => linksOf(page).flatMap((link) => (isBroken(page, link) ? `${page}: ${link}` : [])));
  expect(broken).toEqual([]);
});

test('every path of the repository that the manual names is there', () => {
  const pages = ['README.md', ...readdirSync('docs').map((name) => join('docs', name))];
  const PATH = /`((?:src|converters|jobs|cli|verify|checks|bench|scripts|test|fixtures|examples|\.ci)\/[\w./-]*)`/g;
  const paths = pages.filter((page) => page.endsWith('.md')).flatMap((page) => found(read(page), PATH));
  expect(paths.length).toBeGreaterThan(20);
  expect(paths.filter((path) => !existsSync(path) && !existsSync(`${path}.ts`))).toEqual([]);
});
