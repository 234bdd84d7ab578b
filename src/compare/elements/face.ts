import type { UvFace } from '../../brep/trimming/uv-face.js';
import { type Box, uniteBoxes } from '../../math/box.js';
import { type BoxTree, boxTree, searchNear } from '../../math/box-tree.js';
import { frame } from '../../math/frame.js';
import { subdivide, TURN, wrap } from '../../math/interval.js';
import { distance, scale, type Vec3 } from '../../math/vector.js';
import type { Direction } from '../../nurbs/nurbs.js';
import { descendSurface } from '../../shapes/descend-surface.js';
import { surfaceNormal, surfacePoint } from '../../shapes/evaluate-surface.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import { isAngularAlong, samplesAlong, surfaceBreaks } from '../../shapes/surface.js';
import { BULGE, boxRound, type Foot, type Piece, type Spot, stepsPerSpan } from './element.js';
import { type Trim, trimOf } from './trim.js';

/** The inside of a face. `rim` is the box of its boundary. */
export function facePiece(face: UvFace, rim: Box): Piece {
  const { surface } = face;
  const trim = trimOf(face);
  const samples = sampleFace(face, trim);
  const within = (foot: Foot): Foot | undefined => {
    for (const u of turnsOf(face, 'u', foot.u)) {
      for (const v of turnsOf(face, 'v', foot.v)) if (trim.contains(u, v)) return { ...foot, u, v };
    }
    return undefined;
  };
  // Planes, quadrics and tori have one foot for a point, in closed form.
  const simple = 'frame' in surface;
  const follow = (point: Vec3, { u, v }: Spot): Foot | undefined =>
    within(simple ? projectToSurface(surface, point) : descendSurface(surface, point, u, v));
  let tree: BoxTree | undefined;
  const fromNearestSample = (point: Vec3): Foot | undefined => {
    tree ??= boxTree(samples.flatMap((sample) => [...sample.point, ...sample.point]));
    let [start, gap] = [samples[0], Infinity];
    searchNear(tree, point, gap, (i) => {
      if (distance(samples[i].point, point) < gap) [start, gap] = [samples[i], distance(samples[i].point, point)];
      return gap;
    });
    return start && follow(point, start);
  };
  return {
    kind: 'face',
    owner: face,
    samples,
    box:
      surface.kind === 'plane'
        ? rim
        : uniteBoxes(
            rim,
            boxRound(
              samples.map(({ point }) => point),
              BULGE,
            ),
          ),
    follow,
    nearest: (point, reach) => {
      const foot = projectToSurface(surface, point);
      // An offset may fold over itself, and a sweep twist, where its projection does not look.
      const sure = simple || surface.kind === 'nurbs';
      if (sure && foot.distance >= reach) return undefined;
      const inside = within(foot);
      if (simple || (sure && inside)) return inside;
      // A surface that bends back may have its nearest point trimmed away, and its second nearest on the face.
      const second = fromNearestSample(point);
      return inside && !(second && second.distance < inside.distance) ? inside : second;
    },
    facing: ({ u, v }) => scale(surfaceNormal(surface, u, v), face.sameSense ? 1 : -1),
    tangents: ({ u, v, point }) => {
      const normal = surfaceNormal(surface, u, v);
      if (normal.every((component) => component === 0)) return [];
      const { x, y } = frame(point, normal);
      return [x, y];
    },
  };
}

/** The values in the face's region that name the same place as `t`. A thread winds through several. */
function turnsOf({ surface, region }: UvFace, direction: Direction, t: number): number[] {
  if (!isAngularAlong(surface, direction)) return [t];
  const turns: number[] = [];
  for (let angle = wrap(t, region[direction][0], TURN); angle <= region[direction][1]; angle += TURN) turns.push(angle);
  return turns;
}

/** Rows and columns of samples on even the plainest face. */
const LEAST_LINES = 4;

/** The middles of a grid's cells that lie on the face, and a point wherever a row crosses it between those. */
function sampleFace({ surface, region }: UvFace, trim: Trim): Spot[] {
  const [us, vs] = (['u', 'v'] as const).map((direction) => {
    const breaks = surfaceBreaks(surface, direction, region[direction]);
    const least = Math.max(LEAST_LINES, 2 * samplesAlong(surface, direction));
    return subdivide(breaks, 2 * stepsPerSpan(breaks.length - 1, least)).filter((_, i) => i % 2 === 1);
  });
  const samples: Spot[] = [];
  for (const v of vs) {
    const crossings = trim.crossingsAt(v);
    for (let i = 1; i < crossings.length; i += 2) {
      const inside = us.filter((u) => crossings[i - 1] < u && u < crossings[i]);
      if (inside.length === 0) inside.push((crossings[i - 1] + crossings[i]) / 2);
      for (const u of inside) samples.push({ u, v, point: surfacePoint(surface, u, v) });
    }
  }
  return samples;
}
