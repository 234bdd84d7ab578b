import { isClosed } from '../../src/construct/built.js';
import { type CoonsOptions, coonsPatch, ringOf } from '../../src/construct/coons.js';
import { jointsOf } from '../../src/construct/joints.js';
import { chainSegments } from '../../src/construct/outlines.js';
import { cutAt, startAt } from '../../src/construct/pace.js';
import { flat } from '../../src/construct/panels.js';
import { planeOf, pointsOn } from '../../src/construct/survey.js';
import { badArgument } from '../../src/error.js';
import { counted } from '../../src/model/words.js';
import type { NurbsCurve } from '../../src/nurbs/nurbs.js';
import { fillHole } from '../../src/patches/fill.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import { type Construct, constructionOf } from './construction.js';
import { type Drawing, splineOf } from './drawing.js';

export type FillJobOptions = Pick<CoonsOptions, 'blend'>;

export const buildFill: Construct<FillJobOptions> = (drawing, options) => {
  if (options.solid) throw badArgument('a fill is one open sheet, and encloses nothing', 'Leave out --solid.');
  const { sides, names } = sidesOf(drawing);
  if (sides.length < 3) {
    throw badArgument(
      `the boundary has ${counted(sides.length, 'side')}, and a fill takes three or more`,
      'Split its curves.',
    );
  }
  const coons = { tolerance: drawing.allowance, blend: options.blend, names };
  if (sides.length === 4 || (sides.length === 3 && options.blend)) {
    return constructionOf([coonsPatch(sides, coons)], sides.length, drawing, options);
  }
  if (options.blend) throw badArgument('only three or four sides can be blended', 'Leave out --blend.');
  const { ring, gap } = ringOf(sides, coons);
  const outline = ring.map(wholeCurve);
  const deviation = planeOf(pointsOn(outline))?.deviation ?? Infinity;
  if (Math.max(deviation, gap) <= drawing.accuracy) {
    return { panels: flat(outline), curves: sides.length, error: deviation, sampled: true };
  }
  if (sides.length > MOST_SIDES) {
    const reason = `the boundary has ${counted(sides.length, 'side')}, and a curved fill takes ${MOST_SIDES} at most`;
    throw badArgument(reason, 'Fit smooth curves to it first.');
  }
  const patches = fillHole(ring).map((result) => ({ result, error: gap, sampled: false }));
  return constructionOf(patches, sides.length, drawing, options);
};

/** More sides make slivers of the patches, and are most likely the steps of a polyline. */
const MOST_SIDES = 24;

/** The curves as given, if they are three or four. Otherwise they are joined, and cut again at their corners. */
function sidesOf(drawing: Drawing): { sides: NurbsCurve[]; names?: string[] } {
  const { figures, allowance } = drawing;
  const chained = chainSegments(
    figures.flatMap(({ outline }) => outline),
    allowance,
  );
  if (figures.length === 3 || figures.length === 4 || chained.outlines.length > 1) {
    return { sides: figures.map((figure) => splineOf(figure, drawing)), names: figures.map(({ name }) => name) };
  }
  const ring = splineOf(
    { ...figures[0], outline: chained.outlines[0] },
    { ...drawing, accuracy: Math.max(drawing.accuracy, chained.gap) },
  );
  const cornersOf = (curve: NurbsCurve): number[] => jointsOf(curve).flatMap(({ t, corner }) => (corner ? [t] : []));
  const fromCorner = isClosed(ring) ? startAt(ring, cornersOf(ring)[0] ?? 0) : ring;
  const cuts = cornersOf(fromCorner).filter((t) => t > 0);
  // A smooth ring has no sides of its own, and is taken in quarters.
  return { sides: cutAt(fromCorner, cornersOf(ring).length === 0 && isClosed(ring) ? [1 / 4, 1 / 2, 3 / 4] : cuts) };
}
