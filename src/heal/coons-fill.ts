import { along, DEGREE } from '../math/interval.js';
import { intervalOf, runningSums } from '../math/series.js';
import { angleBetween, combine, dot, negate, normalize, reject, subtract, type Vec3 } from '../math/vector.js';
import { once } from '../model/rebuild.js';
import { approximateFunction, approximateSurfaceFunction } from '../nurbs/approximate-function.js';
import { type Basis, basisOfKnots, basisSize } from '../nurbs/basis.js';
import type { NurbsSurface } from '../nurbs/nurbs.js';
import type { HoleSide } from '../patches/tangent-fill.js';
import { arcLength } from '../shapes/arc-length.js';
import { curveDerivatives, curvePoint } from '../shapes/curve.js';

// A hole that winds or twists, such as a missing fillet, looks simple from no one direction. It is spanned between four
// sides instead: by a Coons patch (The NURBS Book, §10.6), with its slope across a side turned into the tangent plane of a
// face that runs smoothly into it. The sides are the runs of edges between the four sharpest corners.

/** A point of the border, with the normal of the face beside it. */
interface BorderPoint {
  readonly point: Vec3;
  readonly normal?: Vec3;
}

interface Side {
  /** By the fraction of its length. */
  readonly at: (fraction: number) => BorderPoint;
  /** The fractions at which two edges meet. */
  readonly joints: readonly number[];
}

/** A border that needs more is too ragged to be a face's. */
const MOST_CONTROL_POINTS = 20_000;

/** A spline whose four borders are within `tolerance` of the loop. With fewer than four edges, the longest are halved. */
export function coonsFill(given: readonly HoleSide[], tolerance: number): NurbsSurface | undefined {
  const loop = withFourEdges(given);
  const turns = loop.map((edge, i) => angleBetween(headingAt(loop.at(i - 1) as HoleSide, 1), headingAt(edge, 0)));
  const corners = [...loop.keys()]
    .sort((a, b) => turns[b] - turns[a])
    .slice(0, 4)
    .sort((a, b) => a - b);
  const runs = corners.map((from, i) => [...loop, ...loop].slice(from, corners[i + 1] ?? corners[0] + loop.length));
  const [bottom, right, top, left] = runs.map((run, i) => sideOf(i < 2 ? run : run.toReversed().map(turned)));
  const ends = [bottom.at(0), bottom.at(1), top.at(0), top.at(1)].map(({ point }) => point);
  const coons = (u: number, v: number): Vec3 =>
    combine(
      [bottom.at(u).point, top.at(u).point, left.at(v).point, right.at(v).point, ...ends],
      [1 - v, v, 1 - u, u, -(1 - u) * (1 - v), -u * (1 - v), -(1 - u) * v, -u * v],
    );
  const [belowTurn, aboveTurn, leftTurn, rightTurn] = [
    slopeChange(bottom, (t, depth) => coons(t, depth)),
    slopeChange(top, (t, depth) => coons(t, 1 - depth)),
    slopeChange(left, (t, depth) => coons(depth, t)),
    slopeChange(right, (t, depth) => coons(1 - depth, t)),
  ];
  const hermite = (depth: number): number => depth * (1 - depth) ** 2;
  const target = (u: number, v: number): Vec3 =>
    combine(
      [coons(u, v), belowTurn(u), aboveTurn(u), leftTurn(v), rightTurn(v)],
      [1, hermite(v), hermite(1 - v), hermite(u), hermite(1 - u)],
    );
  const [u, v] = [basisFor(bottom, top, tolerance), basisFor(left, right, tolerance)];
  if (basisSize(u) * basisSize(v) > MOST_CONTROL_POINTS) return undefined;
  // Only the borders have to be met, and their knots suit the blend between them.
  return approximateSurfaceFunction(target, { u, v }, Infinity).result;
}

const turned = (edge: HoleSide): HoleSide => ({ ...edge, forward: !edge.forward });

function withFourEdges(loop: readonly HoleSide[]): readonly HoleSide[] {
  if (loop.length >= 4) return loop;
  const lengths = loop.map(({ segment }) => arcLength(segment));
  const longest = lengths.reduce((most, { total }, i) => (total > lengths[most].total ? i : most), 0);
  const edge = loop[longest];
  const { curve, range } = edge.segment;
  const middle = lengths[longest].parameterAt(lengths[longest].total / 2);
  const halves = [[range[0], middle] as const, [middle, range[1]] as const].map((half) => ({
    ...edge,
    segment: { curve, range: half },
  }));
  return withFourEdges(loop.toSpliced(longest, 1, ...(edge.forward ? halves : halves.reverse())));
}

function headingAt({ segment: { curve, range }, forward }: HoleSide, end: 0 | 1): Vec3 {
  const [, tangent] = curveDerivatives(curve, along(range, forward ? end : 1 - end), 1);
  return forward ? tangent : negate(tangent);
}

function sideOf(run: readonly HoleSide[]): Side {
  const lengths = run.map(({ segment }) => arcLength(segment));
  const starts = runningSums(lengths.map(({ total }) => total));
  const whole = starts[run.length];
  const at = (fraction: number): BorderPoint => {
    const i = intervalOf(starts, fraction * whole);
    const { segment, forward, normalAt } = run[i];
    const passed = fraction * whole - starts[i];
    const t = lengths[i].parameterAt(forward ? passed : lengths[i].total - passed);
    return { point: curvePoint(segment.curve, t), normal: normalAt?.(t) };
  };
  return { at: once(at), joints: [...starts.subarray(1, -1)].map((start) => start / whole) };
}

/** Joints of opposite sides that are nearer than this fraction share a knot. */
const SAME_JOINT = 1e-7;

/** The cubic basis that follows both sides. It is free to have a corner where two edges meet. */
function basisFor(a: Side, b: Side, tolerance: number): Basis {
  const joints = [...a.joints, ...b.joints]
    .sort((s, t) => s - t)
    .filter((t, i, all) => t - (all[i - 1] ?? 0) > SAME_JOINT);
  const knots = joints.map((value) => ({ value, multiplicity: 3 }));
  const start = basisOfKnots(3, [{ value: 0, multiplicity: 4 }, ...knots, { value: 1, multiplicity: 4 }]);
  return [a, b].reduce(
    (basis: Basis, { at }) => approximateFunction((t) => at(t).point, basis, tolerance).result,
    start,
  );
}

/** A face runs smoothly into the hole if the plain patch leaves it by less than these, at the corners and between them. */
const SMOOTH = { corner: 2 * DEGREE, between: 40 * DEGREE };
/** The fraction of the patch over which a slope is taken. */
const STEP = 1e-4;

/** What to add to the slope across a side, which `patch` has at depth 0, to bring it into the neighbours' tangent planes. */
function slopeChange({ at }: Side, patch: (t: number, depth: number) => Vec3): (t: number) => Vec3 {
  const slopeAt = (t: number): Vec3 => subtract(patch(t, STEP), patch(t, 0));
  const leaves = (t: number): number => {
    const { normal } = at(t);
    return normal ? Math.asin(Math.abs(dot(normalize(slopeAt(t)), normal))) : Infinity;
  };
  const isSmooth =
    [0, 1].every((t) => leaves(t) < SMOOTH.corner) &&
    [0.1, 0.3, 0.5, 0.7, 0.9].every((t) => leaves(t) < SMOOTH.between);
  if (!isSmooth) return () => [0, 0, 0];
  const change = (t: number): Vec3 => subtract(reject(slopeAt(t), at(t).normal as Vec3), slopeAt(t));
  const [first, last] = [change(0), change(1)];
  // The sides at the corners are fixed, so there the change must vanish.
  return once((t: number) => combine([change(t), first, last], [1 / STEP, -((1 - t) ** 8) / STEP, -(t ** 8) / STEP]));
}
