import { clamp, divide, width } from '../../math/interval.js';
import { distance, type Vec3 } from '../../math/vector.js';
import { pointAlong, type Segment } from '../../shapes/curve.js';
import { curveFootWithin, projectToCurve } from '../../shapes/project-curve.js';
import { projectToSurface, surfaceFootWithin } from '../../shapes/project-surface.js';
import { reverseSegment } from '../../shapes/transform.js';
import { AXIS, DIRECTIONS, pointOn, type SurfaceTopology } from '../pcurves/surface-topology.js';
import { gapsOf, type Link, linkOf } from './chain.js';

// A file may give a boundary twice: in space and in parameters. Do the two agree, and if not, which is right?

/** A boundary's two forms, each chained. Curves that are within `reach` of each other agree. */
export interface Forms {
  readonly space: readonly Link[];
  readonly flat: readonly Link[];
  readonly layout: SurfaceTopology;
  readonly reach: number;
}

/** A curve in space with its pcurve, which runs the same way. */
export interface Pair extends Link {
  readonly pcurve: Segment;
}

/** A curve that misses its surface still agrees with its shadow there, up to this many times the usual distance. */
export const LOOSE = 100;

/** The curves in space with their parameter curves, in the latter's order, if they match one to one. */
export function pairForms(forms: Forms): Pair[] | undefined {
  if (forms.space.length !== forms.flat.length) return undefined;
  const unused = new Set(forms.space);
  const pairs: Pair[] = [];
  for (const link of forms.flat) {
    const pair = takePartner(link, unused, forms);
    if (!pair) return undefined;
    pairs.push(pair);
  }
  return pairs;
}

/** Where two curves are compared: the ends, and two points between them that tell which way a closed one runs. */
const SHARES = divide([0, 1], 3);

function takePartner(link: Link, unused: Set<Link>, forms: Forms): Pair | undefined {
  const inOrder = link.forward ? SHARES : SHARES.toReversed();
  const drawn = inOrder.map((share) => pointOn(forms.layout, pointAlong(link.segment, share)));
  for (const candidate of unused) {
    const forward = senseAlong(drawn, candidate, forms);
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

/** Whether the link's segment runs through the points at `SHARES` forwards or backwards; nothing if it misses them. */
function senseAlong(
  [from, early, late, to]: readonly Vec3[],
  link: Link,
  { layout, reach }: Forms,
): boolean | undefined {
  const { segment } = link;
  const [start, end] = link.forward ? [link.from, link.to] : [link.to, link.from];
  const ahead = [distance(start, from), distance(end, to)];
  const back = [distance(start, to), distance(end, from)];
  if (Math.min(ahead[0] + ahead[1], back[0] + back[1]) > 2 * LOOSE * reach) return undefined;
  // Most exporters give both forms the same parameters, and then nothing needs projecting.
  const [third, twoThirds] = [pointAlong(segment, SHARES[1]), pointAlong(segment, SHARES[2])];
  if (distance(third, twoThirds) > 2 * reach) {
    if (Math.max(...ahead, distance(third, early), distance(twoThirds, late)) <= reach) return true;
    if (Math.max(...back, distance(third, late), distance(twoThirds, early)) <= reach) return false;
  }
  const [first, second] = [early, late].map((point) => projectToCurve(segment.curve, point, segment.range));
  const forward = first.t <= second.t;
  const apart = Math.max(first.distance, second.distance, ...(forward ? ahead : back));
  const agrees = apart <= reach || (apart <= LOOSE * reach && missesSurface(segment, layout, (apart - reach) / 2));
  return agrees ? forward : undefined;
}

const missesSurface = (segment: Segment, { surface }: SurfaceTopology, by: number): boolean =>
  divide([0, 1], 6).some((share) => !surfaceFootWithin(surface, pointAlong(segment, share), by));

/** A parameter curve this share of the domain beyond it is not one of this surface. */
const OUTSIDE = 0.01;

/** Curves in space count only if they close and lie on the surface, and then if preferred or if the others are unsound. */
export function prefer3dCurves({ space, flat, layout, reach }: Forms, prefersSpace: boolean): boolean {
  const closes = (chained: readonly Link[]): boolean => gapsOf(chained).every((gap) => gap <= reach);
  const onSurface = ({ segment }: Link): boolean =>
    projectToSurface(layout.surface, pointAlong(segment, 1 / 2)).distance <= reach;
  const drawn = flat.map((link) => ({ ...link, from: pointOn(layout, link.from), to: pointOn(layout, link.to) }));
  const inDomain = ({ segment }: Link): boolean =>
    DIRECTIONS.every((direction) => {
      const [value, range] = [pointAlong(segment, 1 / 2)[AXIS[direction]], layout.domain[direction]];
      return layout.period[direction] > 0 || !(Math.abs(value - clamp(value, range)) > OUTSIDE * width(range));
    });
  const onSpace = ({ segment }: Link): boolean => {
    const point = pointOn(layout, pointAlong(segment, 1 / 2));
    return space.some((link) => curveFootWithin(link.segment, point, reach));
  };
  // On a closed surface only the parameters can say which side of a loop is meant, so there they must be plainly wrong.
  const wraps = layout.period.u > 0 || layout.period.v > 0;
  const preferred = prefersSpace && !(wraps && flat.some(onSpace));
  return (preferred || !closes(drawn) || !flat.every(inDomain)) && closes(space) && space.every(onSurface);
}
