import { badArgument } from '../../error.js';
import { translation } from '../../math/transform.js';
import { add, cross, dot, norm, normalize, reject, subtract, type Vec3 } from '../../math/vector.js';
import { trim } from '../../nurbs/exact-edits.js';
import { lineSegment, type Segment } from '../../shapes/curve.js';
import { extrudeCurve } from '../../shapes/swept.js';
import { transformSegment } from '../../shapes/transform.js';
import { SAME_POINT } from '../built.js';
import { pointsOn } from '../sections/sample-section.js';
import { tipsOf } from './chaining.js';
import { closedThrough, inSmoothPieces } from './outlines.js';
import { flat, type Outline, type Panels, patch, together } from './panels.js';

// Faces stay planes and cylinders where they can: CAD and CAM recognise a hole only while it is a cylinder.

/** With `solid`, an open outline is closed by a straight line, and both ends are capped. */
export function extrudeOutlines(given: readonly Outline[], vector: Vec3, solid: boolean, accuracy: number): Panels {
  const [length, direction] = [norm(vector), normalize(vector)];
  if (!(length > accuracy)) throw badArgument('the extrusion has no length', 'Give a longer --length or --direction.');
  const smooth = given.map((outline) => inSmoothPieces(outline, accuracy));
  const outlines = solid ? smooth.map((outline) => closedThrough(outline, [], accuracy)) : smooth;
  const moved = (segment: Segment): Segment => transformSegment(segment, translation(vector));
  const sides = outlines.flat().map((segment): Panels => {
    const { curve, range } = segment;
    const [start, end] = tipsOf([segment]);
    if (pointsOn([segment]).every((point) => norm(reject(subtract(point, start), direction)) <= accuracy)) {
      throw badArgument('the profile runs along the direction of the extrusion', 'Give another --direction.');
    }
    if (curve.kind === 'line')
      return flat([
        segment,
        lineSegment(end, add(end, vector)),
        moved(segment),
        lineSegment(start, add(start, vector)),
      ]);
    if (curve.kind !== 'circle' || norm(cross(curve.frame.z, direction)) > SAME_POINT) {
      // OpenCascade integrates an extrusion without regard to its profile's knots, and so mismeasures an airfoil's by 9%.
      if (curve.kind === 'nurbs')
        return patch(extrudeCurve(trim(curve, range), direction, [0, length]), range, [0, length]);
      return patch({ kind: 'extrusion', profile: curve, direction }, range, [0, length]);
    }
    return patch({ ...curve, kind: 'cylinder' }, range, dot(curve.frame.z, direction) > 0 ? [0, length] : [-length, 0]);
  });
  return together([
    ...sides,
    ...(solid ? [flat(...outlines), flat(...outlines.map((outline) => outline.map(moved)))] : []),
  ]);
}
