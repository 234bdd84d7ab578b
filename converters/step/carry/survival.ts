import { isGroup, isLink, type Tree, type Value } from '../syntax/tree.js';
import type { Archive } from './archive.js';
import { INSTANCE_ROLES, isStyledItem, PART_ROLES, PRESENTATION_LISTS } from './types.js';

// A record goes when something that it needs has gone; a set needs only one of its members. That takes a dimension away
// with its part. Its drawn note refers to no part, and goes because nothing that is tied to a part holds it any more.

/** What one set of parts has to offer to the carried records. */
export interface Conditions {
  /** The record as it is to be written; or nothing, if it cannot be. */
  readonly tree: (record: number) => Tree | undefined;
  /** Whether an anchor has a counterpart, and whether that is among these parts' own records. */
  readonly isBound: (anchor: number) => boolean;
  readonly isOwn: (anchor: number) => boolean;
  /** Records that are no longer wanted, since the writer has newer ones. */
  readonly replaced: ReadonlySet<number>;
  /** The coordinate systems that are written in any case. */
  readonly axes: readonly number[];
  /** Whether records that have to do with no part are wanted. */
  readonly withLoose: boolean;
}

export interface Survivors {
  /** The records to start from. */
  readonly roots: readonly number[];
  /** With all that they refer to. */
  readonly all: ReadonlySet<number>;
}

/** People and dates serve many parts, and stay for as long as anything refers to them. */
const PARTY =
  /^(PERSON|ORGANIZATION|PERSON_AND_ORGANIZATION|DATE_AND_TIME|CALENDAR_DATE|LOCAL_TIME|COORDINATED_\w+|\w+_ROLE)$/;

const OWNED_ROLES: readonly string[] = [...PART_ROLES, ...INSTANCE_ROLES];

/** Finds which of an archive's records still have a meaning. */
export class Survival {
  readonly #archive: Archive;
  /** The anchors that tie a record to one part. */
  readonly #ties: readonly number[];
  /** What was held when the file was read, and what refers to that. */
  readonly #held: ReadonlySet<number>;
  readonly #related: ReadonlySet<number>;
  /** Styled items, layers and the like, which are wanted only for what they show. */
  readonly #presentation: ReadonlySet<number>;

  constructor(archive: Archive) {
    const { file, anchors, referrers, statements } = archive;
    this.#archive = archive;
    this.#ties = [...anchors]
      .filter(([, [{ role }, other]]) => OWNED_ROLES.includes(role) && !(role === 'context' && other))
      .map(([record]) => record);
    const shows = new RegExp(`STYLED_ITEM$|^(${Object.keys(PRESENTATION_LISTS).join('|')})$`);
    const isShowing = (record: number): boolean => !anchors.has(record) && !file.isA(record, /ANNOTATION/);
    this.#presentation = new Set(file.recordsOf(shows).filter(isShowing));
    this.#held = this.#heldBy(this.#ties, () => true);
    const own = statements.filter((record) => this.#held.has(record) && !file.isA(record, PARTY));
    this.#related = archive.closure(own, referrers);
  }

  survivors({ tree, isBound, isOwn, replaced, axes, withLoose }: Conditions): Survivors {
    const archive = this.#archive;
    const { file, anchors, statements, links, referrers } = archive;
    const gone = new Set<number>();
    const isLeft = (record: number): boolean => !gone.has(record);
    const stands = (value: Value): boolean => {
      if (!isGroup(value)) return !isLink(value) || isLeft(value.record);
      return value.isSet && value.members.length > 0 ? value.members.some(stands) : value.members.every(stands);
    };
    const remove = (records: readonly number[]): void => {
      for (let round = records; round.length > 0; ) {
        for (const record of round) gone.add(record);
        const affected = new Set(round.flatMap((record) => referrers.of(record)));
        round = [...affected].filter((record) => isLeft(record) && !tree(record)?.every(stands));
      }
    };
    const records = Array.from({ length: file.count }, (_, record) => record);
    remove([-1, ...replaced, ...records.filter((record) => (anchors.has(record) ? !isBound(record) : !tree(record)))]);

    const held = this.#heldBy(this.#ties.filter(isOwn), isLeft);
    const isOrphan = (record: number): boolean => this.#held.has(record) && !held.has(record);
    remove(statements.filter((record) => isOrphan(record) && !file.isA(record, PARTY)));
    const isWanted = (record: number): boolean => held.has(record) || withLoose || this.#related.has(record);
    const said = statements.filter((record) => isLeft(record) && !isOrphan(record) && isWanted(record));

    const reached = archive.closure([...said, ...axes.filter(isLeft)], links, isLeft);
    const isUnseen = (record: number): boolean => !reached.has(record) && !this.#presentation.has(record);
    remove(
      [...this.#presentation]
        .filter((record) => !reached.has(record))
        .flatMap((record) => this.#shownBy(record))
        .filter(isUnseen),
    );
    const roots = [...said, ...this.#presentation].filter(isLeft);
    return { roots, all: archive.closure([...roots, ...axes.filter(isLeft)], links, isLeft) };
  }

  /** The statements that refer to these anchors, however indirectly, with all that they refer to. */
  #heldBy(ties: readonly number[], isLeft: (record: number) => boolean): Set<number> {
    const archive = this.#archive;
    const tied = archive.closure(ties, archive.referrers, isLeft);
    return archive.closure(
      archive.statements.filter((record) => tied.has(record)),
      archive.links,
      isLeft,
    );
  }

  #shownBy(record: number): readonly number[] {
    const { file, links } = this.#archive;
    const shown = links.of(record).filter((each) => each >= 0 && !file.isA(each, /^PRESENTATION_STYLE_|_CONTEXT$/));
    // A style that overrides another is wanted if that one is.
    return isStyledItem(file.kindOf(record).names) ? shown.slice(0, 2).slice(-1) : shown;
  }
}
