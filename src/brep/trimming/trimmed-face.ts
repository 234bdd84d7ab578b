import { LoftsmanError } from '../../error.js';
import { signedArea } from '../../math/polygon.js';
import type { Face, Loop } from '../../model/model.js';
import { reverseLoop } from '../../model/topology.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import { isBounded, type Surface } from '../../shapes/surface.js';
import { AXIS, type SurfaceTopology, topologyOf } from '../pcurves/surface-topology.js';
import { type Boundary, type BoundaryLoop, boundaryLoop } from './boundary.js';
import { EdgeSplits } from './edge-splits.js';
import { meanHeight } from './enclose.js';
import { rectangularFace } from './rectangular-face.js';
import { handedness, traceLoop } from './trace-loop.js';
import { polygonOf, type UvLoop, winding } from './uv-loop.js';

export interface TrimmedFace extends Sampled<Face> {
  /** The gaps in its boundaries that were closed with a new edge. */
  readonly bridged: number;
}

/**
 * The face that loose boundary curves cut from `surface`, facing the way the surface does. The curves may come in any
 * order and direction. Without `outer`, the surface's own border is the outside. `sampledError` is that of the edges
 * that had to be made from p-curves.
 */
export function trimmedFace(
  surface: Surface,
  outer: Boundary | undefined,
  holes: readonly Boundary[],
  accuracy: number,
): TrimmedFace {
  const topology = topologyOf(surface);
  const [outside] = outer ? [boundaryLoop(outer, topology, accuracy)].filter(hasEdges) : [];
  const insides = holes.map((hole) => boundaryLoop(hole, topology, accuracy)).filter(hasEdges);
  const found = outside ? [outside, ...insides] : insides;
  const loops = orient(found, outside, topology, accuracy);
  let sampledError = found.reduce((worst, loop) => Math.max(worst, loop.sampledError), 0);
  if (!outside && isBounded(topology.domain)) {
    const border = rectangularFace(surface, topology.domain, accuracy);
    if (loops.length > 0) loops.unshift(...border.result.loops);
    sampledError = Math.max(sampledError, border.sampledError);
  } else if (!outside) {
    throw new LoftsmanError('unbounded-face', `a face on an endless ${surface.kind} has no outer boundary`);
  }
  const bridged = found.reduce((sum, loop) => sum + loop.bridged, 0);
  return { result: { surface, sameSense: true, loops }, sampledError, bridged };
}

const hasEdges = ({ coedges }: BoundaryLoop): boolean => coedges.length > 0;

/** Turns the outer loop anticlockwise and the others clockwise; of two that go round the surface, each to face the other. */
function orient(
  found: readonly BoundaryLoop[],
  outside: BoundaryLoop | undefined,
  topology: SurfaceTopology,
  tolerance: number,
): Loop[] {
  const trace = (loop: Loop): UvLoop =>
    traceLoop(loop.coedges, { topology, tolerance, splits: new EdgeSplits(), rough: true }).uvLoop;
  const winds = (uvLoop: UvLoop): boolean => uvLoop.length > 0 && winding(uvLoop, topology).some(Boolean);
  const rims: { index: number; uvLoop: UvLoop }[] = [];
  const loops = found.map((each, index): Loop => {
    const loop = { coedges: each.coedges, outer: each === outside };
    let { anticlockwise } = each;
    if (anticlockwise === undefined) {
      const uvLoop = trace(loop);
      if (uvLoop.length === 0) return loop;
      // Through a pole, a loop that is run the wrong way seems to go round the surface.
      if (winds(uvLoop) && winds(trace(reverseLoop(loop)))) {
        rims.push({ index, uvLoop });
        return { coedges: each.coedges };
      }
      anticlockwise = !winds(uvLoop) && signedArea(polygonOf(uvLoop)) > 0;
    }
    return anticlockwise === loop.outer ? loop : reverseLoop(loop);
  });
  if (rims.length !== 2 && !(rims.length === 1 && topology.poles.length === 1)) return loops;
  const direction = winding(rims[0].uvLoop, topology)[0] ? 'u' : 'v';
  const heights = [
    ...rims.map(({ uvLoop }) => meanHeight(uvLoop, direction)),
    ...topology.poles.map(({ value }) => value),
  ];
  for (const [i, { index, uvLoop }] of rims.entries()) {
    const faceAbove = winding(uvLoop, topology)[AXIS[direction]] * handedness(direction) > 0;
    if (faceAbove !== heights[i] < heights[1 - i]) loops[index] = reverseLoop(loops[index]);
  }
  return loops;
}
