import type { Transform } from '../math/transform.js';
import type { Attributes, Body, Model } from './model.js';
import { type Occurrence, occurrences } from './walk.js';

/** A body where the assembly shows it. */
export interface PlacedBody {
  readonly body: Body;
  /** From the body's coordinates to the model's. */
  readonly placement: Transform;
  /** The body's own, with what it lacks taken from the instances and parts above it. */
  readonly attributes: Attributes;
  readonly occurrence: Occurrence;
}

/** The attributes of `inner`, with those that it lacks taken from `outer`. */
export function inherit(outer: Attributes, inner: Attributes): Attributes {
  return {
    name: inner.name || outer.name,
    colour: inner.colour ?? outer.colour,
    transparency: inner.transparency ?? outer.transparency,
    layers: inner.layers?.length ? inner.layers : outer.layers,
    hidden: inner.hidden || outer.hidden,
  };
}

/** A key that is equal for things of the same colour, transparency, layers and visibility. */
export const lookOf = ({ colour, transparency, layers, hidden }: Attributes): string =>
  JSON.stringify([colour, transparency, layers, hidden]);

/** The attributes that a part has in one place: its own, and those of the instances and parts above it. */
export const attributesAt = ({ path, root }: Occurrence): Attributes =>
  path.reduce((outer, instance) => inherit(inherit(outer, instance.part), instance), inherit({}, root));

/** Each body as often as it is placed. */
export function* placedBodies(model: Model): Generator<PlacedBody> {
  for (const occurrence of occurrences(model)) {
    const { part, placement } = occurrence;
    const above = attributesAt(occurrence);
    for (const body of part.bodies) yield { body, placement, attributes: inherit(above, body), occurrence };
  }
}
