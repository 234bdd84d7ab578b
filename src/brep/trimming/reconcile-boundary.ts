import { clamp, divide, width } from '../../math/interval.js';
import { distance, type Vec3 } from '../../math/vector.js';
import { pointAlong, type Segment } from '../../shapes/curve.js';
import { curveFootWithin, projectToCurve } from '../../shapes/project-curve.js';
import { projectToSurface, surfaceFootWithin } from '../../shapes/project-surface.js';
import { reverseSegment } from '../../shapes/transform.js';
import { AXIS, DIRECTIONS, pointOn, type SurfaceTopology } from '../pcurves/surface-topology.js';
import { gapsOf, type Link, linkOf } from './chain.js';

// A file may give a boundary twice: as 3D curves and as p-curves. This pairs the two, or chooses one if they disagree.

/** A boundary's two forms, each chained. Curves that are within `reach` of each other agree. */
export interface BoundaryForms {
  readonly space: readonly Link[];
  readonly inUv: readonly Link[];
  readonly topology: SurfaceTopology;
  readonly reach: number;
}

/** A curve in space with its p-curve, which runs the same way. */
export interface PairedLink extends Link {
  readonly pcurve: Segment;
}

/** A 3D curve that is off its surface still matches a p-curve up to this many times the usual distance away. */
export const LOOSE = 100;

/** The 3D curves with their p-curves, in the p-curves' order, if they match one to one. */
export function pairForms(forms: BoundaryForms): PairedLink[] | undefined {
  if (forms.space.length !== forms.inUv.length) return undefined;
  const unused = new Set(forms.space);
  const pairs: PairedLink[] = [];
  for (const link of forms.inUv) {
    const pair = takePartner(link, unused, forms);
    if (!pair) return undefined;
    pairs.push(pair);
  }
  return pairs;
}

/** Where two curves are compared: the ends, and two points between them that tell which way a closed one runs. */
const FRACTIONS = divide([0, 1], 3);

function takePartner(link: Link, unused: Set<Link>, forms: BoundaryForms): PairedLink | undefined {
  const inOrder = link.forward ? FRACTIONS : FRACTIONS.toReversed();
  const mapped = inOrder.map((fraction) => pointOn(forms.topology, pointAlong(link.segment, fraction)));
  for (const candidate of unused) {
    const forward = senseAlong(mapped, candidate, forms);
    if (forward === undefined) continue;
    unused.delete(candidate);
    const { segment, from, to } = linkOf(candidate.segment, forward);
    return {
      segment,
      forward,
      from,
      to,
      pcurve: forward === link.forward ? link.segment : reverseSegment(link.segment),
    };
  }
  return undefined;
}

/** Whether the link runs forwards or backwards through the points at `FRACTIONS`; nothing if it misses them. */
function senseAlong(
  [from, early, late, to]: readonly Vec3[],
  link: Link,
  { topology, reach }: BoundaryForms,
): boolean | undefined {
  const { segment } = link;
  const [start, end] = link.forward ? [link.from, link.to] : [link.to, link.from];
  const ahead = [distance(start, from), distance(end, to)];
  const back = [distance(start, to), distance(end, from)];
  if (Math.min(ahead[0] + ahead[1], back[0] + back[1]) > 2 * LOOSE * reach) return undefined;
  // Most exporters give both forms the same parameters, and then nothing needs projecting.
  const [third, twoThirds] = [pointAlong(segment, FRACTIONS[1]), pointAlong(segment, FRACTIONS[2])];
  if (distance(third, twoThirds) > 2 * reach) {
    if (Math.max(...ahead, distance(third, early), distance(twoThirds, late)) <= reach) return true;
    if (Math.max(...back, distance(third, late), distance(twoThirds, early)) <= reach) return false;
  }
  const [first, second] = [early, late].map((point) => projectToCurve(segment.curve, point, segment.range));
  const forward = first.t <= second.t;
  const apart = Math.max(first.distance, second.distance, ...(forward ? ahead : back));
  const agrees = apart <= reach || (apart <= LOOSE * reach && missesSurface(segment, topology, (apart - reach) / 2));
  return agrees ? forward : undefined;
}

const missesSurface = (segment: Segment, { surface }: SurfaceTopology, by: number): boolean =>
  divide([0, 1], 6).some((fraction) => !surfaceFootWithin(surface, pointAlong(segment, fraction), by));

/** A p-curve this fraction of the domain outside it belongs to another parameterisation of the surface. */
const OUTSIDE = 0.01;

/**
 * Whether to use the 3D curves. They must close and lie on the surface; then they win if the file prefers them or if
 * the p-curves are faulty.
 */
export function prefer3dCurves({ space, inUv, topology, reach }: BoundaryForms, prefersSpace: boolean): boolean {
  const closes = (chained: readonly Link[]): boolean => gapsOf(chained).every((gap) => gap <= reach);
  const onSurface = ({ segment }: Link): boolean =>
    projectToSurface(topology.surface, pointAlong(segment, 1 / 2)).distance <= reach;
  const mapped = inUv.map((link) => ({ ...link, from: pointOn(topology, link.from), to: pointOn(topology, link.to) }));
  const inDomain = ({ segment }: Link): boolean =>
    DIRECTIONS.every((direction) => {
      const [value, range] = [pointAlong(segment, 1 / 2)[AXIS[direction]], topology.domain[direction]];
      return topology.period[direction] > 0 || !(Math.abs(value - clamp(value, range)) > OUTSIDE * width(range));
    });
  const onSpace = ({ segment }: Link): boolean => {
    const point = pointOn(topology, pointAlong(segment, 1 / 2));
    return space.some((link) => curveFootWithin(link.segment, point, reach));
  };
  // On a closed surface only the parameters can say which side of a loop is meant, so there they must be plainly wrong.
  const wraps = topology.period.u > 0 || topology.period.v > 0;
  const preferred = prefersSpace && !(wraps && inUv.some(onSpace));
  return (preferred || !closes(mapped) || !inUv.every(inDomain)) && closes(space) && space.every(onSurface);
}
