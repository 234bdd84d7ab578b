// Parts as a parts list counts them. The model has more: readers make nameless parts for groups and mapped shapes, and
// copy a part where one instance colours it differently.
import type { Body, Instance, Model, Part } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { partsOf } from '../model/walk.js';

export const isNameless = ({ name, number }: Part): boolean => !name && !number;

/** The part with its bodies and those of the nameless parts in it, and without the named parts that it holds. */
export function ownShape(part: Part): Part {
  const pruned: (each: Part) => Part = once((each) => {
    const instances = each.instances
      .filter((instance) => isNameless(instance.part))
      .map((instance): Instance => ({ ...instance, part: pruned(instance.part) }))
      .filter((instance) => hasContents(instance.part));
    const whole =
      instances.length === each.instances.length && instances.every((x, i) => x.part === each.instances[i].part);
    return whole ? each : { ...each, stated: undefined, instances };
  });
  return pruned(part);
}

export const hasContents = ({ bodies, instances }: Part): boolean => bodies.length + instances.length > 0;

/** Gives one part for all those that come from the same record of the same file, and so differ only in their colours. */
export function productFinder(model: Model): (part: Part) => Part {
  const numbers = new Map<unknown, number>();
  const numberOf = (thing: unknown): number => numbers.get(thing) ?? numbers.set(thing, numbers.size).size - 1;
  const products = new Map<Part, Part>();
  const firsts = new Map<string, Part>();
  for (const part of partsOf(model)) {
    const { entity, number, name, bodies, instances } = part;
    const contents = [
      ...bodies.map(geometryIn),
      ...instances.flatMap((each) => [products.get(each.part), each.placement]),
    ];
    const key = JSON.stringify([entity ?? [numberOf(part)], number, name, contents.map(numberOf)]);
    if (!firsts.has(key)) firsts.set(key, part);
    products.set(part, firsts.get(key) as Part);
  }
  return (part) => products.get(part) as Part;
}

/** An object that a restyled copy of the body shares with it, and no other body does. */
function geometryIn(body: Body): unknown {
  if ('positions' in body) return body.positions;
  return body.kind === 'wire' ? body.edges[0]?.curve : body.shells[0]?.faces[0]?.surface;
}
