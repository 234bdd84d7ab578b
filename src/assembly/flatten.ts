import { baker } from '../brep/bake.js';
import { Log } from '../model/diagnostics.js';
import { inherit, placedBodies } from '../model/flatten.js';
import type { Attributes, Instance, Model, Part } from '../model/model.js';
import { noteProductLosses } from '../model/product-data.js';
import { once } from '../model/rebuild.js';
import { occurrences, partsOf } from '../model/walk.js';
import type { BakeOptions } from './transform.js';

/**
 * The model as one part, with a copy of each body for each place that shows it. Bodies take over the names, colours and
 * layers of the parts and instances above them. Other data of those parts has no place left, and goes into `log`.
 */
export function flattenModel(model: Model, options: BakeOptions = {}, log: Log = new Log()): Model {
  const [top, ...others] = model.roots;
  if (others.length === 0 && !top?.instances.length) return model;
  const bake = baker(model, options.tolerance, log);
  const bodies = Array.from(placedBodies(model), ({ body, placement, attributes }) => ({
    ...bake(body, placement),
    ...attributes,
  }));
  const losing = others.length === 0 ? { ...model, roots: [withoutData(top)] } : model;
  const losses = new Log();
  noteProductLosses(losing, 'a flattened model', ['author'], losses);
  for (const loss of losses.diagnostics) log.note({ ...loss, remedy: 'Use --one-level to keep what the parts have.' });
  const root = others.length === 0 ? { ...top, carried: undefined } : {};
  return { ...model, roots: [{ ...root, bodies, instances: [] }] };
}

const withoutData = ({ bodies, instances, carried }: Part): Part => ({ bodies, instances, carried });

/**
 * The model without sub-assemblies: each top part places all the parts below it. The parts stay as they are, and shared.
 * An instance's id becomes those on its path, joined by dots.
 */
export function withOneLevel(model: Model, log: Log = new Log()): Model {
  const isHolder = ({ bodies, instances }: Part): boolean => bodies.length === 0 && instances.length > 0;
  const alone = once((part: Part) =>
    part.instances.length > 0 ? { ...part, stated: undefined, instances: [] } : part,
  );
  const roots = model.roots.map((root): Part => {
    const below = [...occurrences({ ...model, roots: [root] })].slice(1).filter(({ part }) => !isHolder(part));
    const instances = below.map(({ part, placement, path }): Instance => {
      const last = path.at(-1) as Instance;
      const id = last.id && path.flatMap((each) => each.id ?? []).join('.');
      return { ...last, ...lookFromAbove(path), id, part: alone(part), placement };
    });
    return { ...root, instances };
  });
  const placed = partsOf(model).flatMap(({ instances }) => instances.map(({ part }) => part));
  const message = 'a sub-assembly was removed, with its own number, properties and PMI';
  for (const { name } of new Set(placed.filter(isHolder)))
    log.note({ level: 'warning', code: 'subassembly-dropped', message, entity: name });
  return { ...model, roots };
}

/** What the last instance must say, so that its part looks as it did under all those on the path. */
function lookFromAbove(path: readonly Instance[]): Attributes {
  const last = path.at(-1) as Instance;
  const above = path.slice(0, -1).reduce((outer: Attributes, each) => inherit(inherit(outer, each.part), each), {});
  const { colour, transparency, layers } = last.part;
  const unbeaten = {
    colour: colour ? undefined : above.colour,
    transparency: transparency === undefined ? above.transparency : undefined,
    layers: layers?.length ? undefined : above.layers,
    hidden: above.hidden,
  };
  return { ...inherit(unbeaten, last), name: last.name };
}
