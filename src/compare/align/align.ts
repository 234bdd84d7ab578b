import { transformModel } from '../../assembly/transform.js';
import { boxOf, diagonal } from '../../math/box.js';
import { boxTree, searchNear } from '../../math/box-tree.js';
import { fitLinear } from '../../math/dense.js';
import { frame } from '../../math/frame.js';
import { DEGREE } from '../../math/interval.js';
import { centroid } from '../../math/principal-axes.js';
import { best, sum } from '../../math/series.js';
import {
  compose,
  IDENTITY,
  invert,
  rotation,
  type Transform,
  transformPoint,
  transformVector,
  translation,
} from '../../math/transform.js';
import {
  cross,
  dot,
  norm,
  normalize,
  packPoints,
  scale,
  subtract,
  type Vec3,
  X_AXIS,
  Y_AXIS,
  Z_AXIS,
} from '../../math/vector.js';
import type { Model } from '../../model/model.js';
import { formatNumber, formatPoint } from '../../model/words.js';
import { RESOLUTION } from '../deviation.js';
import { measureInMillimetres } from '../measures.js';
import { findNearest, indexShape, type ShapeFoot, type ShapeIndex, worldPoint } from '../shape-index.js';
import { ALIKE, guessesByAxes, guessesByLandmarks, type Landmark, landmarksOf } from './guesses.js';

// Finds the rigid motion between two models that are the same for the most part. Guesses come from edges of equal
// length, or else from principal axes (guesses.ts). The best are refined by iterating closest points, with ever less
// weight on the far ones, so that what a revision changed does not pull the rest out of place.

/** How the second of two models lies to the first. Lengths are in millimetres. */
export interface Alignment {
  /** Takes the first model to where the second is: a turn about the origin, and then a shift by its `origin`. */
  readonly motion: Transform;
  /** Of that turn. */
  readonly degrees: number;
  readonly axis: Vec3;
}

/** How many points judge a guess, how many refine it, and how many guesses are refined. */
const JUDGING_POINTS = 40;
const REFINING_POINTS = 300;
const REFINED_GUESSES = 3;
/** In millimetres. Points this close agree, and further ones count for less. */
const AGREEING = 2e-3;

/** Of several motions that fit alike, as for a symmetric part, it gives the one that turns least. */
export function findAlignment(first: Model, second: Model): Alignment {
  const [target, source] = [indexShape(first), indexShape(second)];
  const points = spreadOver(source, REFINING_POINTS);
  const size = diagonal(boxOf(packPoints(points)));
  const [from, onto] = [landmarksOf(source), landmarksOf(target)];
  const byLandmarks = guessesByLandmarks(from, onto);
  const shift = (): Transform =>
    translation(subtract(measureInMillimetres(first).centroid, measureInMillimetres(second).centroid));
  const guesses = [IDENTITY, ...(byLandmarks.length > 0 ? byLandmarks : [shift(), ...guessesByAxes(second, first)])];

  const hitsOf = landmarkCounter(from, onto, ALIKE * size);
  const ranked = guesses.map((motion) => ({ motion, hits: hitsOf(motion), angle: turnOf(motion).angle }));
  ranked.sort((a, b) => b.hits - a.hits || a.angle - b.angle);
  // Without landmarks that tell them apart, the guesses are judged by distance.
  const judges = evenly(points, JUDGING_POINTS);
  const shortlist = ranked
    .filter(({ hits }) => hits === ranked[0].hits)
    .map(({ motion }) => ({
      motion,
      misfit: Math.round(
        sum(feetOf(target, judges, motion).map(({ distance }) => distance)) / (ALIKE * size * judges.length),
      ),
    }))
    .sort((a, b) => a.misfit - b.misfit);
  const refined = shortlist.slice(0, REFINED_GUESSES).map(({ motion }) => refine(target, points, motion, size));
  const agreeing = (motion: Transform): number =>
    feetOf(target, points, motion).filter(({ distance }) => distance <= AGREEING).length;
  const motion = withoutNoise(invert(best(refined, agreeing)), size);
  const { angle, axis } = turnOf(motion);
  return { motion, degrees: angle / DEGREE, axis };
}

/** The second model, moved back onto the first. Its tree stays as it is. */
export const alignModel = (model: Model, { motion }: Alignment): Model => transformModel(model, invert(motion));

/** Such as `turned by 90° about (0, 0, 1), then moved by (500, 0, 0) mm`. */
export function describeAlignment({ motion, degrees, axis }: Alignment): string {
  const turned = degrees > 0 && `turned by ${formatNumber(degrees, 6)}° about ${formatPoint(axis)}`;
  const moved = norm(motion.origin) > 0 && `moved by ${formatPoint(motion.origin)} mm`;
  return [turned, moved].filter(Boolean).join(', then ') || 'in the same place';
}

function evenly<Each>(all: readonly Each[], most: number): Each[] {
  const count = Math.min(most, all.length);
  return Array.from({ length: count }, (_, i) => all[Math.floor(((i + 0.5) * all.length) / count)]);
}

/** About `count` points, as many on a small face as on a large one: it is the small ones that fix a part's place. */
function spreadOver({ instances }: ShapeIndex, count: number): Vec3[] {
  const items = evenly(instances, count).flatMap((instance) =>
    instance.index.items().map((element) => ({ instance, element })),
  );
  const each = Math.ceil(count / items.length);
  return evenly(items, count).flatMap((item) =>
    evenly(item.element.samples(), each).map((at) => worldPoint({ ...item, at })),
  );
}

/** Counts how many of some landmarks a motion lays on like ones. */
function landmarkCounter(
  from: readonly Landmark[],
  onto: readonly Landmark[],
  reach: number,
): (motion: Transform) => number {
  const tree = boxTree(onto.flatMap(({ point }) => [...point, ...point]));
  const some = evenly(from, REFINING_POINTS);
  return (motion) =>
    some.filter(({ point, length }) => {
      let isHit = false;
      searchNear(tree, transformPoint(motion, point), reach, (i) => {
        isHit = Math.abs(onto[i].length - length) <= ALIKE * length;
        return isHit ? -1 : reach;
      });
      return isHit;
    }).length;
}

function feetOf(
  target: ShapeIndex,
  points: readonly Vec3[],
  motion: Transform,
  hints: readonly ShapeFoot[] = [],
): ShapeFoot[] {
  let last: ShapeFoot | undefined;
  return points.flatMap((point, i) => {
    last = findNearest(target, transformPoint(motion, point), RESOLUTION / 100, hints[i] ?? last);
    return last ?? [];
  });
}

const MAX_STEPS = 30;
/** Holds still what the shape leaves free, such as the turn of a shaft about its axis. */
const DAMPING = 1e-9;

/** Gauss–Newton on the distances along the normals, under Geman and McClure's weights, whose width halves each step. */
function refine(target: ShapeIndex, points: readonly Vec3[], start: Transform, size: number): Transform {
  let motion = start;
  let feet = feetOf(target, points, motion);
  // Three quarters of the points are trusted at first.
  let width = feet.map(({ distance }) => distance).sort((a, b) => a - b)[Math.floor((3 / 4) * feet.length)];
  for (let step = 0; step < MAX_STEPS && feet.length === points.length; step++, width /= 2) {
    const moved = points.map((point) => transformPoint(motion, point));
    const centre = centroid(moved);
    const [rows, values]: [number[][], number[]] = [[], []];
    for (const [i, foot] of feet.entries()) {
      const weight = 1 / (1 + (foot.distance / Math.max(width, AGREEING)) ** 2);
      const arm = scale(subtract(moved[i], centre), 1 / (size || 1));
      for (const normal of normalsAt(foot)) {
        rows.push([...cross(arm, normal), ...normal].map((each) => weight * each));
        values.push(weight * dot(subtract(worldPoint(foot), moved[i]), normal));
      }
    }
    const [a, b, c, x, y, z] = fitLinear(rows, values, DAMPING) ?? [0, 0, 0, 0, 0, 0];
    const [turn, shift] = [Math.hypot(a, b, c), Math.hypot(x, y, z)];
    motion = compose(translation([x, y, z]), turn ? compose(rotation([a, b, c], turn / size, centre), motion) : motion);
    if (turn + shift < RESOLUTION / 100 && width <= AGREEING) break;
    feet = feetOf(target, points, motion, feet);
  }
  return motion;
}

/** The directions in which a point cannot slide along the element: one for a face, two for a curve, three for a point. */
function normalsAt({ instance, element, at }: ShapeFoot): Vec3[] {
  const [first, second] = element.tangents(at).map((tangent) => normalize(transformVector(instance.toWorld, tangent)));
  if (!first || norm(first) === 0) return [X_AXIS, Y_AXIS, Z_AXIS];
  if (second) return [cross(first, second)];
  const { x, y } = frame(at.point, first);
  return [x, y];
}

function turnOf({ x, y, z }: Transform): { angle: number; axis: Vec3 } {
  const skew: Vec3 = [y[2] - z[1], z[0] - x[2], x[1] - y[0]];
  const trace = x[0] + y[1] + z[2];
  const angle = Math.atan2(norm(skew), trace - 1);
  if (trace > 0) return { angle, axis: angle > 0 ? normalize(skew) : Z_AXIS };
  // Near a half turn the skew part vanishes, and the symmetric part has the axis.
  const rows = [x, y, z];
  const symmetric = rows.map((row, i): Vec3 => {
    const entry = (j: number): number => row[j] + rows[j][i] + (i === j ? 1 - trace : 0);
    return [entry(0), entry(1), entry(2)];
  });
  const axis = normalize(best(symmetric, norm));
  return { angle, axis: scale(axis, dot(axis, skew) < 0 ? -1 : 1) };
}

/** Without a turn or a shift that moves no point by as much as can be told. */
function withoutNoise(motion: Transform, size: number): Transform {
  const isTurned = turnOf(motion).angle * size > RESOLUTION / 10;
  const [x, y, z] = motion.origin.map((each) => (Math.abs(each) > RESOLUTION / 10 ? each : 0));
  return { ...(isTurned ? motion : IDENTITY), origin: [x, y, z] };
}
