// Each surface was fitted alone, so its axis and radius are a little off what was drawn. From the largest region down, a
// regularity is proposed, the rest of the surface is fitted again, and the change stays if the vertices fit as well.
import { type Analytic, type Held, refineSurface, signedDistance } from '../fit/analytic/refine.js';
import { fitLinear } from '../math/dense.js';
import { frame, pointIn, toLocal } from '../math/frame.js';
import { evenSelection } from '../math/indices.js';
import { DEGREE } from '../math/interval.js';
import { largest, sum } from '../math/series.js';
import { cross, dot, negate, norm, normalize, reject, type Vec3, X_AXIS, Y_AXIS, Z_AXIS } from '../math/vector.js';
import { areaOf, borderOf, pointsOf } from './facets.js';
import type { AnalyticRegion, Regions } from './segment/regions.js';

/** Directions within this angle of parallel or square are tried as such. */
const NEARLY = Math.sin(2 * DEGREE);
/** A regularity may raise the root mean square distance by this factor, and by this fraction of the precision. */
const AS_WELL = { factor: 1.1, precision: 0.05 };
const [SAMPLE, STEPS] = [2000, 8];

/** Makes directions parallel or square, axes shared, radii equal or round, and fillets tangent, where the mesh agrees. */
export function restoreDesign(regions: Regions): void {
  const { facets } = regions;
  const areas = new Map([...regions.all].map((region) => [region, areaOf(facets, region.triangles)]));
  const fits = [...areas].sort((a, b) => b[1] - a[1]).map(([region]) => new Fit(regions, region));
  const directions = [X_AXIS, Y_AXIS, Z_AXIS];
  for (const fit of fits) alignDirection(fit, directions);
  const [axes, radii]: [Analytic[], number[]] = [[], []];
  for (const fit of fits) shareAxis(fit, axes, regions.tolerances.vertex);
  for (const fit of fits) shareRadius(fit, radii, regions.tolerances.vertex);
  for (const fit of fits) makeTangent(fit, regions);
}

/** A region's surface, with the regularities that it has taken on so far. */
class Fit {
  readonly region: AnalyticRegion;
  readonly held: Held[] = [];
  readonly #points: readonly Vec3[];
  readonly #sample: readonly Vec3[];
  readonly #allowed = { rms: Infinity, most: 0 };

  constructor({ facets, tolerances }: Regions, region: AnalyticRegion) {
    this.region = region;
    this.#points = pointsOf(facets, region.triangles);
    this.#sample = Array.from(evenSelection(this.#points.length, SAMPLE), (i) => this.#points[i]);
    this.#allowed.most = tolerances.vertex;
    this.propose(region.surface);
    this.#allowed.rms = AS_WELL.factor * this.#errorsOf(region.surface).rms + AS_WELL.precision * tolerances.precision;
  }

  /** Takes the surface, with all but `hold` and what is held already fitted again, if it fits well enough. */
  propose(surface: Analytic, hold?: Held): boolean {
    const held = hold ? [...this.held, hold] : this.held;
    const taken = this.take(refineSurface(surface, this.#sample, STEPS, held));
    if (taken && hold) this.held.push(hold);
    return taken;
  }

  /** Takes the surface as it is, if it fits well enough. */
  take(surface: Analytic): boolean {
    const { rms, most } = this.#errorsOf(surface);
    const fits = rms <= this.#allowed.rms && most <= this.#allowed.most && (radiusOf(surface) ?? 1) > 0;
    if (fits) this.region.surface = surface;
    return fits;
  }

  #errorsOf(surface: Analytic): { rms: number; most: number } {
    const squares = this.#points.map((point) => signedDistance(surface, point) ** 2);
    return { rms: Math.sqrt(sum(squares) / squares.length), most: Math.sqrt(largest(squares)) };
  }
}

const radiusOf = (surface: Analytic): number | undefined =>
  surface.kind === 'torus' ? surface.minorRadius : surface.kind === 'plane' ? undefined : surface.radius;

function alignDirection(fit: Fit, directions: Vec3[]): void {
  const { surface } = fit.region;
  if (surface.kind === 'sphere') return;
  const { origin, z } = surface.frame;
  const turnTo = (direction: Vec3): boolean =>
    fit.propose(
      { ...surface, frame: frame(origin, dot(direction, z) < 0 ? negate(direction) : direction) },
      'direction',
    );
  if (directions.some((each) => norm(cross(each, z)) < NEARLY && turnTo(each))) return;
  const [first, ...others] = directions.filter((each) => Math.abs(dot(each, z)) < NEARLY);
  const second = others.find((each) => norm(cross(each, first)) > 1 / 2);
  if (first && !(second && turnTo(normalize(cross(first, second))))) turnTo(normalize(reject(z, first)));
  directions.push(fit.region.surface.frame.z);
}

/** Directions that were made parallel differ by no more than this rounding. */
const PARALLEL = 1e-12;

function shareAxis(fit: Fit, axes: Analytic[], tolerance: number): void {
  const { surface } = fit.region;
  if (surface.kind === 'plane') return;
  const shared = axes.some(({ frame: axis }) => {
    const [x, y, z] = toLocal(axis, surface.frame.origin);
    const isParallel = surface.kind === 'sphere' || norm(cross(axis.z, surface.frame.z)) < PARALLEL;
    if (!isParallel || Math.hypot(x, y) > tolerance) return false;
    const { z: direction } = surface.kind === 'sphere' ? axis : surface.frame;
    return fit.propose({ ...surface, frame: frame(pointIn(axis, 0, 0, z), direction) }, 'axis');
  });
  if (!shared && surface.kind !== 'sphere') axes.push(surface);
}

/** A designer's radius has few digits. */
const DIGITS = [1, 2, 3, 4];

function shareRadius(fit: Fit, radii: number[], tolerance: number): void {
  const { surface } = fit.region;
  const own = radiusOf(surface);
  if (own === undefined || surface.kind === 'cone') return;
  const resize = (radius: number): boolean =>
    Math.abs(radius - own) <= tolerance &&
    fit.propose(
      surface.kind === 'torus' ? { ...surface, minorRadius: radius } : ({ ...surface, radius } as Analytic),
      'radius',
    );
  if (radii.some(resize)) return;
  DIGITS.some((digits) => resize(Number(own.toPrecision(digits))));
  radii.push(radiusOf(fit.region.surface) as number);
}

/** Moves a cylinder onto the planes that it runs smoothly into, and a torus onto its plane and its cylinder. */
function makeTangent(fit: Fit, regions: Regions): void {
  const { surface, triangles } = fit.region;
  if (surface.kind !== 'cylinder' && surface.kind !== 'torus') return;
  const soft = borderOf(regions.facets, triangles).filter((half) => !regions.isSharp(half));
  const beside = [...new Set(soft.flatMap((half) => regions.across(half)?.surface ?? []))];
  const own = surface.frame;
  const radius = radiusOf(surface) as number;
  /** How far the origin must go along a plane's normal to be a radius from it. */
  const shortfall = (plane: Analytic): number => {
    const height = signedDistance(plane, own.origin);
    return Math.sign(height) * radius - height;
  };
  if (surface.kind === 'cylinder') {
    const planes = beside.filter(({ kind, frame: { z } }) => kind === 'plane' && Math.abs(dot(z, own.z)) < PARALLEL);
    if (planes.length === 0 || fit.held.includes('axis')) return;
    const rows = planes.map(({ frame: { z } }) => [dot(z, own.x), dot(z, own.y)]);
    const shift = fitLinear(rows, planes.map(shortfall), PARALLEL);
    if (shift) fit.take({ ...surface, frame: { ...own, origin: pointIn(own, shift[0], shift[1]) } });
    return;
  }
  const alongAxis = beside.filter((other) => norm(cross(other.frame.z, own.z)) < PARALLEL);
  const [plane, wall] = ['plane', 'cylinder'].map((wanted) => alongAxis.find(({ kind }) => kind === wanted));
  const lift = plane ? shortfall(plane) * dot(plane.frame.z, own.z) : 0;
  const majorRadius =
    wall?.kind === 'cylinder'
      ? wall.radius + Math.sign(surface.majorRadius - wall.radius) * radius
      : surface.majorRadius;
  fit.take({ ...surface, frame: { ...own, origin: pointIn(own, 0, 0, lift) }, majorRadius });
}
