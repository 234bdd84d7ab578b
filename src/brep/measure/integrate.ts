import { evenSelection } from '../../math/indices.js';
import { along, clamp, divide, type Interval, width } from '../../math/interval.js';
import { gaussRule, type QuadratureRule } from '../../math/quadrature.js';
import { intervalOf } from '../../math/series.js';
import { cross, type Vec3 } from '../../math/vector.js';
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
import { DIRECTIONS } from '../pcurves/surface-topology.js';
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
 * Offers `visit` the nodes of a quadrature over the trimmed face. The surface's breaks in u part it into columns. By
 * Green's theorem the integral is that, round the loops, of the integral along u from the left of the column that they
 * are in, plus the rectangles of each column between the places where the loops cross its right side. So nodes just
 * outside the face occur, and cancel. No piece is wider than the region over `refinement`.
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

/** Where the loops cross the right side of a column: `turn` is 1 to the right, -1 to the left. */
interface Passage {
  readonly v: number;
  readonly turn: number;
}

function integrateBy(face: UvFace, visit: Integrand, { refinement, ruleFor, chosen }: Quadrature): void {
  const { surface, region } = face;
  const sense = face.sameSense ? 1 : -1;
  const uBreaks = chosen(refinedBreaks(face, 'u', refinement));
  const vBreaks = chosen(refinedBreaks(face, 'v', refinement));
  const rules = uBreaks
    .slice(1)
    .map((end, i) => ruleFor(samplesAlong(surface, 'u'), (end - uBreaks[i]) / width(region.u)));

  /** The integral along u from the left of a column to `end`, times `height`. */
  const strip = (column: number, end: number, v: number, height: number): void => {
    const start = uBreaks[column];
    const { nodes, weights } = rules[column];
    for (let k = 0; k < nodes.length && start !== end; k++) {
      const table = surfaceDerivatives(surface, start + nodes[k] * (end - start), v, 1);
      const normal = sense > 0 ? cross(table[1][0], table[0][1]) : cross(table[0][1], table[1][0]);
      visit(table[0][0], normal, height * (end - start) * weights[k]);
    }
  };
  const passages = rules.map((): Passage[] => []);
  const pass = (from: number, to: number, v: number, sign: number): void => {
    for (let column = Math.min(from, to); column < Math.max(from, to); column++)
      passages[column].push({ v, turn: sign * Math.sign(to - from) });
  };
  /** Returns the columns of the p-curve's start and end. */
  const side = (pcurve: Segment, sign: number): [number, number] => {
    const breaks = chosen(sideBreaks(pcurve, uBreaks, vBreaks));
    const degree = Math.max(samplesAlong(surface, 'v'), pcurve.curve.kind === 'line' ? 1 : 4);
    const columns = breaks
      .slice(1)
      .map((end, i) => intervalOf(uBreaks, curvePoint(pcurve.curve, (breaks[i] + end) / 2)[0]));
    for (const [i, column] of columns.entries()) {
      const piece: Interval = [breaks[i], breaks[i + 1]];
      if (i > 0 && column !== columns[i - 1]) pass(columns[i - 1], column, curvePoint(pcurve.curve, piece[0])[1], sign);
      const { nodes, weights } = ruleFor(degree, width(piece) / width(pcurve.range));
      for (let k = 0; k < nodes.length; k++) {
        const [[u, v], [, rise]] = curveDerivatives(pcurve.curve, along(piece, nodes[k]), 1);
        if (rise === 0) continue;
        const height = sign * rise * width(piece) * weights[k];
        // A curved piece may bulge out of its column.
        const own = intervalOf(uBreaks, u);
        for (let between = Math.min(own, column); between < Math.max(own, column); between++)
          strip(between, uBreaks[between + 1], v, Math.sign(own - column) * height);
        strip(own, u, v, height);
      }
    }
    return [columns[0], columns[columns.length - 1]];
  };
  for (const { coedges } of face.loops) {
    const columns = coedges.map(({ pcurve, forward }) =>
      forward ? side(pcurve, sense) : side(pcurve, -sense).reverse(),
    );
    for (const [i, { pcurve, forward }] of coedges.entries()) {
      const next = (i + 1) % coedges.length;
      const from = pointAlong(pcurve, forward ? 1 : 0);
      const to = pointAlong(coedges[next].pcurve, coedges[next].forward ? 0 : 1);
      // However small, a gap between two p-curves would leave out a strip as wide as a column.
      const isGap = Math.abs(to[1] - from[1]) > NO_GAP * width(region.v);
      const [first, last] = isGap ? side(lineSegment(from, to), sense) : [columns[i][1], columns[i][1]];
      pass(columns[i][1], first, from[1], sense);
      pass(last, columns[next][0], to[1], sense);
    }
  }
  for (const [column, ends] of passages.entries()) {
    ends.sort((a, b) => a.v - b.v);
    for (let i = 1, winding = 0; i < ends.length; i++) {
      winding += ends[i - 1].turn;
      const [low, high] = [ends[i - 1].v, ends[i].v];
      const breaks = winding === 0 || low === high ? [] : [low, ...vBreaks.filter((v) => low < v && v < high), high];
      for (let j = 1; j < breaks.length; j++) {
        const piece: Interval = [breaks[j - 1], breaks[j]];
        const { nodes, weights } = ruleFor(samplesAlong(surface, 'v'), width(piece) / width(region.v));
        for (let k = 0; k < nodes.length; k++)
          strip(column, uBreaks[column + 1], along(piece, nodes[k]), winding * width(piece) * weights[k]);
      }
    }
  }
}

/** Whether the face's own pieces are too wide for `refinement`, so that it gives other nodes than half of it does. */
export const isRefinedBy = (face: UvFace, refinement: number): boolean =>
  DIRECTIONS.some(
    (way) => refinedBreaks(face, way, refinement).length > refinedBreaks(face, way, refinement / 2).length,
  );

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
