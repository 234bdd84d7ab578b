import fc from 'fast-check';
import { expect, test } from 'vitest';
import { patchStep } from '../../../converters/step/patch.js';
import { listAnnotations, listPmi } from '../../../converters/step/pmi/index.js';
import { convertUnit } from '../../../src/brep/transform.js';
import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { LoftsmanError } from '../../../src/error.js';
import { translation } from '../../../src/math/transform.js';
import { Log } from '../../../src/model/diagnostics.js';
import { flipFace, modelOf, sheetOf, wireOf } from '../../../src/model/topology.js';
import { parseUnit } from '../../../src/model/units.js';
import { facesOf } from '../../../src/model/walk.js';
import { cone, solidOf, sphere } from '../../brep/solids.js';
import { patches, segments } from '../../shapes/samples.js';
import { WITH_PMI } from './bearing.js';
import { BALL, bytesOf, fileOf, place, product, read, styles, write } from './files.js';

/** FUZZ_CASES=100000 tries more. */
const CASES = Number(process.env.FUZZ_CASES ?? 600);

const mesh = {
  kind: 'mesh',
  positions: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
  triangles: Uint32Array.of(0, 1, 2),
};
const part = { bodies: [solidOf(facesOf(sphere(9)), facesOf(cone(1, 2)).map(flipFace)), mesh], instances: [] };
const instances = [{ part, placement: translation([1, 2, 3]), colour: [1, 0, 0], layers: ['a'], hidden: true }];
const link = (curve) => `<COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,${curve})>`;
const flat = `<PCURVE('',@tube,<DEFINITIONAL_REPRESENTATION('',(<QUASI_UNIFORM_CURVE('',1,([0,0],[90,0],[90,1],[0,0]),$,$,$)>),$)>)>`;

const SEEDS = [
  WITH_PMI,
  WITH_PMI,
  await write({ ...modelOf([]), roots: [{ bodies: [], instances }] }, { stepSchema: 242, validationProperties: true }),
  await write(modelOf([wireOf(segments)])),
  ...(await Promise.all(
    patches.map(({ surface, region }) => write(modelOf([sheetOf([rectangularFace(surface, region, 0.1).result])]))),
  )),
  fileOf(
    `<CURVE_BOUNDED_SURFACE('',<tube=CYLINDRICAL_SURFACE('',@world,2.)>,(<OUTER_BOUNDARY_CURVE('',(${link(flat)}),.F.)>),.F.)>,
    <SURFACE_REPLICA('',<RECTANGULAR_TRIMMED_SURFACE('',@tube,0.,90.,0.,1.,.T.,.T.)>,
      <CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,{0,1,0},$,[0,1,0],3.,$)>)>,
    <copy=MAPPED_ITEM('',<REPRESENTATION_MAP(@world,@innerShape)>,${place('1,2,3')})>`,
    'inch',
    `${product('inner', BALL)} <CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',${styles('1.,0.,0.')},@skin,$,(@copy))>
    <APPLIED_DOCUMENT_REFERENCE(<DOCUMENT_FILE('a.stp','','',$,'','')>,'',(@inner))>`,
  ),
].map((text) => text.match(/#\d+|'[^']*'|\.[A-Z_]+\.|[-\d.][-+\d.E]*|\w+|./gs));

const ODD = [
  '',
  '$',
  '*',
  '()',
  '(',
  ')',
  "'",
  ';',
  '/*',
  '#0',
  '0.',
  '-1.',
  '1.E-300',
  '1.E99',
  '4000000000',
  'NaN',
  '.F.',
];

/** One of our own files with a few tokens replaced: by others of their sort, which gets far, or by odd ones. */
const mutants = fc
  .noBias(
    fc.tuple(
      fc.nat(SEEDS.length - 1),
      fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { minLength: 1, maxLength: 4 }),
    ),
  )
  .map(([seed, changes]) => {
    const tokens = [...SEEDS[seed]];
    const sortOf = (token) => token.slice(0, 1).replace(/[-\d]/, '0').replace(/[A-Z]/, 'A');
    const words = [...tokens.keys()].filter((i) => tokens[i].length > 1);
    for (const [where, which, alike] of changes) {
      const at = words[where % words.length];
      const choices = alike ? SEEDS[seed].filter((token) => sortOf(token) === sortOf(SEEDS[seed][at])) : ODD;
      tokens[at] = choices[which % choices.length];
    }
    return tokens.join('');
  });

test('a damaged file is refused in plain words, or gives a model that can be written', {
  timeout: 100 * CASES,
}, async () => {
  const outcomes = { read: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(mutants, fc.boolean(), async (text, skipBad) => {
      try {
        const { model } = read(text, { skipBad });
        const text214 = await write(convertUnit(model, parseUnit('cm')), { stepSchema: 214 });
        expect((await write(model)) + text214).not.toMatch(/[(,]-?(NaN|Infinity|undefined)/);
        for (const list of [listPmi, listAnnotations]) list(model);
        const { splines, write: patch } = patchStep(bytesOf(text), { skipBad }, new Log());
        patch(new Map(splines.map((stored) => [stored, stored.spline])), 0.01, () => {});
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof LoftsmanError)) throw error;
        outcomes.refused++;
      }
    }),
    { numRuns: CASES, endOnFailure: true },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(CASES / 5);
});
