import type { UvFace } from '../brep/trimming/uv-face.js';
import { polygonOf } from '../brep/trimming/uv-loop.js';
import { along, DEGREE, subdivide } from '../math/interval.js';
import { encloses } from '../math/polygon.js';
import { angleBetween, dot, lerp, type Vec3 } from '../math/vector.js';
import { splineIn } from '../model/walk.js';
import type { Direction } from '../nurbs/nurbs.js';
import { surfaceNormal, surfacePoint } from '../shapes/evaluate-surface.js';
import { surfaceBreaks } from '../shapes/surface.js';

/** Grid lines in each direction: two for each span, within these counts. */
const [FEWEST_LINES, MOST_LINES] = [6, 64];
/** A tight bend turns less with each halving of a step. A fold still turns right round after this many. */
const HALVINGS = 16;
/** Samples are a little off the middles. A symmetric fold lies at a round parameter, and on it there is no normal. */
const OFF_MIDDLE = 0.4937;
const RIGHT_ROUND: number = 170 * DEGREE;

interface Sample {
  readonly uv: Vec3;
  readonly normal: Vec3;
}

/** A point of the face where its surface folds back over itself, if a grid of samples shows one. */
export function findFold(face: UvFace): Vec3 | undefined {
  const { surface } = face;
  if (!splineIn(surface) || !face.sound) return undefined;
  const sample = (uv: Vec3): Sample => ({ uv, normal: surfaceNormal(surface, uv[0], uv[1]) });
  const vs = gridLines(face, 'v');
  const grid = gridLines(face, 'u').map((u) => vs.map((v) => sample([u, v, 0])));
  for (const [i, row] of grid.entries()) {
    for (const [j, here] of row.entries()) {
      for (const next of [row[j + 1], grid[i + 1]?.[j]]) {
        const fold = next && reversalBetween(here, next, sample);
        if (fold && liesOn(face, fold)) return surfacePoint(surface, fold[0], fold[1]);
      }
    }
  }
  return undefined;
}

/** Through the middles of cells, since a border may be a pole. */
function gridLines({ surface, region }: UvFace, direction: Direction): number[] {
  const breaks = surfaceBreaks(surface, direction, region[direction]);
  const cells = Math.max(2, Math.ceil(FEWEST_LINES / (breaks.length - 1)));
  const borders = subdivide(breaks, cells);
  const lines = borders.slice(1).map((high, i) => along([borders[i], high], OFF_MIDDLE));
  const stride = Math.ceil(lines.length / MOST_LINES);
  return lines.filter((_, i) => i % stride === 0);
}

function reversalBetween(first: Sample, second: Sample, sample: (uv: Vec3) => Sample): Vec3 | undefined {
  let [from, to] = [first, second];
  for (let halving = 0; halving < HALVINGS; halving++) {
    if (!(dot(from.normal, to.normal) < 0)) return undefined;
    const middle = sample(lerp(from.uv, to.uv, OFF_MIDDLE));
    if (dot(from.normal, middle.normal) < dot(middle.normal, to.normal)) to = middle;
    else from = middle;
  }
  return angleBetween(from.normal, to.normal) > RIGHT_ROUND ? from.uv : undefined;
}

const liesOn = ({ loops }: UvFace, uv: Vec3): boolean =>
  loops.every(
    ({ coedges }, i) =>
      encloses(polygonOf(coedges.map(({ pcurve, forward }) => ({ ...pcurve, forward }))), uv) === (i === 0),
  );
