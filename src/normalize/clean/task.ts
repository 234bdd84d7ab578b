import { largestStretch, type Transform } from '../../math/transform.js';
import { type Bounded, isSurface, type Nurbs } from '../../nurbs/nurbs.js';
import { transformNurbs } from '../../shapes/transform.js';
import { type Contact, grownGap, roomOf, type Sides } from './contact.js';
import { lightenTrimCurve, type Trimmed } from './pcurve.js';
import { type Allowance, lighten } from './spline/lighten.js';
import { withSpline } from './substitute.js';

/** All that it takes to clean one spline record. It is plain data, so any thread can do it and get the same answer. */
export interface Task {
  readonly spline: Nurbs;
  /** In the record's units; for a p-curve, in its surface's. */
  readonly allowance: Allowance;
  readonly touches: readonly Touch[];
  readonly trims?: Trimmed;
}

/** A contact that the spline has a part in: as its curve, its surface or both, each time under that placement. */
export interface Touch {
  readonly contact: Contact;
  readonly now: Sides;
  readonly asCurve?: Transform;
  readonly asSurface?: Transform;
}

/** A lighter spline. For a p-curve, `bound` is sampled. */
export interface Answer extends Bounded<Nurbs> {
  /** For each touch, the widest of its gaps that have grown. */
  readonly gaps: readonly number[];
}

/** For each task its answer, or nothing if the spline stays as it is. */
export function doTasks(tasks: readonly Task[]): (Answer | undefined)[] {
  return tasks.map(doTask);
}

function doTask({ spline, allowance, touches, trims }: Task): Answer | undefined {
  if (trims && !isSurface(spline)) {
    const trimmed = lightenTrimCurve(spline, trims, allowance);
    return trimmed.result === spline ? undefined : { result: trimmed.result, bound: trimmed.sampledError, gaps: [] };
  }
  let measured: { readonly of: Nurbs; readonly gaps: number[] } | undefined;
  const gapsWith = (candidate: Nurbs): number[] => {
    if (measured?.of === candidate) return measured.gaps;
    measured = { of: candidate, gaps: touches.map((touch) => grownGap(touch.contact, sidesWith(touch, candidate))) };
    return measured.gaps;
  };
  let rooms: ((t: number) => number)[] | undefined;
  const { result, bound } = lighten(spline, allowance, {
    accepts: (candidate) => gapsWith(candidate).every(Number.isFinite),
    room: (t) => {
      rooms ??= touches.flatMap(({ contact, now, asCurve, asSurface }) => {
        if (!asCurve || asSurface) return [];
        const [room, stretch] = [roomOf(contact, now), largestStretch(asCurve)];
        return [(at: number) => room(at) / stretch];
      });
      return { along: Infinity, aside: rooms.reduce((least, room) => Math.min(least, room(t)), Infinity) };
    },
  });
  return result === spline ? undefined : { result, bound, gaps: gapsWith(result) };
}

export function sidesWith({ now: { curve, surface }, asCurve, asSurface }: Touch, spline: Nurbs): Sides {
  return {
    curve: asCurve ? withSpline(curve, transformNurbs(spline, asCurve)) : curve,
    surface: surface && asSurface ? withSpline(surface, transformNurbs(spline, asSurface)) : surface,
  };
}
