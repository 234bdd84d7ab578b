import { evenSelection } from '../../math/indices.js';
import { groupBy, Partition } from '../../math/partition.js';
import { best } from '../../math/series.js';
import type { Vec3 } from '../../math/vector.js';
import type { Face } from '../../model/model.js';
import { type Curve, pointAlong, roughLength } from '../../shapes/curve.js';
import { indexEdges, nearestUse } from '../edge-index.js';
import { openUses } from '../edge-uses.js';
import { joinFaces, sizeOfFaces } from './join.js';

/** A run of open edges. */
export interface Gap {
  readonly edges: number;
  readonly curves: readonly Curve[];
  /** The furthest that one of them is from an open edge of another face, at samples; absent if there is none. */
  readonly width?: number;
  /** Whether it is a slit, far longer than wide, and so no hole or border. */
  readonly narrow: boolean;
  /** Where it is widest. */
  readonly place: Vec3;
  /** That of the face there. */
  readonly entity?: number;
}

/** An edge borders a slit if another face's runs beside it, within this fraction of its length. */
const SLIT = 1 / 25;
/** An opening below this fraction of its part's size is a gap whatever its shape. */
const SPECK = 1e-3;

/** The narrowest come first: those are the faults, where wide ones are usually a sheet's own border. */
export function findGaps(faces: readonly Face[]): Gap[] {
  const index = indexEdges(openUses(faces));
  const edges = index.uses.map(({ edge, face }) => {
    const probes = [1 / 4, 1 / 2, 3 / 4, 1 / 20, 19 / 20].map((fraction) => {
      const place = pointAlong(edge, fraction);
      const width = nearestUse(index, place, Infinity, (other) => other.face !== face)?.foot.distance ?? Infinity;
      return { width, place };
    });
    const { width, place } = best(probes, (probe) => probe.width);
    return { edge, width, place, entity: face.entity, narrow: width < SLIT * roughLength(edge) };
  });
  type OpenEdge = (typeof edges)[number];
  const around = groupBy(
    edges.flatMap((open) => [open.edge.start, open.edge.end].map((vertex) => ({ vertex, open }))),
    ({ vertex }) => vertex,
  );
  const besides = ({ edge }: OpenEdge): OpenEdge[] =>
    [edge.start, edge.end].flatMap((vertex) => around.get(vertex) ?? []).map(({ open }) => open);
  // A short edge cannot show by itself that it belongs to a slit.
  const slit = new Set(edges.filter(({ narrow }) => narrow));
  for (const open of [...slit]) for (const next of besides(open)) if (next.width <= 2 * open.width) slit.add(next);
  const speck = edges.length > 0 ? SPECK * sizeOfFaces(faces) : 0;
  // A slit that opens into a border is a run of its own.
  const runs = new Partition<OpenEdge>();
  for (const open of edges)
    for (const next of besides(open)) if (slit.has(open) === slit.has(next)) runs.join(open, next);
  return runs
    .groups(edges)
    .map((run) => ({ run, ...best(run, ({ width }) => width) }))
    .sort((a, b) => a.width - b.width)
    .map(({ run, width, place, entity }) => ({
      edges: run.length,
      curves: run.map(({ edge }) => edge.curve),
      narrow: slit.has(run[0]) || width < speck,
      width: width < Infinity ? width : undefined,
      place,
      entity,
    }));
}

/** Samples miss the widest place, and ends lie further apart than sides, so a gap is tried at these multiples of its width. */
const MARGINS = [1.1, 2, 4];
/** One that seems to be within the tolerance already is tried at these multiples of that. */
const BLIND = [3, 10, 30, 100];
/** Each trial sews the whole part again. */
const MOST_TRIALS = 4;

/**
 * For the narrow gaps that sewing `loose` within `tolerance` left, a round tolerance in millimetres that does close each.
 * It is found by trying, so it works. One unit of the faces is `scale` millimetres.
 */
export function closingTolerances(
  loose: readonly Face[],
  gaps: readonly Gap[],
  tolerance: number,
  scale: number,
): Map<Gap, number> {
  const narrow = gaps.filter((gap) => gap.narrow);
  const wanted = narrow
    .flatMap(({ width = 0 }) =>
      width > tolerance ? MARGINS.map((margin) => margin * width) : BLIND.map((factor) => factor * tolerance),
    )
    .map((each) => roundUp(scale * each));
  const ladder = [...new Set(wanted)].filter((each) => each > scale * tolerance).sort((a, b) => a - b);
  const closing = new Map<Gap, number>();
  for (const rung of evenSelection(ladder.length, MOST_TRIALS)) {
    if (closing.size === narrow.length) break;
    const { faces, widest } = joinFaces(loose, ladder[rung] / scale);
    if (scale * widest > ladder[rung]) continue;
    const open = new Set(openUses(faces).map(({ edge }) => edge.curve));
    for (const gap of narrow) {
      if (!closing.has(gap) && !gap.curves.some((curve) => open.has(curve))) closing.set(gap, ladder[rung]);
    }
  }
  return closing;
}

/** To one significant digit. */
function roundUp(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value));
  return Number((unit * Math.ceil(value / unit)).toPrecision(1));
}
