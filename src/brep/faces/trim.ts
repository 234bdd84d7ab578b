import { clamp, type Interval, subdivide, width } from '../../math/interval.js';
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
import type { UvFace } from '../trimming/uv-face.js';

/** Point classification in a face's (u, v), by a ray against the p-curves themselves and not against a polygon. */
export interface Trim {
  readonly contains: (u: number, v: number) => boolean;
  /** The intervals of u in which the line of this v is on the face, ascending. */
  readonly intervalsAt: (v: number) => Interval[];
}

interface UvSample {
  readonly t: number;
  readonly at: Vec3;
}

/** A part of the boundary that is monotone in both u and v. It is straight if it has no curve. */
interface MonotoneRun {
  readonly from: UvSample;
  readonly to: UvSample;
  readonly curve?: Curve;
}

export function trimOf(face: UvFace): Trim {
  const runs = face.loops.flatMap(({ coedges }) => {
    const pieces = coedges.map(({ pcurve, forward }) => {
      const samples = monotoneSamples(pcurve, face.region);
      return { curve: pcurve.curve, samples: forward ? samples : samples.reverse() };
    });
    return pieces.flatMap(({ curve, samples }, i): MonotoneRun[] => [
      ...samples.slice(1).map((to, k) => ({ from: samples[k], to, curve: curve.kind === 'line' ? undefined : curve })),
      { from: samples[samples.length - 1], to: pieces[(i + 1) % pieces.length].samples[0] },
    ]);
  });
  const runsNear = bandsOf(runs, face.region.v);
  // Queries often come a row at a time, so the runs that cross the last row are kept.
  let row = { v: Number.NaN, runs };
  const runsAt = (v: number): MonotoneRun[] => {
    if (row.v !== v) row = { v, runs: runsNear(v).filter(({ from, to }) => from.at[1] > v !== to.at[1] > v) };
    return row.runs;
  };
  const isLeftOf = (run: MonotoneRun, u: number, v: number): boolean =>
    run.from.at[0] < u === run.to.at[0] < u ? run.from.at[0] < u : crossing(run, v) < u;
  return {
    contains: (u, v) => runsAt(v).reduce((inside, run) => inside !== isLeftOf(run, u, v), false),
    intervalsAt: (v) => {
      const crossings = runsAt(v)
        .map((run) => crossing(run, v))
        .sort((a, b) => a - b);
      return crossings.flatMap((u, i): Interval[] => (i % 2 ? [[crossings[i - 1], u]] : []));
    },
  };
}

/** Finds the runs that may cross a row, among bands of v: a face with a thousand holes has tens of thousands. */
function bandsOf(runs: readonly MonotoneRun[], range: Interval): (v: number) => readonly MonotoneRun[] {
  const last = Math.ceil(Math.sqrt(runs.length));
  const bandAt = (v: number): number => clamp(Math.floor((last * (v - range[0])) / width(range)) || 0, [0, last]);
  const bands = Array.from({ length: last + 1 }, (): MonotoneRun[] => []);
  for (const run of runs) {
    const [a, b] = [bandAt(run.from.at[1]), bandAt(run.to.at[1])];
    for (let band = Math.min(a, b); band <= Math.max(a, b); band++) bands[band].push(run);
  }
  return (v) => bands[bandAt(v)];
}

function crossing({ from, to, curve }: MonotoneRun, v: number): number {
  if (!curve || from.at[0] === to.at[0]) {
    return from.at[0] + ((v - from.at[1]) / (to.at[1] - from.at[1])) * (to.at[0] - from.at[0]);
  }
  const t = findRoot((s) => curvePoint(curve, s)[1] - v, [Math.min(from.t, to.t), Math.max(from.t, to.t)]);
  return curvePoint(curve, t)[0];
}

/** A p-curve that turns back by less than this fraction of the face's range is an isocurve with noise. */
const NOISE = 1e-8;

function monotoneSamples(pcurve: Segment, region: Region): UvSample[] {
  const { curve } = pcurve;
  const sites = subdivide(curveBreaks(pcurve), samplesPerPiece(curve));
  const slopeAt = (t: number): Vec3 => curveDerivatives(curve, t, 1)[1];
  const slopes = sites.map(slopeAt);
  const turns: number[] = [];
  for (const [axis, range] of [region.u, region.v].entries()) {
    for (let i = 1; i < sites.length; i++) {
      const [before, after] = [slopes[i - 1][axis], slopes[i][axis]];
      if (before * after < 0 && Math.abs(after - before) * (sites[i] - sites[i - 1]) > NOISE * width(range)) {
        turns.push(findRoot((t) => slopeAt(t)[axis], [sites[i - 1], sites[i]]));
      }
    }
  }
  return [...sites, ...turns].sort((a, b) => a - b).map((t) => ({ t, at: curvePoint(curve, t) }));
}
