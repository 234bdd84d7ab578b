import { width } from '../../math/interval.js';
import { signedArea } from '../../math/polygon.js';
import { sum } from '../../math/series.js';
import { add, distance, lerp, type Vec3 } from '../../math/vector.js';
import type { Coedge, Vertex } from '../../model/model.js';
import { edgeOf, isCollapsed } from '../../model/topology.js';
import { lineSegment, pointAlong, roughLength, type Segment } from '../../shapes/curve.js';
import { curveOnSurface } from '../pcurves/curve-on-surface.js';
import { footAnywhere } from '../pcurves/foot-points.js';
import { pointOn, type SurfaceTopology } from '../pcurves/surface-topology.js';
import { chain, type Link, linkOf } from './chain.js';
import { LOOSE, pairForms, prefer3dCurves } from './reconcile-boundary.js';
import { periodsBetween, polygonOf } from './uv-loop.js';

/** One closed boundary of a trimmed surface, as loose curves in space, in the surface's (u, v, 0), or both. */
export interface Boundary {
  readonly space?: readonly Segment[];
  readonly parameters?: readonly Segment[];
  /** Which to use where the two differ. By default, the p-curves. */
  readonly prefer?: 'space' | 'parameters';
}

export interface BoundaryLoop {
  readonly coedges: readonly Coedge[];
  /** Whether it runs anticlockwise in (u, v), if its p-curves tell. */
  readonly anticlockwise?: boolean;
  readonly sampledError: number;
  /** The gaps that were closed with a new edge. */
  readonly bridged: number;
}

/** A coedge that has no vertices yet. */
interface LooseCoedge extends Link {
  readonly pcurve?: Segment;
  readonly error?: number;
}

/** Curves within this fraction of the boundary's length agree. A wider gap between two is bridged by a new edge. */
const AGREEMENT = 1e-4;

/** The boundary's edges. The file's curves in space are kept wherever they agree with those in parameters. */
export function boundaryLoop(boundary: Boundary, topology: SurfaceTopology, accuracy: number): BoundaryLoop {
  const { links: space, reach } = chainLoose(boundary.space ?? [], accuracy);
  const { links: inUv, reach: uvReach } = chainLoose(boundary.parameters ?? [], 0);
  const context = { topology, accuracy, reach };
  if (inUv.length === 0) return closeLoop(space, context);

  const offPoles = inUv.filter(({ segment }) => !isAtPole(pointAlong(segment, 1 / 2), context));
  const forms = { space, inUv: offPoles, topology, reach };
  const pairs = pairForms(forms);
  if (pairs) {
    const meetInParameters = (a: LooseCoedge, b: LooseCoedge): boolean => {
      const [end, start] = [linkOf(a.pcurve as Segment, a.forward).to, linkOf(b.pcurve as Segment, b.forward).from];
      return distance(end, start) <= LOOSE * uvReach && distance(a.to, b.from) <= LOOSE * reach;
    };
    return closeLoop(pairs, context, senseOf(inUv, context), meetInParameters);
  }
  if (space.length > 0 && prefer3dCurves(forms, boundary.prefer === 'space')) return closeLoop(space, context);
  const onSurface = inUv.map((link) => edgeOnSurface(link, context)).filter(({ segment }) => !isCollapsed(segment));
  const length = sum(onSurface.map(({ segment }) => roughLength(segment)));
  return closeLoop(onSurface, { ...context, reach: Math.max(accuracy, AGREEMENT * length) }, senseOf(inUv, context));
}

/** The segments that have a length, as a chain, and the widest gap at which two of them still meet. */
function chainLoose(segments: readonly Segment[], accuracy: number): { links: Link[]; reach: number } {
  const lengths = segments.map((segment) => (width(segment.range) > 0 ? roughLength(segment) || 0 : 0));
  const usable = segments.filter((_, i) => lengths[i] > 0);
  const reach = Math.max(accuracy, AGREEMENT * sum(lengths));
  return { links: chain(usable, reach), reach };
}

interface LoopContext {
  readonly topology: SurfaceTopology;
  readonly accuracy: number;
  /** A wider gap between two pieces needs a bridge. */
  readonly reach: number;
}

const isAtPole = (uv: Vec3, { topology, accuracy }: LoopContext): boolean =>
  topology.poles.some(({ point }) => distance(point, pointOn(topology, uv)) <= accuracy);

/** Whether the p-curves run anticlockwise; nothing if they go round the surface, or jump across a seam. */
function senseOf(inUv: readonly Link[], context: LoopContext): boolean | undefined {
  const jumps = ({ to }: Link, i: number): boolean =>
    periodsBetween(context.topology, to, inUv[(i + 1) % inUv.length].from).some(Boolean) && !isAtPole(to, context);
  if (inUv.some(jumps)) return undefined;
  return signedArea(polygonOf(inUv.map(({ segment: { curve, range }, forward }) => ({ curve, range, forward })))) > 0;
}

function edgeOnSurface(
  { segment: pcurve, forward }: Pick<Link, 'segment' | 'forward'>,
  { topology, accuracy }: LoopContext,
): LooseCoedge {
  const { result: segment, sampledError: error } = curveOnSurface(topology.surface, pcurve, accuracy);
  const { from, to } = linkOf(segment, forward);
  return { segment, forward, from, to, pcurve, error };
}

/** Gives neighbouring pieces one vertex, or an edge between them where they are too far apart for that. */
function closeLoop(
  open: readonly LooseCoedge[],
  context: LoopContext,
  anticlockwise?: boolean,
  meet?: (a: LooseCoedge, b: LooseCoedge) => boolean,
): BoundaryLoop {
  const pieces = open.flatMap((piece, i) => {
    const next = open[(i + 1) % open.length];
    const joined = distance(piece.to, next.from) <= context.reach || meet?.(piece, next);
    return joined ? [piece] : [piece, bridge(piece.to, next.from, context)];
  });
  const vertices = pieces.map(
    ({ from }, i): Vertex => ({ point: lerp(from, (pieces.at(i - 1) as LooseCoedge).to, 1 / 2) }),
  );
  const coedges = pieces.map(({ segment, forward, pcurve }, i): Coedge => {
    const [from, to] = [vertices[i], vertices[(i + 1) % vertices.length]];
    return { edge: edgeOf(segment, forward ? from : to, forward ? to : from), forward, pcurve };
  });
  const sampledError = pieces.reduce((worst, { error = 0 }) => Math.max(worst, error), 0);
  return { coedges, anticlockwise, sampledError, bridged: pieces.length - open.length };
}

/** The edge between two points that is straight in the surface's parameters. */
function bridge(from: Vec3, to: Vec3, context: LoopContext): LooseCoedge {
  const [start, end] = [from, to].map((point) => footAnywhere(point, context.topology).uv);
  const across = lineSegment(start, add(end, periodsBetween(context.topology, end, start)));
  const { segment, error } = edgeOnSurface({ segment: across, forward: true }, context);
  return { segment, error, forward: true, from, to };
}
