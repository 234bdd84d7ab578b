import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { briefLines, detailedLines } from '../../cli/print/diagnostics.js';
import { asContent } from '../../jobs/policy/losses.js';
import { modelOf, sheetOf } from '../../src/model/topology.js';
import { block } from '../brep/solids.js';
import { cubeFile, fileOf, scratch } from '../jobs/scratch.js';
import { jsonLines, run, shell } from './run.js';

const CUBE = await cubeFile();
const OPEN = await fileOf(modelOf([sheetOf(block([0, 0, 0], [1, 1, 1]).shells[0].faces.slice(1))]));

const FOUND = [
  ['info', 'details-dropped', 'left out line widths'],
  ['warning', 'colours-dropped', 'STL holds no colours'],
  ['warning', 'names-dropped', 'STL holds no names'],
  ['warning', 'pmi-dropped', 'left out dimensions (PMI): DATUM, ANNOTATION_PLANE'],
  ['warning', 'entity-dropped', 'left out other records: WIDGET'],
  ['warning', 'not-geometry', 'a hatch was left out'],
  ['warning', 'not-geometry', 'a text was left out'],
  ['error', 'csg-dropped', 'left out CSG: BLOCK'],
].map(([level, code, message]) => ({ level, code, message, count: 1 }));

test('each kind of loss takes one line, and the most serious comes first', () => {
  expect(briefLines(FOUND).lines).toEqual([
    'error: left out CSG: BLOCK. [csg-dropped]',
    'warning: a hatch was left out, and 1 more like it. [not-geometry]',
    'warning: left out dimensions, tolerances and annotations (PMI). [pmi-dropped]',
    'warning: left out colours and names that the output has no place for. [colours-dropped, names-dropped]',
    'warning: left out records of other kinds and minor details. [entity-dropped, details-dropped]',
  ]);
  for (const { message } of FOUND) expect(detailedLines(FOUND).join()).toContain(message);
});

test('what a job that writes nothing passes over is one note', () => {
  expect(briefLines([FOUND[0], FOUND[3]].map(asContent)).lines).toEqual([
    'note: the file also holds dimensions, tolerances and annotations (PMI); minor details. [pmi-dropped, details-dropped]',
  ]);
});

test('nor has it left out anything else', () => {
  const mesh = {
    level: 'warning',
    code: 'tessellation-dropped',
    message: 'a mesh was left out for its solid',
    count: 1,
  };
  expect(briefLines([FOUND[5], mesh].map(asContent)).lines).toEqual([
    'note: the file also holds a hatch. [not-geometry]',
    'note: the file also holds a mesh, which was passed over for its solid. [tessellation-dropped]',
  ]);
});

test('triangles are no warning where a mesh was asked for', () => {
  expect(run('convert - --to stl --dry-run', { input: CUBE }).stderr).toMatch(/^note: .*\[tessellated\]\n$/);
});

test('a finding says which flag made it an error, and a baseline lets it pass', () => {
  const { folder: cwd } = scratch({ 'in/a.step': OPEN, 'in/b.step': CUBE });
  const line = 'inspect in --fail-on open-edge';
  const { status, stderr } = run(line, { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain('in/a.step: error: --fail-on: there are edges that only one face has (4 times');
  expect(run(`${line} --baseline known.json --update-baseline`, { cwd }).status).toBe(0);
  expect(run(`${line} --baseline known.json`, { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('known: there are'),
  });
});

test.each([
  ['--fail-on open-edges', 'Did you mean open-edge?'],
  ['--fail-on area', 'only --strict fails on area'],
  ['--fail-on chord', '"chord" is no code'],
  ['--fail-on names', 'only --strict fails on names'],
  ['--fail-on kink --baseline gone.json', 'Make it with --update-baseline.'],
  ['--baseline gone.json', 'nothing to exempt'],
  ['--fail-on kink --update-baseline', 'Add --baseline FILE.'],
])('a policy that could not fail as meant is refused: %s', (flags, message) => {
  const { status, stderr } = run(`inspect - ${flags}`, { input: CUBE });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("a batch's last lines count every file that is not ok as failed, and name it", () => {
  const { folder: cwd } = scratch({ 'in/a.step': CUBE, 'in/b.step': '<html>', 'in/c.step': OPEN });
  const { stderr } = run('convert in --out-dir out --to iges --require-solid', { cwd });
  expect(stderr.replace(/^.*3 files in [\d.]+ s/s, '')).toBe(
    ': 1 done, 2 failed:\n  in/b.step: foreign-file\n  in/c.step: not-solid (its output was written)\n',
  );
});

test.runIf(process.platform === 'linux')('a name that is not UTF-8 is read, written and resumed', () => {
  const { folder: cwd, at } = scratch({ 'in/plain.step': CUBE });
  const named = (folder, byte, ending) =>
    Buffer.concat([Buffer.from(at(`${folder}/caf`)), Buffer.of(byte), Buffer.from(ending)]);
  for (const byte of [0xe8, 0xe9]) fs.writeFileSync(named('in', byte, '.step'), CUBE);
  const line = 'convert in --out-dir out --to iges --resume --json';
  expect(run(line, { cwd }).status).toBe(0);
  for (const byte of [0xe8, 0xe9]) expect(fs.existsSync(named('out', byte, '.igs'))).toBe(true);
  expect(jsonLines(run(line, { cwd }).stdout).map(({ resumed }) => resumed)).toEqual([true, true, true]);
  const { status, stdout } = shell('"$@" inspect out/caf*', { cwd });
  expect([status, stdout]).toEqual([0, expect.stringContaining('out/caf\\udce9.igs')]);
});

test('--resume removes the draft of a dead process, and leaves that of a running one', () => {
  const [running, dead] = [process.pid, run('--version').pid].map((pid) => `out/.a.igs.${pid}.partial`);
  const { folder: cwd, at } = scratch({ 'in/a.step': CUBE, [running]: '', [dead]: '' });
  run('convert in --out-dir out --to iges --resume', { cwd });
  expect([running, dead].map((name) => fs.existsSync(at(name)))).toEqual([true, false]);
});

test.runIf(fs.existsSync('/dev/full'))('a report that cannot be written leaves no output', () => {
  const { folder: cwd, list } = scratch({ 'a.step': CUBE });
  expect(run('convert a.step -o b.igs --report /dev/full', { cwd }).status).toBe(2);
  expect(list()).toEqual(['a.step']);
});

test.each(['dxf', 'svg'])('writing only the edges of a solid to %s does not read "Moved nothing"', (ending) => {
  const { stdout, stderr } = run(`convert cube.step -o edges.${ending}`, {
    cwd: scratch({ 'cube.step': CUBE }).folder,
  });
  expect(stdout + stderr).toMatch(/Moved +some geometry was left out/);
});

test('a loss that only --fail-on makes an error is not called lost geometry', () => {
  const { status, stdout } = run('convert - --to iges --iges-mode faces --dry-run --fail-on loss', { input: CUBE });
  expect([status, stdout]).toEqual([1, expect.not.stringContaining('left out')]);
});
