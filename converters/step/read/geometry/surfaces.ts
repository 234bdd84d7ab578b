import { innerPart, otherBranch, upsideDown } from '../../../../src/brep/trimming/branch.js';
import { clamp, DEGREE, type Interval, TURN, width } from '../../../../src/math/interval.js';
import { compose, IDENTITY, scaling, type Transform, transformPoint } from '../../../../src/math/transform.js';
import { lerp, type Vec3 } from '../../../../src/math/vector.js';
import type { Direction } from '../../../../src/nurbs/nurbs.js';
import { surfacePoint } from '../../../../src/shapes/evaluate-surface.js';
import {
  isAngularAlong,
  type Region,
  type Surface,
  surfaceDomain,
  type Torus,
} from '../../../../src/shapes/surface.js';
import { type TransformedSurface, transformSurface } from '../../../../src/shapes/transform.js';
import type { Entity } from '../../syntax/entity.js';
import { type Decoders, rows, type Scope } from '../scope.js';
import { curveOf } from './curves.js';
import { frameOf, sizeOf, transformOf, vectorOf } from './placement.js';
import { SPLINE_SURFACES, splineSurface } from './splines.js';
import { parameterUnit, sweep } from './trims.js';

/** What a surface record means, beyond the surface that it lies on. */
export interface StatedSurface {
  readonly surface: Surface;
  /** Takes the record's (u, v, 0) to the surface's. */
  readonly parameters: Transform;
  /** Whether the record's normal is opposite to the surface's. */
  readonly flipped: boolean;
  /** Set where the record covers less than all of the surface. */
  readonly region?: Region;
}

function statedSurface(surface: Surface, uFactor: number, vFactor: number, region?: Region): StatedSurface {
  const parameters = uFactor === 1 && vFactor === 1 ? IDENTITY : scaling(uFactor, vFactor, 1);
  return { surface, parameters, flipped: false, region };
}

export const regionOf = ({ surface, region }: StatedSurface): Region => region ?? surfaceDomain(surface);

const movedTo = (base: StatedSurface, { surface, parameters, flipped }: TransformedSurface): StatedSurface =>
  flip({ ...base, surface, parameters: compose(parameters, base.parameters) }, flipped);

/** The surface on the branch of its cone or torus that most of these points lie on. */
export function branchThrough(stated: StatedSurface, points: readonly Vec3[]): StatedSurface {
  const branch = otherBranch(stated.surface, points);
  return branch ? movedTo(stated, branch) : stated;
}

export const SURFACES: Decoders<StatedSurface> = {
  ...rows(SPLINE_SURFACES, (at: Entity, scope: Scope) => statedSurface(splineSurface(at, scope), 1, 1)),
  PLANE: (at, scope) => statedSurface({ kind: 'plane', frame: frameOf(at, 1, scope) }, scope.length, scope.length),
  CYLINDRICAL_SURFACE: cylinder,
  CONICAL_SURFACE: cone,
  SPHERICAL_SURFACE: (at, scope) =>
    statedSurface(
      { kind: 'sphere', frame: frameOf(at, 1, scope), radius: sizeOf(at, 2, scope) },
      scope.angle,
      scope.angle,
    ),
  DEGENERATE_TOROIDAL_SURFACE: degenerateTorus,
  TOROIDAL_SURFACE: torus,
  SURFACE_OF_LINEAR_EXTRUSION: extrusion,
  SURFACE_OF_REVOLUTION: revolution,
  OFFSET_SURFACE: offset,
  RECTANGULAR_TRIMMED_SURFACE: rectangle,
  CURVE_BOUNDED_SURFACE: (at, scope) => surfaceOf(at.entity(1), scope),
  ORIENTED_SURFACE: (at, scope) => flip(surfaceOf(at.entity(1), scope), !at.flag(2)),
  SURFACE_REPLICA: replica,
};

export function surfaceOf(at: Entity, scope: Scope): StatedSurface {
  const known = scope.surfaces.get(at.record);
  if (known) return known;
  const read = scope.decode(SURFACES, at, 'a surface', scope);
  scope.surfaces.set(at.record, read);
  return read;
}

const flip = (base: StatedSurface, whether: boolean): StatedSurface => ({ ...base, flipped: base.flipped !== whether });

function cylinder(at: Entity, scope: Scope): StatedSurface {
  const surface: Surface = { kind: 'cylinder', frame: frameOf(at, 1, scope), radius: sizeOf(at, 2, scope) };
  return statedSurface(surface, scope.angle, scope.length);
}

function cone(at: Entity, scope: Scope): StatedSurface {
  let angle = at.real(3) * scope.angle;
  if (scope.angle === 1 && Math.abs(angle) > Math.PI / 2) {
    scope.repaired('angle-in-degrees', 'a cone too wide for radians had its angle read as degrees', at);
    angle *= DEGREE;
  }
  if (angle === 0) return cylinder(at, scope);
  if (!(Math.abs(angle) < Math.PI / 2)) throw at.damage('bad-value', `its half angle of ${at.real(3)} makes no cone`);
  const frame = frameOf(at, 1, scope);
  const radius = at.real(2) * scope.length;
  const surface: Surface = {
    kind: 'cone',
    frame: angle > 0 ? frame : upsideDown(frame),
    radius,
    halfAngle: Math.abs(angle),
  };
  return statedSurface(surface, Math.sign(angle) * scope.angle, Math.sign(angle) * scope.length);
}

/** SolidWorks and Creo write the inner part of a torus that crosses its axis with a negative major radius, as we hold it. */
function torus(at: Entity, scope: Scope): StatedSurface {
  const [majorRadius, minorRadius] = [at.real(2) * scope.length, sizeOf(at, 3, scope)];
  const surface: Surface = { kind: 'torus', frame: frameOf(at, 1, scope), majorRadius, minorRadius };
  const read = statedSurface(surface, scope.angle, scope.angle);
  return majorRadius > -minorRadius ? read : movedTo(read, innerPart(surface));
}

/** Its inner part faces away from the axis, as its outer part does. */
function degenerateTorus(at: Entity, scope: Scope): StatedSurface {
  const outer = torus(at, scope);
  const surface = outer.surface as Torus;
  if (at.flag(4) || surface.majorRadius >= surface.minorRadius) return outer;
  return movedTo(outer, { ...innerPart(surface), flipped: false });
}

function extrusion(at: Entity, scope: Scope): StatedSurface {
  const profile = curveOf(at.entity(1), scope);
  const surface: Surface = { kind: 'extrusion', profile: profile.curve, direction: vectorOf(at, 2, scope) };
  return statedSurface(surface, parameterUnit(profile.curve, scope), 1, {
    ...surfaceDomain(surface),
    u: profile.range,
  });
}

function revolution(at: Entity, scope: Scope): StatedSurface {
  const profile = curveOf(at.entity(1), scope);
  const { origin, z: axis } = frameOf(at, 2, scope);
  const surface: Surface = { kind: 'revolution', profile: profile.curve, origin, axis };
  const isWhole = width(profile.range) === width(surfaceDomain(surface).v);
  return statedSurface(
    surface,
    scope.angle,
    parameterUnit(profile.curve, scope),
    isWhole ? undefined : { u: [0, TURN], v: profile.range },
  );
}

function offset(at: Entity, scope: Scope): StatedSurface {
  const base = surfaceOf(at.entity(1), scope);
  const distance = at.real(2) * (base.flipped ? -scope.length : scope.length);
  return { ...base, surface: { kind: 'offset', base: base.surface, distance } };
}

function rectangle(at: Entity, scope: Scope): StatedSurface {
  const cornersOn = ({ parameters }: StatedSurface): Vec3[] =>
    [0, 1].map((k) => transformPoint(parameters, [at.real(2 + k), at.real(4 + k), 0]));
  const whole = surfaceOf(at.entity(1), scope);
  const [uMiddle, vMiddle] = lerp(cornersOn(whole)[0], cornersOn(whole)[1], 1 / 2);
  const base = branchThrough(whole, [surfacePoint(whole.surface, uMiddle, vMiddle)]);
  const [first, second] = cornersOn(base);
  const rangeOf = (direction: Direction, axis: number, ascending: boolean): Interval => {
    const [from, to] = ascending ? [first[axis], second[axis]] : [second[axis], first[axis]];
    if (isAngularAlong(base.surface, direction)) return sweep(from, to);
    const within = surfaceDomain(base.surface)[direction];
    return [clamp(Math.min(from, to), within), clamp(Math.max(from, to), within)];
  };
  const [uSense, vSense] = [at.flag(6), at.flag(7)];
  const u = rangeOf('u', 0, uSense === base.parameters.x[0] > 0);
  const v = rangeOf('v', 1, vSense === base.parameters.y[1] > 0);
  if (!(width(u) > 0 && width(v) > 0))
    throw at.damage('bad-value', 'its parameter ranges leave nothing of the surface');
  return flip({ ...base, region: { u, v } }, uSense !== vSense);
}

function replica(at: Entity, scope: Scope): StatedSurface {
  const base = surfaceOf(at.entity(1), scope);
  scope.consume(base.surface);
  const copy = transformSurface(base.surface, transformOf(at, 2, scope));
  const { parameters } = copy;
  const image = (range: Interval, offset: number, factor: number): Interval => {
    const [a, b] = range.map((t) => offset + factor * t);
    return [Math.min(a, b), Math.max(a, b)];
  };
  const region = base.region && {
    u: image(base.region.u, parameters.origin[0], parameters.x[0]),
    v: image(base.region.v, parameters.origin[1], parameters.y[1]),
  };
  return movedTo({ ...base, region }, copy);
}
