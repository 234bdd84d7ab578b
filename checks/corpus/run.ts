// One pass over the corpus. Each file is read once and goes through every suite that takes it, on the built package, with
// native OpenCascade as the judge. A fault fails the pass unless exceptions.ts names it and gives its reason.
import { type ChildProcess, fork } from 'node:child_process';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { CORPUS, corpusFiles, hasCorpus } from '../support/corpus.js';
import { occtProgram } from '../support/occt.js';
import { available } from '../support/verdicts.js';
import type { Suite } from './suite.js';
import { SUITES } from './suites/index.js';
import { printFaults, printSummary, printTimes } from './summary.js';
import type { Finding, Task } from './worker.js';

const USAGE = `npm run corpus -- [--suite NAME,...] [--only PATTERN] [--all] [--wild] [--jobs N] [--shard K/N] [--times]

  --suite  runs these suites alone; those marked * run only when named
  --only   takes the files whose names match this regular expression
  --all    takes every file outside wild/ through every suite, whatever its size
  --wild   takes every file of wild/ instead
  --jobs   how many files at a time; by default one for each core
  --shard  takes every Nth file from the Kth, to share a pass among machines
  --times  prints each file's processor time in each suite

With KEEP=1 the outputs stay. For each file, a suite checks that:
`;

const { values: options } = parseArgs({
  options: {
    suite: { type: 'string' },
    only: { type: 'string' },
    all: { type: 'boolean' },
    wild: { type: 'boolean' },
    jobs: { type: 'string', default: String(availableParallelism()) },
    shard: { type: 'string', default: '1/1' },
    times: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});

function chosenSuites(): string[] {
  const names = options.suite?.split(',') ?? Object.keys(SUITES).filter((name) => !SUITES[name].onRequest);
  const unknown = names.find((name) => !SUITES[name]);
  if (unknown) throw new Error(`there is no suite ${unknown}: --help lists them`);
  return names.filter((name) => {
    const missing = SUITES[name].missing?.();
    return available(!missing, `${missing}`, `the corpus suite ${name}`);
  });
}

/** Small files that cost OpenCascade as much time as large ones. */
const SLOW_FILES = ['figure-144-on-120.igs', 'v5-teapot.3dm'];

function isFor(suite: Suite, path: string, bytes: number): boolean {
  const { formats, names, always, kilobytes = Infinity, wildKilobytes = 0 } = suite;
  const [name, isWild] = [basename(path), basename(dirname(dirname(path))) === 'wild'];
  if (!formats.includes(basename(dirname(path))) || names?.test(name) === false) return false;
  if (options.wild || options.all) return isWild === Boolean(options.wild);
  if (SLOW_FILES.includes(name)) return false;
  return Boolean(always?.test(name)) || bytes <= 1000 * (isWild ? wildKilobytes : kilobytes);
}

/** The largest files come first, so that the processes end together. */
function tasksFor(suites: readonly string[]): Task[] {
  const formats = new Set(suites.flatMap((name) => SUITES[name].formats));
  const files = [...formats].flatMap((format) => [...corpusFiles(format), ...corpusFiles(`wild/${format}`)]);
  const tasks = files
    .filter((path) => new RegExp(options.only ?? '').test(basename(path)))
    .map((path) => {
      const { size } = statSync(path);
      const taking = suites.filter((name) => isFor(SUITES[name], path, size));
      const judged = taking.some((name) => SUITES[name].takes);
      return { path, size, suites: judged ? [...new Set(['reference', ...taking])] : taking };
    });
  const [shard, shards] = options.shard.split('/').map(Number);
  return tasks
    .filter(({ suites }) => suites.length > 0)
    .sort((a, b) => b.size - a.size)
    .filter((_, i) => i % shards === shard - 1);
}

/** Only a guard against hangs. */
const FILE_MILLISECONDS = 1_200_000;

/** A process that dies, or is stopped for taking too long, is a fault of the file that it had. */
function ask(worker: ChildProcess, task: Task): Promise<Finding[]> {
  const timer = setTimeout(() => worker.kill('SIGKILL'), FILE_MILLISECONDS);
  return new Promise<Finding[]>((resolve) => {
    worker.removeAllListeners('exit').once('message', resolve).send(task);
    worker.once('exit', (code, signal) => {
      const faults = [`the process ended with ${signal ?? code}`];
      resolve(task.suites.map((suite) => ({ file: basename(task.path), suite, faults, totals: {}, seconds: 0 })));
    });
  }).finally(() => clearTimeout(timer));
}

async function examineAll(tasks: readonly Task[]): Promise<Finding[]> {
  const [waiting, findings] = [tasks.values(), [] as Finding[]];
  const work = async (): Promise<void> => {
    let worker: ChildProcess | undefined;
    for (const task of waiting) {
      if (!worker?.connected) worker = fork(new URL('./worker.ts', import.meta.url));
      const found = await ask(worker, task);
      printFaults(found);
      if (options.times) printTimes(task.path, found);
      findings.push(...found);
    }
    if (worker?.connected) worker.disconnect();
  };
  await Promise.all(Array.from({ length: Number(options.jobs) }, work));
  return findings;
}

const PASS = 'the pass over the corpus';

if (options.help) {
  console.log(USAGE);
  for (const [name, { holds, onRequest }] of Object.entries(SUITES))
    console.log(`  ${`${name}${onRequest ? ' *' : ''}`.padEnd(26)}${holds}`);
} else if (available(hasCorpus, CORPUS, PASS) && available(occtProgram(), 'OpenCascade', PASS)) {
  const suites = chosenSuites();
  const whole = !options.only && !options.wild && options.shard === '1/1';
  printSummary(suites, await examineAll(tasksFor(suites)), { whole, all: whole && Boolean(options.all) });
}
