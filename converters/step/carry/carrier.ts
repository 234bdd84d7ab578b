import { groupBy } from '../../../src/math/partition.js';
import type { Anchor, CarriedStyle, Fingerprint } from '../../../src/model/carried.js';
import { Log } from '../../../src/model/diagnostics.js';
import type { Attributes, Instance, Model, Part } from '../../../src/model/model.js';
import { type Facts, mergeFacts, type Statement, statementsOf } from '../read/product/properties.js';
import { unlessDamaged } from '../read/styles.js';
import { isMainCategory } from '../schema/translate.js';
import type { Tree } from '../syntax/tree.js';
import type { Reference } from '../write/records.js';
import { type Attachments, keyOf } from './bindings.js';
import { type Fate, fateOf, wasEdited, wasMoved } from './fingerprint.js';
import { PartGroup, type Shared } from './group.js';
import { idealFor, reportLosses } from './losses.js';
import { Survival } from './survival.js';
import { INSTANCE_ROLES, lookKey, PART_ROLES, type Role } from './types.js';

/** What the carried records of one file have said, so that the writer need not. */
export interface Said {
  /** Of a part, or of one of its instances. */
  readonly facts: ReadonlyMap<Part | Instance, Facts>;
  /** Each item that something was assigned to, after the assignment's type and role: `CC_DESIGN_APPROVAL  #5`. */
  readonly assigned: ReadonlySet<string>;
  /** Whether the source's areas, volumes and centroids were left out, to be stated afresh. */
  readonly needsValidation: boolean;
}

/** A repair or a cleaning may move a vertex this many times as far as the stated bound or accuracy. */
const VERTEX_SLACK = 4;

const factsKey = ({ material, density, properties }: Facts): string =>
  JSON.stringify([material, density, properties ?? []]);

/** Takes the records of one source file into the file that is written. */
export class Carrier {
  readonly #shared: Shared;
  readonly #log: Log;
  readonly #groups = new Map<Part, PartGroup>();
  readonly #anchors: ReadonlyMap<string, readonly Anchor[]>;
  readonly #styles: ReadonlyMap<number | undefined, CarriedStyle>;
  /** Whether any part is no longer the shape that was read. */
  #hasChanged: boolean;

  /** `parts` are those of the model that carry the archive. `log` tells how far the job has moved them. */
  constructor(shared: Shared, parts: readonly Part[], { unit: { millimetres }, accuracy }: Model, log: Log) {
    const { archive } = shared;
    const { anchors, styles, fingerprints } = archive.carried;
    this.#shared = shared;
    this.#log = log;
    this.#anchors = groupBy(anchors, ({ role, entity }) => keyOf(role, entity));
    this.#styles = new Map(styles.map((style) => [style.entity, style]));
    this.#hasChanged = log.bound > 0;
    const slack = VERTEX_SLACK * Math.max(log.bound, accuracy * millimetres);
    const prints = new Map<number | undefined, Fingerprint>(fingerprints.map((each) => [each.entity, each]));
    const byFate = new Map<string, PartGroup[]>();
    for (const part of parts) {
      const print = prints.get(part.entity);
      const isAstray = archive.isRelabelled || (print && wasMoved(part, print, millimetres, slack));
      const fate: Fate = isAstray ? 'distorted' : fateOf(part);
      this.#hasChanged ||= fate !== 'unmoved' || (print !== undefined && wasEdited(part, print, millimetres));
      const groups = byFate.get(JSON.stringify(fate)) ?? [];
      const group = groups.find((each) => !each.parts.has(part.entity)) ?? new PartGroup(shared, fate);
      if (group.parts.size === 0) byFate.set(JSON.stringify(fate), [...groups, group]);
      group.parts.set(part.entity, part);
      this.#groups.set(part, group);
    }
  }

  attachments(part: Part): Attachments {
    const { archive, bindings } = this.#shared;
    const { file } = archive;
    const group = this.#groups.get(part) as PartGroup;
    const recordsOf = (role: Role, thing: Attributes): number[] =>
      this.#recordsOf(role, thing).filter((record) => archive.typesOf(record));
    return {
      bind: (role, thing, reference, point) => bindings.add(role, thing, { part, reference, point }),
      endRepresentation: (reference) => bindings.endRepresentation(reference),
      original: (role, thing) => recordsOf(role, thing).map((record) => unlessDamaged(() => file.peek(record)))[0],
      copy: group.copyAlone,
      axes: () =>
        recordsOf('axes', part).flatMap((record) => {
          group.axes.push(record);
          return group.copyAlone(record) ?? [];
        }),
      styles: (thing) => this.#richStyles(thing, group),
    };
  }

  #recordsOf(role: Role, { entity }: Attributes): number[] {
    return (this.#anchors.get(keyOf(role, entity)) ?? []).map(({ id }) => this.#shared.archive.file.find(id));
  }

  #richStyles(thing: Attributes, group: PartGroup): Reference[] | undefined {
    const style = this.#styles.get(thing.entity);
    if (!style) return undefined;
    const { file } = this.#shared.archive;
    const copies = style.look === lookKey(thing) ? style.assignments.map((id) => group.copyAlone(file.find(id))) : [];
    if (copies.length > 0 && copies.every((copy) => copy !== undefined)) return [...new Set(copies)];
    this.#log.note({ level: 'info', code: 'details-dropped', message: 'left out line styles, markers or lighting' });
    return undefined;
  }

  /** Writes the records, once all the parts are written. With `restate`, validation properties give way to new ones. */
  finish(restate: boolean, holdsProperties: boolean): Said {
    const { archive } = this.#shared;
    const survival = new Survival(archive);
    const statements = groupBy(statementsOf(archive.file, new Log()), ({ subject }) => subject);
    const stale = new Set(restate || this.#hasChanged ? this.#validationProperties() : []);
    const facts = new Map<Part | Instance, Facts>();
    const assigned = new Set<string>();
    const groups = [...new Set(this.#groups.values())];
    const leading = groups.find(({ fate }) => fate !== 'distorted') ?? groups[0];
    for (const group of groups) {
      const subjects = this.#subjects(group, statements);
      const changed = subjects.filter(([thing, said]) => factsKey(mergeFacts(said)) !== factsKey(thing));
      const outdated = new Set(changed.flatMap(([, said]) => said.map(({ records }) => records[0])));
      const wanted = {
        own: this.#anchorsOf(group),
        axes: group.axes,
        withLoose: group === leading,
        isReplaced: (record: number): boolean => stale.has(record) || outdated.has(record),
      };
      const { roots, all } = survival.survivors({ ...wanted, tree: group.tree, isBound: group.isBound });
      group.survivors = all;
      for (const record of roots) {
        group.copier.copy(record);
        for (const key of this.#assignments(record, group)) assigned.add(key);
      }
      const isWhole = ({ records }: Statement): boolean => records.every((record) => all.has(record));
      for (const [thing, said] of subjects) facts.set(thing, mergeFacts(said.filter(isWhole)));

      const expected = new Set(survival.survivors({ ...wanted, ...idealFor(this.#shared, group) }).all);
      // The writer states the model's own properties again, so their records are no loss.
      const restated = holdsProperties ? subjects.flatMap(([, said]) => said.flatMap(({ records }) => records)) : [];
      for (const record of restated) expected.delete(record);
      reportLosses(this.#shared, group, [...expected], this.#log);
    }
    const needsValidation = [...stale].some((record) => /^geometric/i.test(archive.file.peek(record).text(0)));
    return { facts, assigned, needsValidation };
  }

  /** The anchors of the group's parts and instances. */
  #anchorsOf({ parts }: PartGroup): Set<number> {
    return new Set(
      [...parts.values()].flatMap((part) => [
        ...PART_ROLES.flatMap((role) => this.#recordsOf(role, part)),
        ...part.instances.flatMap((instance) => INSTANCE_ROLES.flatMap((role) => this.#recordsOf(role, instance))),
      ]),
    );
  }

  /** The figures that let a receiver check the shape and the assembly. Those of the PMI stay true. */
  #validationProperties(): number[] {
    const { file } = this.#shared.archive;
    const nameOf = (record: number): string => unlessDamaged(() => file.peek(record).text(0)) ?? '';
    return file
      .recordsOf(/^PROPERTY_DEFINITION$/)
      .filter((record) => /^(geometric|assembly).validation.property$/i.test(nameOf(record)));
  }

  /** Each part and instance of the group, with what the source says of its material and properties. */
  #subjects(
    { parts }: PartGroup,
    statements: ReadonlyMap<number, readonly Statement[]>,
  ): [Part | Instance, Statement[]][] {
    const said = (role: Role, thing: Attributes): Statement[] =>
      this.#recordsOf(role, thing).flatMap((record) => statements.get(record) ?? []);
    return [...parts.values()].flatMap((part): [Part | Instance, Statement[]][] => [
      [part, said('definition', part)],
      ...part.instances.map((instance): [Instance, Statement[]] => [instance, said('usage', instance)]),
    ]);
  }

  /** The keys for `Said.assigned` of one record. */
  #assignments(record: number, group: PartGroup): string[] {
    const { archive, edition } = this.#shared;
    const [{ type, members }] = group.tree(record) as Tree;
    if (!/^(CC_DESIGN_|PRODUCT_RELATED_PRODUCT_CATEGORY$)/.test(type)) return [];
    const links = archive.links.of(record).filter((each) => group.survivors?.has(each));
    const roles = links
      .filter((each) => archive.file.isA(each, /_ROLE$/))
      .map((each) => archive.file.peek(each).text(0));
    const role = isMainCategory(members[0], edition.protocol) ? 'main' : roles;
    return links.flatMap(group.counterparts).map((item) => `${type} ${role} ${item}`);
  }
}
