// Runs each `sh`, `ts` and `js` block of the manual, page by page in order, and type-checks the TypeScript ones.
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { scratch } from './support/scratch.js';
import { expectNoFaults } from './support/verdicts.js';

interface Example {
  readonly language: string;
  readonly code: string;
  readonly line: number;
}

/** Makes the files that stand for the reader's own in the examples. */
const STAND_INS = `
  mkdir models out approved
  for name in part.step heavy.step sent.step wing.step models/part.step approved/wing.step; do cp fixtures/blade.step $name; done
  loftsman convert part.step -o part.igs
  for name in returned.igs out/wing.igs; do cp part.igs $name; done
  cp fixtures/knob.stl scan.stl
  loftsman clean part.step -o light.step --tol 0.005
  loftsman fit examples/fitting/cam.csv --closed --tol 0.01 -o sketch.dxf
  loftsman convert sketch.dxf -o plate.step
  cp examples/data/naca2412.dat airfoil.dat`;

function examplesIn(page: string): Example[] {
  const text = fs.readFileSync(page, 'utf8');
  return [...text.matchAll(/^```(sh|ts|js)\n(.*?)^```$/gms)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    line: text.slice(0, index).split('\n').length,
  }));
}

const PATH = [join(scratch, 'node_modules/.bin'), resolve('node_modules/.bin'), process.env.PATH].join(':');

/** Nothing if the script succeeds, and else what it printed. */
function faultsOf(script: string, cwd: string): Promise<string[]> {
  return promisify(execFile)('bash', ['-euo', 'pipefail', '-c', script], { cwd, env: { ...process.env, PATH } }).then(
    () => [],
    ({ stdout, stderr }) => [`\n${stdout}${stderr}`],
  );
}

function run({ language, code, line }: Example, folder: string): Promise<string[]> {
  if (language === 'sh') return faultsOf(code, folder);
  const isTest = code.includes("from 'vitest'");
  const name = `line-${line}${isTest ? '.test' : ''}`;
  if (language === 'ts') fs.writeFileSync(join(folder, `${name}.ts`), code);
  fs.writeFileSync(join(folder, `${name}.js`), transformSync(code, { loader: 'ts' }).code);
  return faultsOf(`${isTest ? 'vitest run --testTimeout 180000' : 'node'} ${name}.js`, folder);
}

/** Lets all below the scratch folder use this checkout as if it were installed. */
function link(): void {
  const links = { loftsman: '.', '.bin/loftsman': manifest.bin.loftsman, vitest: 'node_modules/vitest' };
  for (const [name, target] of Object.entries({ ...links, '@types': 'node_modules/@types' })) {
    const path = join(scratch, 'node_modules', name);
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.symlinkSync(resolve(target), path);
  }
  const compilerOptions = { strict: true, module: 'nodenext', types: ['node'], skipLibCheck: true, noEmit: true };
  fs.writeFileSync(join(scratch, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['**/line-*.ts'] }));
  fs.writeFileSync(join(scratch, 'package.json'), '{ "type": "module" }');
}

link();
const start = join(scratch, 'start');
for (const folder of ['fixtures', 'examples']) fs.cpSync(folder, join(start, folder), { recursive: true });
const [unmade] = await faultsOf(STAND_INS, start);
if (unmade) throw new Error(unmade);

const manual = ['.', 'docs'].flatMap((folder) => fs.readdirSync(folder).map((name) => join(folder, name)));
const pages = (process.argv.length > 2 ? process.argv.slice(2) : manual.filter((name) => name.endsWith('.md')))
  .map((name) => ({ name, examples: examplesIn(name) }))
  .filter(({ examples }) => examples.length > 0);

await expectNoFaults('pages whose examples run', pages, async ({ name, examples }) => {
  const folder = join(scratch, name);
  fs.cpSync(start, folder, { recursive: true });
  const faults: string[] = [];
  for (const example of examples)
    faults.push(...(await run(example, folder)).map((printed) => `line ${example.line}: ${printed}`));
  return faults;
});
const typed = pages.some(({ examples }) => examples.some(({ language }) => language === 'ts'));
if (typed)
  await expectNoFaults('the examples have sound types', [{ name: 'tsconfig.json' }], () => faultsOf('tsc', scratch));
