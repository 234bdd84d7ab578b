import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BLADE, cubeFile, scratch } from '../jobs/scratch.js';
import { interrupt, jsonLines, run, shell } from './run.js';

const CUBE = await cubeFile();
const onLinux = describe.skipIf(process.platform !== 'linux');

onLinux('when the system gets in the way', () => {
  test('a disk that fills up half way leaves the old output', () => {
    const { folder, at, list } = scratch({ 'a.step': BLADE, 'b.igs': 'old' });
    const { status, stderr } = shell('ulimit -f 20; "$@" convert a.step -o b.igs', { cwd: folder });
    expect([status, list(), fs.readFileSync(at('b.igs'), 'utf8')]).toEqual([2, ['a.step', 'b.igs'], 'old']);
    expect(stderr).toMatch(/^error: b.igs: it is larger than a file may be there\. .*\n$/);
    expect(shell('"$@" convert a.step -o - >/dev/full', { cwd: folder }).stderr).toContain('the disk is full');
  });

  test('a read-only folder is refused', () => {
    const { folder, list } = scratch({ 'a.step': CUBE });
    fs.chmodSync(folder, 0o555);
    // Permissions do not bind root, unless it gives up the right to override them.
    const bound = process.getuid() === 0 ? 'setpriv --bounding-set -dac_override' : '';
    const { status, stderr } = shell(`${bound} "$@" convert a.step -o b.igs`, { cwd: folder });
    fs.chmodSync(folder, 0o755);
    expect([status, list()]).toEqual([2, ['a.step']]);
    expect(stderr).toContain('b.igs: you may not write there');
  });

  test('a closed pipe is one plain message', () => {
    const { stderr } = shell('"$@" convert - -o - --to iges | head -c 1', { input: BLADE });
    expect(stderr).toMatch(/^error: standard output: the program reading it closed the pipe\. .*\n$/);
  });

  test('help may be cut short', () => {
    // The pipe's reader is gone before the command starts.
    const { stderr } = shell('mkfifo p; exec 3<>p 4>p 3<&-; "$@" convert --help >&4', { cwd: scratch().folder });
    expect(stderr).toBe('');
  });

  test.each(['inspect a.step', 'inspect a.step --json', 'inspect . --json'])(
    '`%s` says so when its results do not fit on the disk',
    (line) => {
      const { status, stderr } = shell(`"$@" ${line} >/dev/full`, { cwd: scratch({ 'a.step': CUBE }).folder });
      expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: standard output: the disk is full\. .*\n$/)]);
    },
  );
});

onLinux('when the command is interrupted', () => {
  /** Has the process send itself a signal as soon as it has opened a draft. */
  const midWrite = (signal) => `const fs = require('node:fs');
    const { openSync } = fs;
    fs.openSync = (path, ...rest) => {
      const descriptor = openSync(path, ...rest);
      if (String(path).endsWith('.partial')) process.kill(process.pid, '${signal}');
      return descriptor;
    };`;

  test.each([
    ['SIGKILL', 'convert a.csv -o old --to step'],
    ['SIGINT', 'convert a.csv -o old --to step'],
    ['SIGTERM', 'build extrude a.csv --length 1 -o old --to step'],
    ['SIGHUP', 'view a.csv -o old'],
  ])('%s in the middle of `%s` leaves the old output', (signal, line) => {
    const files = { 'a.csv': '0,0,0\n1,2,0\n3,1,0\n', 'hook.cjs': midWrite(signal), old: 'old' };
    const { folder, at, list } = scratch(files);
    const ended = run(line, { cwd: folder, env: { ...process.env, NODE_OPTIONS: '--require ./hook.cjs' } });
    expect([ended.signal, fs.readFileSync(at('old'), 'utf8')]).toEqual([signal, 'old']);
    expect(list()).toEqual([...(signal === 'SIGKILL' ? [`.old.${ended.pid}.partial`] : []), ...Object.keys(files)]);
  });

  test.each(['a.step', 'a.step --timeout 600', '.'])(
    'Ctrl-C during the check of `%s` spares the input',
    async (input) => {
      const { folder, at, list } = scratch({ 'a.step': CUBE });
      // In place, the draft waits for OpenCascade, which takes seconds to start.
      const line = `convert ${input} --in-place --unit in --verify`;
      expect(await interrupt(line, folder, 'SIGINT', () => list().length > 1)).toBe('SIGINT');
      expect([list(), fs.readFileSync(at('a.step'))]).toEqual([['a.step'], CUBE]);
    },
  );

  test('a writer that works long before its first byte does not hold up the signal', async () => {
    const { folder, list } = scratch({ 'a.step': BLADE });
    let drafted = false;
    const meshing = (pid) => {
      drafted = list().length > 1;
      // Linux counts processor time in ticks of 10 ms. Reading takes a small part of these, and the mesh many times more.
      return Number(fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ')[13]) > 70;
    };
    expect(await interrupt('convert a.step -o b.stl --tol 0.0002', folder, 'SIGTERM', meshing)).toBe('SIGTERM');
    expect([drafted, list()]).toEqual([false, ['a.step']]);
  });

  test('after a kill, --resume does the rest of a batch and no more', async () => {
    const { folder, at } = scratch({ 'a.step': CUBE });
    // The batch waits at this pipe, which as the smaller file comes last.
    spawnSync('mkfifo', [at('b.step')]);
    const line = 'convert a.step b.step --out-dir out --to iges --jobs 1 --resume --json';
    expect(await interrupt(line, folder, 'SIGKILL', () => fs.existsSync(at('out/.loftsman/a.igs.json')))).toBe(
      'SIGKILL',
    );
    fs.rmSync(at('b.step'));
    fs.writeFileSync(at('b.step'), CUBE);
    const results = jsonLines(run(line, { cwd: folder }).stdout);
    expect(results.map(({ output, ok, resumed }) => [output, ok, resumed])).toEqual([
      ['out/a.igs', true, true],
      ['out/b.igs', true, undefined],
    ]);
  });
});

describe('on a terminal', () => {
  /** Passes standard error off as one. Its first line is drawn at once, however quick the work. */
  const TERMINAL = `const fs = require('node:fs');
    const { fstatSync } = fs;
    fs.fstatSync = (at, ...rest) => (at === 2 ? { isCharacterDevice: () => true } : fstatSync(at, ...rest));
    process.stderr.isTTY = true;
    const every = setInterval;
    setInterval = (draw) => every(draw, 1);`;
  const ERASE = '\r\u001b[K';

  test.each([
    ['convert a.step -o a.igs', /\d s {2}a\.step: reading…/],
    ['convert a.step --out-dir out', /░{24} 0 of 1 file/],
  ])('`%s` shows its progress and erases it, unless it is quiet', (line, progress) => {
    const { folder } = scratch({ 'a.step': CUBE, 'terminal.cjs': TERMINAL });
    const env = { ...process.env, TERM: 'xterm', NODE_OPTIONS: '--require ./terminal.cjs' };
    const { stderr } = run(line, { cwd: folder, env });
    expect(stderr).toMatch(progress);
    expect(stderr.split(ERASE).at(-1)).not.toMatch(/[…░]/);
    expect(run(`${line} --quiet`, { cwd: folder, env }).stderr).toBe('');
    expect(run(line, { cwd: folder }).stderr).not.toContain(ERASE);
  });
});
