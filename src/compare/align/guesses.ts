import { tessellateModel } from '../../brep/tessellate/tessellate.js';
import { frame } from '../../math/frame.js';
import { subdivide } from '../../math/interval.js';
import { eigenvectors, scatterMatrix } from '../../math/principal-axes.js';
import { best, intervalOf, sum } from '../../math/series.js';
import { compose, invert, scaling, type Transform, transformPoint } from '../../math/transform.js';
import { distanceToChord } from '../../math/triangle.js';
import {
  combine,
  cross,
  distance,
  lerp,
  negate,
  norm,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { placedBodies } from '../../model/flatten.js';
import type { Body, Edge, Model } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { edgesOf } from '../../model/walk.js';
import { curveBreaks, curvePoint } from '../../shapes/curve.js';
import type { ShapeIndex } from '../shape-index.js';

// First guesses at the motion from one model to another, in millimetres.

/** An edge, by what neither a motion nor another parameterisation changes. */
export interface Landmark {
  readonly length: number;
  /** The centroid: for a hole's rim, its centre. */
  readonly point: Vec3;
}

/** An edge is measured along this many chords, which are 0.04% shorter than a full circle. */
const CHORDS = 64;
/** Lengths and distances that differ by less than this fraction are alike. */
export const ALIKE = 2e-3;

/** One for each edge as it is placed, shortest first. */
export function landmarksOf({ instances }: ShapeIndex): Landmark[] {
  const ofBody = once((body: Body) =>
    edgesOf(body)
      .map(landmarkOf)
      .filter(({ length }) => length > 0),
  );
  return instances
    .flatMap(({ index, toWorld, scale }) =>
      ofBody(index.body).map(({ length, point }) => ({
        length: length * scale,
        point: transformPoint(toWorld, point),
      })),
    )
    .sort((a, b) => a.length - b.length);
}

function landmarkOf(edge: Edge): Landmark {
  const breaks = curveBreaks(edge);
  const steps = edge.curve.kind === 'line' ? 1 : Math.ceil(CHORDS / (breaks.length - 1));
  const points = subdivide(breaks, steps).map((t) => curvePoint(edge.curve, t));
  const chords = points.slice(1).map((point, i) => distance(points[i], point));
  const length = sum(chords);
  const middles = chords.map((_, i) => lerp(points[i], points[i + 1], 1 / 2));
  return { length, point: scale(combine(middles, chords), 1 / length) };
}

/** Triangles are taken from so many of the rarest landmarks, and start at so many, in case a revision moved some. */
const RAREST = 40;
const TRIANGLES = 6;
/** Enough for the 48 ways in which a cube lies on itself, or a flange with as many bolts. */
const MOST_MATCHES = 48;

/** The motions that lay a triangle of the landmarks `from` on a congruent one of like landmarks in `onto`. */
export function guessesByLandmarks(from: readonly Landmark[], onto: readonly Landmark[]): Transform[] {
  const lengths = [0, ...onto.map(({ length }) => length), Infinity];
  const rangeLike = ({ length }: Landmark): number[] =>
    [1 - ALIKE, 1 + ALIKE].map((factor) => intervalOf(lengths, factor * length));
  const like = (landmark: Landmark): Vec3[] => onto.slice(...rangeLike(landmark)).map(({ point }) => point);
  const shared = from
    .map((landmark) => ({ landmark, count: rangeLike(landmark).reduce((low, high) => high - low) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => a.count - b.count || b.landmark.length - a.landmark.length)
    .map(({ landmark }) => landmark);
  let unused = shared.slice(0, RAREST);
  const guesses: Transform[] = [];
  for (let tried = 0; tried < TRIANGLES && unused.length > 0; tried++) {
    const first = unused[0];
    const second = best(unused, ({ point }) => distance(point, first.point));
    const side = distance(first.point, second.point);
    const offAxis = ({ point }: Landmark): number => distanceToChord(point, first.point, second.point);
    // On a turned part the rarest edges are all circles about one axis.
    const third =
      [unused, shared].map((among) => best(among, offAxis)).find((each) => offAxis(each) > side / 10) ??
      best(shared, offAxis);
    unused = unused.filter((each) => each !== first && each !== second && each !== third);
    const corners = [first, second, third];
    const back = invert(frameOn(corners.map(({ point }) => point)));
    const matches = congruentTriangles(
      corners.map(({ point }) => point),
      corners.map(like),
      ALIKE * Math.max(side, first.length),
    );
    for (const match of matches) guesses.push(compose(frameOn(match), back));
  }
  return guesses;
}

function frameOn([a, b, c]: readonly Vec3[]): Transform {
  return distance(a, b) > 0 ? frame(a, subtract(b, a), subtract(c, a)) : frame(a);
}

function congruentTriangles(corners: readonly Vec3[], choices: readonly (readonly Vec3[])[], slack: number): Vec3[][] {
  const found: Vec3[][] = [];
  const extend = (chosen: Vec3[]): void => {
    const next = chosen.length;
    if (next === corners.length) found.push(chosen);
    for (const point of choices[next] ?? []) {
      if (found.length === MOST_MATCHES) return;
      if (chosen.every((other, i) => Math.abs(distance(other, point) - distance(corners[i], corners[next])) <= slack))
        extend([...chosen, point]);
    }
  };
  extend([]);
  return found;
}

/** The 24 motions that lay the principal axes of one model's surface on those of another. A mesh has no edges to match. */
export function guessesByAxes(from: Model, onto: Model): Transform[] {
  const [source, target] = [principalFrameOf(from), principalFrameOf(onto)];
  if (!source || !target) return [];
  const axes = [target.x, target.y, target.z];
  const signed = (axis: Vec3): Vec3[] => [axis, negate(axis)];
  return axes.flatMap((z) =>
    axes
      .filter((x) => x !== z)
      .flatMap((x) =>
        signed(z).flatMap((up) => signed(x).map((ahead) => compose(frame(target.origin, up, ahead), invert(source)))),
      ),
  );
}

function principalFrameOf(model: Model): Transform | undefined {
  // The middles of a triangle's sides integrate any quadratic over it exactly.
  const [points, weights]: [Vec3[], number[]] = [[], []];
  for (const { body, placement } of placedBodies(tessellateModel(model))) {
    if (body.kind !== 'mesh') continue;
    const toWorld = compose(scaling(model.unit.millimetres), placement);
    for (let at = 0; at < body.triangles.length; at += 3) {
      const [a, b, c] = [0, 1, 2].map((k) => transformPoint(toWorld, pointAt(body.positions, body.triangles[at + k])));
      const area = norm(cross(subtract(b, a), subtract(c, a)));
      points.push(lerp(a, b, 1 / 2), lerp(b, c, 1 / 2), lerp(c, a, 1 / 2));
      weights.push(area, area, area);
    }
  }
  const total = sum(weights);
  if (!(total > 0)) return undefined;
  const centre = scale(combine(points, weights), 1 / total);
  const [x, , z] = eigenvectors(
    scatterMatrix(points.map((point, i) => scale(subtract(point, centre), Math.sqrt(weights[i])))),
  );
  return frame(centre, z, x);
}
