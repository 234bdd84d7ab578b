import { evenSelection } from '../../math/indices.js';
import { Partition } from '../../math/partition.js';
import { best, sum } from '../../math/series.js';
import type { Vec3 } from '../../math/vector.js';
import type { Face, Vertex } from '../../model/model.js';
import { type Curve, pointAlong, roughLength } from '../../shapes/curve.js';
import { indexEdges, nearestUse } from '../edge-index.js';
import { type EdgeUse, openUses } from '../edge-uses.js';
import { joinFaces } from './join.js';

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

/** A run is a slit if its width is below this fraction of the length of its edges. */
const SLIT = 1 / 50;

/** The narrowest come first: those are the faults, where wide ones are usually a sheet's own border. */
export function findGaps(faces: readonly Face[]): Gap[] {
  const index = indexEdges(openUses(faces));
  const runs = new Partition<Vertex | EdgeUse>();
  for (const use of index.uses) for (const vertex of [use.edge.start, use.edge.end]) runs.join(vertex, use);
  const widest = (runs.groups(index.uses) as EdgeUse[][]).map((run) => {
    const probes = run.flatMap(({ edge, face }) =>
      [1 / 4, 1 / 2, 3 / 4].map((fraction) => {
        const place = pointAlong(edge, fraction);
        const width = nearestUse(index, place, Infinity, (other) => other.face !== face)?.foot.distance ?? Infinity;
        return { width, place, entity: face.entity };
      }),
    );
    const found = best(probes, ({ width }) => width);
    const narrow = found.width < SLIT * sum(run.map(({ edge }) => roughLength(edge)));
    return { edges: run.length, curves: run.map(({ edge }) => edge.curve), narrow, ...found };
  });
  return widest
    .sort((a, b) => a.width - b.width)
    .map((gap) => ({ ...gap, width: gap.width < Infinity ? gap.width : undefined }));
}

/** Samples miss the widest place, and ends lie further apart than sides, so a gap is tried at these multiples of its width. */
const MARGINS = [1.1, 2, 4];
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
  const wanted = narrow.flatMap(({ width = 0 }) => MARGINS.map((margin) => roundUp(scale * margin * width)));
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
