import { wrap } from '../math/interval.js';
import { best } from '../math/series.js';
import { distance, dot, type Vec3 } from '../math/vector.js';
import { nurbsCurvePoint } from '../nurbs/evaluate.js';
import { reverse, trim } from '../nurbs/exact-edits.js';
import type { NurbsCurve } from '../nurbs/nurbs.js';
import { projectToCurve } from '../shapes/project-curve.js';
import { cannotBuild, endsOf, isClosed, isPointCurve, pointCurve, roughly } from './built.js';
import { type Crossing, crossingOf, type SampledCurve } from './sections/crossings.js';
import { evenly, snapToKnot, startAt } from './sections/match-parameters.js';
import { sampleSection } from './sections/sample-section.js';

/** A curve of a sorted network, from its first crossing to its last, or once round. */
export interface NetworkCurve {
  readonly curve: NurbsCurve;
  /** Ascending from 0: where it meets each curve of the other family. Empty for a pole. */
  readonly crossings: readonly number[];
}

export interface Network {
  /** Of the two families, the one whose curves come nearer to closing. */
  readonly sections: readonly NetworkCurve[];
  readonly rails: readonly NetworkCurve[];
  /** The widest gap at a crossing. */
  readonly gap: number;
  /** How many curves ran on past the outermost crossing, and were cut there. */
  readonly trimmed: number;
}

interface Member extends SampledCurve {
  readonly name: string;
}

type Meet = (a: Member, b: Member) => Crossing;

const notANetwork = (reason: string): Error =>
  cannotBuild(
    'not-a-network',
    reason,
    'Give two families of curves, each curve crossing all of the other family once.',
  );

/** Sorts curves in any order and direction into two families, orders each, and directs every curve alike. */
export function sortNetwork(curves: readonly NurbsCurve[], tolerance: number, names?: readonly string[]): Network {
  const poles = polesOf(curves, tolerance);
  const members = [...curves.map(evenly), ...poles.map(pointCurve)].map(
    (curve, i): Member => ({
      ...sampleSection(curve),
      curve,
      name: i < curves.length ? (names?.[i] ?? `curve ${i + 1}`) : 'the pole',
    }),
  );
  const table = members.map((a, i) => members.slice(0, i).map((b) => crossingOf(a, b)));
  const meet: Meet = (a, b) => {
    const [i, j] = [members.indexOf(a), members.indexOf(b)];
    return i > j ? table[i][j] : { s: table[j][i].t, t: table[j][i].s, gap: table[j][i].gap };
  };
  const endsAt = ({ curve }: Member, pole: Vec3): boolean =>
    !isPointCurve(curve) && endsOf(curve).some((end) => distance(end, pole) <= tolerance);
  const gapOf = (a: Member, b: Member): number =>
    poles.some((pole) => endsAt(a, pole) && endsAt(b, pole)) ? Infinity : meet(a, b).gap;
  const families = twoFamilies(members, gapOf);
  const gap = checkMeetings(families, gapOf, tolerance);
  const openness = (family: readonly Member[]): number =>
    Math.max(
      ...drawn(family).map(({ points, lengths }) => distance(points[0], points[points.length - 1]) / lengths.total),
    );
  const railsFirst =
    families[1].some(({ curve }) => isPointCurve(curve)) ||
    (drawn(families[0]).length === families[0].length && openness(families[1]) < openness(families[0]));
  const [one, other] = railsFirst ? families.reverse() : families;
  const [sections, rails] = [inOrder(one, other, meet), inOrder(other, one, meet)];
  const strands = (family: readonly Member[], across: readonly Member[]): NetworkCurve[] =>
    family.map((member) => networkCurve(member, family, across, meet));
  const overhangs = (member: Member, across: readonly Member[]): boolean =>
    !isClosed(member.curve) &&
    endsOf(member.curve).some((end) =>
      across.every((other) => distance(end, nurbsCurvePoint(member.curve, meet(member, other).s)) > tolerance),
    );
  const trimmed =
    sections.filter((member) => overhangs(member, rails)).length +
    rails.filter((member) => overhangs(member, sections)).length;
  return { sections: strands(sections, rails), rails: strands(rails, sections), gap, trimmed };
}

const drawn = (family: readonly Member[]): Member[] => family.filter(({ curve }) => !isPointCurve(curve));

/** Where three or more curves end. At any other point of a network, two do at most. */
function polesOf(curves: readonly NurbsCurve[], tolerance: number): Vec3[] {
  const ends = curves.flatMap((curve) => (isClosed(curve) ? [] : endsOf(curve)));
  return ends.filter((end, i) => {
    const near = ends.map((other) => distance(end, other) <= tolerance);
    return near.indexOf(true) === i && near.filter(Boolean).length > 2;
  });
}

/**
 * Each curve in turn joins the family opposite to the one nearest it (Prim's tree), so a missed crossing misleads none.
 */
function twoFamilies(members: readonly Member[], gapOf: (a: Member, b: Member) => number): Member[][] {
  const sides = new Map([[members[0], 0]]);
  while (sides.size < members.length) {
    const links = members
      .filter((member) => !sides.has(member))
      .flatMap((member) => [...sides].map(([known, side]) => ({ member, side, gap: gapOf(member, known) })));
    const { member, side } = best(links, ({ gap }) => -gap);
    sides.set(member, 1 - side);
  }
  return [0, 1].map((side) => members.filter((member) => sides.get(member) === side));
}

/** The widest gap between the families. Throws if it is too wide, or if two curves of one family meet. */
function checkMeetings(
  [first, second]: readonly Member[][],
  gapOf: (a: Member, b: Member) => number,
  tolerance: number,
): number {
  for (const family of [first, second]) {
    for (const [i, a] of family.entries()) {
      const b = family.slice(0, i).find((other) => gapOf(a, other) <= tolerance);
      if (b) throw notANetwork(`${b.name} and ${a.name} meet, but both cross the same curves`);
    }
  }
  const pairs = first.flatMap((a) => second.map((b) => ({ a, b, gap: gapOf(a, b) })));
  const { a, b, gap } = best(pairs, (pair) => pair.gap);
  if (gap === Infinity) throw notANetwork(`${a.name} and ${b.name} meet only at a pole`);
  if (gap > tolerance) {
    const others = pairs.filter((pair) => pair.gap > tolerance).length - 1;
    const reason = `${a.name} and ${b.name} do not meet: the gap is ${roughly(gap)}${others ? `, the widest of ${others + 1}` : ''}`;
    throw cannotBuild('curves-do-not-meet', reason, 'Close the gap, or give a tolerance above it.');
  }
  if ([first, second].some((family) => family.length < 2 || drawn(family).length === 0))
    throw notANetwork('one family has fewer than two curves');
  return gap;
}

/** The family as the first curve across it meets them. Round a closed one, the first given comes first. */
function inOrder(family: readonly Member[], across: readonly Member[], meet: Meet): Member[] {
  const [guide] = drawn(across);
  const start = meet(guide, family[0]).s;
  const place = (member: Member): number =>
    isClosed(guide.curve) ? wrap(meet(guide, member).s - start, 0, 1) : meet(guide, member).s;
  return family.toSorted((a, b) => place(a) - place(b));
}

function networkCurve(member: Member, family: readonly Member[], across: readonly Member[], meet: Meet): NetworkCurve {
  if (isPointCurve(member.curve)) return { curve: member.curve, crossings: [] };
  const closed = isClosed(member.curve);
  const [leader] = drawn(family);
  if (closed !== isClosed(leader.curve)) throw notANetwork(`of ${leader.name} and ${member.name}, only one is closed`);
  const places = across.map((other) => meet(member, other).s);
  const [first, last] = [places[0], places[places.length - 1]].map((t) => snapToKnot(member.curve, t));
  const round = (t: number): number => wrap(t - first, 0, 1);
  const backwards = !closed
    ? last < first
    : places.length > 2
      ? round(places[2]) < round(places[1])
      : dot(member.area, leader.area) < 0;
  const forwards = closed
    ? startAt(member.curve, first)
    : evenly(trim(member.curve, [Math.min(first, last), Math.max(first, last)]));
  const curve = backwards ? reverse(forwards) : forwards;
  const crossings = places.map((t, i) => {
    if (i === 0 || (!closed && i === places.length - 1)) return Math.sign(i);
    return snapToKnot(curve, projectToCurve(curve, nurbsCurvePoint(member.curve, t)).t);
  });
  const tangled = crossings.findIndex((t, i) => i > 0 && !(t > crossings[i - 1]));
  if (tangled > 0)
    throw notANetwork(`${member.name} meets ${across[tangled - 1].name} and ${across[tangled].name} out of order`);
  return { curve, crossings };
}
