// A contact as constraints on the search for a lighter curve or surface.
import { invert, isIdentity, largestStretch, rotation, type Transform, transformVector } from '../../math/transform.js';
import { cross, norm, normalize, scale, subtract, type Vec3, X_AXIS } from '../../math/vector.js';
import { curveDerivatives, curvePoint } from '../../shapes/curve.js';
import { surfaceDerivatives } from '../../shapes/evaluate-surface.js';
import { type Surface, surfaceDomain } from '../../shapes/surface.js';
import { type Contact, type Gauge, type Reading, readingsOf, type Sides, surveyOf, vertexLimit } from './contact.js';
import type { Constraint, Region, Track } from './spline/constraints.js';

/** Where the contact's curve may go while its surface stays. `placement` leads from the record to the part. */
export function curveTracks(contact: Contact, now: Sides, placement: Transform): Track[] {
  if (contact.opposite) return [];
  const { gauges, atVertices } = surveyOf(contact);
  const along = gauges.map((gauge) =>
    readingsOf(gauge, now).map((reading) => ({
      ...regionOf(contact, gauge, now, reading, -1),
      u: reading.feet[0],
      v: 0,
    })),
  );
  const ends = contact.range.map((u, end): Track => {
    const offset = subtract(contact.ends[end], curvePoint(now.curve, u));
    return [{ kind: 'ball', offset, axis: X_AXIS, radius: vertexLimit(contact, atVertices[end]), u, v: 0 }];
  });
  return inRecord([...along, ...ends], placement);
}

/** Where the contact's surface, or the profile that it is swept from, may go while its curve stays. */
export function surfaceTracks(contact: Contact, now: Sides, placement: Transform): Track[] {
  if (contact.opposite) return [];
  const along = surveyOf(contact).gauges.map((gauge) =>
    readingsOf(gauge, now).map((reading) =>
      onSpline(now.surface as Surface, regionOf(contact, gauge, now, reading, 1), reading),
    ),
  );
  return inRecord(along, placement);
}

/**
 * Across a surface the two may slide freely, so only their distance along its normal counts: a slab. A p-curve or a
 * border ties the edge to one line of the surface: a tube. `side` is 1 if the surface moves, and -1 if the curve does.
 */
function regionOf(
  contact: Contact,
  { kind, limit }: Gauge,
  now: Sides,
  { feet, onCurve, onSurface }: Reading,
  side: 1 | -1,
): Region {
  const [t, u, v] = feet;
  const [offset, surface] = [scale(subtract(onCurve, onSurface), side), now.surface as Surface];
  if (kind === 'surface') {
    const [[, alongV], [alongU]] = surfaceDerivatives(surface, u, v, 1);
    const domain = surfaceDomain(surface);
    const isNear = (value: number, speed: Vec3, [low, high]: readonly number[]): boolean =>
      Math.min(value - low, high - value) * norm(speed) < contact.tolerance / 2;
    const isAtBorder = !('frame' in surface) && (isNear(u, alongU, domain.u) || isNear(v, alongV, domain.v));
    if (!isAtBorder) return { kind: 'slab', offset, axis: normalize(cross(alongU, alongV)), radius: limit };
  }
  return { kind: 'tube', offset, axis: normalize(curveDerivatives(now.curve, t, 1)[1]), radius: limit };
}

function onSpline(surface: Surface, region: Region, { feet: [, u, v] }: Reading): Constraint {
  if (surface.kind !== 'revolution') return { ...region, u, v };
  const back = rotation(surface.axis, -u);
  return {
    ...region,
    offset: transformVector(back, region.offset),
    axis: transformVector(back, region.axis),
    u: v,
    v: 0,
  };
}

function inRecord(tracks: Track[], placement: Transform): Track[] {
  if (isIdentity(placement)) return tracks;
  const [back, stretch] = [invert(placement), largestStretch(placement)];
  return tracks.map((track) =>
    track.map((each) => ({
      ...each,
      offset: transformVector(back, each.offset),
      axis: normalize(transformVector(back, each.axis)),
      radius: each.radius / stretch,
    })),
  );
}
