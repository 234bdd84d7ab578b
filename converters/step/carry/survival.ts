import type { Anchor } from '../../../src/model/carried.js';
import { RecordLinks } from '../read/product/products.js';
import { isGroup, isLink, type Tree, type Value } from '../syntax/tree.js';
import type { Archive } from './archive.js';
import { GEOMETRIC_SET, INSTANCE_ROLES, isStyledItem, PART_ROLES, PRESENTATION_LISTS } from './types.js';

// A record goes when something that it needs has gone; a set needs only one of its members. That takes a dimension away
// with its part. Its drawn note refers to no part, and goes because nothing that is tied to a part holds it any more.

/** What one set of parts has to offer to the carried records. */
export interface Conditions {
  /** The record as it is to be written; or nothing, if it cannot be. */
  readonly tree: (record: number) => Tree | undefined;
  /** Whether an anchor has a counterpart. */
  readonly isBound: (anchor: number) => boolean;
  /** The anchors of these parts and their instances. */
  readonly own: ReadonlySet<number>;
  /** Records that are no longer wanted, since the writer has newer ones. */
  readonly isReplaced: (record: number) => boolean;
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

/** People, dates and contexts serve many parts, and stay for as long as anything refers to them. */
const PARTY =
  /^(PERSON|ORGANIZATION|PERSON_AND_ORGANIZATION|DATE_AND_TIME|CALENDAR_DATE|LOCAL_TIME|COORDINATED_\w+|\w+_(ROLE|CONTEXT))$/;

const OWNED_ROLES: readonly string[] = [...PART_ROLES, ...INSTANCE_ROLES];

/** Finds which of an archive's records still have a meaning. */
export class Survival {
  readonly #archive: Archive;
  readonly #statements: ReadonlySet<number>;
  /** What the parts held when the file was read. */
  readonly #held: ReadonlySet<number>;
  /** What a part holds other than by its context. It is that part's, even if it is stated in another part's context. */
  readonly #claimed: ReadonlySet<number>;
  /** Styled items, layers and the like, which are wanted only for what they show; and from that to them. */
  readonly #presentation: ReadonlySet<number>;
  readonly #showers = new RecordLinks();

  constructor(archive: Archive) {
    const { file, anchors, statements } = archive;
    this.#archive = archive;
    this.#statements = new Set(statements);
    const shows = new RegExp(`STYLED_ITEM$|^(${Object.keys(PRESENTATION_LISTS).join('|')})$`);
    const isShowing = (record: number): boolean => !anchors.has(record) && !file.isA(record, /ANNOTATION/);
    this.#presentation = new Set(file.recordsOf(shows).filter(isShowing));
    for (const record of this.#presentation)
      for (const shown of this.#shownBy(record)) this.#showers.add(shown, record);
    this.#claimed = this.#claimedBy([...anchors.keys()]);
    this.#held = this.#heldBy(anchors.keys());
  }

  survivors({ tree, isBound, own, isReplaced, axes, withLoose }: Conditions): Survivors {
    const archive = this.#archive;
    const { file, anchors, links, referrers } = archive;
    const scope = withLoose
      ? archive.closure([...this.#statements, ...this.#presentation, ...axes], links)
      : this.#around(own, axes);
    const left = new Set(scope);
    const isLeft = (record: number): boolean => left.has(record);
    const stands = (value: Value): boolean => {
      if (!isGroup(value)) return !isLink(value) || isLeft(value.record);
      return value.isSet && value.members.length > 0 ? value.members.some(stands) : value.members.every(stands);
    };
    const remove = (records: readonly number[]): void => {
      for (let round = records; round.length > 0; ) {
        for (const record of round) left.delete(record);
        const affected = new Set(round.flatMap((record) => referrers.of(record)));
        round = [...affected].filter((record) => isLeft(record) && !tree(record)?.every(stands));
      }
    };
    const records = [...scope].sort((a, b) => a - b);
    remove([
      -1,
      ...records.filter((record) => (anchors.has(record) ? !isBound(record) : isReplaced(record) || !tree(record))),
    ]);

    const held = this.#heldBy(own, isLeft);
    const statements = records.filter((record) => this.#statements.has(record));
    const isOrphan = (record: number): boolean => this.#held.has(record) && !held.has(record);
    remove(statements.filter((record) => isOrphan(record) && !file.isA(record, PARTY)));
    const said = statements.filter((record) => isLeft(record) && !isOrphan(record));

    const reached = archive.closure([...said, ...axes.filter(isLeft)], links, isLeft);
    const showing = records.filter((record) => this.#presentation.has(record));
    const isUnseen = (record: number): boolean => !reached.has(record) && !this.#presentation.has(record);
    remove(
      showing
        .filter((record) => !reached.has(record))
        .flatMap((record) => this.#shownBy(record))
        .filter(isUnseen),
    );
    const roots = [...said, ...showing].filter(isLeft);
    return { roots, all: archive.closure([...roots, ...axes.filter(isLeft)], links, isLeft) };
  }

  /** The statements that refer to the anchors of parts or instances, however indirectly, with all that they refer to. */
  #heldBy(anchors: Iterable<number>, isLeft?: (record: number) => boolean): Set<number> {
    const ties = [...anchors].filter((record) => this.#isTie(record));
    const own = this.#claimedBy(ties);
    return this.#statementsOn(ties, isLeft, (record) => own.has(record) || !this.#claimed.has(record));
  }

  #claimedBy(anchors: readonly number[]): Set<number> {
    return this.#statementsOn(anchors.filter((record) => this.#isTie(record) && !this.#isContext(record)));
  }

  #statementsOn(
    ties: readonly number[],
    isLeft?: (record: number) => boolean,
    counts = (_: number) => true,
  ): Set<number> {
    const archive = this.#archive;
    const tied = [...archive.closure(ties, archive.referrers, isLeft)];
    return archive.closure(
      tied.filter((record) => this.#statements.has(record) && counts(record)),
      archive.links,
      isLeft,
    );
  }

  #isTie(anchor: number): boolean {
    const [{ role }, other] = this.#archive.anchors.get(anchor) as Anchor[];
    return OWNED_ROLES.includes(role) && !(role === 'context' && other);
  }

  #isContext(anchor: number): boolean {
    return this.#archive.anchors.get(anchor)?.[0].role === 'context';
  }

  /** All that has to do with these anchors: what they hold, what refers to that, and what shows it. */
  #around(own: ReadonlySet<number>, axes: readonly number[]): Set<number> {
    const archive = this.#archive;
    const held = [...this.#heldBy(own)].filter(
      (record) => this.#statements.has(record) && !archive.file.isA(record, PARTY),
    );
    const related = archive.closure([...archive.closure(held, archive.referrers), ...axes], archive.links);
    return archive.closure(archive.closure(related, this.#showers), archive.links);
  }

  #shownBy(record: number): readonly number[] {
    const { file, links } = this.#archive;
    const shown = links.of(record).filter((each) => each >= 0 && !file.isA(each, /^PRESENTATION_STYLE_|_CONTEXT$/));
    // A style that overrides another is wanted if that one is, and a style for a set if its members are.
    const targets = isStyledItem(file.kindOf(record).names) ? shown.slice(0, 2).slice(-1) : shown;
    return targets.flatMap((each) =>
      file.isA(each, GEOMETRIC_SET) && links.of(each).length > 0 ? links.of(each) : [each],
    );
  }
}
