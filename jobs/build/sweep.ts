import { endsOf, isClosed } from '../../src/construct/built.js';
import { type Law, uprightFrame } from '../../src/construct/laws.js';
import { startAt } from '../../src/construct/sections/match-parameters.js';
import { planeOf, pointsOn } from '../../src/construct/sections/sample-section.js';
import { translationalSurface } from '../../src/construct/simple-surfaces.js';
import { sweep } from '../../src/construct/sweep.js';
import { badArgument } from '../../src/error.js';
import { collocate } from '../../src/fit/collocate.js';
import { toLocal } from '../../src/math/frame.js';
import { DEGREE, divide } from '../../src/math/interval.js';
import { centroid } from '../../src/math/principal-axes.js';
import { IDENTITY, type Transform } from '../../src/math/transform.js';
import { distance, dot, type Vec3 } from '../../src/math/vector.js';
import { splineValue } from '../../src/nurbs/change-basis.js';
import { reverse } from '../../src/nurbs/exact-edits.js';
import type { NurbsCurve } from '../../src/nurbs/nurbs.js';
import { curvePoint, wholeCurve } from '../../src/shapes/curve.js';
import { headingAt } from '../../src/shapes/moving-frame.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { transformNurbs } from '../../src/shapes/transform.js';
import { type Construct, constructionOf, toleranceAfter } from './construction.js';
import { splineOf } from './input-curves.js';

export interface SweepJobOptions {
  /** The profile's scale at even steps along the path. One value is that at the end, from 1 at the start. */
  readonly scale?: readonly number[];
  /** The same along its own x and its own y, on top of `scale`. */
  readonly scaleX?: readonly number[];
  readonly scaleY?: readonly number[];
  /** The same for its twist, in degrees, from 0. */
  readonly twist?: readonly number[];
  /** Shifts the profile along the path without turning it. */
  readonly translate?: boolean;
}

/** A path that makes a smaller cosine than this with the normal of the profile's plane runs along that plane. */
const ACROSS = 0.1;

/** The path is the last curve, and all the others are the profile. */
export const buildSweep: Construct<SweepJobOptions> = (geometry, options, log) => {
  const inputCurves = geometry.chains.length > 1 ? geometry.chains : geometry.inputCurves;
  const curves = inputCurves.map((inputCurve) => splineOf(inputCurve, geometry));
  if (curves.length < 2) {
    throw badArgument('a sweep needs a profile and then a path, and there is one curve', 'Name the file of each.');
  }
  const inputs = geometry.chains.map(({ input }) => input);
  if (inputs[0] !== inputs.at(-1) && inputs.at(-2) === inputs.at(-1)) {
    throw badArgument('the path is several separate curves', 'Join them, or give a tolerance above their gaps.');
  }
  if (options.translate && (options.scale || options.scaleX || options.scaleY || options.twist))
    throw badArgument('a translational sweep has no scale or twist', 'Leave out --translate, or those.');
  const points = pointsOn(curves.slice(0, -1).map(wholeCurve));
  const path = startingAt(curves[curves.length - 1], points, geometry.allowance);
  const move = options.translate ? IDENTITY : setOnPath(points, path, geometry.allowance);
  if (move !== IDENTITY) {
    log.note({
      level: 'info',
      code: 'profile-placed',
      message: 'the flat profile was set across the path, with its origin at the start',
    });
  }
  const laws = {
    scale: lawOf(options.scale, 1),
    scaleX: lawOf(options.scaleX, 1),
    scaleY: lawOf(options.scaleY, 1),
    twist: lawOf(options.twist, DEGREE),
    tolerance: toleranceAfter(inputCurves, geometry.allowance),
  };
  const built = curves
    .slice(0, -1)
    .map((profile) =>
      options.translate
        ? { result: translationalSurface(profile, path), error: 0, sampled: false }
        : sweep(transformNurbs(profile, move), path, laws),
    );
  return constructionOf(built, inputCurves, geometry, options);
};

/** Whether the path passes through the profile's plane at `t`: near the profile, or else squarely. */
function leaves(path: NurbsCurve, t: number, profile: readonly Vec3[], tolerance: number): boolean {
  const [plane, point, centre] = [planeOf(profile)?.frame, curvePoint(path, t), centroid(profile)];
  if (!plane) return true;
  const near = profile.some((other) => distance(other, centre) >= distance(point, centre));
  const cosine = Math.abs(dot(plane.z, headingAt(wholeCurve(path), t)));
  return Math.abs(toLocal(plane, point)[2]) <= tolerance && cosine > (near ? ACROSS : Math.SQRT1_2);
}

/** The path, starting where the profile is: from its nearer end, or from its nearest point if it is closed. */
function startingAt(path: NurbsCurve, profile: readonly Vec3[], tolerance: number): NurbsCurve {
  const centre = centroid(profile);
  if (isClosed(path)) {
    const { t } = projectToCurve(path, centre);
    return leaves(path, t, profile, tolerance) ? startAt(path, t) : path;
  }
  const [start, end] = endsOf(path);
  return leaves(path, 1, profile, tolerance) && distance(end, centre) < distance(start, centre) ? reverse(path) : path;
}

/** A profile in the plane z = 0 that the path does not start from is a 2D drawing. Its y is kept upright. */
function setOnPath(profile: readonly Vec3[], path: NurbsCurve, tolerance: number): Transform {
  if (leaves(path, 0, profile, tolerance) || profile.some(([, , z]) => Math.abs(z) > tolerance)) return IDENTITY;
  return uprightFrame(endsOf(path)[0], headingAt(wholeCurve(path), 0));
}

/** Through the values at even steps, as smoothly as there are values for. */
function lawOf(values: readonly number[] | undefined, factor: number): Law | undefined {
  if (!values || values.length === 1) return values && values[0] * factor;
  const sites = Float64Array.from(divide([0, 1], values.length - 1));
  const law = collocate({ sites, degree: 3, closed: false, knots: 'natural' }, Float64Array.from(values));
  return (fraction) => splineValue(law, fraction)[0] * factor;
}
