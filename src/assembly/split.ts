import { groupBy } from '../math/partition.js';
import { Log } from '../model/diagnostics.js';
import { attributesAt, lookOf } from '../model/flatten.js';
import type { Model, Part } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { type Occurrence, occurrences } from '../model/walk.js';
import { hasContents, isNameless, ownShape, productFinder } from './products.js';
import { placeModel } from './transform.js';

export interface SplitModelOptions {
  /** Gives a piece for each place that shows a part, in the coordinates of the whole assembly. */
  readonly placed?: boolean;
  /** Gives a piece for each body of each part. */
  readonly byBody?: boolean;
}

/** One part of an assembly, as a model of its own. */
export interface SplitPiece {
  /** The part number, or failing that the name. */
  readonly id: string;
  readonly name: string;
  /** How often the assembly shows it. */
  readonly quantity: number;
  readonly model: Model;
}

/**
 * A model for each part that has bodies, in the part's own coordinates, and with its data. A part with neither a name nor
 * a number stays in the part that holds it.
 */
export function splitModel(model: Model, options: SplitModelOptions = {}, log: Log = new Log()): SplitPiece[] {
  const productOf = productFinder(model);
  const shapeOf = once(ownShape);
  const shown = [...occurrences(model)].filter(
    ({ part, path }) => (path.length === 0 || !isNameless(part)) && hasContents(shapeOf(part)),
  );
  const groups = options.placed ? shown.map((each) => [each]) : groupBy(shown, ({ part }) => productOf(part)).values();
  if (shown.some(({ path }) => path.length > 0)) {
    const message = `the assembly's tree and data${options.placed ? '' : ', and the places of its parts,'} are in none of the pieces`;
    log.note({ level: 'info', code: 'assembly-dropped', message });
  }
  return [...groups].flatMap((places) => {
    const [first] = places;
    const part = { ...shapeOf(first.part), ...sharedLook(places, log) };
    return (options.byBody ? bodiesAsParts(part) : [part]).map((root) => {
      const alone = { ...model, roots: [root] };
      const { name = '', number = name } = root;
      return {
        id: number,
        name,
        quantity: places.length,
        model: options.placed ? placeModel(alone, first.placement, {}, log) : alone,
      };
    });
  });
}

/** The colour, layers and visibility that the part has in all these places, or else nothing. */
function sharedLook(places: readonly Occurrence[], log: Log): Partial<Part> {
  const [first, ...others] = places.map((place) => ({ ...attributesAt(place), name: places[0].part.name }));
  if (others.every((look, i) => lookOf(look) === lookOf(first) && places[i + 1].part === places[0].part)) return first;
  const message = "a part's instances differ in colour, layer or visibility, and one file cannot show that";
  log.note({ level: 'warning', code: 'colours-dropped', message, entity: first.name, remedy: 'Pass --placed.' });
  return {};
}

/** A nameless part within it counts as one body. */
function bodiesAsParts(part: Part): Part[] {
  const empty = { ...part, stated: undefined, bodies: [], instances: [] };
  const pieces = [
    ...part.bodies.map((body) => ({ label: body.name, contents: { bodies: [body] } })),
    ...part.instances.map((instance) => ({ label: instance.name, contents: { instances: [instance] } })),
  ];
  if (pieces.length === 1) return [part];
  return pieces.map(({ label, contents }, i) => {
    const within = (text: string | undefined): string => [text, label || i + 1].filter(Boolean).join('-');
    return { ...empty, ...contents, name: within(part.name), number: part.number && within(part.number) };
  });
}
