import { subdivide } from '../../math/interval.js';
import { intervalOf } from '../../math/series.js';
import { distance, type Vec3 } from '../../math/vector.js';
import { breakpoints } from '../../nurbs/basis.js';
import { type Curve, curvePoint, type Segment, sampleParameters } from '../../shapes/curve.js';
import { descendSurface, type SurfaceFoot } from '../../shapes/descend-surface.js';
import { surfacePoint } from '../../shapes/evaluate-surface.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import { profileAlong, type Surface } from '../../shapes/surface.js';
import { NEGLIGIBLE } from './spline/exact.js';

/** An edge, its vertices and one of its faces, as they were before cleaning. A wire's edge has no surface. */
export interface Contact extends Segment {
  readonly ends: readonly [Vec3, Vec3];
  readonly surface?: Surface;
  /** In the coordinates of their part. */
  readonly tolerance: number;
}

/** A contact's curve and surface as they are now, with the parameters that they had. */
export interface Sides {
  readonly curve: Curve;
  readonly surface?: Surface;
}

/** Samples miss the very peak of a gap, so they are held to this share of the tolerance. */
export const SAMPLED_SHARE = 0.97;
export const FEWEST_SAMPLES = 24;
/** Samples of an edge for each knot of the surface that it passes. */
const SAMPLES_PER_KNOT = 3;

/** The widest of the gaps that have grown, or Infinity if one is now above both what it was and the tolerance. */
export function grownGap(contact: Contact, now: Sides): number {
  const before = surveyOf(contact);
  const { tolerance } = contact;
  const growth = (was: number, is: number, share: number): number => {
    if (!(is <= Math.max(was + NEGLIGIBLE * tolerance, share * tolerance))) return Infinity;
    // A gap beyond the tolerance was there before, and is no reason to change what the file states.
    return is > was && is <= tolerance ? Math.min(is / share, tolerance) : 0;
  };
  return Math.max(
    growth(before.widest, widestGap(before, now), SAMPLED_SHARE),
    ...vertexGaps(contact, before, now).map((is, i) => growth(before.atVertices[i], is, 1)),
  );
}

/** For each parameter of the contact's curve, how far the curve may move before it could be too far from the surface. */
export function roomOf(contact: Contact, { curve, surface }: Sides): (t: number) => number {
  if (!surface) return () => Infinity;
  const before = surveyOf(contact);
  const { sites } = before;
  const gaps =
    surface === contact.surface ? before.gaps : sites.map((t, i) => gapNear(surface, curvePoint(curve, t), before, i));
  const allowed = Math.max(before.widest, SAMPLED_SHARE * contact.tolerance);
  return (t) => {
    if (t < contact.range[0] || t > contact.range[1]) return Infinity;
    const below = intervalOf(sites, t);
    return allowed - Math.max(gaps[below], gaps[below + 1]);
  };
}

/** For each site on an edge, the nearest place on the surface. */
interface Feet {
  readonly us: readonly number[];
  readonly vs: readonly number[];
}

/** Where a contact is sampled, and its gaps before cleaning. */
interface Survey extends Feet {
  readonly sites: readonly number[];
  readonly gaps: readonly number[];
  readonly widest: number;
  readonly atVertices: readonly number[];
}

const surveys = new WeakMap<Contact, Survey>();

function surveyOf(contact: Contact): Survey {
  const known = surveys.get(contact);
  if (known) return known;
  const { surface } = contact;
  let sites = surface ? sampleParameters(contact, 1, FEWEST_SAMPLES) : [];
  let found = surface ? track(contact, surface, sites) : [];
  const steps = surface ? Math.ceil((SAMPLES_PER_KNOT * knotsPassed(surface, found)) / sites.length) : 1;
  if (surface && steps > 1) {
    sites = subdivide(sites, steps);
    found = track(contact, surface, sites);
  }
  const feet = { us: found.map(({ u }) => u), vs: found.map(({ v }) => v) };
  const gaps = found.map((foot) => foot.distance);
  const widest = gaps.reduce((a, b) => Math.max(a, b), 0);
  const survey = { us: feet.us, vs: feet.vs, sites, gaps, widest, atVertices: vertexGaps(contact, feet, contact) };
  surveys.set(contact, survey);
  return survey;
}

/** A foot this near, as a share of the tolerance, needs no second opinion. */
const NEAR_ENOUGH = 0.1;

/** Each foot is found from the last. Where that leads astray, as over a seam, the whole surface is searched. */
function track({ curve, tolerance }: Contact, surface: Surface, sites: readonly number[]): SurfaceFoot[] {
  let last: SurfaceFoot | undefined;
  let trusted = NEAR_ENOUGH * tolerance;
  return sites.map((t) => {
    const point = curvePoint(curve, t);
    last = last && footNear(surface, point, last.u, last.v);
    if (!last || last.distance > trusted) {
      last = projectToSurface(surface, point);
      trusted = Math.max(trusted, 2 * last.distance);
    }
    return last;
  });
}

const ELEMENTARY: ReadonlySet<string> = new Set(['plane', 'cylinder', 'cone', 'sphere', 'torus']);

const footNear = (surface: Surface, point: Vec3, u: number, v: number): SurfaceFoot =>
  ELEMENTARY.has(surface.kind) ? projectToSurface(surface, point) : descendSurface(surface, point, u, v);

const gapNear = (surface: Surface, point: Vec3, { us, vs }: Feet, site: number): number =>
  footNear(surface, point, us[site], vs[site]).distance;

/** How many of the surface's knots lie under the feet, counting a few more for the bends within a span. */
function knotsPassed(surface: Surface, feet: readonly SurfaceFoot[]): number {
  let count = 0;
  for (const direction of ['u', 'v'] as const) {
    const spline = surface.kind === 'nurbs' ? surface[direction] : profileAlong(surface, direction);
    if (!spline || !('knots' in spline)) continue;
    const low = feet.reduce((least, foot) => Math.min(least, foot[direction]), Infinity);
    const high = feet.reduce((most, foot) => Math.max(most, foot[direction]), -Infinity);
    count += breakpoints(spline, [low, high]).length + spline.degree;
  }
  return count;
}

/** A point that is no further than the widest gap so far from its old foot needs no new one. */
function widestGap(survey: Survey, { curve, surface }: Sides): number {
  if (!surface) return 0;
  return survey.sites.reduce((widest, t, i) => {
    const point = curvePoint(curve, t);
    if (distance(point, surfacePoint(surface, survey.us[i], survey.vs[i])) <= widest) return widest;
    return Math.max(widest, gapNear(surface, point, survey, i));
  }, 0);
}

/** From each vertex to its end of the edge, and to the surface. */
function vertexGaps({ ends, range }: Contact, feet: Feet, { curve, surface }: Sides): number[] {
  return ends.flatMap((point, end) => [
    distance(point, curvePoint(curve, range[end])),
    surface ? gapNear(surface, point, feet, end * (feet.us.length - 1)) : 0,
  ]);
}
