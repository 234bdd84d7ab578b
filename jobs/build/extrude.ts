import { extrudeOutlines } from '../../src/construct/outlines/extrude.js';
import { planeOf, pointsOn } from '../../src/construct/sections/sample-section.js';
import { badArgument } from '../../src/error.js';
import { best } from '../../src/math/series.js';
import { compose } from '../../src/math/transform.js';
import { dot, norm, normalize, scale, type Vec3 } from '../../src/math/vector.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import { transformSegment } from '../../src/shapes/transform.js';
import type { Construct } from './construction.js';
import { gapOf, splineOf } from './input-curves.js';
import { finishEdges, type PlacementOptions, placementsOf } from './placement.js';

export interface ExtrudeJobOptions extends PlacementOptions {
  /** In millimetres. By default, that of `direction`. */
  readonly length?: number;
  /** By default, at right angles to the profile, towards the positive side of the nearest axis. */
  readonly direction?: Vec3;
}

/** All the input's curves are the profile. */
export const buildExtrusion: Construct<ExtrudeJobOptions> = (geometry, options, log) => {
  const [{ position, twist }, ...more] = placementsOf(1, options, geometry);
  if (more.length > 0)
    throw badArgument(
      'an extrusion takes one value for each of --scale, --twist, --x, --y and --z',
      'Use build loft for several sections.',
    );
  if (options.scale?.[0] === 0) throw badArgument('a scale of 0 leaves no profile to extrude', 'Give a larger one.');
  const outlines = geometry.chains.map((inputCurve) => {
    const outline = inputCurve.outline.map((segment) => transformSegment(segment, compose(twist, position)));
    if (options.trailingEdge === undefined) return outline;
    return finishEdges([splineOf({ outline }, geometry)], [inputCurve.name], options, geometry, log).map(wholeCurve);
  });
  const normal = planeOf(pointsOn(outlines.flat()))?.frame.z;
  const direction = options.direction ?? (normal && scale(normal, Math.sign(best(normal, Math.abs))));
  const length = options.length ?? (options.direction && norm(options.direction));
  if (length === undefined) throw badArgument('the extrusion has no length', 'Give --length.');
  if (!direction) throw badArgument('a straight profile shows no direction to extrude in', 'Give --direction.');
  const vector = scale(normalize(direction), length / geometry.unit.millimetres);
  if (options.solid && normal && Math.abs(dot(normal, vector)) <= geometry.accuracy) {
    throw badArgument(
      'the direction lies in the plane of the profile, so the solid would have no thickness',
      'Give another --direction.',
    );
  }
  const panels = extrudeOutlines(outlines, vector, options.solid ?? false, geometry.accuracy);
  return { panels, curves: outlines.length, gap: gapOf(geometry.chains), error: 0, sampled: false };
};
