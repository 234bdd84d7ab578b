import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { formatBound, formatCount } from '../../src/model/words.js';
import { BLADE, cubeFile, scratch } from '../jobs/scratch.js';
import { jsonLines, run } from './run.js';

const CUBE = await cubeFile();

test('--json prints one object with the fixed fields', () => {
  const { folder } = scratch({ 'a.step': BLADE });
  const { status, stdout } = run('convert a.step -o b.igs --tol 0.001in --json', { cwd: folder });
  const controlPoints = { before: 1796, after: 1796 };
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ input: 'a.step', output: 'b.igs', ok: true, controlPoints, bound: 0 });
});

test('standard output carries the geometry and nothing else', () => {
  const { stdout, stderr } = run('convert - -o - --to step', { input: CUBE });
  expect(stdout).toMatch(/^ISO-10303-21;.*END-ISO-10303-21;\s*$/s);
  expect(stderr).toContain('1 solid, 6 faces');
});

test('geometry left out is exit 1, and says so even beside JSON', () => {
  const { status, stdout, stderr } = run('convert - --to dxf --dry-run --json', { input: CUBE });
  expect([status, JSON.parse(stdout).ok]).toEqual([1, false]);
  expect(stderr).toMatch(/^error: .*\[geometry-dropped\]\n$/);
});

test.each([
  ['convert gone.step -o b.igs', 'gone.step: there is no such file'],
  ['convert a.step -o b.igs --verfy', 'Did you mean --verify?'],
  ['convrt a.step', 'Did you mean convert?'],
  ['convert a.step -o b.igs --tol 1,5', 'Write it as 0.01'],
  ['convert a.step b.igs', 'Write -o b.igs'],
  ['convert a.step a.step -o b.igs', 'Use --out-dir'],
  ['convert . --out-dir out --target abacus', 'no known receiving system'],
  ['roundtrip . --via glb', 'written but not read'],
  ['roundtrip a.step --via iges --junit a.step', 'a.step: this is an input'],
  ['convert a.step -o b.igs --\u001b[2J', "unknown option '--\\u001b[2J'"],
])('`%s` is exit 2, with a plain message and no output', (line, message) => {
  const { folder, list } = scratch({ 'a.step': CUBE });
  const { status, stdout, stderr } = run(line, { cwd: folder });
  expect([status, stdout, list()]).toEqual([2, '', ['a.step']]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a failure in JSON names the input, and keeps off a standard output that is meant for geometry', () => {
  const { folder } = scratch({ 'a.step': CUBE });
  expect(JSON.parse(run('convert a.step -o no/b.igs --json', { cwd: folder }).stdout)).toMatchObject({
    input: 'a.step',
    error: { code: 'cannot-write', file: 'no/b.igs' },
  });
  const { stdout, stderr } = run('convert gone.step -o - --json', { cwd: folder });
  expect([stdout, JSON.parse(stderr.split('\n')[0]).error.code]).toEqual(['', 'cannot-read']);
});

test('a comparison that cannot be made names the damaged one of two namesakes, and replaces older JUnit results', () => {
  const { folder, at } = scratch({ 'old/a.step': CUBE, 'a.step': CUBE.subarray(0, 900), 'results.xml': 'passed' });
  expect(run('compare old/a.step a.step --junit results.xml', { cwd: folder }).stderr).toMatch(/^error: a.step, line/);
  expect(fs.readFileSync(at('results.xml'), 'utf8')).toContain('errors="1"');
});

test.each(['convert a.csv', 'fit a.csv', 'build extrude a.csv --length 1'])(
  '`%s` takes the --columns that it asks for',
  (job) => {
    const { folder } = scratch({ 'a.csv': '1,0.5,0,7\n2,0.7,1,7\n3,2.9,2,7\n' });
    expect(run(`${job} -o b.igs`, { cwd: folder }).stderr).toContain('--columns -,x,y,z');
    expect(run(`${job} -o b.igs --columns -,x,y,z`, { cwd: folder }).status).toBe(0);
  },
);

test('the help of each command has an example', () => {
  const names = [...run('--help').stdout.matchAll(/^ {2}(?!help|loftsman)([a-z]+) /gm)].map(([, name]) => name);
  expect(names.length).toBeGreaterThanOrEqual(10);
  for (const name of names) expect(run(`${name} --help`).stdout).toMatch(new RegExp(`Examples:\n  loftsman ${name}`));
});

test('names in a file cannot steer the terminal', async () => {
  const name = 'a\u001b[2J\u009b\r\n\u202eb';
  const input = await cubeFile(1, name);
  const [text, json] = ['inspect -', 'inspect - --json'].map((line) => run(line, { input }).stdout);
  expect(text).toContain('a\\u001b[2J\\u009b\\u000d\\u000a\\u202eb: 1 solid');
  expect(json).toMatch(/^[ -~]*\n$/);
  expect(JSON.parse(json).parts[0].name).toBe(name);
});

test('a batch prints one JSON line a file, and exit 1 if any failed', () => {
  const { folder } = scratch({ 'in/a.step': CUBE, 'in/b.step': '<html>' });
  const { status, stdout, stderr } = run('convert in --out-dir out --to iges --json', { cwd: folder });
  const results = jsonLines(stdout);
  expect([status, results.map(({ ok }) => ok).sort()]).toEqual([1, [false, true]]);
  expect(stderr).toContain('1 done, 1 failed');
});

test('a bound is never rounded down', () => {
  expect([0.009991, 0.01, 1234.1, 1.001e-7].map(formatBound)).toEqual(['0.01 mm', '0.01 mm', '1,240 mm', '1.01e-7 mm']);
  expect([999, 1000, 1234567].map(formatCount)).toEqual(['999', '1,000', '1,234,567']);
});
