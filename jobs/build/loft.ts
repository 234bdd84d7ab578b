import { isClosed } from '../../src/construct/built.js';
import { type Lofted, type LoftOptions, loft } from '../../src/construct/loft.js';
import { alignSections } from '../../src/construct/sections/align.js';
import { mirrorSections } from '../../src/construct/sections/mirror.js';
import { areaOf, planeOf, sampleSection } from '../../src/construct/sections/sample-section.js';
import { badArgument } from '../../src/error.js';
import { DEGREE, divide } from '../../src/math/interval.js';
import { largest } from '../../src/math/series.js';
import { angleBetween, dot, norm, subtract, unpackPoints } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { formatLength, formatNumber } from '../../src/model/words.js';
import { domain } from '../../src/nurbs/basis.js';
import { nurbsIsocurve, nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import type { NurbsCurve, NurbsSurface } from '../../src/nurbs/nurbs.js';
import { sizeOf } from '../../src/nurbs/nurbs.js';
import { arcLength } from '../../src/shapes/arc-length.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import { transformNurbs } from '../../src/shapes/transform.js';
import type { Source } from '../pipeline/job.js';
import { type Construct, constructionOf, toleranceAfter } from './construction.js';
import { splineOf } from './input-curves.js';
import type { InputGeometry } from './input-geometry.js';
import { finishEdges, type PlacementOptions, placementsOf } from './placement.js';

export const AXES = ['x', 'y', 'z'] as const;

export interface LoftJobOptions
  extends PlacementOptions,
    Pick<LoftOptions, 'degree' | 'closed' | 'startTangent' | 'endTangent' | 'align' | 'parameters'> {
  /** The sections are halves, to be joined to their images in the plane where this coordinate is 0. */
  readonly mirror?: (typeof AXES)[number];
  /** A file with one smooth curve for the surface to follow. */
  readonly spine?: Source;
}

/** A path from section to section that turns by more than this more likely has them out of order. */
const HAIRPIN = 150 * DEGREE;

/** The spine, if there is one, is the last input. */
export const buildLoft: Construct<LoftJobOptions> = (geometry, options, log) => {
  const spineInput = options.spine === undefined ? undefined : geometry.chains.at(-1)?.input;
  const spines = geometry.chains.filter(({ input }) => input === spineInput);
  if (spines.length > 1) throw badArgument(`the spine is ${spines.length} separate curves`, 'Give it as one.');
  const [chains, loose] = [geometry.chains, geometry.inputCurves].map((all) =>
    all.filter(({ input }) => input !== spineInput),
  );
  // A lone chain that is not to be repeated can only be sections that happen to meet, as at the tip of a blade.
  const inputCurves = chains.length > 1 || placementsOf(1, options, geometry).length > 1 ? chains : loose;
  const splines = inputCurves.map((inputCurve) => splineOf(inputCurve, geometry));
  const placements = placementsOf(inputCurves.length, options, geometry);
  const names = placements.map(({ section }, i) =>
    inputCurves.length > 1 ? inputCurves[section].name : `section ${i + 1}`,
  );
  const positioned = placements.map(({ section, position }) => transformNurbs(splines[section], position));
  const whole = options.mirror
    ? mirrorSections(positioned, AXES.indexOf(options.mirror), geometry.accuracy, names)
    : positioned;
  const placed = finishEdges(whole, names, options, geometry, log);
  const twisted = options.twist !== undefined && options.align !== false;
  const sections = (twisted ? alignSections(placed, options.closed) : placed).map((section, i) =>
    transformNurbs(section, placements[i].twist),
  );
  const spine = spines[0] && splineOf(spines[0], geometry);
  const used = [...placements.map(({ section }) => inputCurves[section]), ...spines];
  const allowed = spine ? geometry.allowance : geometry.tolerance;
  const tolerance = allowed && toleranceAfter(used, allowed);
  const built = loft(sections, { ...options, spine, tolerance, names, align: options.align !== false && !twisted });
  if (!spine) warnOfSlips(sections, names, geometry, log);
  warnOfBulge(sections, built.result, log);
  warnOfOvershoot(built, geometry, log);
  if (options.solid || sections.every(isClosed)) noteEversion(built.result, options.solid, log);
  return constructionOf([built], used, geometry, options);
};

function warnOfSlips(
  sections: readonly NurbsCurve[],
  names: readonly string[],
  { accuracy }: InputGeometry,
  log: Log,
): void {
  const plane = planeOf(sections.flatMap(({ controlPoints }) => unpackPoints(controlPoints)));
  if (plane && plane.deviation <= accuracy) {
    log.note({
      level: 'warning',
      code: 'flat-loft',
      message: 'all sections lie in one plane',
      remedy: 'Set them apart with --z.',
    });
    return;
  }
  const centres = sections.map((section) => sampleSection(section).centre);
  const steps = centres.slice(1).map((centre, i) => subtract(centre, centres[i]));
  const turn = steps.findIndex((step, i) => i > 0 && angleBetween(steps[i - 1], step) > HAIRPIN);
  if (turn < 0) return;
  const message = `the loft doubles back at ${names[turn]}`;
  log.note({ level: 'warning', code: 'loft-doubles-back', message, remedy: 'Sections are taken in the order given.' });
}

/** A loft that grows this many times as wide as its widest section has overshot. */
const BULGE = 1.25;
/** How many cuts through the loft are measured. */
const CUTS = 16;

/** One smooth curve through unevenly spaced sections can swing far out between those that are furthest apart. */
function warnOfBulge(sections: readonly NurbsCurve[], surface: NurbsSurface, log: Log): void {
  const widest = (curves: readonly NurbsCurve[]): number =>
    largest(curves.map((curve) => arcLength(wholeCurve(curve)).total));
  const ratio = widest(divide(domain(surface.v), CUTS).map((v) => nurbsIsocurve(surface, 'v', v))) / widest(sections);
  if (ratio <= BULGE) return;
  const message = `between sections, the loft swells to ${formatNumber(ratio, 2)} times the largest of them`;
  log.note({ level: 'warning', code: 'loft-bulges', message, remedy: 'Add a section there, or pass --degree 1.' });
}

/** An overshoot below this fraction of the loft's size is within what its measure can tell on curved sections. */
const SLIGHT_OVERSHOOT = 1e-3;

function warnOfOvershoot({ result, overshoot = 0 }: Lofted, { allowance, unit }: InputGeometry, log: Log): void {
  if (overshoot <= Math.max(allowance, SLIGHT_OVERSHOOT * sizeOf(result))) return;
  const message = `the loft runs past a section and back, by about ${formatLength(overshoot * unit.millimetres)}`;
  const remedy = 'Add a section where their spacing changes, or pass --degree 1.';
  log.note({ level: 'warning', code: 'loft-overshoots', message, remedy });
}

/** Eversion is sought in so many cuts of so many points, among those with this fraction of the largest area. */
const EVERSION = { cuts: 64, points: 24, area: 1e-3 };

/** Between sections that run opposite ways the surface passes through itself, and need not fold to do so. */
function noteEversion(surface: NurbsSurface, solid: boolean | undefined, log: Log): void {
  const along = divide(domain(surface.u), EVERSION.points);
  const all = divide(domain(surface.v), EVERSION.cuts).map((v) =>
    areaOf(along.map((u) => nurbsSurfacePoint(surface, u, v))),
  );
  const least = EVERSION.area * largest(all.map(norm));
  const areas = all.filter((area) => norm(area) > least);
  if (areas.every((area, i) => i === 0 || dot(area, areas[i - 1]) > 0)) return;
  log.note({
    level: solid ? 'error' : 'warning',
    code: 'loft-inside-out',
    message: 'the loft passes through itself between two sections, and is inside out beyond',
    remedy: 'Leave out --no-align, or add a section there.',
  });
}
