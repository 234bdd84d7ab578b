import type { UvFace } from '../../brep/trimming/uv-face.js';
import { subdivide, width } from '../../math/interval.js';
import { findRoot } from '../../math/roots.js';
import type { Vec3 } from '../../math/vector.js';
import {
  type Curve,
  curveBreaks,
  curveDerivatives,
  curvePoint,
  type Segment,
  samplesPerPiece,
} from '../../shapes/curve.js';
import type { Region } from '../../shapes/surface.js';

/** A face's boundary in (u, v), asked of its curves themselves and not of a polygon. */
export interface Trim {
  readonly contains: (u: number, v: number) => boolean;
  /** Each u at which the line of this v enters or leaves the face, ascending. */
  readonly crossingsAt: (v: number) => number[];
}

interface Station {
  readonly t: number;
  readonly at: Vec3;
}

/** A stretch of the boundary along which neither u nor v turns back. It is straight if it has no curve. */
interface Run {
  readonly from: Station;
  readonly to: Station;
  readonly curve?: Curve;
}

export function trimOf(face: UvFace): Trim {
  const runs = face.loops.flatMap(({ coedges }) => {
    const pieces = coedges.map(({ pcurve, forward }) => {
      const stations = monotoneStations(pcurve, face.region);
      return { curve: pcurve.curve, stations: forward ? stations : stations.reverse() };
    });
    return pieces.flatMap(({ curve, stations }, i): Run[] => [
      ...stations
        .slice(1)
        .map((to, k) => ({ from: stations[k], to, curve: curve.kind === 'line' ? undefined : curve })),
      { from: stations[stations.length - 1], to: pieces[(i + 1) % pieces.length].stations[0] },
    ]);
  });
  // Samples come a row at a time.
  let row = { v: Number.NaN, runs };
  const runsAt = (v: number): Run[] => {
    if (row.v !== v) row = { v, runs: runs.filter(({ from, to }) => from.at[1] > v !== to.at[1] > v) };
    return row.runs;
  };
  const isPassed = (run: Run, u: number, v: number): boolean =>
    run.from.at[0] < u === run.to.at[0] < u ? run.from.at[0] < u : crossing(run, v) < u;
  return {
    contains: (u, v) => runsAt(v).reduce((inside, run) => inside !== isPassed(run, u, v), false),
    crossingsAt: (v) =>
      runsAt(v)
        .map((run) => crossing(run, v))
        .sort((a, b) => a - b),
  };
}

function crossing({ from, to, curve }: Run, v: number): number {
  if (!curve || from.at[0] === to.at[0]) {
    return from.at[0] + ((v - from.at[1]) / (to.at[1] - from.at[1])) * (to.at[0] - from.at[0]);
  }
  const t = findRoot((s) => curvePoint(curve, s)[1] - v, [Math.min(from.t, to.t), Math.max(from.t, to.t)]);
  return curvePoint(curve, t)[0];
}

/** A boundary that turns back by less than this share of the face's parameters is running along a line of them. */
const WOBBLE = 1e-8;

function monotoneStations(pcurve: Segment, region: Region): Station[] {
  const { curve } = pcurve;
  const sites = subdivide(curveBreaks(pcurve), samplesPerPiece(curve));
  const slopeAt = (t: number): Vec3 => curveDerivatives(curve, t, 1)[1];
  const slopes = sites.map(slopeAt);
  const turns: number[] = [];
  for (const [axis, range] of [region.u, region.v].entries()) {
    for (let i = 1; i < sites.length; i++) {
      const [before, after] = [slopes[i - 1][axis], slopes[i][axis]];
      if (before * after < 0 && Math.abs(after - before) * (sites[i] - sites[i - 1]) > WOBBLE * width(range)) {
        turns.push(findRoot((t) => slopeAt(t)[axis], [sites[i - 1], sites[i]]));
      }
    }
  }
  return [...sites, ...turns].sort((a, b) => a - b).map((t) => ({ t, at: curvePoint(curve, t) }));
}
