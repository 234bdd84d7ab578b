import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PatchFigures } from '../jobs/fit/fitted.js';
import { type FitOptions, type FitResult, fit } from '../jobs/fit.js';
import { unpackPoints } from '../src/math/vector.js';
import { icosahedron } from '../test/patches/meshes.js';
import { CORPUS, hasCorpus } from './support/corpus.js';
import { factsOf, occtProgram } from './support/occt.js';
import { scratch } from './support/scratch.js';
import { available, drift, expectNoFaults } from './support/verdicts.js';

// Native OpenCascade reads what `fit` makes of meshes. It takes 4 ms a face, so the 17,568 faces of spot.obj and the open
// teapot are added only by the argument `all`.

if (!available(occtProgram(), 'OpenCascade', 'the check of patches')) process.exit();

interface Case {
  readonly name: string;
  readonly source: string;
  readonly options?: FitOptions;
  readonly solids: number;
  readonly faults?: (result: FitResult, volume: number) => string[];
}

const corpus = (name: string): string => join(CORPUS, 'mesh', name);
const figuresOf = ({ shapes }: FitResult): PatchFigures | undefined => shapes[0].patches;

const ball = join(scratch, 'icosahedron.obj');
const { positions, triangles } = icosahedron();
const rows = (key: string, values: ArrayLike<number>): string[] =>
  unpackPoints(values).map((row) => `${key} ${row.join(' ')}\n`);
writeFileSync(
  ball,
  [
    ...rows('v', positions),
    ...rows(
      'f',
      triangles.map((i) => i + 1),
    ),
  ].join(''),
);
const fromBall = (name: string, options: FitOptions): Case => ({
  name,
  source: ball,
  options: { crease: 60, ...options },
  solids: 1,
});

const fromCorpus: Case[] = [
  {
    name: 'sphere.step',
    source: corpus('sphere.ply'),
    solids: 1,
    // The mesh itself is short by 0.9%.
    faults: (_, volume) => drift('volume', (4 / 3) * Math.PI, volume, 1e-5),
  },
  {
    name: 'angle-block.step',
    source: corpus('angle-block.stl'),
    options: { angle: 0.01 },
    solids: 1,
    faults: (result) => [
      ...drift('plane faces', 19, figuresOf(result)?.flats ?? 0, 0),
      ...drift('sharp edges', 362, figuresOf(result)?.creases ?? 0, 0),
    ],
  },
];
const cases = [
  fromBall('cubic.igs', {}),
  fromBall('quartic-quads.step', { angle: 0.01, faces: 'quads' }),
  fromBall('quintic.step', { scheme: 'quintic' }),
  fromBall('sextic.step', { scheme: 'sextic' }),
];
if (process.argv[2] === 'all') {
  fromCorpus.push(
    { name: 'spot.step', source: corpus('spot.obj'), solids: 1 },
    { name: 'teapot.step', source: corpus('teapot.stl'), solids: 0 },
  );
}
if (available(hasCorpus, CORPUS, 'patches on real meshes')) cases.push(...fromCorpus);

await expectNoFaults('meshes become valid bodies', cases, async ({ name, source, options, solids, faults }) => {
  const output = join(scratch, name);
  const result = await fit(source, { ...options, output });
  const facts = await factsOf(output);
  return [
    ...result.diagnostics.filter(({ level }) => level === 'error').map(({ message }) => message),
    ...(facts.valid && (solids === 0 || facts.volume > 0) ? [] : ['not valid']),
    ...drift('solids', solids, facts.solids, 0),
    ...drift('faces', result.contents.faces, facts.faces, 0),
    ...(faults?.(result, facts.volume) ?? []),
  ];
});
