import { inDomain, topologyOf } from '../../brep/pcurves/surface-topology.js';
import { along, subdivide } from '../../math/interval.js';
import { largest, smallest } from '../../math/series.js';
import { angleBetween, distance, type Vec3 } from '../../math/vector.js';
import { type Curve, curvePoint, type Segment, sampleParameters } from '../../shapes/curve.js';
import { descendSurface, type SurfaceFoot } from '../../shapes/descend-surface.js';
import { surfaceNormal, surfacePoint } from '../../shapes/evaluate-surface.js';
import { descendCurve, projectToCurve } from '../../shapes/project-curve.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import { profileAlong, type Surface } from '../../shapes/surface.js';
import { NEGLIGIBLE } from './spline/exact.js';

// What must stay true where an edge meets a face. A contact is measured by gauges, each at its own sites: the edge's
// distance from the surface, its distance from the image of its p-curve, or the angle between its two faces. Each is read
// once before cleaning, which sets its limit, and again for every candidate, starting from the feet found then.

/** A contact's curve and surfaces as they are now, with the parameters that they had. A wire's edge has no surface. */
export interface Sides {
  readonly curve: Curve;
  readonly surface?: Surface;
  /** The edge's other face. A contact that has one is about their tangency, and not about gaps. */
  readonly opposite?: Surface;
}

/** An edge, its vertices and one of its faces, as they were before cleaning. Lengths are in their part's coordinates. */
export interface Contact extends Segment, Sides {
  readonly ends: readonly [Vec3, Vec3];
  readonly pcurve?: Segment;
  readonly tolerance: number;
  readonly gap: number;
  /** In radians. */
  readonly angle: number;
}

/** Samples miss the very peak of a gap, so they are held to this fraction of what is allowed. */
export const SAMPLED_FRACTION = 0.97;
export const FEWEST_SAMPLES = 24;
/** Samples of an edge for each knot of the surface that it passes. */
const SAMPLES_PER_KNOT = 3;

/** Where the search for a site's feet starts: on the curve, on the surface, and on the opposite one. */
type Guess = readonly [t: number, u: number, v: number, oppositeU: number, oppositeV: number];

export interface Reading {
  /** A length, or an angle. */
  readonly size: number;
  readonly feet: Guess;
  readonly onCurve: Vec3;
  readonly onSurface: Vec3;
  readonly distance: number;
}

/** Without a guess, the whole curve or surface is searched. */
type Probe = (now: Sides, site: number, guess?: Guess) => Reading;

export interface Gauge {
  readonly kind: 'surface' | 'pcurve' | 'angle';
  readonly probe: Probe;
  readonly sites: readonly number[];
  /** The feet before cleaning, packed, since a large file has millions of them. */
  readonly feet: Float64Array;
  readonly was: number;
  readonly limit: number;
}

/** How a contact has fared. */
export interface Strain {
  /** Above 1 if a gap or the angle is past its limit, and the more the further. */
  readonly excess: number;
  /** The widest of the gaps that have grown. */
  readonly gap: number;
}

export function strainOf(contact: Contact, now: Sides): Strain {
  const { gauges, atVertices } = surveyOf(contact);
  let [excess, gap] = [0, 0];
  const note = (is: number, was: number, limit: number, unit: number): void => {
    if (!(is <= limit)) excess = Math.max(excess, 1 + (is - limit) / unit || Infinity);
    // A gap beyond what is allowed was there before, and is no reason to change what the file states.
    if (!contact.opposite && is > was && is <= contact.gap)
      gap = Math.max(gap, Math.min(is / SAMPLED_FRACTION, contact.gap));
  };
  for (const gauge of gauges) {
    const sizes = readingsOf(gauge, now).map(({ size }) => size);
    note(
      peakOf(gauge, now, sizes, gauge.limit),
      gauge.was,
      gauge.limit,
      gauge.kind === 'angle' ? contact.angle : contact.gap,
    );
  }
  for (const [i, is] of vertexGaps(contact, gauges, now).entries())
    note(is, atVertices[i], vertexLimit(contact, atVertices[i]), contact.gap);
  return { excess, gap };
}

export const vertexLimit = ({ gap }: Contact, was: number): number => Math.max(was + NEGLIGIBLE * gap, gap);

const guessAt = ({ feet }: Pick<Gauge, 'feet'>, site: number): Guess => [
  feet[5 * site],
  feet[5 * site + 1],
  feet[5 * site + 2],
  feet[5 * site + 3],
  feet[5 * site + 4],
];

export const readingsOf = (gauge: Gauge, now: Sides): Reading[] =>
  gauge.sites.map((site, i) => gauge.probe(now, site, guessAt(gauge, i)));

/** Between sites, a reading may be higher by a third. Where that would pass `level`, two more are taken. */
const SUSPECT = 3 / 4;

function peakOf(
  gauge: Pick<Gauge, 'probe' | 'sites' | 'feet'>,
  now: Sides,
  sizes: readonly number[],
  level: number,
): number {
  const { probe, sites } = gauge;
  let peak = largest(sizes);
  for (let i = 1; i < sites.length && peak <= level; i++) {
    if (Math.max(sizes[i - 1], sizes[i]) <= SUSPECT * level) continue;
    for (const fraction of [1 / 3, 2 / 3]) {
      const sizeFrom = (site: number): number =>
        probe(now, along([sites[i - 1], sites[i]], fraction), guessAt(gauge, site)).size;
      // One of the two guesses may lie on the wrong side of a seam.
      const size = sizeFrom(i - 1);
      if (size > peak) peak = Math.max(peak, Math.min(size, sizeFrom(i)));
    }
  }
  return peak;
}

/** A contact's gauges, and its gaps at the vertices before cleaning. */
interface Survey {
  readonly gauges: readonly Gauge[];
  readonly atVertices: readonly number[];
}

const surveys = new WeakMap<Contact, Survey>();

export function surveyOf(contact: Contact): Survey {
  const known = surveys.get(contact);
  if (known) return known;
  const gauges = gaugesOf(contact);
  const survey = { gauges, atVertices: vertexGaps(contact, gauges, contact) };
  surveys.set(contact, survey);
  return survey;
}

/** Faces this many times the angle apart are still held, since other samples might find them tangent. */
const NEARLY_TANGENT = 1.1;

function gaugesOf(contact: Contact): Gauge[] {
  const { surface, opposite, pcurve, range, angle, gap } = contact;
  if (!surface) return [];
  const sitesOn = (segment: Segment): number[] => sampleParameters(segment, 1, FEWEST_SAMPLES);
  if (opposite) {
    const probe = angleProbe(contact);
    if (!(probe(contact, along(range, 1 / 2)).size <= NEARLY_TANGENT * angle)) return [];
    // At the edge's very ends a surface often has no normal.
    const sites = sitesOn(contact).map((t) => along([t, along(range, 1 / 2)], 1 / FEWEST_SAMPLES));
    const gauge = calibrate('angle', contact, probe, sites, angle);
    return gauge.was <= NEARLY_TANGENT * angle ? [gauge] : [];
  }
  const onEdge = sitesOn(contact);
  const traced =
    pcurve &&
    calibrate(
      'pcurve',
      contact,
      pcurveProbe(contact, surface, pcurve),
      sampleParameters(pcurve, 1, onEdge.length - 1),
      gap,
    );
  // An edge that keeps near a curve on the surface keeps near the surface.
  if (traced && traced.limit <= gap) return [traced];
  return [calibrate('surface', contact, surfaceProbe(contact), onEdge, gap), ...(traced ? [traced] : [])];
}

function calibrate(
  kind: Gauge['kind'],
  contact: Contact,
  probe: Probe,
  coarse: readonly number[],
  allowed: number,
): Gauge {
  let sites = coarse;
  let readings = follow(contact, probe, sites);
  const steps = Math.ceil((SAMPLES_PER_KNOT * knotsPassed(contact.surface as Surface, readings)) / sites.length);
  if (steps > 1) {
    sites = subdivide(coarse, steps);
    readings = follow(contact, probe, sites);
  }
  const feet = new Float64Array(5 * sites.length);
  for (const [i, reading] of readings.entries()) feet.set(reading.feet, 5 * i);
  const sizes = readings.map(({ size }) => size);
  let was = largest(sizes);
  if (was > SUSPECT * allowed) was = peakOf({ probe, sites, feet }, contact, sizes, was / Math.sqrt(SUSPECT));
  return { kind, probe, sites, feet, was, limit: Math.max(was + NEGLIGIBLE * allowed, SAMPLED_FRACTION * allowed) };
}

/** A foot this near, as a fraction of the gap, needs no second opinion. */
const NEAR_ENOUGH = 0.1;

/** Each foot is found from the last. Where that leads astray, as over a seam, the search starts afresh. */
function follow(contact: Contact, probe: Probe, sites: readonly number[]): Reading[] {
  let last: Reading | undefined;
  let trusted = NEAR_ENOUGH * contact.gap;
  return sites.map((site) => {
    last = last && probe(contact, site, last.feet);
    if (!last || last.distance > trusted) {
      last = probe(contact, site);
      trusted = Math.max(trusted, 2 * last.distance);
    }
    return last;
  });
}

function footOn(surface: Surface, point: Vec3, { gap }: Contact, u?: number, v?: number): SurfaceFoot {
  if ('frame' in surface || u === undefined || v === undefined) return projectToSurface(surface, point);
  return descendSurface(surface, point, u, v, undefined, gap);
}

const surfaceProbe =
  (contact: Contact): Probe =>
  ({ curve, surface }, t, guess) => {
    const onCurve = curvePoint(curve, t);
    const { u, v, point, distance: size } = footOn(surface as Surface, onCurve, contact, guess?.[1], guess?.[2]);
    return { size, distance: size, feet: [t, u, v, 0, 0], onCurve, onSurface: point };
  };

function pcurveProbe({ range }: Contact, before: Surface, pcurve: Segment): Probe {
  const topology = topologyOf(before);
  return ({ curve, surface }, site, guess) => {
    const [x, y] = curvePoint(pcurve.curve, site);
    const [u, v] = [inDomain(topology, 'u', x), inDomain(topology, 'v', y)];
    const onSurface = surfacePoint(surface as Surface, u, v);
    const foot =
      guess && curve.kind === 'nurbs'
        ? descendCurve(curve, onSurface, guess[0], range)
        : projectToCurve(curve, onSurface, range);
    return { size: foot.distance, distance: foot.distance, feet: [foot.t, u, v, 0, 0], onCurve: foot.point, onSurface };
  };
}

const angleProbe =
  (contact: Contact): Probe =>
  (now, t, guess) => {
    const [surface, opposite] = [now.surface, now.opposite] as Surface[];
    const onCurve = curvePoint(now.curve, t);
    const near = footOn(surface, onCurve, contact, guess?.[1], guess?.[2]);
    const far = footOn(opposite, onCurve, contact, guess?.[3], guess?.[4]);
    const angle = angleBetween(surfaceNormal(surface, near.u, near.v), surfaceNormal(opposite, far.u, far.v));
    return {
      size: Math.min(angle, Math.PI - angle),
      distance: Math.max(near.distance, far.distance),
      feet: [t, near.u, near.v, far.u, far.v],
      onCurve,
      onSurface: near.point,
    };
  };

/** How many of the surface's knots lie under the feet, counting a few more for the bends within a span. */
function knotsPassed(surface: Surface, readings: readonly Reading[]): number {
  let count = 0;
  for (const [i, direction] of (['u', 'v'] as const).entries()) {
    const spline = surface.kind === 'nurbs' ? surface[direction] : profileAlong(surface, direction);
    if (!spline || !('knots' in spline)) continue;
    const values = readings.map(({ feet }) => feet[i + 1]);
    const [low, high] = [smallest(values), largest(values)];
    count += spline.knots.reduce((passed, knot) => passed + Number(low < knot && knot < high), spline.degree);
  }
  return count;
}

/** From each vertex to its end of the edge, and then from each to the surface. */
function vertexGaps(contact: Contact, [gauge]: readonly Gauge[], { curve, surface, opposite }: Sides): number[] {
  if (opposite) return [];
  const { ends, range } = contact;
  const toEdge = ends.map((point, end) => distance(point, curvePoint(curve, range[end])));
  if (!surface) return toEdge;
  const guesses = [0, gauge.sites.length - 1].map((site) => guessAt(gauge, site));
  // A p-curve may run against the record of its edge.
  if (guesses[0][0] > guesses[1][0]) guesses.reverse();
  return [
    ...toEdge,
    ...ends.map((point, end) => footOn(surface, point, contact, guesses[end][1], guesses[end][2]).distance),
  ];
}
