import { TURN } from '../../src/math/interval.js';
import { addScaled } from '../../src/math/vector.js';

/** A seeded stream of numbers from 0 to 1 (Park and Miller's). */
export function randomFrom(seed) {
  let state = seed + 1;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  next();
  return next;
}

/** Points of `at` over the unit square in no order, each moved by up to `noise` along each axis. */
export function scan(count, at, noise = 0, seed = 1) {
  const random = randomFrom(seed);
  return Array.from({ length: count }, () =>
    addScaled(at(random(), random()), [2 * random() - 1, 2 * random() - 1, 2 * random() - 1], noise),
  );
}

/** The point at `height` on a circle about z. */
export const around = (turns, radius, height) => [
  radius * Math.cos(TURN * turns),
  radius * Math.sin(TURN * turns),
  height,
];
