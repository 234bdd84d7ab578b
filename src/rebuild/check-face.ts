import { fitOf, type UvEdgeUse } from '../audit/edge-fit.js';
import { findFold } from '../audit/folds.js';
import { edgeUses } from '../brep/edge-uses.js';
import { roughArea } from '../brep/trimming/inner-points.js';
import { closeUvLoops, type UvFace, type UvFaceCoedge } from '../brep/trimming/uv-face.js';
import { boxOf } from '../math/box.js';
import { boxTreeOf, searchNear } from '../math/box-tree.js';
import { clamp } from '../math/interval.js';
import { best, sum } from '../math/series.js';
import { distance, lerp, packPoints, subtract, type Vec3 } from '../math/vector.js';
import type { Face } from '../model/model.js';
import { curveDerivatives, curvePoint, sampleParameters } from '../shapes/curve.js';
import { curveFootWithin } from '../shapes/project-curve.js';
import { areaOf, borderOf, type Facets, type Tolerances } from './facets.js';

/** Why a face does not hold, and the place of the fault if it has one. */
export interface FaceFault {
  readonly kind: 'unbounded' | 'loose' | 'crossing' | 'folded' | 'area';
  readonly place?: Vec3;
}

/** A face's area may differ from its triangles' by this fraction, beside what the shift of its border explains. */
const AREA_FRACTION = 0.1;

/** What is wrong with the face that was made of these triangles, if anything is. */
export function faultOf(
  facets: Facets,
  triangles: readonly number[],
  given: Face,
  tolerances: Tolerances,
): FaceFault | undefined {
  const [face] = closeUvLoops([given], tolerances.gap);
  if (!face.sound) return { kind: 'unbounded' };
  const isSpline = face.surface.kind === 'nurbs';
  // A spline may ripple between the samples that gave its p-curves, and can be split until it meets its edges. An analytic
  // face may lie beside the chords of flat triangles.
  if (isSpline || face.gap > tolerances.chord) {
    const gaps = [...edgeUses([face])].map(([edge, uses]) => fitOf(edge, uses as UvEdgeUse[]).gap);
    const { size, place } = best(gaps, (gap) => gap.size);
    if (!isSpline || size > tolerances.vertex) return { kind: 'loose', place };
  }
  const crossing = crossingOf(face, Math.max(tolerances.gap, 2 * face.gap));
  if (crossing) return { kind: 'crossing', place: crossing };
  if (findFold(face)) return { kind: 'folded' };
  const area = roughArea(face);
  const meshed = areaOf(facets, triangles);
  const shift = sum(borderOf(facets, triangles).map((half) => facets.lengths[half] * tolerances.chord));
  return Math.abs(Math.abs(area) - meshed) > AREA_FRACTION * meshed + shift ? { kind: 'area' } : undefined;
}

/** A straight piece of a p-curve. */
interface Chord {
  readonly coedge: UvFaceCoedge;
  readonly t: number;
  readonly ends: readonly [Vec3, Vec3];
}

const LEAST_CHORDS = 6;

/** A point where the face's loops cross, by more than `slack`. */
function crossingOf({ loops }: UvFace, slack: number): Vec3 | undefined {
  const chords = loops.flatMap(({ coedges }) =>
    coedges.flatMap((coedge) => {
      const sites = sampleParameters(coedge.pcurve, 1, coedge.pcurve.curve.kind === 'line' ? 1 : LEAST_CHORDS);
      const points = sites.map((t) => curvePoint(coedge.pcurve.curve, t));
      return sites.slice(1).map((t, i): Chord => ({ coedge, t: (sites[i] + t) / 2, ends: [points[i], points[i + 1]] }));
    }),
  );
  if (chords.length === 0) return undefined;
  const tree = boxTreeOf(chords.map(({ ends }) => boxOf(packPoints(ends))));
  let found: Vec3 | undefined;
  for (const [i, chord] of chords.entries()) {
    const reach = distance(...chord.ends) / 2;
    searchNear(tree, lerp(...chord.ends, 1 / 2), reach, (k) => {
      if (k > i && straddles(chord, chords[k]) && straddles(chords[k], chord))
        found ??= meetingOf(chord, chords[k], slack);
      return reach;
    });
  }
  return found;
}

const crossed = (a: Vec3, b: Vec3): number => a[0] * b[1] - a[1] * b[0];

function straddles({ ends: [a, b] }: Chord, { ends }: Chord): boolean {
  const [one, other] = ends.map((end) => crossed(subtract(b, a), subtract(end, a)));
  return one * other < 0;
}

const NEWTON_STEPS = 12;
/** Newton's method has arrived if the two points are within this fraction of the slack. */
const MET = 1 / 2;

/** Chords of two close curves may cross where the curves do not, so Newton's method on the curves decides. */
function meetingOf(one: Chord, other: Chord, slack: number): Vec3 | undefined {
  const [a, b] = [one.coedge, other.coedge];
  let [s, t] = [one.t, other.t];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const [[p, dp], [q, dq]] = [curveDerivatives(a.pcurve.curve, s, 1), curveDerivatives(b.pcurve.curve, t, 1)];
    const [apart, determinant] = [subtract(q, p), crossed(dp, dq)];
    if (determinant === 0) return undefined;
    s = clamp(s + crossed(apart, dq) / determinant, a.pcurve.range);
    t = clamp(t + crossed(apart, dp) / determinant, b.pcurve.range);
  }
  const [point, twin] = [curvePoint(a.edge.curve, s), curvePoint(b.edge.curve, t)];
  // Two edges that leave a vertex side by side may cross anywhere before they part.
  const isAtVertex = [a.edge.start, a.edge.end].some((vertex, end) => {
    const between = curvePoint(a.edge.curve, (s + a.edge.range[end]) / 2);
    return [b.edge.start, b.edge.end].includes(vertex) && curveFootWithin(b.edge, between, slack) && a !== b;
  });
  const isSamePoint =
    a === b && [a.edge.start.point, curvePoint(a.edge.curve, (s + t) / 2)].some((at) => distance(point, at) <= slack);
  return distance(point, twin) <= MET * slack && !isAtVertex && !isSamePoint ? point : undefined;
}
