// What reshapes a model, over the corpus and judged by native OpenCascade. Name suites to run only those.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readModel } from '../converters/index.js';
import { convert } from '../jobs/convert.js';
import type { OutputOptions } from '../jobs/pipeline/deliver.js';
import { measureModel } from '../src/brep/measure/measure.js';
import { type CorpusFile, drift, expectShare, measurable, scratch, soundFiles } from './support/corpus.js';
import { type Facts, factsOf, occt } from './support/occt.js';

const all = await soundFiles('step', 'iges');
const withFaces = all.filter(({ facts }) => facts.faces > 0);
const solids = all.filter(({ facts }) => facts.solids > 0 && facts.valid);

async function converted(path: string, name: string, options: OutputOptions): Promise<string> {
  const output = join(scratch, name);
  const { diagnostics } = await convert(path, { ...options, output });
  const failure = diagnostics.find(({ level }) => level === 'error');
  if (failure) throw new Error(failure.message);
  return output;
}

function soundness(was: Facts, now: Facts): string[] {
  return [
    ...(now.invalidFaces > 0 ? [`${now.invalidFaces} invalid faces`] : was.valid && !now.valid ? ['not valid'] : []),
    ...(now.solids < was.solids ? [`${was.solids} solids became ${now.solids}`] : []),
  ];
}

async function keepsArea({ path, name, facts }: CorpusFile, options: OutputOptions): Promise<string[]> {
  const now = await factsOf(await converted(path, `${name}.${Object.keys(options)[0]}.step`, options));
  return [...soundness(facts, now), ...drift('area', facts.area, now.area)];
}

const CUBIC_TOLERANCE = 0.01;

const SUITES: Record<string, () => Promise<void>> = {
  measure: () =>
    expectShare('our area and volume are within 0.1%', 1, measurable(withFaces), async ({ path, facts }) => {
      const model = await readModel(readFileSync(path));
      const [{ area, volume }, unit] = [measureModel(model), model.unit.millimetres];
      return [
        ...drift('area', facts.area, area * unit ** 2),
        ...(facts.solids > 0 && facts.valid ? drift('volume', facts.volume, volume * unit ** 3) : []),
      ];
    }),

  nurbs: () =>
    expectShare(
      '--nurbs keeps area and validity',
      0.95,
      withFaces.filter(({ name }) => name.endsWith('.step')),
      (file) => keepsArea(file, { nurbs: true }),
    ),

  async sew() {
    await expectShare('loose faces sew into their solids again', 0.9, solids, async ({ path, name, facts }) => {
      const loose = await converted(path, `${name}.faces.igs`, { igesMode: 'faces' });
      const now = await factsOf(await converted(loose, `${name}.sewn.step`, { sew: true }));
      return [...soundness(facts, now), ...drift('volume', facts.volume, now.volume)];
    });
    const loose = ['occt-as1.igs', 'occt-cube-faces.igs', 'solidworks-impeller.igs'].map((name) => ({ name }));
    await expectShare('exported faces sew into valid solids', 1, loose, async ({ name }) => {
      const now = await factsOf(await converted(`../shared/corpus/iges/${name}`, `${name}.sewn.step`, { sew: true }));
      return now.solids > 0 && now.valid ? [] : [`${now.solids} solids, ${now.invalidFaces} invalid faces`];
    });
  },

  simplify: () =>
    expectShare(
      '--simplify makes the NIST parts mostly analytic',
      1,
      all.filter(({ name }) => name.includes('nist')),
      async ({ path, name, facts }) => {
        const now = await factsOf(await converted(path, `${name}.simple.step`, { simplify: true, tolerance: 0.01 }));
        const [before, after] = [facts, now].map(({ splineCurves, splineSurfaces }) => splineCurves + splineSurfaces);
        console.log(
          `  ${name}: ${facts.splineSurfaces} → ${now.splineSurfaces} spline surfaces, ${facts.splineCurves} → ${now.splineCurves} spline curves`,
        );
        return [
          ...soundness(facts, now),
          ...drift('volume', facts.volume, now.volume),
          ...(after < before / 2 ? [] : ['mostly splines']),
        ];
      },
    ),

  cubic: () =>
    expectShare(
      'polynomial cubics are valid and within 0.01 mm',
      0.95,
      measurable(all),
      async ({ path, name, facts }) => {
        const limits = { nurbs: true, nonRational: true, maxDegree: 3, tolerance: CUBIC_TOLERANCE };
        const output = await converted(path, `${name}.cubic.step`, limits);
        const now = await factsOf(output);
        const { deviation } = await occt<{ deviation: number }>('deviation', path, output);
        return [
          ...soundness(facts, now),
          ...(now.rational > 0 || now.maxDegree > 3 ? [`${now.rational} rational, degree ${now.maxDegree}`] : []),
          ...(deviation > CUBIC_TOLERANCE ? [`moved ${deviation} mm`] : []),
        ];
      },
    ),
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES)) await SUITES[name]();
