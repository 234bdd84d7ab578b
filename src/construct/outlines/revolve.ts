import { badArgument } from '../../error.js';
import { directionIn, type Frame, frame, toLocal } from '../../math/frame.js';
import { type Interval, TURN, width, wrap } from '../../math/interval.js';
import { best } from '../../math/series.js';
import { rotation } from '../../math/transform.js';
import {
  addScaled,
  distance,
  dot,
  negate,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { type Circle, pointAlong, type Segment } from '../../shapes/curve.js';
import { transformSegment } from '../../shapes/transform.js';
import { cannotBuild, SAME_POINT } from '../built.js';
import { pointsOn } from '../sections/sample-section.js';
import { tipsOf } from './chaining.js';
import { closedThrough, inSmoothPieces } from './outlines.js';
import { flat, type Outline, type Panels, patch, together } from './panels.js';

// Faces stay planes, cylinders, cones, spheres and tori where they can.

/** A line through `origin` along `direction`, of any length. */
export interface Axis {
  readonly origin: Vec3;
  readonly direction: Vec3;
}

/** Through `angle` radians. With `solid`, an open outline is closed along the axis, and a part of a turn is capped. */
export function revolveOutlines(
  given: readonly Outline[],
  about: Axis,
  angle: number,
  solid: boolean,
  accuracy: number,
): Panels {
  if (!(norm(about.direction) > 0 && angle !== 0 && Math.abs(angle) <= TURN + SAME_POINT)) {
    throw badArgument('a revolution needs an axis, and an angle of up to one turn', 'Check --axis and --angle.');
  }
  const axis = { origin: about.origin, direction: scale(normalize(about.direction), Math.sign(angle)) };
  const sweep = TURN - Math.abs(angle) < SAME_POINT ? TURN : Math.abs(angle);
  if (crossesAxis(given.flat(), axis, accuracy)) {
    throw cannotBuild(
      'profile-crosses-axis',
      'the profile crosses the axis',
      'Keep the half on one side, or move the axis.',
    );
  }
  const outlines = solid ? solidProfile(given, axis, accuracy) : given.map((each) => inSmoothPieces(each, accuracy));
  const sides = outlines
    .flat()
    .filter((segment) => pointsOn([segment]).some((point) => norm(armOf(point, axis)) > accuracy));
  if (sides.length === 0) throw cannotBuild('no-area', 'the profile lies on the axis', 'Give another --axis.');
  const turned = (segment: Segment): Segment => transformSegment(segment, rotation(axis.direction, sweep, axis.origin));
  const caps =
    solid && sweep < TURN ? [flat(...outlines), flat(...outlines.map((outline) => outline.map(turned)))] : [];
  return together([...sides.map((segment) => revolveSegment(segment, axis, sweep, accuracy)), ...caps]);
}

/** The outlines in smooth pieces, with each open one closed along the axis. */
export function solidProfile(outlines: readonly Outline[], axis: Axis, accuracy: number): Outline[] {
  const foot = (point: Vec3): Vec3 => subtract(point, armOf(point, axis));
  return outlines
    .map((outline) => inSmoothPieces(outline, accuracy))
    .map((outline) => closedThrough(outline, tipsOf(outline).reverse().map(foot), accuracy));
}

const armOf = (point: Vec3, { origin, direction }: Axis): Vec3 => reject(subtract(point, origin), normalize(direction));

/** Whether the segments lie in a plane with the axis, and on both sides of it. */
export function crossesAxis(segments: readonly Segment[], axis: Axis, accuracy: number): boolean {
  const arms = pointsOn(segments).map((point) => armOf(point, axis));
  const outward = normalize(best(arms, norm));
  return (
    arms.every((arm) => norm(reject(arm, outward)) <= accuracy) && arms.some((arm) => dot(arm, outward) < -accuracy)
  );
}

function revolveSegment(segment: Segment, axis: Axis, sweep: number, accuracy: number): Panels {
  const { curve, range } = segment;
  const points = pointsOn([segment]);
  const meridian = frame(
    axis.origin,
    axis.direction,
    best(
      points.map((point) => armOf(point, axis)),
      norm,
    ),
  );
  const plane = points.every(
    (point) => Math.abs(toLocal(meridian, point)[1]) <= SAME_POINT * (accuracy + distance(point, axis.origin)),
  );
  const round = plane && curve.kind === 'circle' ? revolveArc(segment, curve, meridian, sweep, accuracy) : undefined;
  if (plane && curve.kind === 'line') return revolveLine(segment, meridian, sweep, accuracy);
  return (
    round ?? patch({ kind: 'revolution', profile: curve, origin: axis.origin, axis: axis.direction }, [0, sweep], range)
  );
}

const raised = (meridian: Frame, height: number): Frame => ({
  ...meridian,
  origin: addScaled(meridian.origin, meridian.z, height),
});

function revolveLine(line: Segment, meridian: Frame, sweep: number, accuracy: number): Panels {
  const [[near, , from], [far, , to]] = tipsOf([line])
    .map((tip) => toLocal(meridian, tip))
    .sort((a, b) => a[0] - b[0]);
  const [rise, slack] = [Math.abs(to - from), SAME_POINT * (far + Math.abs(to - from))];
  if (far - near <= slack)
    return patch({ kind: 'cylinder', frame: raised(meridian, Math.min(from, to)), radius: far }, [0, sweep], [0, rise]);
  if (rise > slack) {
    // A cone widens along its z. One that narrows is turned over, and so starts from the other end of the sweep.
    const { origin, z } = raised(meridian, to);
    const axes =
      to > from
        ? raised(meridian, to)
        : frame(origin, negate(z), directionIn(meridian, Math.cos(sweep), Math.sin(sweep)));
    return patch(
      { kind: 'cone', frame: axes, radius: far, halfAngle: Math.atan2(far - near, rise) },
      [0, sweep],
      [-rise, 0],
    );
  }
  const rims = [far, near]
    .filter((radius) => radius > accuracy)
    .map((radius): Segment => ({ curve: { kind: 'circle', frame: raised(meridian, to), radius }, range: [0, sweep] }));
  if (sweep === TURN) return flat(...rims.map((rim) => [rim]));
  return flat([line, rims[0], transformSegment(line, rotation(meridian.z, sweep, meridian.origin)), ...rims.slice(1)]);
}

/** A sphere or a ring torus. Nothing for an arc whose circle overlaps the axis, which few systems take as a torus. */
function revolveArc(
  arc: Segment,
  { frame: own, radius }: Circle,
  meridian: Frame,
  sweep: number,
  accuracy: number,
): Panels | undefined {
  const [majorRadius, , height] = toLocal(meridian, own.origin);
  const [x, , z] = toLocal(meridian, pointAlong(arc, 1 / 2));
  const [middle, half] = [Math.atan2(z - height, x - majorRadius), width(arc.range) / 2];
  if (Math.abs(majorRadius) <= SAME_POINT * radius) {
    const latitudes: Interval = [Math.max(middle - half, -TURN / 4), Math.min(middle + half, TURN / 4)];
    return patch({ kind: 'sphere', frame: raised(meridian, height), radius }, [0, sweep], latitudes);
  }
  if (majorRadius <= radius + accuracy) return undefined;
  const start = wrap(middle - half + SAME_POINT, 0, TURN) - SAME_POINT;
  return patch(
    { kind: 'torus', frame: raised(meridian, height), majorRadius, minorRadius: radius },
    [0, sweep],
    [start, start + 2 * half],
  );
}
