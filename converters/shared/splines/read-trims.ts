import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { trimmedFace } from '../../../src/brep/trimming/trimmed-face.js';
import { along, subdivide } from '../../../src/math/interval.js';
import { encloses, signedArea } from '../../../src/math/polygon.js';
import type { Vec3 } from '../../../src/math/vector.js';
import type { Face, Sheet } from '../../../src/model/model.js';
import { sheetOf } from '../../../src/model/topology.js';
import type { Unit } from '../../../src/model/units.js';
import { type NurbsSurface, sizeOf } from '../../../src/nurbs/nurbs.js';
import { curveBreaks, curvePoint, pointAlong, type Segment, samplesPerPiece } from '../../../src/shapes/curve.js';
import { surfaceDomain } from '../../../src/shapes/surface.js';
import { reverseSegment } from '../../../src/shapes/transform.js';
import { checkLimit } from '../limits.js';
import type { Reading } from '../reading.js';
import { closeAlongBorder, outside, stretchesInside } from './clip.js';

/** A closed trim, as segments end to end in a surface's (u, v, 0). */
export interface Trim {
  readonly segments: readonly Segment[];
  /** Whether the face is what it encloses; by default, if it runs anticlockwise. Nested trims alternate between hole and face. */
  readonly keeps?: boolean;
}

interface Ring {
  readonly segments: readonly Segment[];
  readonly polygon: readonly Vec3[];
  readonly area: number;
}

/** These formats state no accuracy. Edges follow their trims to this fraction of the surface's size. */
const DEFAULT_FRACTION = 1e-7;
/** A trim on the border may overshoot it by this fraction of the domain before it is cut off there. */
const OVERSHOOT = 2e-3;

/** What `trims` leave of the surface, as one sheet; none if they leave nothing. */
export function trimmedSheet(surface: NurbsSurface, trims: readonly Trim[], reading: Reading, unit?: Unit): Sheet[] {
  const { tolerance: wanted, limits } = reading.options;
  checkLimit('degree', Math.max(surface.u.degree, surface.v.degree), limits);
  const tolerance = Math.min(DEFAULT_FRACTION * sizeOf(surface), (wanted || Infinity) / reading.unit(unit).millimetres);
  const real = trims.filter(({ segments }) => segments.length > 0);
  if (real.length === 0) return [sheetOf([rectangularFace(surface, surfaceDomain(surface), tolerance).result])];
  const { rings, border } = ringsOn(surface, real);
  const outers = [...rings.filter(({ area }) => area > 0), ...(border ? [undefined] : [])];
  const owners = new Map(
    rings.filter(({ area }) => area < 0).map((hole) => [hole, innermost(outers, pointAlong(hole.segments[0], 1 / 2))]),
  );
  const faces = outers.map((outer): Face => {
    const holes = [...owners]
      .filter(([, owner]) => owner === outer)
      .map(([{ segments }]) => ({ parameters: segments }));
    const { result, sampledError, bridged } = trimmedFace(
      surface,
      outer && { parameters: outer.segments },
      holes,
      tolerance,
    );
    reading.edgesFromPcurves(sampledError, tolerance);
    if (bridged > 0)
      reading.log.note({
        level: 'warning',
        code: 'trim-closed',
        message: 'a gap in a trim was closed with a new edge',
        count: bridged,
      });
    return result;
  });
  if (faces.length === 0) reading.ignore('a surface that is all trimmed away');
  return faces.map((face) => sheetOf([face]));
}

function ringOf(segments: readonly Segment[]): Ring {
  const polygon = segments.flatMap((segment) =>
    subdivide(curveBreaks(segment), 4 * samplesPerPiece(segment.curve)).map((t) => curvePoint(segment.curve, t)),
  );
  return { segments, polygon, area: signedArea(polygon) };
}

function innermost(rings: readonly (Ring | undefined)[], point: Vec3): Ring | undefined {
  const around = rings.filter((ring): ring is Ring => ring !== undefined && encloses(ring.polygon, point));
  return around.sort((a, b) => Math.abs(a.area) - Math.abs(b.area))[0];
}

/** The trims within the surface's parameters, each with the face on its left, and whether its border is one more. */
function ringsOn(surface: NurbsSurface, trims: readonly Trim[]): { rings: Ring[]; border: boolean } {
  const domain = surfaceDomain(surface);
  const given = trims
    .map(({ segments, keeps }) => ({ ...ringOf(segments), keeps }))
    .sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  const turned: Ring[] = [];
  for (const { keeps, ...ring } of given) {
    const parent = innermost(turned, pointAlong(ring.segments[0], 1 / 2));
    const anticlockwise = parent ? parent.area < 0 : (keeps ?? ring.area > 0);
    turned.push(anticlockwise === ring.area > 0 ? ring : ringOf(ring.segments.map(reverseSegment).reverse()));
  }
  const overhanging = turned.filter(({ polygon }) => polygon.some((point) => outside(domain, point) > OVERSHOOT));
  const clipped = closeAlongBorder(
    overhanging.flatMap(({ segments }) => stretchesInside(segments, domain)),
    domain,
  );
  const around = innermost(overhanging, [along(domain.u, 1 / 2), along(domain.v, 1 / 2), 0]);
  const border = clipped.length === 0 && (around ? around.area > 0 : turned[0].area < 0);
  return { rings: [...turned.filter((ring) => !overhanging.includes(ring)), ...clipped.map(ringOf)], border };
}
