import { along, type Interval, width } from '../../../../src/math/interval.js';
import type { Transform } from '../../../../src/math/transform.js';
import { domain } from '../../../../src/nurbs/basis.js';
import { rescaleKnots } from '../../../../src/nurbs/exact-edits.js';
import { joinCurves } from '../../../../src/nurbs/join.js';
import type { NurbsCurve } from '../../../../src/nurbs/nurbs.js';
import { arcParameter } from '../../../../src/shapes/conic-arcs.js';
import { curveBreaks, isAngular, type Segment } from '../../../../src/shapes/curve.js';
import { curveToNurbs } from '../../../../src/shapes/to-nurbs.js';
import type { Entity } from '../../syntax/entity.js';
import type { DeckReading } from '../reading.js';
import { readCurve } from './curves.js';

/** A curve that another entity is built on, and so needs as one segment. */
export interface Profile extends Segment {
  /** The range of the parameter that IGES gives the curve. */
  readonly stated: Interval;
  /** From that parameter to the segment's, where they are not in proportion. */
  readonly warp?: (t: number) => number;
}

export function readProfile(entity: Entity, reading: DeckReading, placement: Transform): Profile {
  const links = readCurve(entity, reading, placement).map(statedProfile);
  if (links.length === 0) throw entity.error('it holds no curve');
  if (entity.type !== 102 && links.length === 1) return links[0];
  // A composite curve's parameter starts at zero, and runs through each member's in turn.
  const members = links.length === 1 ? links : links.map((link) => asSpline(link, entity, reading));
  const starts = [0];
  for (const [i, member] of members.entries()) starts.push(starts[i] + width(member.stated));
  const stated: Interval = [0, starts[members.length]];
  const fraction = (t: number, i: number): number => (t - starts[i]) / width(members[i].stated);
  if (members.length === 1) {
    const [only] = members;
    return { ...only, stated, warp: only.warp && ((t) => parameterAt(only, fraction(t, 0))) };
  }
  const curve = joinCurves(
    members.map(({ curve }, i) => rescaleKnots(curve as NurbsCurve, [starts[i], starts[i + 1]])),
  );
  const warp = (t: number): number => {
    const i = members.findLastIndex((_, k) => k === 0 || starts[k] <= t);
    const { range } = members[i];
    return along([starts[i], starts[i + 1]], (parameterAt(members[i], fraction(t, i)) - range[0]) / width(range));
  };
  return { curve, range: domain(curve), stated, warp: members.some((member) => member.warp) ? warp : undefined };
}

/** IGES runs along a parabola by the distance from its axis, and along a hyperbola by the angle whose tangent is sinh t. */
function statedProfile({ curve, range }: Segment): Profile {
  const mapped = (toStated: (t: number) => number): Interval => [toStated(range[0]), toStated(range[1])];
  if (curve.kind === 'parabola') return { curve, range, stated: mapped((t) => 2 * curve.focalLength * t) };
  if (curve.kind !== 'hyperbola') return { curve, range, stated: range };
  return { curve, range, stated: mapped((t) => Math.atan(Math.sinh(t))), warp: (t) => Math.asinh(Math.tan(t)) };
}

/** The segment's parameter a `fraction` of the way along the stated range. */
export function parameterAt({ range, stated, warp }: Profile, fraction: number): number {
  return warp ? warp(along(stated, fraction)) : along(range, fraction);
}

/** The same profile as a clamped spline. */
export function asSpline(profile: Profile, entity: Entity, reading: DeckReading): Profile & { curve: NurbsCurve } {
  const spline = curveToNurbs(profile, reading.tolerance);
  const curve = reading.approximate(entity, 'an offset curve became a spline', spline);
  const { range, stated } = profile;
  if (!curve.weights || profile.curve.kind === 'nurbs') return { ...profile, curve };
  const angle = (t: number): number => parameterAt(profile, (t - stated[0]) / width(stated));
  const hyperbolic = !isAngular(profile.curve);
  const warp = (t: number): number =>
    hyperbolic ? hyperbolaParameter(profile, angle(t)) : arcParameter(range, angle(t));
  return { curve, range, stated, warp };
}

/** What `arcParameter` is for a circle. */
function hyperbolaParameter(segment: Segment, t: number): number {
  const breaks = curveBreaks(segment);
  const i = breaks.findLastIndex((start, k) => k === 0 || (start <= t && k < breaks.length - 1));
  const piece: Interval = [breaks[i], breaks[i + 1]];
  return along(piece, (1 + Math.tanh((t - along(piece, 1 / 2)) / 2) / Math.tanh(width(piece) / 4)) / 2);
}
