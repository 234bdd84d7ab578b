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
import { outline, periodsBetween } from './uv-loop.js';

/** One closed boundary of a trimmed surface, as loose curves in space, in the surface's (u, v, 0), or both. */
export interface Boundary {
  readonly space?: readonly Segment[];
  readonly parameters?: readonly Segment[];
  /** Which to believe where the two differ. By default, the parameters. */
  readonly prefer?: 'space' | 'parameters';
}

export interface BoundaryLoop {
  readonly coedges: readonly Coedge[];
  /** Whether it runs anticlockwise in (u, v), if its parameter curves tell. */
  readonly anticlockwise?: boolean;
  readonly sampledError: number;
  /** The gaps that were closed with a new edge. */
  readonly bridged: number;
}

/** A coedge that has no vertices yet. */
interface Piece extends Link {
  readonly pcurve?: Segment;
  readonly error?: number;
}

/** Curves within this share of the boundary's length agree, and a wider gap between two of them needs a bridge. */
const AGREEMENT = 1e-4;

/** The boundary's edges. The file's curves in space are kept wherever they agree with those in parameters. */
export function boundaryLoop(boundary: Boundary, layout: SurfaceTopology, accuracy: number): BoundaryLoop {
  const { links: space, reach } = chainLoose(boundary.space ?? [], accuracy);
  const { links: flat, reach: flatReach } = chainLoose(boundary.parameters ?? [], 0);
  const closing = { layout, accuracy, reach };
  if (flat.length === 0) return closeLoop(space, closing);

  const drawn = flat.filter(({ segment }) => !isAtPole(pointAlong(segment, 1 / 2), closing));
  const forms = { space, flat: drawn, layout, reach };
  const pairs = pairForms(forms);
  if (pairs) {
    const meetInParameters = (a: Piece, b: Piece): boolean => {
      const [end, start] = [linkOf(a.pcurve as Segment, a.forward).to, linkOf(b.pcurve as Segment, b.forward).from];
      return distance(end, start) <= LOOSE * flatReach && distance(a.to, b.from) <= LOOSE * reach;
    };
    return closeLoop(pairs, closing, senseOf(flat, closing), meetInParameters);
  }
  if (space.length > 0 && prefer3dCurves(forms, boundary.prefer === 'space')) return closeLoop(space, closing);
  const lifted = flat.map((link) => lift(link, closing)).filter(({ segment }) => !isCollapsed(segment));
  const length = sum(lifted.map(({ segment }) => roughLength(segment)));
  return closeLoop(lifted, { ...closing, reach: Math.max(accuracy, AGREEMENT * length) }, senseOf(flat, closing));
}

/** Those segments that have a length, as a chain, and the gap that counts as none in it. */
function chainLoose(segments: readonly Segment[], accuracy: number): { links: Link[]; reach: number } {
  const lengths = segments.map((segment) => (width(segment.range) > 0 ? roughLength(segment) || 0 : 0));
  const usable = segments.filter((_, i) => lengths[i] > 0);
  const reach = Math.max(accuracy, AGREEMENT * sum(lengths));
  return { links: chain(usable, reach), reach };
}

interface Closing {
  readonly layout: SurfaceTopology;
  readonly accuracy: number;
  /** A wider gap between two pieces needs a bridge. */
  readonly reach: number;
}

const isAtPole = (place: Vec3, { layout, accuracy }: Closing): boolean =>
  layout.poles.some(({ point }) => distance(point, pointOn(layout, place)) <= accuracy);

/** Whether the parameter curves run anticlockwise; nothing if they go round the surface, or jump across a seam. */
function senseOf(flat: readonly Link[], closing: Closing): boolean | undefined {
  const jumps = ({ to }: Link, i: number): boolean =>
    periodsBetween(closing.layout, to, flat[(i + 1) % flat.length].from).some(Boolean) && !isAtPole(to, closing);
  if (flat.some(jumps)) return undefined;
  return signedArea(outline(flat.map(({ segment: { curve, range }, forward }) => ({ curve, range, forward })))) > 0;
}

function lift({ segment: pcurve, forward }: Pick<Link, 'segment' | 'forward'>, { layout, accuracy }: Closing): Piece {
  const { result: segment, sampledError: error } = curveOnSurface(layout.surface, pcurve, accuracy);
  const { from, to } = linkOf(segment, forward);
  return { segment, forward, from, to, pcurve, error };
}

/** Gives neighbouring pieces one vertex, or an edge between them where they are too far apart for that. */
function closeLoop(
  open: readonly Piece[],
  closing: Closing,
  anticlockwise?: boolean,
  meet?: (a: Piece, b: Piece) => boolean,
): BoundaryLoop {
  const pieces = open.flatMap((piece, i) => {
    const next = open[(i + 1) % open.length];
    const joined = distance(piece.to, next.from) <= closing.reach || meet?.(piece, next);
    return joined ? [piece] : [piece, bridge(piece.to, next.from, closing)];
  });
  const vertices = pieces.map(({ from }, i): Vertex => ({ point: lerp(from, (pieces.at(i - 1) as Piece).to, 1 / 2) }));
  const coedges = pieces.map(({ segment, forward, pcurve }, i): Coedge => {
    const [from, to] = [vertices[i], vertices[(i + 1) % vertices.length]];
    return { edge: edgeOf(segment, forward ? from : to, forward ? to : from), forward, pcurve };
  });
  const sampledError = pieces.reduce((worst, { error = 0 }) => Math.max(worst, error), 0);
  return { coedges, anticlockwise, sampledError, bridged: pieces.length - open.length };
}

/** The edge between two points that is straight in the surface's parameters. */
function bridge(from: Vec3, to: Vec3, closing: Closing): Piece {
  const [start, end] = [from, to].map((point) => footAnywhere(point, closing.layout).place);
  const across = lineSegment(start, add(end, periodsBetween(closing.layout, end, start)));
  const { segment, error } = lift({ segment: across, forward: true }, closing);
  return { segment, error, forward: true, from, to };
}
