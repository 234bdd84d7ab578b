import { sewPanels } from '../../src/brep/from-panels.js';
import type { Outline } from '../../src/construct/outlines/panels.js';
import { flat } from '../../src/construct/outlines/panels.js';
import { crossesAxis, revolveOutlines, solidProfile } from '../../src/construct/outlines/revolve.js';
import { planeOf, pointsOn } from '../../src/construct/sections/sample-section.js';
import { DEGREE } from '../../src/math/interval.js';
import { best } from '../../src/math/series.js';
import { norm, ORIGIN, reject, scale, subtract, type Vec3, X_AXIS, Y_AXIS, Z_AXIS } from '../../src/math/vector.js';
import type { Construct } from './construction.js';
import { gapOf } from './input-curves.js';

export interface RevolveJobOptions {
  /** By default z; for a profile that is flat in x and y, whichever of those two it touches, or else y. */
  readonly axis?: Vec3;
  /** A point of the axis, in millimetres. The origin by default. */
  readonly through?: Vec3;
  /** In degrees, right-handed. 360 by default. */
  readonly angle?: number;
}

/** All the input's curves are the profile. */
export const buildRevolution: Construct<RevolveJobOptions> = ({ chains, unit, accuracy }, options, log) => {
  const { through = ORIGIN, angle = 360, solid = false } = options;
  const outlines = chains.map(({ outline }) => outline);
  const origin = scale(through, 1 / unit.millimetres);
  const direction = options.axis ?? likelyAxis(outlines.flat(), origin, accuracy);
  if (!options.axis) {
    const message = `the profile was turned about ${'xyz'[direction.indexOf(1)]}`;
    log.note({ level: 'info', code: 'axis-chosen', message, remedy: 'Give --axis for another.' });
  }
  const axis = { origin, direction };
  const panels = revolveOutlines(outlines, axis, angle * DEGREE, solid, accuracy);
  if (solid) checkUncrossed(solidProfile(outlines, axis, accuracy), accuracy);
  return { panels, curves: outlines.length, gap: gapOf(chains), error: 0, sampled: false };
};

/** A whole turn has no caps to show that its profile crosses itself, so one is made on trial. */
function checkUncrossed(profile: readonly Outline[], accuracy: number): void {
  const plane = planeOf(pointsOn(profile.flat()));
  if (plane && plane.deviation <= accuracy) sewPanels(flat(...profile), { accuracy, flatness: accuracy });
}

function likelyAxis(profile: Outline, origin: Vec3, accuracy: number): Vec3 {
  const points = pointsOn(profile).map((point) => subtract(point, origin));
  if (points.some(([, , z]) => Math.abs(z) > accuracy)) return Z_AXIS;
  const touches = (direction: Vec3): number =>
    points.filter((point) => norm(reject(point, direction)) <= accuracy).length;
  return best([Y_AXIS, X_AXIS], (direction) =>
    crossesAxis(profile, { origin, direction }, accuracy) ? -1 : Math.min(2, touches(direction)),
  );
}
