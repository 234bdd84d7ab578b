import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';

// Ways to run the built command. A line is split at its spaces.

export const COMMAND = resolve('dist/loftsman.cjs');

export const run = (line, options = {}) =>
  spawnSync(process.execPath, [COMMAND, ...line.split(' ')], { encoding: 'utf8', ...options });

/** The command under a shell, as `"$@"`. */
export const shell = (script, options) =>
  spawnSync('sh', ['-c', script, 'sh', process.execPath, COMMAND], { encoding: 'utf8', ...options });

export const jsonLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Sends the command `signal` as soon as `ready` holds, and gives the signal that it died of. */
export async function interrupt(line, cwd, signal, ready) {
  const child = spawn(process.execPath, [COMMAND, ...line.split(' ')], { cwd, stdio: 'ignore' });
  const ended = once(child, 'exit');
  while (child.exitCode === null && !ready(child.pid)) await setTimeout(1);
  child.kill(signal);
  return (await ended)[1];
}
