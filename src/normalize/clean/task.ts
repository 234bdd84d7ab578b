import { groupBy } from '../../math/partition.js';
import type { Transform } from '../../math/transform.js';
import { once } from '../../model/rebuild.js';
import { distanceBound } from '../../nurbs/bound.js';
import type { Bounded, Nurbs, NurbsCurve, NurbsSurface } from '../../nurbs/nurbs.js';
import { transformNurbs } from '../../shapes/transform.js';
import { withSpline } from '../substitute.js';
import { type Border, borderLike, borderOf, ontoBorder, SAME_BORDER } from './border.js';
import { type Contact, type Sides, type Strain, strainOf } from './contact.js';
import { lightenPcurve, type Trimmed } from './pcurve.js';
import type { Track } from './spline/constraints.js';
import { keepFlatBorders, withoutRedundancy } from './spline/exact.js';
import { type Allowance, exactSlack, lightenTogether, type Member, type Proof, prover } from './spline/lighten.js';
import type { Lane } from './spline/strip.js';
import { curveTracks, surfaceTracks } from './tracks.js';

/**
 * All that it takes to clean one spline record, or several that share their borders. It is plain data, so any thread can
 * do it and get the same answer.
 */
export interface Task {
  readonly members: readonly Member[];
  readonly strips?: readonly (readonly Lane[])[];
  /** In roles and in the answer they are numbered after the members. */
  readonly followers?: readonly Follower[];
  /** In the records' units; for a p-curve, in its surface's. */
  readonly allowance: Allowance & { readonly gap: number };
  readonly touches: readonly Touch[];
  readonly trims?: Trimmed;
}

/** An edge's curve that lies on a border of a member, at the same parameters, and goes wherever that goes. */
export interface Follower extends Border {
  readonly spline: NurbsCurve;
  readonly member: number;
}

/** The part that one of a task's splines has in a contact. */
export interface Role {
  readonly spline: number;
  readonly placement: Transform;
}

export const SIDES = ['curve', 'surface', 'opposite'] as const;

/** A contact that the task's splines have a part in. */
export interface Touch {
  readonly contact: Contact;
  readonly now: Sides;
  readonly roles: { readonly [Side in keyof Sides]?: Role };
}

export interface Answer {
  /** For each spline a new one, or nothing if it stays. For a p-curve, `bound` is sampled. */
  readonly results: readonly (Bounded<Nurbs> | undefined)[];
  /** For each touch, the widest of its gaps that have grown. */
  readonly gaps: readonly number[];
}

/** For each task its answer, or nothing if all of its splines stay as they are. */
export function doTasks(tasks: readonly Task[]): (Answer | undefined)[] {
  return tasks.map((task) => (task.trims ? doPcurve(task, task.trims) : doSplines(task)));
}

function doPcurve({ members: [{ spline }], allowance }: Task, trims: Trimmed): Answer | undefined {
  const { result, sampledError } = lightenPcurve(spline as NurbsCurve, trims, allowance);
  return result === spline ? undefined : { results: [{ result, bound: sampledError }], gaps: [] };
}

type Lookup = (spline: number) => Nurbs;

function doSplines(task: Task): Answer | undefined {
  const { members, strips = [], followers = [], allowance, touches } = task;
  const given = [...members.map(({ spline, start }) => start ?? spline), ...followers.map(({ spline }) => spline)];
  const followerOf = (spline: number): Follower | undefined => followers[spline - members.length];
  const leaderOf = (spline: number): number => followerOf(spline)?.member ?? spline;
  const follow = followers.map((follower) => following(follower, given[follower.member] as NurbsSurface, allowance));
  const followed = (spline: number, now: Lookup): Followed => follow[spline - members.length](now(leaderOf(spline)));
  const withFollowers =
    (now: Lookup): Lookup =>
    (spline) =>
      followerOf(spline) ? followed(spline, now).result : now(spline);
  const strains = touches.map((touch) => straining(touch, given));
  const led = groupBy(
    followers.map((_, i) => members.length + i),
    leaderOf,
  );
  const touched = members.map((): number[] => []);
  for (const [i, { roles }] of touches.entries()) {
    for (const member of new Set(Object.values(roles).map(({ spline }) => leaderOf(spline)))) touched[member].push(i);
  }

  const tracksOf = ({ contact, now, roles: { curve, surface } }: Touch, member: number): Track[] => {
    // Where both sides are this member's, neither stays for the other to keep to.
    if (curve && surface && leaderOf(curve.spline) === surface.spline) return [];
    if (surface?.spline === member) return surfaceTracks(contact, now, surface.placement);
    if (!curve || leaderOf(curve.spline) !== member) return [];
    const [tracks, follower] = [curveTracks(contact, now, curve.placement), followerOf(curve.spline)];
    if (!follower) return tracks;
    return tracks.map((track) =>
      track.map((each) => ontoBorder(each, follower.spline, given[member] as NurbsSurface, follower)),
    );
  };
  const lightened = lightenTogether(members, strips, allowance, {
    tracks: (member) => touched[member].flatMap((i) => tracksOf(touches[i], member)),
    excess(member, now) {
      const own = (led.get(member) ?? []).reduce((most, spline) => Math.max(most, followed(spline, now).excess), 0);
      return touched[member].reduce(
        (most, i) => (most > 1 ? most : Math.max(most, strains[i](withFollowers(now)).excess)),
        own,
      );
    },
  });
  const final: Lookup = (member) => lightened[member].result;
  const results = given.map((was, spline) => {
    const { result, bound } = followerOf(spline) ? followed(spline, final) : lightened[spline];
    return result === was ? undefined : { result, bound };
  });
  return results.some(Boolean)
    ? { results, gaps: strains.map((strain) => strain(withFollowers(final)).gap) }
    : undefined;
}

type Followed = Bounded<Nurbs> & Proof;

/** For each candidate of its surface, what becomes of the follower. */
function following(
  follower: Follower,
  before: NurbsSurface,
  allowance: Task['allowance'],
): (surface: Nurbs) => Followed {
  const { spline } = follower;
  const [prove, slack] = [prover(spline, allowance), SAME_BORDER * allowance.gap];
  return once((candidate) => {
    const surface = candidate as NurbsSurface;
    if (
      surface === before ||
      distanceBound(borderOf(before, follower), borderOf(surface, follower), slack / 2) <= slack
    ) {
      return { result: spline, bound: 0, excess: 0 };
    }
    const border = borderLike(spline, surface, follower);
    const plain = withoutRedundancy(
      border,
      Math.min(slack, exactSlack(spline, allowance)),
      allowance.keepDegree ?? false,
    ).result;
    const result = keepFlatBorders(spline, plain);
    return { result, ...prove(result) };
  });
}

/** Measures a touch, unless its splines are those of the last time. */
function straining(touch: Touch, given: readonly Nurbs[]): (now: Lookup) => Strain {
  const parts = Object.values(touch.roles).map(({ spline }) => spline);
  let last = { of: parts.map((spline) => given[spline]), strain: { excess: 0, gap: 0 } };
  return (now) => {
    const of = parts.map(now);
    if (of.some((spline, i) => spline !== last.of[i]))
      last = { of, strain: strainOf(touch.contact, sidesWith(touch, now)) };
    return last.strain;
  };
}

/** The touch's sides, with each spline that has a role in it as `splineOf` gives it. */
export function sidesWith({ now, roles }: Omit<Touch, 'contact'>, splineOf: Lookup): Sides {
  const placed = <Side extends Sides[keyof Sides]>(side: Side, role: Role | undefined): Side =>
    side && role ? withSpline(side, transformNurbs(splineOf(role.spline), role.placement)) : side;
  return {
    curve: placed(now.curve, roles.curve),
    surface: placed(now.surface, roles.surface),
    opposite: placed(now.opposite, roles.opposite),
  };
}
