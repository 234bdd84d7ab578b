import { along, type Interval, TURN, width, wrap } from '../../../../src/math/interval.js';
import {
  compose,
  determinant,
  IDENTITY,
  scaling,
  type Transform,
  transformPoint,
  transformVector,
  uniformScale,
} from '../../../../src/math/transform.js';
import { dot, norm, normalize, subtract, type Vec3 } from '../../../../src/math/vector.js';
import { approximateFunction } from '../../../../src/nurbs/approximate-function.js';
import { curvePoint, type Segment } from '../../../../src/shapes/curve.js';
import { surfaceNormal } from '../../../../src/shapes/evaluate-surface.js';
import { type Region, type Surface, surfaceDomain } from '../../../../src/shapes/surface.js';
import { curveStart } from '../../../../src/shapes/to-nurbs.js';
import { transformNurbs, transformSurface } from '../../../../src/shapes/transform.js';
import { SWAP_PARAMETERS, turnsNormal } from '../../conventions.js';
import type { Entity } from '../../syntax/entity.js';
import { placementOf } from '../placement.js';
import type { DeckReading } from '../reading.js';
import { ANALYTIC } from './analytic.js';
import { readCurve, straightPieces } from './curves.js';
import { readPiecewiseSurface } from './piecewise.js';
import { type Profile, readProfile } from './profile.js';
import { readRuled } from './ruled.js';
import { readSplineSurface, statedRange } from './splines.js';
import { asAnalytic } from './swept-analytic.js';

/** A surface of the model, and how the file's p-curves lie on it. */
export interface BaseSurface {
  readonly surface: Surface;
  /** The part of it that the entity stands for. It may be endless. */
  readonly region: Region;
  /** From the file's (u, v, 0) to the surface's, after `warp`. If it mirrors, the file's normal is the opposite one. */
  readonly parameters: Transform;
  readonly warp?: (point: Vec3) => Vec3;
}

type Decoder = (at: Entity, reading: DeckReading, placement: Transform) => BaseSurface;

const whole = (surface: Surface): BaseSurface => ({ surface, region: surfaceDomain(surface), parameters: IDENTITY });

const SURFACES: Readonly<Record<number, Decoder>> = {
  108: analytic,
  114: (at, reading, placement) => whole(transformNurbs(readPiecewiseSurface(at, reading), placement)),
  118: (at, reading, placement) => {
    const { surface, warp } = readRuled(at, reading, placement);
    return { ...whole(surface), warp };
  },
  120: (at, reading, placement) => asAnalytic(revolution(at, reading, placement)),
  122: (at, reading, placement) => asAnalytic(tabulatedCylinder(at, reading, placement)),
  128: splineSurface,
  140: offsetSurface,
  190: analytic,
  192: analytic,
  194: analytic,
  196: analytic,
  198: analytic,
};

export const isSurface = ({ type }: Entity): boolean => type in SURFACES;

export function readSurface(entity: Entity, reading: DeckReading, outer: Transform): BaseSurface {
  return reading.shared(decodeSurface, entity, outer);
}

function decodeSurface(entity: Entity, reading: DeckReading, outer: Transform): BaseSurface {
  if (!isSurface(entity)) throw entity.error('it is used as a surface, and is none');
  return SURFACES[entity.type](entity, reading, placementOf(entity, reading, outer));
}

function analytic(at: Entity, reading: DeckReading, placement: Transform): BaseSurface {
  const own = ANALYTIC[at.type](at, reading);
  const { surface, parameters } = transformSurface(own.surface, placement);
  return { surface, region: surfaceDomain(surface), parameters: compose(parameters, own.parameters) };
}

function splineSurface(at: Entity, reading: DeckReading, placement: Transform): BaseSurface {
  const surface = transformNurbs(readSplineSurface(at, reading.options.limits), placement);
  reading.watcher?.placed(at, surface, placement);
  return { surface, region: { u: statedRange(at, surface.u), v: statedRange(at, surface.v, 2) }, parameters: IDENTITY };
}

/** How a first parameter that runs over `over` leads to the profile's own. */
function alongProfile({ range, stated, warp }: Profile, over: Interval): Pick<BaseSurface, 'parameters' | 'warp'> {
  if (warp) return { parameters: IDENTITY, warp: ([t, v]) => [warp(along(stated, (t - over[0]) / width(over))), v, 0] };
  const factor = width(range) / width(over);
  return { parameters: { ...scaling(factor, 1, 1), origin: [range[0] - factor * over[0], 0, 0] } };
}

/** Angles are often printed to six digits or so. A sweep this near to a whole turn, in radians, is one. */
const PRINTED_TURN = 1e-5;

function revolution(at: Entity, reading: DeckReading, placement: Transform): BaseSurface {
  const [line] = readCurve(at.child(1).expect(110, 'an axis'), reading, placement);
  const [origin, end] = [curvePoint(line.curve, 0), curvePoint(line.curve, 1)];
  if (norm(subtract(end, origin)) === 0) throw at.error('its axis has no length');
  // What turns one way about an axis turns the other way in a mirror.
  const axis = normalize(determinant(placement) < 0 ? subtract(origin, end) : subtract(end, origin));
  const profile = readProfile(at.child(2), reading, placement);
  const [start, stop] = [at.real(3), at.real(4, TURN)];
  const sweep = stop > start ? stop - start : wrap(stop - start, 0, TURN) || TURN;
  const { parameters, warp } = alongProfile(profile, profile.stated);
  return {
    surface: { kind: 'revolution', profile: profile.curve, origin, axis },
    region: { u: [start, start + (sweep > TURN - PRINTED_TURN ? TURN : sweep)], v: profile.range },
    parameters: compose(SWAP_PARAMETERS, parameters),
    warp,
  };
}

/** Both of its parameters run from 0 to 1. */
function tabulatedCylinder(at: Entity, reading: DeckReading, placement: Transform): BaseSurface {
  const profile = readProfile(at.child(1), reading, placement);
  const direction = subtract(transformPoint(placement, at.point(2)), curvePoint(profile.curve, profile.range[0]));
  if (norm(direction) === 0) throw at.error('it is swept by no distance');
  return {
    surface: { kind: 'extrusion', profile: profile.curve, direction },
    region: { u: profile.range, v: [0, 1] },
    ...alongProfile(profile, [0, 1]),
  };
}

/**
 * Its vector shows the side that counts as positive, in the middle of the base surface. An offset of an offset is one
 * offset: left nested, each would need one more derivative of all below it.
 */
function offsetSurface(at: Entity, reading: DeckReading, placement: Transform): BaseSurface {
  const on = readSurface(at.child(5), reading, placement);
  const { base, distance: before } = on.surface.kind === 'offset' ? on.surface : { base: on.surface, distance: 0 };
  const middle = (range: Interval): number => (Number.isFinite(width(range)) ? along(range, 1 / 2) : 0);
  const normal = surfaceNormal(base, middle(on.region.u), middle(on.region.v));
  const agreement = dot(normal, transformVector(placement, at.point(1)));
  const side = Math.sign(agreement) || (turnsNormal(on.parameters) ? -1 : 1);
  const distance = before + side * at.real(4) * (uniformScale(placement) ?? 1);
  return { ...on, surface: { kind: 'offset', base, distance } };
}

/** Parameters have no length, so a warped curve is followed to this fraction of the surface's region. */
const WARP_FRACTION = 1e-8;

/** A p-curve, as a chain of segments in our parameters of the surface. */
export function readPcurve(entity: Entity, reading: DeckReading, on: BaseSurface): Segment[] {
  const { surface, region, parameters, warp } = on;
  reading.watcher?.trims(entity, surface, warp ? undefined : parameters);
  if (!warp) return readCurve(entity, reading, parameters);
  const tolerance = WARP_FRACTION * Math.min(width(region.u), width(region.v));
  return readCurve(entity, reading, IDENTITY)
    .flatMap(straightPieces)
    .map((link) => {
      const warped = (t: number): Vec3 => transformPoint(parameters, warp(curvePoint(link.curve, t)));
      return { curve: approximateFunction(warped, curveStart(link), tolerance).result, range: link.range };
    });
}
