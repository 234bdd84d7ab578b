import { type EdgeUse, edgeUses } from '../brep/edge-uses.js';
import { trimAccuracy } from '../brep/trim-accuracy.js';
import { type UvFace, type UvFaceCoedge, withClosedUvLoops } from '../brep/trimming/uv-face.js';
import { DEGREE, subdivide } from '../math/interval.js';
import { best } from '../math/series.js';
import { angleBetween, cross, distance, negate, scale, type Vec3 } from '../math/vector.js';
import type { Edge, Face, Model, Part } from '../model/model.js';
import { partsOf } from '../model/walk.js';
import { bendingAt } from '../shapes/curvature.js';
import { curveBreaks, curveDerivatives, curvePoint } from '../shapes/curve.js';
import { descendSurface } from '../shapes/descend-surface.js';
import { surfaceNormal } from '../shapes/evaluate-surface.js';
import { stepsPerSpan } from './elements/element.js';

/** `gap` where the faces do not meet, `G0` at a sharp edge, `G1` where they are tangent, `G2` where they bend alike. */
export type Grade = 'gap' | 'G0' | 'G1' | 'G2';

/** How two faces meet along an edge. Each figure is the largest at samples along it. */
export interface Join {
  readonly edge: Edge;
  readonly faces: readonly [Face, Face];
  /** Between the two surfaces, in millimetres. */
  readonly gap: number;
  /** Between their normals, in degrees. */
  readonly angle: number;
  /** Between their curvatures across the edge, in 1/mm. */
  readonly curvatureJump: number;
  readonly grade: Grade;
  /** Where the figure that sets the grade is largest, in millimetres and the part's coordinates. */
  readonly at: Vec3;
}

export interface EdgeContinuity extends Join {
  readonly part: Part;
}

/** Up to where a join counts as closed (mm), tangent (degrees), and of equal curvature (a share of the larger one). */
const GRADE_LIMITS = { gap: 0.01, angle: 0.5, curvature: 0.05 } as const;
/** A radius above 100 m is flat, so that noise between two flat faces is no jump. In 1/mm. */
const FLAT = 1e-5;
const LEAST_SAMPLES = 15;

/** Each edge that two faces share, once for each part. Loose faces share none until they are sewn. */
export function measureContinuity(model: Model): EdgeContinuity[] {
  return partsOf(model).flatMap((part) =>
    part.bodies
      .flatMap((body) => measureJoins(withClosedUvLoops(body, trimAccuracy(model)), model.unit.millimetres))
      .map((join) => ({ ...join, part })),
  );
}

type Use = EdgeUse & UvFaceCoedge & { readonly face: UvFace };

/** The same among some faces, whose unit is so many `millimetres` long. A face's own seam is no join. */
export function measureJoins(faces: readonly UvFace[], millimetres: number): Join[] {
  return [...(edgeUses(faces) as Map<Edge, Use[]>)].flatMap(([edge, [first, ...others]]) =>
    others.filter(({ face }) => face !== first.face).map((other) => measureJoin(edge, first, other, millimetres)),
  );
}

function measureJoin(edge: Edge, first: Use, second: Use, millimetres: number): Join {
  const breaks = curveBreaks(edge);
  const plain = edge.curve.kind === 'line' && [first, second].every(({ face }) => face.surface.kind === 'plane');
  // The middles of the steps: at the edge's ends a surface often has no normal.
  const sites = subdivide(breaks, 2 * stepsPerSpan(breaks.length - 1, plain ? 1 : LEAST_SAMPLES)).filter(
    (_, i) => i % 2,
  );
  const samples = sites.map((t) => {
    const [point, tangent] = curveDerivatives(edge.curve, t, 1);
    // Faces that run an edge the same way look to opposite sides, which is no fold.
    const [a, b] = [
      sideAt(first, t, point, tangent, false),
      sideAt(second, t, point, tangent, first.forward === second.forward),
    ];
    const curvatureJump = Math.abs(a.curvature - b.curvature) / millimetres || 0;
    const allowed =
      FLAT + (GRADE_LIMITS.curvature * Math.max(Math.abs(a.curvature), Math.abs(b.curvature))) / millimetres;
    const [gap, angle] = [distance(a.point, b.point) * millimetres, angleBetween(a.normal, b.normal) / DEGREE];
    return { point, gap, angle, curvatureJump, jumps: curvatureJump > allowed };
  });
  const [open, bent, uneven] = (['gap', 'angle', 'curvatureJump'] as const).map((key) =>
    best(samples, (sample) => sample[key]),
  );
  const smooth = samples.some(({ jumps }) => jumps) ? 'G1' : 'G2';
  const grade = open.gap > GRADE_LIMITS.gap ? 'gap' : bent.angle > GRADE_LIMITS.angle ? 'G0' : smooth;
  const at = scale((grade === 'gap' ? open : grade === 'G0' ? bent : uneven).point, millimetres);
  return {
    edge,
    faces: [first.face, second.face],
    gap: open.gap,
    angle: bent.angle,
    curvatureJump: uneven.curvatureJump,
    grade,
    at,
  };
}

function sideAt(
  { face, pcurve }: Use,
  t: number,
  onEdge: Vec3,
  tangent: Vec3,
  flipped: boolean,
): { point: Vec3; normal: Vec3; curvature: number } {
  const [startU, startV] = curvePoint(pcurve.curve, t);
  const { u, v, point } = descendSurface(face.surface, onEdge, startU, startV);
  const natural = surfaceNormal(face.surface, u, v);
  const normal = face.sameSense === flipped ? negate(natural) : natural;
  return {
    point,
    normal,
    curvature: bendingAt(face.surface, u, v, normal)?.along(cross(normal, tangent)) ?? Number.NaN,
  };
}
