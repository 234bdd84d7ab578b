import { isClosed } from '../../src/construct/built.js';
import { type CoonsOptions, coonsPatch, ringOf } from '../../src/construct/coons.js';
import { isSpeck, joinSegments, withGapsShut } from '../../src/construct/outlines/chaining.js';
import { flat } from '../../src/construct/outlines/panels.js';
import { jointsOf } from '../../src/construct/sections/joints.js';
import { cutAt, startAt } from '../../src/construct/sections/match-parameters.js';
import { planeOf, pointsOn } from '../../src/construct/sections/sample-section.js';
import { badArgument } from '../../src/error.js';
import { areInLine } from '../../src/fit/points.js';
import { packPoints } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { counted } from '../../src/model/words.js';
import type { NurbsCurve } from '../../src/nurbs/nurbs.js';
import { fillHole } from '../../src/patches/fill.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import { type Construct, constructionOf, noArea } from './construction.js';
import { fillTangentially } from './fill-holes.js';
import { gapOf, type InputCurve, noteIgnored, splineOf } from './input-curves.js';
import type { InputGeometry } from './input-geometry.js';

export interface FillJobOptions extends Pick<CoonsOptions, 'blend'> {
  /** False spans the border of a hole in faces alone, without being tangent to them. */
  readonly tangent?: boolean;
}

/** More sides make slivers of the patches, and are most likely the steps of a polyline. */
const MOST_SIDES = 24;

export const buildFill: Construct<FillJobOptions> = (geometry, options, log) => {
  if (options.solid) throw badArgument('a fill is one open sheet, and encloses nothing', 'Leave out --solid.');
  const tangent = options.tangent !== false && !options.blend && fillTangentially(geometry, log);
  if (tangent) return tangent;
  const inputCurves = sidesOf(geometry, log);
  const sides = inputCurves.map((inputCurve) => splineOf(inputCurve, geometry));
  if (sides.length < 3) {
    const reason = `the boundary has ${counted(sides.length, 'side')}, and a fill takes three or more`;
    throw badArgument(reason, 'Give one closed outline, and split its curves if they are too few.');
  }
  if (areInLine(packPoints(pointsOn(sides.map(wholeCurve))))) throw noArea();
  const coons = { tolerance: geometry.allowance, blend: options.blend, names: inputCurves.map(({ name }) => name) };
  if (sides.length === 4 || (sides.length === 3 && options.blend)) {
    return constructionOf([coonsPatch(sides, coons)], inputCurves, geometry, options);
  }
  if (options.blend) throw badArgument('only three or four sides can be blended', 'Leave out --blend.');
  const { ring, gap } = ringOf(sides, coons);
  const outline = withGapsShut(ring.map(wholeCurve), gap);
  const moved = gapOf(inputCurves) + gap;
  const deviation = planeOf(pointsOn(outline))?.deviation ?? Infinity;
  if (deviation <= Math.max(geometry.accuracy, Math.min(moved, geometry.allowance - moved))) {
    return { panels: flat(outline), curves: sides.length, gap: moved, error: deviation, sampled: true };
  }
  if (sides.length > MOST_SIDES) {
    const reason = `the boundary has ${counted(sides.length, 'side')}, and a curved fill takes ${MOST_SIDES} at most`;
    throw badArgument(reason, 'Fit smooth curves to it first.');
  }
  const patches = fillHole(ring).map((result) => ({ result, error: gap, sampled: false }));
  return constructionOf(patches, inputCurves, geometry, options);
};

/** The curves as given, if they are three or four. Otherwise they are joined, and cut again at their corners. */
function sidesOf({ inputCurves: given, accuracy, allowance }: InputGeometry, log: Log): readonly InputCurve[] {
  // Of four sides, one may be a point: the patch then has a pole.
  if (given.length === 4) return given;
  const inputCurves = given.filter(({ outline }) => !isSpeck(outline, accuracy));
  if (inputCurves.length < given.length) noteIgnored(given.length - inputCurves.length, log);
  const loose = inputCurves.flatMap(({ outline }) => outline);
  const { outlines, gap, left } = joinSegments(loose, accuracy, allowance);
  if (inputCurves.length === 3 || inputCurves.length === 4 || outlines.length !== 1) return inputCurves;
  const ring = splineOf({ outline: outlines[0] }, { accuracy: Math.max(accuracy, 2 * left) });
  return cutAtCorners(ring).map((side, i) => ({
    ...inputCurves[0],
    name: `side ${i + 1}`,
    outline: [wholeCurve(side)],
    gap: gapOf(inputCurves) + gap,
  }));
}

function cutAtCorners(ring: NurbsCurve): NurbsCurve[] {
  const cornersOf = (curve: NurbsCurve): number[] => jointsOf(curve).flatMap(({ t, corner }) => (corner ? [t] : []));
  if (!isClosed(ring)) return cutAt(ring, cornersOf(ring));
  const [first] = cornersOf(ring);
  const started = startAt(ring, first ?? 0);
  // A smooth ring has no sides of its own, and is taken in quarters.
  return cutAt(started, first === undefined ? [1 / 4, 1 / 2, 3 / 4] : cornersOf(started).filter((t) => t > 0));
}
