import { type Trim, trimOf } from '../../brep/faces/trim.js';
import type { UvFace } from '../../brep/trimming/uv-face.js';
import { type Box, boxOf, EMPTY_BOX, uniteBoxes } from '../../math/box.js';
import { boxTree, searchNear } from '../../math/box-tree.js';
import { frame } from '../../math/frame.js';
import { along, subdivide, TURN, width, wrap } from '../../math/interval.js';
import { best } from '../../math/series.js';
import { distance, scale, type Vec3 } from '../../math/vector.js';
import { isCollapsed } from '../../model/topology.js';
import type { Direction } from '../../nurbs/nurbs.js';
import { descendSurface } from '../../shapes/descend-surface.js';
import { surfaceNormal, surfacePoint } from '../../shapes/evaluate-surface.js';
import { projectToSurface, surfaceFootWithin } from '../../shapes/project-surface.js';
import { isAngularAlong, samplesAlong, surfaceBreaks } from '../../shapes/surface.js';
import { exactSurface } from '../../shapes/to-nurbs.js';
import { boundaryElement } from './curve.js';
import { boxOfSamples, type ElementFoot, type ElementPoint, type FaceElement, lazy, stepsPerSpan } from './element.js';

export function faceElement(face: UvFace): FaceElement {
  const { surface } = face;
  const coedges = face.loops.flatMap((loop) => loop.coedges);
  const boundary = coedges.filter(({ edge }) => !isCollapsed(edge)).map((coedge) => boundaryElement(face, coedge));
  const trim = lazy(() => trimOf(face));
  const samples = lazy(() => sampleFace(face, trim()));
  const sampleTree = lazy(() => boxTree(samples().flatMap(({ point }) => [...point, ...point])));
  const onFace = (foot: ElementFoot): ElementFoot | undefined => {
    for (const u of turnsOf(face, 'u', foot.u)) {
      for (const v of turnsOf(face, 'v', foot.v)) if (trim().contains(u, v)) return { ...foot, u, v };
    }
    return undefined;
  };
  // Planes, quadrics and tori have one foot for a point, in closed form.
  const analytic = 'frame' in surface;
  const follow = (point: Vec3, { u, v }: ElementPoint): ElementFoot | undefined =>
    onFace(analytic ? projectToSurface(surface, point) : descendSurface(surface, point, u, v));
  const fromNearestSample = (point: Vec3): ElementFoot | undefined => {
    const all = samples();
    let [start, gap] = [all[0], Infinity];
    searchNear(sampleTree(), point, gap, (i) => {
      if (distance(all[i].point, point) < gap) [start, gap] = [all[i], distance(all[i].point, point)];
      return gap;
    });
    return start && follow(point, start);
  };
  const nearest = (point: Vec3, reach: number): ElementFoot | undefined => {
    // An offset may fold over itself, and a sweep twist, where its projection does not look.
    const reliable = analytic || surface.kind === 'nurbs';
    const foot = surfaceFootWithin(surface, point, reliable ? reach : Infinity);
    if (!foot) return undefined;
    const inside = onFace(foot);
    if (analytic || (reliable && inside)) return inside;
    // A surface that bends back may have its nearest point trimmed away, and its second nearest on the face.
    const second = fromNearestSample(point);
    return inside && !(second && second.distance < inside.distance) ? inside : second;
  };
  const poles = boxOf(coedges.flatMap(({ edge }) => (isCollapsed(edge) ? edge.start.point : [])));
  return {
    kind: 'face',
    owner: face,
    boundary,
    box: boundary.reduce((all, { box }) => uniteBoxes(all, box), uniteBoxes(poles, interiorBox(face, samples))),
    samples,
    middle: lazy(() => middleOf(face, trim())),
    follow,
    nearest,
    normal: ({ u, v }) => scale(surfaceNormal(surface, u, v), face.sameSense ? 1 : -1),
    tangents: ({ u, v, point }) => {
      const normal = surfaceNormal(surface, u, v);
      if (normal.every((component) => component === 0)) return [];
      const { x, y } = frame(point, normal);
      return [x, y];
    },
  };
}

/** A face of a ruled surface lies in the convex hull of its boundary. */
const RULED = ['plane', 'cylinder', 'cone', 'extrusion'];

/** What a face's box needs beyond that of its boundary. */
function interiorBox({ surface, region }: UvFace, samples: () => readonly ElementPoint[]): Box {
  if (RULED.includes(surface.kind) || !(width(region.u) > 0 && width(region.v) > 0)) return EMPTY_BOX;
  const spline = exactSurface(surface, region);
  return spline ? boxOf(spline.controlPoints) : boxOfSamples(samples().map(({ point }) => point));
}

/** The parameters in the face's region that give the same point as `t`. A thread winds through several. */
function turnsOf({ surface, region }: UvFace, direction: Direction, t: number): number[] {
  if (!isAngularAlong(surface, direction)) return [t];
  const turns: number[] = [];
  for (let angle = wrap(t, region[direction][0], TURN); angle <= region[direction][1]; angle += TURN) turns.push(angle);
  return turns;
}

/** Fractions of the face's range of v at which to look for its middle. They avoid the halves, where features line up. */
const MIDDLE_ROWS = [0.47, 0.23, 0.79];

/** The middle of the widest interval in which one of a few rows crosses the face. */
function middleOf({ surface, region }: UvFace, trim: Trim): ElementPoint | undefined {
  for (const fraction of MIDDLE_ROWS) {
    const v = along(region.v, fraction);
    const intervals = trim.intervalsAt(v);
    if (intervals.length === 0) continue;
    const u = along(best(intervals, width), MIDDLE_ROWS[0]);
    return { u, v, point: surfacePoint(surface, u, v) };
  }
  return undefined;
}

/** Rows and columns of samples on even the plainest face. */
const LEAST_LINES = 4;

/** The centres of a grid's cells that lie on the face, and a point wherever a row crosses the face between those. */
function sampleFace({ surface, region }: UvFace, trim: Trim): ElementPoint[] {
  const [us, vs] = (['u', 'v'] as const).map((direction) => {
    const breaks = surfaceBreaks(surface, direction, region[direction]);
    const least = Math.max(LEAST_LINES, 2 * samplesAlong(surface, direction));
    return subdivide(breaks, 2 * stepsPerSpan(breaks.length - 1, least)).filter((_, i) => i % 2 === 1);
  });
  const samples: ElementPoint[] = [];
  for (const v of vs) {
    for (const [from, to] of trim.intervalsAt(v)) {
      const inside = us.filter((u) => from < u && u < to);
      if (inside.length === 0) inside.push((from + to) / 2);
      for (const u of inside) samples.push({ u, v, point: surfacePoint(surface, u, v) });
    }
  }
  return samples;
}
