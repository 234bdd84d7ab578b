import { groupBy } from '../../../src/math/partition.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Model, Part } from '../../../src/model/model.js';
import { partsOf } from '../../../src/model/walk.js';
import { protocolOf } from '../read/header.js';
import type { Protocol } from '../schema/schema.js';
import type { Reference } from '../write/records.js';
import { archiveOf } from './archive.js';
import { Bindings } from './bindings.js';
import { Carrier } from './carrier.js';
import type { Destination } from './copier.js';
import { Edition, needsAp242 } from './edition.js';

// Carrying keeps what the model has no form for, from STEP to STEP.
// 1. The reader finds the records that the model holds, the anchors (find-anchors.ts), and keeps every other record
//    that says something (types.ts) as text, with all that it refers to as far as the anchors (collect.ts).
// 2. The writer opens that text (archive.ts) and checks it against the protocol that it writes (edition.ts).
// 3. While it writes the parts, it notes the new record for each anchor (bindings.ts).
// 4. For each group of parts (group.ts) it then finds the records that still have a meaning (survival.ts), copies them
//    (copier.ts) into the new unit and place (geometry.ts), and reports the rest (losses.ts). carrier.ts leads this.

/** Whether only AP242 can hold all that the parts bring from their STEP files. */
export const bringsAp242 = (model: Model): boolean =>
  [...groupBy(partsOf(model), ({ carried }) => carried)].some(([carried, parts]) => {
    if (!carried) return false;
    const hasMesh = parts.some(({ bodies }) => bodies.some(({ kind }) => kind === 'mesh'));
    return (hasMesh && protocolOf(carried.schema) === 242) || needsAp242(archiveOf(carried));
  });

/** Where, and under which rules, carried records are written. */
export interface Carriage {
  readonly destination: Destination;
  /** The file's APPLICATION_CONTEXT. */
  readonly application: Reference;
  readonly protocol: Protocol;
  /** Whether the user chose the protocol, so that nothing outside it may be written. */
  readonly isStrict: boolean;
}

/** The carrier of each part that carries anything. The parts of one file share one. */
export function carriersOf(model: Model, { protocol, isStrict, ...rest }: Carriage, log: Log): Map<Part, Carrier> {
  const carriers = new Map<Part, Carrier>();
  for (const [carried, parts] of groupBy(partsOf(model), (part) => part.carried)) {
    if (!carried) continue;
    const archive = archiveOf(carried);
    const edition = new Edition(archive, protocol, isStrict);
    const carrier = new Carrier(
      { ...rest, archive, edition, bindings: new Bindings(carried.anchors) },
      parts,
      model,
      log,
    );
    for (const part of parts) carriers.set(part, carrier);
  }
  return carriers;
}
