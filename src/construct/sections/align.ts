import { nearest, TURN, wrap } from '../../math/interval.js';
import { best } from '../../math/series.js';
import { rotation, type Transform, transformVector } from '../../math/transform.js';
import {
  add,
  angleBetween,
  cross,
  dot,
  norm,
  normalize,
  ORIGIN,
  scale,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { reverse } from '../../nurbs/exact-edits.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { isClosed, isPointCurve } from '../built.js';
import { type Joint, jointsOf } from './joints.js';
import { evenly, moveKinks, startAt } from './match-parameters.js';
import { type SectionSamples, sampleSection } from './sample-section.js';

/** A section whose normal makes a smaller cosine than this with the loft lies along it, and shows no way forward. */
const ACROSS = 0.1;
/** A seam that should lie within this fraction of the length from a joint goes to the joint. */
const NEAR_JOINT = 0.02;

/**
 * The same sections, each over 0 to 1, turned round and restarted so that a loft through them does not twist. Each is
 * compared with its neighbour after the least turn that makes the two face the same way.
 */
export function alignSections(sections: readonly NurbsCurve[], closed = false): NurbsCurve[] {
  const aligned = sections.map(evenly);
  const facings = facingsOf(aligned, closed);
  const order = [...aligned.keys()].filter((i) => !isPointCurve(aligned[i]));
  if (order.length === 0) return aligned;
  // An open section has no choice of start, and one with joints has few, so those lead.
  const anchor = best([...order.keys()], (k) =>
    isClosed(aligned[order[k]]) ? jointsOf(aligned[order[k]]).length : Infinity,
  );
  const leader = aligned[order[anchor]];
  if (isClosed(leader)) aligned[order[anchor]] = startAt(leader, seamsOf(jointsOf(leader))[0]?.t ?? 0);
  for (const run of [order.slice(anchor), order.slice(0, anchor + 1).reverse()]) {
    for (let k = 1; k < run.length; k++) {
      const [from, to] = [run[k - 1], run[k]];
      aligned[to] = follow(aligned[to], aligned[from], leastTurn(facings[from], facings[to]));
    }
  }
  return aligned;
}

/** The rotation about the origin that takes one direction to the other by the shortest way. */
export function leastTurn(from: Vec3, to: Vec3): Transform {
  const axis = cross(from, to);
  return rotation(axis, norm(axis) > 0 ? angleBetween(from, to) : 0);
}

/** Which way the loft passes through each section. */
function facingsOf(sections: readonly NurbsCurve[], closed: boolean): Vec3[] {
  const samples = sections.map(sampleSection);
  const step = (from: number): Vec3 => {
    const [start, end] = [from, from + 1].map((i) => samples[closed ? wrap(i, 0, samples.length) : i]);
    return start && end ? normalize(subtract(end.centre, start.centre)) : ORIGIN;
  };
  return samples.map(({ area }, i) => {
    const travel = normalize(add(step(i - 1), step(i)));
    const cosine = dot(normalize(area), travel);
    return isClosed(sections[i]) && Math.abs(cosine) > ACROSS ? scale(area, cosine) : travel;
  });
}

function seamsOf(joints: readonly Joint[]): readonly Joint[] {
  return joints.some(({ corner }) => corner) ? joints.filter(({ corner }) => corner) : joints;
}

const armsOf = ({ points, centre }: SectionSamples): Vec3[] => points.map((point) => subtract(point, centre));

function follow(section: NurbsCurve, neighbour: NurbsCurve, turn: Transform): NurbsCurve {
  const [own, other] = [sampleSection(section), sampleSection(neighbour)];
  const guide = armsOf(other).map((arm) => transformVector(turn, arm));
  if (!isClosed(section)) {
    const likeness = (arms: Vec3[]): number => arms.reduce((sum, arm, i) => sum + dot(arm, guide[i]), 0);
    return likeness(armsOf(own).reverse()) > likeness(armsOf(own)) ? reverse(section) : section;
  }
  const directed = dot(own.area, transformVector(turn, other.area)) < 0 ? reverse(section) : section;
  const sampled = directed === section ? own : sampleSection(directed);
  const shift = phaseShift(guide, armsOf(sampled));
  const fractionsOf = (joints: readonly Joint[], { lengths }: SectionSamples): number[] =>
    joints.map(({ t }) => lengths.lengthAt(t) / lengths.total);
  const apart = (a: number, b: number): number => Math.abs(nearest(a, b, 1) - b);
  const [joints, theirs] = [jointsOf(directed), jointsOf(neighbour)];
  for (const choose of [(all: readonly Joint[]): readonly Joint[] => all, seamsOf]) {
    const [fractions, wanted] = [fractionsOf(choose(joints), sampled), fractionsOf(choose(theirs), other)];
    if (fractions.length === 0 || fractions.length !== wanted.length || wanted[0] > 0) continue;
    const fit = (first: number): number =>
      -wanted.reduce(
        (sum, fraction, i) => sum + apart(fraction + shift, fractions[(first + i) % fractions.length]) ** 2,
        0,
      );
    return startAt(directed, choose(joints)[best([...fractions.keys()], fit)].t);
  }
  const away = (joint: Joint): number => apart(fractionsOf([joint], sampled)[0], shift);
  const joint = best(seamsOf(joints), (each) => -away(each));
  const snaps = joint && (away(joint) < NEAR_JOINT || (joint.corner && !isClosed(neighbour)));
  return startAt(directed, snaps ? joint.t : sampled.lengths.parameterAt(shift * sampled.lengths.total));
}

/** By what fraction of its length a loop should start later, for its first harmonic to be in step with the guide's. */
function phaseShift(guide: readonly Vec3[], loop: readonly Vec3[]): number {
  const harmonic = (arms: readonly Vec3[], wave: (angle: number) => number): Vec3 =>
    arms.slice(1).reduce((sum, arm, i, all) => add(sum, scale(arm, wave((TURN * (i + 1)) / all.length))), ORIGIN);
  const [[guideCos, guideSin], [loopCos, loopSin]] = [guide, loop].map((arms) =>
    [Math.cos, Math.sin].map((wave) => harmonic(arms, wave)),
  );
  const angle = Math.atan2(
    dot(guideCos, loopSin) - dot(guideSin, loopCos),
    dot(guideCos, loopCos) + dot(guideSin, loopSin),
  );
  return wrap(angle / TURN, 0, 1);
}

/** With their joints at the same parameters, if all that have any have as many; failing that, their corners. */
export function matchJoints(sections: readonly NurbsCurve[]): NurbsCurve[] {
  const all = sections.map((section) => (isPointCurve(section) ? [] : jointsOf(section).filter(({ t }) => t > 0)));
  for (const joints of [all, all.map((each) => each.filter(({ corner }) => corner))]) {
    const marks = joints.map((each) => [0, ...each.map(({ t }) => t), 1]);
    const jointed = marks.filter((each) => each.length > 2);
    if (jointed.length < 2 || jointed.some((each) => each.length !== jointed[0].length)) continue;
    const common = jointed[0].map((_, i) => jointed.reduce((sum, each) => sum + each[i], 0) / jointed.length);
    return sections.map((section, i) => (marks[i].length > 2 ? moveKinks(section, marks[i], common) : section));
  }
  const corners = all.map((each) => each.flatMap(({ t, corner }) => (corner ? [t] : [])));
  return withFadingCorners(sections, corners) ?? [...sections];
}

/** A corner moves by less than this fraction of the parameters from one section to the next. */
const CORNER_DRIFT = 0.06;

/**
 * Where some sections lack corners that others have, as when a chine fades out: each corner at the parameter of the one
 * that it continues. Undefined if one continues none.
 */
function withFadingCorners(
  sections: readonly NurbsCurve[],
  corners: readonly (readonly number[])[],
): NurbsCurve[] | undefined {
  const order = [...sections.keys()].filter((i) => corners[i].length > 0);
  if (order.length < 2) return undefined;
  const anchor = best([...order.keys()], (k) => corners[order[k]].length);
  const common = corners[order[anchor]];
  const matched = [...sections];
  for (const run of [order.slice(anchor + 1), order.slice(0, anchor).reverse()]) {
    const lastSeen = [...common];
    for (const i of run) {
      const lines = corners[i].map((t) => best([...common.keys()], (line) => -Math.abs(lastSeen[line] - t)));
      const strays = lines.some(
        (line, k) => line <= lines[k - 1] || Math.abs(lastSeen[line] - corners[i][k]) > CORNER_DRIFT,
      );
      if (strays) return undefined;
      for (const [k, line] of lines.entries()) lastSeen[line] = corners[i][k];
      matched[i] = moveKinks(sections[i], [0, ...corners[i], 1], [0, ...lines.map((line) => common[line]), 1]);
    }
  }
  return matched;
}
