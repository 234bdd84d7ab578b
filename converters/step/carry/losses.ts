import type { Anchor } from '../../../src/model/carried.js';
import type { Log } from '../../../src/model/diagnostics.js';
import { quoted } from '../../shared/reading.js';
import { Semantics } from '../pmi/semantics.js';
import { protocolOf } from '../read/header.js';
import { lossesOf } from '../read/leftovers.js';
import { ITEM_USAGE } from '../read/product/products.js';
import { mainTypeOf } from '../syntax/entity.js';
import type { PartGroup, Shared } from './group.js';
import type { Conditions } from './survival.js';

/** A message names this many dimensions, tolerances or datums. */
const NAMED = 5;

const ITEM_ROLES: readonly string[] = ['item', 'shell', 'vertex'];

/** The conditions under which a group would lose nothing: every record can be written, and no face is gone. */
export function idealFor({ archive, edition }: Shared, group: PartGroup): Pick<Conditions, 'tree' | 'isBound'> {
  const isMissed = ({ role, part }: Anchor): boolean =>
    role === 'elsewhere' || (ITEM_ROLES.includes(role) && (part === undefined || group.parts.has(part)));
  return {
    // One that refers to a record that the source lacks is lost too.
    tree: (record) =>
      archive.links.of(record).includes(-1) ? [] : (edition.tree(record) ?? archive.tree(record) ?? []),
    isBound: (record) => group.isBound(record) || (archive.anchors.get(record) ?? []).some(isMissed),
  };
}

/** Reports which of the records that were `expected` for a group of parts were not written, and why. */
export function reportLosses(shared: Shared, group: PartGroup, expected: readonly number[], log: Log): void {
  const { archive, edition } = shared;
  const { file, anchors, links } = archive;
  const own = expected.filter((record) => !anchors.has(record));
  const lost = new Set(own.filter((record) => !group.survivors?.has(record)));
  const misfits = own.filter((record) => edition.isMisfit(record));
  // A property is lost with its value.
  for (const record of lost)
    if (file.isA(record, /^PROPERTY_DEFINITION_REPRESENTATION$/)) lost.add(links.of(record)[0]);

  const remedy = remedyFor(
    shared,
    own.some((record) => group.cannotFollow(record)),
    misfits.some(archive.tree),
  );
  for (const record of misfits) lost.add(record);
  const losses = lossesOf(file, (record) => lost.has(record));
  for (const loss of losses) log.note({ ...loss, remedy });
  if (losses.length === 0 && misfits.length > 0) {
    const types = new Set(misfits.map((record) => mainTypeOf(file.kindOf(record).names)));
    const message = `left out other records: ${[...types].join(', ')}`;
    log.note({ level: 'warning', code: 'entity-dropped', message, count: misfits.length, remedy });
  }
  if (group.fate !== 'distorted') reportDetached(shared, group, own, log);
}

function remedyFor({ archive, edition }: Shared, wasChanged: boolean, isMisfit: boolean): string | undefined {
  if (wasChanged) return 'They are not true of the part as it was scaled, mirrored or edited.';
  if (!isMisfit) return undefined;
  const source = protocolOf(archive.carried.schema);
  const way =
    source === 203 && edition.protocol !== 203
      ? 'Pass --step-schema 203'
      : edition.isStrict && 'Leave out --step-schema';
  return `AP${edition.protocol} has no place for these as they stand.${way ? ` ${way} to keep more.` : ''}`;
}

/** Names what applied to a face, an edge or a body that is gone. */
function reportDetached({ archive }: Shared, group: PartGroup, expected: readonly number[], log: Log): void {
  const { file, anchors, links } = archive;
  const isGone = (record: number): boolean =>
    ITEM_ROLES.includes(anchors.get(record)?.[0].role ?? '') && !group.isBound(record);
  const usages = new Set(
    expected.filter(
      (record) =>
        file.isA(record, ITEM_USAGE) && group.survivors?.has(links.of(record)[0]) && links.of(record).some(isGone),
    ),
  );
  if (usages.size === 0) return;
  const semantics = new Semantics(archive);
  const names = [...semantics.all]
    .filter(([record]) => semantics.usagesOf(record).some((usage) => usages.has(usage)))
    .map(([, { text }]) => quoted(text));
  const more = names.length > NAMED ? ` and ${names.length - NAMED} more` : '';
  const subject = names.length > 0 ? `${names.slice(0, NAMED).join(', ')}${more}` : 'a note or a property';
  log.note({
    level: 'warning',
    code: 'attachment-dropped',
    message: `a face or edge is gone, to which this applied: ${subject}`,
    count: usages.size,
    entity: `#${file.ids[[...usages][0]]}`,
  });
}
