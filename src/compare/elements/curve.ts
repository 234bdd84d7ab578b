import { clamp, subdivide, width } from '../../math/interval.js';
import { best } from '../../math/series.js';
import { distance, dot, normalize, subtract, type Vec3 } from '../../math/vector.js';
import type { Edge, Face } from '../../model/model.js';
import { curveBreaks, curveDerivatives, curvePoint, type Segment, samplesPerPiece } from '../../shapes/curve.js';
import { descendSurface } from '../../shapes/descend-surface.js';
import { descendCurve, projectToCurve } from '../../shapes/project-curve.js';
import { BULGE, boxRound, type Foot, type Piece, stepsPerSpan } from './element.js';

export const curvePiece = (edge: Edge): Piece => pieceAlong('curve', edge, edge, (t) => curvePoint(edge.curve, t));

/**
 * Where a face ends: the foot of its edge on its surface. In real files the two are up to a millimetre apart. The
 * pcurve only starts the search, so the figures do not depend on how closely it was fitted.
 */
export function boundaryPiece(face: Face, edge: Edge, pcurve: Segment): Piece {
  return pieceAlong('boundary', face, edge, (t) => {
    const [u, v] = curvePoint(pcurve.curve, t);
    return descendSurface(face.surface, curvePoint(edge.curve, t), u, v).point;
  });
}

/** A track this much nearer to its guide than to the point has the same foot, to the square of that share. */
const CLOSE_GUIDE = 1e-3;
const POLISH_STEPS = 4;
/** The step of a difference quotient, as a share of the range. */
const NUDGE = 1e-6;

/** `track` runs close beside `guide`, with the same parameters. */
function pieceAlong(kind: Piece['kind'], owner: Piece['owner'], guide: Segment, track: (t: number) => Vec3): Piece {
  const { curve, range } = guide;
  const breaks = curveBreaks(guide);
  const sites = subdivide(breaks, stepsPerSpan(breaks.length - 1, 2 * samplesPerPiece(curve) + 2));
  const samples = sites.map((u) => ({ u, v: 0, point: track(u) }));
  const footAt = (target: Vec3, u: number): Foot => {
    const point = track(u);
    return { u, v: 0, point, distance: distance(point, target) };
  };
  const polish = (target: Vec3, onGuide: { readonly t: number; readonly point: Vec3 }): Foot => {
    let foot = footAt(target, onGuide.t);
    for (
      let step = 0;
      step < POLISH_STEPS && distance(foot.point, onGuide.point) > CLOSE_GUIDE * foot.distance;
      step++
    ) {
      const nudge = NUDGE * width(range) * (2 * foot.u < range[0] + range[1] ? 1 : -1);
      const way = subtract(track(foot.u + nudge), foot.point);
      const ahead = (nudge * dot(subtract(target, foot.point), way)) / dot(way, way);
      const next = footAt(target, clamp(foot.u + (ahead || 0), range));
      if (!(next.distance < foot.distance)) break;
      foot = next;
    }
    return foot;
  };
  const nearest = (target: Vec3): Foot => {
    const onGuide = projectToCurve(curve, target, range);
    const foot = polish(target, onGuide);
    if (distance(foot.point, onGuide.point) <= CLOSE_GUIDE * foot.distance) return foot;
    // Where an edge runs off its surface, the track stalls or jumps, and the guide may lead to the wrong stretch.
    const { u } = best(samples, ({ point }) => -distance(point, target));
    const other = polish(target, { t: u, point: curvePoint(curve, u) });
    return other.distance < foot.distance ? other : foot;
  };
  return {
    kind,
    owner,
    samples,
    box: boxRound(
      samples.map(({ point }) => point),
      curve.kind === 'line' && kind === 'curve' ? 0 : BULGE,
    ),
    follow: (point, from) => polish(point, descendCurve(curve, point, from.u, range)),
    nearest,
    tangents: ({ u }) => [normalize(curveDerivatives(curve, u, 1)[1])],
  };
}
