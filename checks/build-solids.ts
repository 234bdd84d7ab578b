import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from '../jobs/build.js';
import { SOLIDS } from '../test/jobs/build-cases.js';
import { CORPUS, corpusFiles, hasCorpus } from './support/corpus.js';
import { factsOf, occtProgram } from './support/occt.js';
import { scratch } from './support/scratch.js';
import { available, verdict } from './support/verdicts.js';

// Native OpenCascade reads each kind of built solid from STEP and from IGES. Each must be one valid solid, and of the
// volume that a closed form gives if there is one. The corpus airfoils must also loft lightly.

const VOLUME_ERROR = 1e-4;
const airfoils = corpusFiles('points').filter((path) => path.endsWith('.dat'));

if (!available(occtProgram(), 'OpenCascade', 'the check of built solids')) process.exit();
const withCorpus = available(hasCorpus, CORPUS, 'building from real airfoils and drawings');

async function judge(file: string, volume?: number): Promise<void> {
  const facts = await factsOf(join(scratch, file));
  const error = volume === undefined ? 0 : Math.abs(facts.volume / volume - 1);
  const measured = volume === undefined ? '' : `, volume off by ${error.toExponential(1)}`;
  const passed = facts.valid && facts.solids === 1 && facts.volume > 0 && error <= VOLUME_ERROR;
  verdict(passed, `${file.padEnd(22)} valid ${facts.valid}, solids ${facts.solids}${measured}`);
}

const z = airfoils.map((_, i) => i);
const fromCorpus = [
  {
    name: 'airfoils',
    kind: 'loft',
    sources: airfoils,
    options: { z, trailingEdge: 0.003, tolerance: 1e-4, solid: true },
  },
  {
    name: 'fretwork',
    kind: 'extrude',
    sources: [join(CORPUS, 'dxf/reported-issue53.dxf')],
    options: { length: 5, solid: true },
  },
];

for (const extension of ['step', 'igs']) {
  for (const { name, kind, sources, options, volume } of [...SOLIDS, ...(withCorpus ? fromCorpus : [])]) {
    await build(kind, sources, { ...options, output: join(scratch, `${name}.${extension}`) });
    await judge(`${name}.${extension}`, volume);
  }
  execFileSync('bash', ['examples/build.sh', scratch, extension], { stdio: 'pipe' });
  for (const name of ['wing', 'duct', 'hull']) await judge(`${name}.${extension}`);
}

if (withCorpus) {
  const output = join(scratch, 'sheet.step');
  const [exact, light] = [
    await build('loft', airfoils, { z, output }),
    await build('loft', airfoils, { z, output, tolerance: 1e-4 }),
  ];
  const [before, after] = [exact.controlPoints.after, light.controlPoints.after];
  verdict(
    airfoils.length === 8 && after < before / 4 && light.bound <= 1e-4,
    `${airfoils.length} airfoils: ${before} control points exact, ${after} within ${light.bound.toExponential(2)}`,
  );
}
