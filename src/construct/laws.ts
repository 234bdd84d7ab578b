import { badArgument } from '../error.js';
import { type Frame, frame } from '../math/frame.js';
import { divide, nearest, TURN } from '../math/interval.js';
import { differences, sum } from '../math/series.js';
import { cross, norm, type Vec3, X_AXIS, Z_AXIS } from '../math/vector.js';
import { cannotBuild } from './built.js';

/** The value at the path's end, reached linearly; or the value for each fraction of its length. */
export type Law = number | ((fraction: number) => number);

export interface Laws {
  /** Of the profile, about the path. 1 by default. */
  readonly scale?: Law;
  /** Further factors along the profile's own x and y. Its x starts level, or along the world's x if the path starts upright. */
  readonly scaleX?: Law;
  readonly scaleY?: Law;
  /** In radians, right-handed about the path. */
  readonly twist?: Law;
}

/** What scale and twist do to a profile. */
export interface ProfileLaw {
  /** Where a point goes, in the path's frame, at a fraction of its length. */
  readonly move: (point: Vec3, fraction: number) => Vec3;
  /** How many even samples along the path resolve the laws. Fewer could alias with them, and show no change. */
  readonly steps: number;
}

/** Turns and scales that differ from none by less than this are none. */
const NEGLIGIBLE = 1e-9;
/** A law that is a function may do anything anywhere. A prime, so as not to alias with a list of values. */
const FUNCTION_STEPS = 509;
const STEPS_PER_TURN = 8;
/** Following more turns would take more knots than one surface is given. */
const MOST_TURNS = 1000;

const functionOf = (law: Law, start: number): ((fraction: number) => number) =>
  typeof law === 'number' ? (fraction): number => start + (law - start) * fraction : law;

/** A path within this sine of the z axis is upright. */
const UPRIGHT = 0.1;

/** The frame in which a profile stands across a path: z along the unit `heading`, and y as near to upright as can be. */
export function uprightFrame(origin: Vec3, heading: Vec3): Frame {
  const level = cross(Z_AXIS, heading);
  return frame(origin, heading, norm(level) > UPRIGHT ? level : X_AXIS);
}

/**
 * Throws if the laws would turn the surface inside out, or keep a `closed` path's sweep from closing. The last
 * argument is the profile's x in the path's frame.
 */
export function changeAlong(closed: boolean, laws: Laws, [levelX, levelY]: Vec3): ProfileLaw {
  const { scale = 1, scaleX = 1, scaleY = 1, twist = 0 } = laws;
  const factors = [scale, scaleX, scaleY].map((law) => functionOf(law, 1));
  const [[scaleAt, widthAt, heightAt], twistAt] = [factors, functionOf(twist, 0)];
  const left = sum(factors.map((at) => Math.abs(at(1) - at(0)))) + Math.abs(nearest(twistAt(1) - twistAt(0), 0, TURN));
  if (closed && left > NEGLIGIBLE) {
    const remedy = 'End at the first scale, and twist by whole turns.';
    throw cannotBuild('sweep-stays-open', 'the path is closed, but scale or twist keep the ends from meeting', remedy);
  }
  const fractions = divide([0, 1], FUNCTION_STEPS);
  const inverted = fractions.find((fraction) => factors.some((at) => at(0) * at(fraction) < -NEGLIGIBLE));
  if (inverted !== undefined) {
    const reason = `${Math.round(100 * inverted)}% of the way along, the scale falls below zero`;
    throw cannotBuild('sweep-folds', reason, 'Give values that change more gently.');
  }
  const turns = sum(differences(Float64Array.from(fractions, (fraction) => twistAt(fraction))).map(Math.abs)) / TURN;
  if (!(turns <= MOST_TURNS)) throw badArgument(`the twist is over ${MOST_TURNS} turns`, 'Sweep the path in parts.');
  const free = [scale, scaleX, scaleY, twist].some((law) => typeof law === 'function');
  return {
    // The path's own samples resolve up to one turn.
    steps: (free ? FUNCTION_STEPS : 0) + (turns > 1 + NEGLIGIBLE ? Math.ceil(STEPS_PER_TURN * turns) : 0),
    move: ([a, b, z], fraction) => {
      const wider = (widthAt(fraction) - 1) * (a * levelX + b * levelY);
      const higher = (heightAt(fraction) - 1) * (b * levelX - a * levelY);
      const [x, y] = [a + wider * levelX - higher * levelY, b + wider * levelY + higher * levelX];
      const [factor, angle] = [scaleAt(fraction), twistAt(fraction)];
      const [cos, sin] = [factor * Math.cos(angle), factor * Math.sin(angle)];
      return [cos * x - sin * y, sin * x + cos * y, factor * z];
    },
  };
}
