import { cannotBuild } from '../construct/built.js';
import { divide, TURN } from '../math/interval.js';
import { centroid } from '../math/principal-axes.js';
import {
  add,
  addScaled,
  combine,
  cross,
  distance,
  dot,
  lerp,
  normalize,
  ORIGIN,
  scale,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { type Basis, grevilleAbscissae } from '../nurbs/basis.js';
import { elevatedBasis, splineValue } from '../nurbs/change-basis.js';
import { nurbsCurveDerivatives, nurbsCurvePoint, nurbsSurfaceDerivatives } from '../nurbs/evaluate.js';
import { rescaleKnots, reverse, split } from '../nurbs/exact-edits.js';
import { interpolateIn } from '../nurbs/interpolate.js';
import { type NurbsCurve, type NurbsSurface, nurbsCurve } from '../nurbs/nurbs.js';
import { curveSpline, splineSurface } from '../nurbs/spline.js';
import { vectorAt } from './bernstein.js';
import { joinAround, type Net } from './joins.js';

/**
 * One patch for each corner of a hole, all meeting in its middle with a common tangent plane along their inner edges.
 * `ring` holds three or more smooth sides over 0 to 1, in order and direction. They are met exactly, weights and all,
 * but that each side's end moves to the start of the next. Throws if the patches would fold.
 */
export function fillHole(ring: readonly NurbsCurve[]): NurbsSurface[] {
  const count = ring.length;
  const halves = ring.map((side, k) => {
    const controlPoints = side.controlPoints.slice();
    controlPoints.set(nurbsCurvePoint(ring[(k + 1) % count], 0), controlPoints.length - 3);
    const [before, after] = split(nurbsCurve({ ...side, controlPoints }), 1 / 2);
    return [reverse(before), after].map((half) => rescaleKnots(half, [0, 1]));
  });
  // Both outer edges of a patch run from the middle of a side to the corner.
  const rims = halves.map(([, after], k): Rims => ({ alongV: after, alongU: halves[(k + 1) % count][0] }));
  const spokes = spokesOf(rims);
  const drafts = rims.map(({ alongU, alongV }, k) =>
    netWithin(spokes[k], spokes[(k + 1) % count], hermiteOf(alongU), hermiteOf(alongV)),
  );
  const patches = joinAround(drafts, { keepRim: true }).nets.map((net, k) => withRims(net, rims[k]));
  if (!patches.some(folds)) return patches;
  throw cannotBuild(
    'cannot-fill',
    'patches that meet in the middle of this hole would fold over',
    'Divide it into convex holes.',
  );
}

interface Rims {
  /** At v = 1. */
  readonly alongU: NurbsCurve;
  /** At u = 1. */
  readonly alongV: NurbsCurve;
}

/** The cubic with the curve's ends and its derivatives there. */
function hermiteOf(curve: NurbsCurve): Vec3[] {
  const [[start, leaving], [end, arriving]] = [0, 1].map((t) => nurbsCurveDerivatives(curve, t, 1));
  return [start, addScaled(start, leaving, 1 / 3), addScaled(end, arriving, -1 / 3), end];
}

/** Cubics from the centre to the middle of each side, which they meet in the mean direction of its two neighbours. */
function spokesOf(rims: readonly Rims[]): Vec3[][] {
  const count = rims.length;
  const middles = rims.map(({ alongV }) => nurbsCurvePoint(alongV, 0));
  const mean = centroid(middles);
  const heading = (rim: NurbsCurve): Vec3 => normalize(nurbsCurveDerivatives(rim, 1, 1)[1]);
  const elbows = middles.map((middle, k) => {
    const outward = add(heading(rims[k].alongU), heading(rims[(k + count - 1) % count].alongV));
    return addScaled(middle, normalize(outward), -distance(middle, mean) / 2);
  });
  const centre = centroid(elbows);
  return middles.map((middle, k) => {
    // The first harmonic alone makes every α one, as it must be where the halves of a side meet at equal speed.
    const wave = elbows.map((_, j) => (2 / count) * Math.cos((TURN * (j - k)) / count));
    return [centre, addScaled(centre, combine(elbows, wave), 2 / 3), lerp(middle, elbows[k], 2 / 3), middle];
  });
}

/** The bicubic net that blends its four edges linearly. */
function netWithin(bottom: Vec3[], left: Vec3[], top: Vec3[], right: Vec3[]): Net {
  return bottom.map((_, i) =>
    left.map((__, j) => {
      const between = (row: number): Vec3 => lerp(bottom[row], top[row], j / 3);
      return add(between(i), subtract(lerp(left[j], right[j], i / 3), lerp(between(0), between(3), i / 3)));
    }),
  );
}

/**
 * The net's patch, plus the difference between each rim and its cubic, faded out towards the centre. That difference
 * has neither value nor slope at the inner edges, so the joins stay as they are. Times the rims' weights it is a spline
 * in known bases, which interpolation finds exactly.
 */
function withRims(net: Net, { alongU, alongV }: Rims): NurbsSurface {
  const [u, v] = [alongU, alongV].map((rim) => samplesOf(rim));
  const fade = (t: number): number => t * t * (3 - 2 * t);
  const rows = u.samples.flatMap((a) => {
    const across = net[0].map((_, j) =>
      vectorAt(
        net.map((row) => row[j]),
        a.t,
      ),
    );
    const values = v.samples.flatMap((b) => {
      const point = combine([vectorAt(across, b.t), a.excess, b.excess], [1, fade(b.t), fade(a.t)]);
      const weight = a.weight * b.weight;
      return alongU.weights || alongV.weights ? [...scale(point, weight), weight] : point;
    });
    return [...interpolateIn(v.basis, grevilleAbscissae(v.basis), Float64Array.from(values)).coefficients];
  });
  return splineSurface(interpolateIn(u.basis, grevilleAbscissae(u.basis), Float64Array.from(rows)), 'u', v.basis);
}

function samplesOf(rim: NurbsCurve): { basis: Basis; samples: { t: number; weight: number; excess: Vec3 }[] } {
  const basis = elevatedBasis(rim, rim.weights ? rim.degree + 3 : Math.max(rim.degree, 3));
  const [cubic, spline] = [hermiteOf(rim), curveSpline(rim)];
  const samples = Array.from(grevilleAbscissae(basis), (t) => ({
    t,
    weight: rim.weights ? splineValue(spline, t)[3] : 1,
    excess: subtract(nurbsCurvePoint(rim, t), vectorAt(cubic, t)),
  }));
  return { basis, samples };
}

const FOLD_SAMPLES = 12;

/** Whether the normal turns round between neighbouring samples. The corner is left out: sides may be tangent there. */
function folds(patch: NurbsSurface): boolean {
  const places = divide([0, 1], FOLD_SAMPLES);
  const normals = places.map((u) =>
    places.map((v) => {
      const [[, dv], [du]] = nurbsSurfaceDerivatives(patch, u, v, 1);
      return u === 1 && v === 1 ? ORIGIN : cross(du, dv);
    }),
  );
  return normals.some((row, i) =>
    row.some((normal, j) => [row[j - 1], normals[i - 1]?.[j]].some((other) => other && dot(normal, other) < 0)),
  );
}
