import { compose, IDENTITY, invert, type Transform } from '../../../../src/math/transform.js';
import { distance } from '../../../../src/math/vector.js';
import type { Instance, Part } from '../../../../src/model/model.js';
import type { Entity } from '../../syntax/entity.js';
import { transformOf } from '../geometry/placement.js';
import type { StepSource } from '../source.js';
import { inheritStyle, shownAs } from '../styles.js';
import { instanceIdentity } from './identity.js';

/**
 * The instance for a usage occurrence of `part` in the product with `parentShapes`. A relationship places it, or one
 * of the `mapped` instances of that part, which is then taken from the list.
 */
export function usageInstance(
  usage: Entity,
  part: Part,
  parentShapes: readonly number[],
  mapped: Instance[],
  source: StepSource,
): Instance {
  const { products, styles, contexts } = source;
  const stated = placementOfUsage(usage, parentShapes, source);
  const isSame = ({ part: shown, placement }: Instance): boolean =>
    shown === part && (!stated || AXES.every((axis) => distance(placement[axis], stated[axis]) <= contexts.accuracy));
  const claimed = mapped.findIndex(isSame);
  const base = claimed >= 0 ? mapped.splice(claimed, 1)[0] : { part, placement: stated ?? IDENTITY };
  // A style may be on the usage occurrence, on its shape or on the relationship that places it.
  const carriers = [...products.shapes.of(usage.record), ...products.placements.of(usage.record), usage.record];
  const style = carriers.map((each) => styles.of(each)).reduce(inheritStyle);
  return { ...base, ...(style && shownAs(style, 'surface')), ...instanceIdentity(usage), entity: usage.id };
}

const AXES = ['origin', 'x', 'y', 'z'] as const;

/** The relationship should lead from the part's shape to one of the parent's. Some exporters turn it round. */
function placementOfUsage(usage: Entity, parentShapes: readonly number[], source: StepSource): Transform | undefined {
  const [record] = source.products.placements.of(usage.record);
  if (record === undefined) return undefined;
  const relationship = source.file.entity(record);
  if (!relationship.has(4)) return IDENTITY;
  const placement = placementAcross(relationship, source);
  if (!parentShapes.includes(relationship.target(2)) || parentShapes.includes(relationship.target(3))) return placement;
  noteSwap(relationship, source);
  return invert(placement);
}

/** From the coordinates of the relationship's first representation to those of its second. */
export function placementAcross(relationship: Entity, source: StepSource): Transform {
  const [first, second] = [2, 3].map((i) => source.representation(relationship.target(i)));
  const operator = relationship.entity(4);
  const within = ({ at }: typeof first, owner: Entity, i: number): Transform =>
    transformOf(owner, i, source.contexts.enter(at));
  if (!operator.is('ITEM_DEFINED_TRANSFORMATION')) return within(second, relationship, 4);
  const holds = ({ items }: typeof first, i: number): boolean => items.has(operator.target(i));
  const swapped = !(holds(first, 2) && holds(second, 3)) && holds(first, 3) && holds(second, 2);
  if (swapped) noteSwap(operator, source);
  return compose(within(second, operator, swapped ? 2 : 3), invert(within(first, operator, swapped ? 3 : 2)));
}

function noteSwap(at: Entity, { reading }: StepSource): void {
  const message = 'a placement named its two sides in the wrong order, and was turned round';
  reading.log.note({ level: 'info', code: 'placement-swapped', message, entity: `#${at.id}` });
}
