import fc from 'fast-check';
import { FORMATS } from '../../converters/formats.js';
import { clean } from '../../jobs/clean.js';
import { convert } from '../../jobs/convert.js';
import { heal } from '../../jobs/heal.js';
import { inspect } from '../../jobs/inspect.js';
import { merge } from '../../jobs/merge.js';
import { normalize } from '../../jobs/normalize.js';
import { rebuild } from '../../jobs/rebuild.js';
import { section } from '../../jobs/section.js';
import { modelToNurbs } from '../../src/brep/to-nurbs.js';
import { modelOf } from '../../src/model/topology.js';
import { block, cone, cylinder, sphere, torus } from '../brep/solids.js';
import { everyCurve, everySurface, fixture, pins, write } from '../converters/files.js';

// Files that are damaged but mostly still read, and the jobs to put them through.

const solids = modelOf([block([0, 0, 0], [1, 2, 3]), cone(3, 4), sphere(2), torus(5, 1)]);
const splines = modelToNurbs(modelOf([cylinder(2, 3), sphere(2)]));
const written = async (model, format, options?) => (await write(model, format, { date: new Date(0), ...options })).text;

export const SOUND = {
  'pins.step': await written(pins(), 'step'),
  'solids.step': await written(solids, 'step'),
  'splines.step': await written(splines, 'step'),
  'curves.step': await written(everyCurve(), 'step'),
  'surfaces.step': await written(everySurface(), 'step'),
  'pins.igs': await written(pins(), 'iges'),
  'splines.igs': await written(splines, 'iges'),
  'faces.igs': await written(solids, 'iges', { igesMode: 'faces' }),
  ...Object.fromEntries(
    ['drawing.dxf', 'scene.x3d', 'free-form.obj', 'shapes.svg', 'patches.xml', 'model-v1.json'].map((name) => [
      name,
      fixture(name),
    ]),
  ),
};

/** Coarse, so that a mesh takes milliseconds. */
const tolerance = 0.1;
const converting = (options) => (source, common) => convert(source, { tolerance, ...common, ...options });

export const JOBS = {
  ...Object.fromEntries(
    FORMATS.flatMap(({ name, writer }) => (writer ? [[`--to ${name}`, converting({ to: name })]] : [])),
  ),
  '--iges-mode faces': converting({ to: 'iges', igesMode: 'faces' }),
  '--arcs': converting({ to: 'dxf', arcs: true }),
  '--sew': converting({ to: 'step', sew: true, validationProperties: true }),
  '--simplify': converting({ to: 'step', simplify: true }),
  '--nurbs with limits': converting({ to: 'step', nurbs: true, nonRational: true, maxDegree: 3, continuity: 'c1' }),
  clean: (source, common) => clean(source, { tolerance, ...common }),
  heal: (source, common) => heal(source, { tolerance, fillHoles: true, to: 'step', ...common }),
  rebuild: (source, common) => rebuild(source, { tolerance, to: 'step', ...common }),
  normalize: (source, common) => normalize(source, { tolerance, degree: 2, bezier: true, to: 'step', ...common }),
  section: (source, common) => section(source, { tolerance, planes: ['z/2', 'x/2'], to: 'step', ...common }),
  merge: (source, common) => merge([source, source], { tolerance, unit: 'in', to: 'step', ...common }),
  inspect: (source, common) => inspect(source, { continuity: true, ...common }),
};

const ODD_NUMBERS = ['0', '0.', '-1.', '1', '.5', '1.E-9', '1.E-300', '1.E6', '-1.E12', '1.E99', '1.E300'];

/** The text with a few numbers changed: to an odd one, to another of its own, or in their sign. Columns stay. */
function damage(name, changes) {
  // Odd places hold the numbers. IGES keeps its own counts from column 65 on.
  const pieces = SOUND[name].split(
    name.endsWith('.igs')
      ? /(?<=^.{0,60})(?<![\d.])(-?\d[\d.]*(?:E-?\d+)?)(?=[,;].*P *\d+\r?$)/m
      : /(?<![\w.])(-?\d[\d.]*(?:e[-+]?\d+)?)(?! *=)/i,
  );
  const place = (index) => 2 * (index % (pieces.length >> 1)) + 1;
  for (const [sort, where, which] of changes) {
    const at = place(where);
    const neighbour = pieces[place(where + 1 + (which % 12))];
    const flipped = pieces[at].startsWith('-') ? pieces[at].slice(1) : `-${pieces[at]}`;
    pieces[at] = [ODD_NUMBERS[which % ODD_NUMBERS.length], neighbour, flipped][sort];
  }
  const text = pieces.join('');
  return name.endsWith('.igs')
    ? text.replace(/^(.*?) *( .{7}P *\d+)$/gm, (_, data, end) => data.padEnd(64) + end)
    : text;
}

export const anyDamaged = (name) =>
  fc
    .noBias(fc.array(fc.tuple(fc.nat(2), fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 }))
    .map((changes) => damage(name, changes));
