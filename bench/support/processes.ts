import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { occtProgram } from '../../checks/support/occt.js';
import manifest from '../../package.json' with { type: 'json' };

/** Native OpenCascade 8, or 7 with OCCT=7. */
export function occt(): string {
  const version = process.env.OCCT === '7' ? 7 : 8;
  if (!occtProgram(version)) throw new Error(`OpenCascade ${version} is not installed: run .ci/install`);
  return occtProgram(version);
}

export interface Run {
  readonly status: number | null;
  readonly seconds: number;
  readonly peakMegabytes: number;
}

const POLL_MILLISECONDS = 25;

/** The time of a whole process, and the high-water mark of its memory as Linux last reported it. */
export function timed(program: string, args: readonly string[]): Promise<Run> {
  const start = performance.now();
  const child = spawn(program, args, { stdio: 'ignore' });
  let peakMegabytes = 0;
  const poll = setInterval(() => {
    const kilobytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1];
    if (kilobytes) peakMegabytes = (Number(kilobytes) * 1024) / 1e6;
  }, POLL_MILLISECONDS);
  return new Promise((done, fail) => {
    child.on('error', fail).on('exit', (status) => {
      clearInterval(poll);
      done({ status, seconds: (performance.now() - start) / 1000, peakMegabytes });
    });
  });
}

/** A run that finished, though it may have reported geometry left out. A refusal or a crash is no time to quote. */
export async function loftsman(...args: string[]): Promise<Run> {
  const run = await timed(process.execPath, [manifest.bin.loftsman, ...args]);
  if (run.status === 0 || run.status === 1) return run;
  throw new Error(`loftsman ${args.join(' ')} ended with ${run.status}`);
}

/** A run of another program, which must succeed. */
export async function peer(program: string, args: readonly string[]): Promise<Run> {
  const run = await timed(program, args);
  if (run.status === 0) return run;
  throw new Error(`${program} ${args.join(' ')} ended with ${run.status}`);
}

export const describeRun = ({ seconds, peakMegabytes }: Run): string =>
  `${seconds.toFixed(2)} s, ${Math.round(peakMegabytes)} MB`;
