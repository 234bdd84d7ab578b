import { measureModel } from '../brep/measure/measure.js';
import { compose, determinant, IDENTITY, type Transform } from '../math/transform.js';
import type { Model, Part, ProductData } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { hasContents, isNameless, ownShape, productFinder } from './products.js';

/** One line of a bill of materials. Volumes are in mm³ and masses in kg. */
export interface BomRow extends Omit<ProductData, 'number'> {
  /** The part number, or failing that the name. */
  readonly id: string;
  readonly name: string;
  /** In a flat list, how many the whole model has. In an indented one, how many one of the assembly above it has. */
  readonly quantity: number;
  /** In an indented list: 0 for a top part, 1 for those in it, and so on. */
  readonly level?: number;
  /** In an indented list: `quantity`, times that of each assembly above. */
  readonly totalQuantity?: number;
  /** Of one. In an indented list, with all that it holds. Absent if nothing encloses a volume. */
  readonly volume?: number;
  /** Of one. Absent unless all of its volume has a density. */
  readonly mass?: number;
  /** Of all that the row counts in the whole model, at the sizes at which they are placed. */
  readonly totalVolume?: number;
  readonly totalMass?: number;
}

export interface BomOptions {
  /** Lists each assembly with its parts below it, in place of each part once. */
  readonly indented?: boolean;
  /** Whether to find volumes and masses, which takes most of the time. By default it does. */
  readonly measure?: boolean;
}

/** How often a part is placed, and the sum of the factors by which those placements scale its volume. */
interface Tally {
  readonly count: number;
  readonly bulk: number;
}

/** A mass is NaN where a density is missing, and so is every sum that it enters. */
interface Amount {
  readonly volume: number;
  readonly mass: number;
}

const CUBIC_METRES_PER_MM3 = 1e-9;

/**
 * The model's parts, in the order in which the tree first shows them. A flat list leaves out assemblies that have no
 * bodies of their own. A part with neither a name nor a number counts as geometry of the part that holds it.
 */
export function billOfMaterials(model: Model, { indented = false, measure = true }: BomOptions = {}): BomRow[] {
  const productOf = productFinder(model);
  const heldBy = once((part: Part) => namedPartsIn(part, productOf));
  const own = once((part: Part): Amount => {
    const volume = measure
      ? measureModel({ ...model, roots: [ownShape(part)] }).volume * model.unit.millimetres ** 3
      : 0;
    return { volume, mass: volume && volume * CUBIC_METRES_PER_MM3 * (part.density ?? Number.NaN) };
  });
  const whole: (part: Part) => Amount = once((part) =>
    [...heldBy(part)].reduce((sum, [held, { bulk }]) => plus(sum, whole(held), bulk), own(part)),
  );
  const lines: { part: Part; level: number; quantity: number; total: Tally }[] = [];
  const visit = (part: Part, level: number, quantity: number, total: Tally): void => {
    lines.push({ part, level, quantity, total });
    for (const [held, { count, bulk }] of heldBy(part))
      visit(held, level + 1, count, { count: count * total.count, bulk: bulk * total.bulk });
  };
  for (const root of model.roots) visit(productOf(root), 0, 1, { count: 1, bulk: 1 });
  if (indented)
    return lines.map(({ part, level, quantity, total }) =>
      rowOf(part, { level, quantity, totalQuantity: total.count }, whole(part), total.bulk),
    );
  const totals = new Map<Part, Tally>();
  for (const { part, total } of lines) addTo(totals, part, total);
  return [...totals]
    .filter(([part]) => heldBy(part).size === 0 || hasContents(ownShape(part)))
    .map(([part, { count, bulk }]) => rowOf(part, { quantity: count }, own(part), bulk));
}

const plus = (sum: Amount, { volume, mass }: Amount, factor: number): Amount => ({
  volume: sum.volume + factor * volume,
  mass: sum.mass + factor * mass,
});

function addTo(tallies: Map<Part, Tally>, part: Part, { count, bulk }: Tally): void {
  const earlier = tallies.get(part) ?? { count: 0, bulk: 0 };
  tallies.set(part, { count: earlier.count + count, bulk: earlier.bulk + bulk });
}

/** The named parts that the part places, itself or through nameless ones. */
function namedPartsIn(holder: Part, productOf: (part: Part) => Part): Map<Part, Tally> {
  const tallies = new Map<Part, Tally>();
  const visit = ({ instances }: Part, outer: Transform): void => {
    for (const { part, placement } of instances) {
      const map = compose(outer, placement);
      if (isNameless(part)) visit(part, map);
      else addTo(tallies, productOf(part), { count: 1, bulk: Math.abs(determinant(map)) });
    }
  };
  visit(holder, IDENTITY);
  return tallies;
}

function rowOf(
  { number, name = '', description, revision, material, density, properties }: Part,
  counts: Pick<BomRow, 'level' | 'quantity' | 'totalQuantity'>,
  { volume, mass }: Amount,
  bulk: number,
): BomRow {
  return {
    id: number ?? name,
    name,
    ...counts,
    description,
    revision,
    material,
    density,
    volume: volume || undefined,
    mass: mass || undefined,
    totalVolume: volume * bulk || undefined,
    totalMass: mass * bulk || undefined,
    properties,
  };
}
