import { evenSelection } from '../../math/indices.js';
import { along, clamp, divide, type Interval, width } from '../../math/interval.js';
import { gaussRule, type QuadratureRule } from '../../math/quadrature.js';
import { cross, scale, type Vec3 } from '../../math/vector.js';
import type { Direction } from '../../nurbs/nurbs.js';
import {
  curveBreaks,
  curveDerivatives,
  curvePoint,
  lineSegment,
  pointAlong,
  type Segment,
} from '../../shapes/curve.js';
import { surfaceDerivatives } from '../../shapes/evaluate-surface.js';
import { samplesAlong, surfaceBreaks } from '../../shapes/surface.js';
import type { UvFace } from '../trimming/uv-face.js';

/** Takes a point of a face, its normal at the length of the area element, and that element's signed weight. */
export type Integrand = (point: Vec3, normal: Vec3, weight: number) => void;

/** Gauss nodes for each smooth piece, beyond its degree. Rational quarter circles need them for seven digits. */
const SPARE_NODES = 5;
/** Many short pieces need few nodes each: this many along a direction are enough in all. */
const AMPLE_NODES = 96;

/** The quadrature rule for a piece that is this `fraction` of the whole range. */
const ruleFor = (degree: number, fraction: number): QuadratureRule =>
  gaussRule(clamp(Math.ceil(AMPLE_NODES * fraction) || 0, [Math.min(degree + 1, 3), degree + SPARE_NODES]));

/**
 * Offers `visit` the nodes of a quadrature over the trimmed face. By Green's theorem the integral is that, round the
 * loops, of the integral along u from the region's edge; so nodes outside the face occur, and cancel. No piece is
 * wider than the region over `refinement`.
 */
export function integrateFace(face: UvFace, visit: Integrand, refinement = 1): void {
  integrateBy(face, visit, { refinement, ruleFor, chosen: (breaks) => breaks });
}

/** A rough quadrature takes so many pieces at most along each direction and each side, and so many nodes in each. */
const ROUGH = { pieces: 4, nodes: 4 };

/** The same at a cost that does not grow with the knots. It is good to a few digits, unless the face winds or ripples. */
export function integrateFaceRoughly(face: UvFace, visit: Integrand): void {
  integrateBy(face, visit, {
    refinement: 1,
    ruleFor: () => gaussRule(ROUGH.nodes),
    chosen: (breaks) => Array.from(evenSelection(breaks.length, ROUGH.pieces + 1), (i) => breaks[i]),
  });
}

interface Quadrature {
  readonly refinement: number;
  readonly ruleFor: typeof ruleFor;
  /** Those of the breaks that part its pieces. */
  readonly chosen: (breaks: number[]) => number[];
}

function integrateBy(face: UvFace, visit: Integrand, { refinement, ruleFor, chosen }: Quadrature): void {
  const { surface, region } = face;
  const sense = face.sameSense ? 1 : -1;
  const uBreaks = chosen(refinedBreaks(face, 'u', refinement));
  const vBreaks = chosen(refinedBreaks(face, 'v', refinement));
  const rules = uBreaks
    .slice(1)
    .map((end, i) => ruleFor(samplesAlong(surface, 'u'), (end - uBreaks[i]) / width(region.u)));

  const strip = (end: number, v: number, height: number): void => {
    for (let i = 1; i < uBreaks.length && (i === 1 || uBreaks[i - 1] < end); i++) {
      const piece: Interval = [uBreaks[i - 1], i === uBreaks.length - 1 ? end : Math.min(end, uBreaks[i])];
      const rule = rules[i - 1];
      for (let k = 0; k < rule.nodes.length && piece[0] !== piece[1]; k++) {
        const [[point, alongV], [alongU]] = surfaceDerivatives(surface, along(piece, rule.nodes[k]), v, 1);
        visit(point, scale(cross(alongU, alongV), sense), height * width(piece) * rule.weights[k]);
      }
    }
  };
  const side = (pcurve: Segment, sign: number): void => {
    const breaks = chosen(sideBreaks(pcurve, uBreaks, vBreaks));
    const degree = Math.max(samplesAlong(surface, 'v'), pcurve.curve.kind === 'line' ? 1 : 4);
    for (let i = 1; i < breaks.length; i++) {
      const { nodes, weights } = ruleFor(degree, (breaks[i] - breaks[i - 1]) / width(pcurve.range));
      for (let k = 0; k < nodes.length; k++) {
        const [[u, v], [, rise]] = curveDerivatives(pcurve.curve, along([breaks[i - 1], breaks[i]], nodes[k]), 1);
        if (rise !== 0) strip(u, v, sign * rise * (breaks[i] - breaks[i - 1]) * weights[k]);
      }
    }
  };
  for (const { coedges } of face.loops) {
    for (const [i, { pcurve, forward }] of coedges.entries()) {
      side(pcurve, forward ? sense : -sense);
      // However small, a gap between two p-curves would leave out a strip as wide as the face.
      const next = coedges[(i + 1) % coedges.length];
      const [from, to] = [pointAlong(pcurve, forward ? 1 : 0), pointAlong(next.pcurve, next.forward ? 0 : 1)];
      if (Math.abs(to[1] - from[1]) > NO_GAP * width(region.v)) side(lineSegment(from, to), sense);
    }
  }
}

function refinedBreaks({ surface, region }: UvFace, direction: Direction, refinement: number): number[] {
  const breaks = surfaceBreaks(surface, direction, region[direction]);
  const steps = (piece: Interval): number => Math.ceil((refinement * width(piece)) / width(region[direction])) || 1;
  const pieces = breaks.slice(1).map((end, i): Interval => [breaks[i], end]);
  return [breaks[0], ...pieces.flatMap((piece) => divide(piece, steps(piece)).slice(1))];
}

/** A gap below this fraction of the face's range in v changes no digit that is reported. */
const NO_GAP = 1e-11;

/** The p-curve's own breaks, and more where it passes those of the surface. */
function sideBreaks(pcurve: Segment, uBreaks: readonly number[], vBreaks: readonly number[]): number[] {
  const own = curveBreaks(pcurve);
  const breaks = [own[0]];
  for (let i = 1; i < own.length; i++) {
    const [from, to] = [curvePoint(pcurve.curve, own[i - 1]), curvePoint(pcurve.curve, own[i])];
    const passed = [uBreaks, vBreaks].flatMap((values, axis) =>
      values
        .map((value) => (value - from[axis]) / (to[axis] - from[axis]))
        .filter((fraction) => fraction > NO_GAP && fraction < 1 - NO_GAP),
    );
    breaks.push(...passed.sort((a, b) => a - b).map((fraction) => along([own[i - 1], own[i]], fraction)), own[i]);
  }
  return breaks;
}
