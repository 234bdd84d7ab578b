import { distance, type Vec3 } from '../../math/vector.js';
import { pointAlong, type Segment } from '../../shapes/curve.js';

/** A segment's place in a closed chain. */
export interface Link {
  readonly segment: Segment;
  readonly forward: boolean;
  readonly from: Vec3;
  readonly to: Vec3;
}

export function linkOf(segment: Segment, forward: boolean): Link {
  return { segment, forward, from: pointAlong(segment, forward ? 0 : 1), to: pointAlong(segment, forward ? 1 : 0) };
}

/** The gap after each link. */
export const gapsOf = (links: readonly Link[]): number[] =>
  links.map(({ to }, i) => distance(to, links[(i + 1) % links.length].from));

/** The segments of a closed boundary, turned and ordered to follow each other. A chain within `tolerance` stays as it is. */
export function chain(segments: readonly Segment[], tolerance: number): Link[] {
  const given = segments.map((segment) => linkOf(segment, true));
  if (gapsOf(given).every((gap) => gap <= tolerance)) return given;
  const total = (links: readonly Link[]): number => gapsOf(links).reduce((sum, gap) => sum + gap, 0);
  const candidates = [turnEach(given), turnEach([turn(given[0]), ...given.slice(1)]), nearestFirst(given, tolerance)];
  // The file's own order is given up only for one that is clearly better.
  return candidates.reduce((best, each) => (total(each) < total(best) / 2 ? each : best), given);
}

const turn = ({ segment, forward, from, to }: Link): Link => ({ segment, forward: !forward, from: to, to: from });

const facing = (link: Link, point: Vec3): Link =>
  distance(link.to, point) < distance(link.from, point) / 2 ? turn(link) : link;

function turnEach(links: readonly Link[]): Link[] {
  const turned = [links[0]];
  for (const link of links.slice(1)) turned.push(facing(link, turned[turned.length - 1].to));
  return turned;
}

function nearestFirst(links: readonly Link[], tolerance: number): Link[] {
  const [first, ...rest] = links;
  const ordered = [first];
  while (rest.length > 0) {
    const { to } = ordered[ordered.length - 1];
    const gap = (link: Link): number => Math.min(distance(link.from, to), distance(link.to, to));
    let best = 0;
    for (let i = 1; i < rest.length && gap(rest[best]) > tolerance; i++) if (gap(rest[i]) < gap(rest[best])) best = i;
    ordered.push(facing(rest.splice(best, 1)[0], to));
  }
  return ordered;
}
