import { once } from '../../../src/model/rebuild.js';
import { protocolOf } from '../read/header.js';
import { type Conformed, conform } from '../schema/conform.js';
import { type Protocol, schemaOf } from '../schema/schema.js';
import { isLink, type Tree } from '../syntax/tree.js';
import type { Archive } from './archive.js';

/** An archive's records as one protocol can hold them. */
export class Edition {
  readonly #archive: Archive;
  readonly protocol: Protocol;
  readonly isStrict: boolean;

  /** Unless it `isStrict`, it keeps vendors' records, and whatever was already out of place in the same protocol. */
  constructor(archive: Archive, protocol: Protocol, isStrict: boolean) {
    this.#archive = archive;
    this.protocol = protocol;
    this.isStrict = isStrict;
  }

  /** The record as it is to be written; or nothing, if it cannot be. */
  readonly tree = (record: number): Tree | undefined => {
    const conformed = this.#conformed(record);
    return conformed?.fit !== 'none' || this.#isTolerated(record) ? conformed?.tree : undefined;
  };

  /** Whether the protocol has no place for the record, or for some members of a set in it. */
  isMisfit(record: number): boolean {
    return this.#conformed(record)?.fit !== 'whole' && !this.#isTolerated(record);
  }

  #isTolerated(record: number): boolean {
    if (this.isStrict || !this.#archive.tree(record)) return false;
    return protocolOf(this.#archive.carried.schema) === this.protocol || this.#isVendors(record);
  }

  #isVendors(record: number): boolean {
    const isKnown = (name: string): boolean => ([242, 214, 203] as const).some((each) => schemaOf(each).entity(name));
    return !(this.#archive.typesOf(record)?.every(isKnown) ?? true);
  }

  readonly #conformed = once((record: number): Conformed | undefined => {
    const tree = withShape(this.#archive, record);
    const typesOf = (other: number): readonly string[] | undefined =>
      !this.isStrict && this.#isVendors(other) ? undefined : this.#archive.typesOf(other);
    return tree && conform(tree, schemaOf(this.protocol), typesOf, !this.#isTolerated(record));
  });
}

/** Some exporters leave out the shape that a member of a common datum belongs to. It is that of the datum. */
function withShape(archive: Archive, record: number): Tree | undefined {
  const tree = archive.tree(record);
  if (tree?.[0].type !== 'DATUM_REFERENCE_ELEMENT') return tree;
  const [{ type, members }] = tree;
  const datum =
    members[2] === '$' && isLink(members[4]) && archive.typesOf(members[4].record) && archive.tree(members[4].record);
  return datum ? [{ type, members: members.with(2, datum[0].members[2] ?? '$') }] : tree;
}

/** Whether AP242 would keep more of the records than AP214. */
export function needsAp242(archive: Archive): boolean {
  const source = protocolOf(archive.carried.schema);
  if (source === 214) return false;
  const records = [...archive.closure(archive.statements, archive.links)].filter((each) => !archive.anchors.has(each));
  const misfitsIn = (edition: Edition): number => records.filter((record) => edition.isMisfit(record)).length;
  const misfits = misfitsIn(new Edition(archive, 214, source === 242));
  return misfits > 0 && misfitsIn(new Edition(archive, 242, false)) < misfits;
}
