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
import { SUITES } from './suites/index.js';
import { printFaults, printSummary } from './summary.js';
import type { Finding, Task } from './worker.js';

const USAGE = `npm run corpus -- [--suite NAME,...] [--only PATTERN] [--all] [--wild] [--jobs N]

  --suite  runs these suites alone; those marked * run only when named
  --only   takes the files whose names match this regular expression, whatever their size
  --all    takes large files in every suite
  --wild   takes the files of wild/ instead, for which no exceptions are listed
  --jobs   how many files at a time; by default one for each core

With KEEP=1 the outputs stay. For each file, a suite checks that:
`;

const { values: options } = parseArgs({
  options: {
    suite: { type: 'string' },
    only: { type: 'string' },
    all: { type: 'boolean' },
    wild: { type: 'boolean' },
    jobs: { type: 'string', default: String(availableParallelism()) },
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

/** The largest files come first, so that the processes end together. */
function tasksFor(suites: readonly string[]): Task[] {
  const formats = new Set(suites.flatMap((name) => SUITES[name].formats));
  const files = [...formats].flatMap((format) => [...corpusFiles(format), ...corpusFiles(`wild/${format}`)]);
  const tasks = files
    .filter((path) => new RegExp(options.only ?? '').test(basename(path)))
    .map((path) => {
      const [size, isWild] = [statSync(path).size, basename(dirname(dirname(path))) === 'wild'];
      const taking = suites.filter((name) => {
        const { formats, wild, kilobytes = Infinity } = SUITES[name];
        const wanted = options.wild ? isWild : !isWild || wild?.test(basename(path));
        const fits = options.all || options.only || size <= 1000 * kilobytes;
        return formats.includes(basename(dirname(path))) && wanted && fits;
      });
      const judged = taking.some((name) => SUITES[name].takes);
      return { path, size, suites: judged ? [...new Set(['reference', ...taking])] : taking };
    });
  return tasks.filter(({ suites }) => suites.length > 0).sort((a, b) => b.size - a.size);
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
  printSummary(suites, await examineAll(tasksFor(suites)), !options.only && !options.wild);
}
