import type { Carried } from '../../../src/model/carried.js';
import type { Instance, Part } from '../../../src/model/model.js';
import type { Attachments } from '../carry/bindings.js';
import { instanceIdentity, partIdentity } from '../read/product/identity.js';
import { unlessDamaged } from '../read/styles.js';
import type { Entity } from '../syntax/entity.js';
import { quote } from '../syntax/strings.js';
import { list, type Records, type Reference } from './records.js';
import type { ProductRecords, Wording } from './schemas.js';

/** The first `count` texts of a record, if there is one. */
const textsOf = (at: Entity | undefined, count: number): string[] =>
  Array.from({ length: count }, (_, i) => at?.text(i) ?? '');

const quoteAll = (texts: readonly (string | undefined)[]): string => texts.map((text) => quote(text)).join();

/**
 * Writes products and usage occurrences. The model holds only what their texts mean, so where it still means the same,
 * the source's own texts are written.
 */
export class Products {
  readonly written: ProductRecords = { products: [], formations: [], definitions: [], usages: [] };
  readonly application: Reference;
  readonly #records: Records;
  readonly #wording: Wording;
  /** The ids that are taken, each with how often it was asked for, and the file that it came from. */
  readonly #ids = new Map<string, { readonly count: number; readonly source?: Carried }>();

  constructor(records: Records, wording: Wording, parts: readonly Part[]) {
    this.#records = records;
    this.application = records.add(`APPLICATION_CONTEXT('${wording.application}')`);
    records.add(
      `APPLICATION_PROTOCOL_DEFINITION('international standard','${wording.name}',${wording.year},${this.application})`,
    );
    this.#wording = wording;
    for (const { number } of parts) if (number) this.#ids.set(number, { count: 1 });
  }

  /** Returns the part's PRODUCT_DEFINITION and PRODUCT_DEFINITION_SHAPE. */
  part(part: Part, attachments: Attachments): { definition: Reference; shape: Reference } {
    const add = (role: 'product' | 'formation' | 'definition' | 'shape', value: string): Reference => {
      const reference = this.#records.add(value);
      attachments.bind(role, part, reference);
      return reference;
    };
    const original = attachments.original('definition', part);
    const was = original && unlessDamaged(() => partIdentity(original));
    const kept = (field: 'name' | 'number' | 'description' | 'revision', text: string): string | undefined =>
      was && was[field] === part[field] ? text : part[field];

    const copies = (records: () => readonly number[] | undefined): Reference[] =>
      (unlessDamaged(records) ?? []).flatMap((record) => attachments.copy(record) ?? []);
    const context = (records: () => readonly number[] | undefined, start: string, end: string): Reference =>
      copies(records)[0] ?? this.#records.shared(`${start},${this.application},'${end}')`);

    const identity = attachments.original('product', part);
    const [id, name, description] = textsOf(identity, 3);
    const isRenamed = was?.name !== part.name || was?.number !== part.number;
    const number = part.number || (!isRenamed && id.trim() ? this.#unique(id, part.carried) : this.#unique(part.name));
    const texts = quoteAll([number, isRenamed || number !== id ? part.name : name, kept('description', description)]);
    const discipline = context(() => identity?.targets(3), this.#wording.productContext, 'mechanical');
    const product = add('product', `PRODUCT(${texts},(${discipline}))`);

    const version = attachments.original('formation', part);
    const [revision, remark] = textsOf(version, 2);
    const source = /^\.(MADE|BOUGHT)\.$/.exec(version?.word(3) ?? '')?.[0] ?? '.NOT_KNOWN.';
    const formation = add(
      'formation',
      `PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE(${quoteAll([kept('revision', revision), remark])},${product},${source})`,
    );

    const stage = context(() => original && [original.target(3)], this.#wording.definitionContext, 'design');
    const values = `${quoteAll(original ? textsOf(original, 2) : ['design', ''])},${formation},${stage}`;
    const documents = copies(() => original?.targets(4));
    const definition = add(
      'definition',
      documents.length > 0
        ? `PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS(${values},${list(documents)})`
        : `PRODUCT_DEFINITION(${values})`,
    );
    const shape = add(
      'shape',
      `PRODUCT_DEFINITION_SHAPE(${quoteAll(textsOf(attachments.original('shape', part), 2))},${definition})`,
    );
    this.written.products.push(product);
    this.written.formations.push(formation);
    this.written.definitions.push(definition);
    return { definition, shape };
  }

  /** Returns the usage occurrence of `child` in `parent`, which are product definitions, and its shape. */
  usage(
    instance: Instance,
    parent: Reference,
    child: Reference,
    attachments: Attachments,
  ): { usage: Reference; shape: Reference } {
    const { usages } = this.written;
    const original = attachments.original('usage', instance);
    const was = original && instanceIdentity(original);
    const isSame = was !== undefined && was.name === instance.name;
    const [, name, description, , , designator] = isSame ? textsOf(original, 6) : ['', instance.name, ''];
    const texts = quoteAll([instance.id ?? `${usages.length + 1}`, name, description]);
    const usage = this.#records.add(
      `NEXT_ASSEMBLY_USAGE_OCCURRENCE(${texts},${parent},${child},${designator ? quote(designator) : '$'})`,
    );
    attachments.bind('usage', instance, usage);
    usages.push(usage);
    const labels = quoteAll(textsOf(attachments.original('usage shape', instance), 2));
    const shape = this.#records.add(`PRODUCT_DEFINITION_SHAPE(${labels},${usage})`);
    attachments.bind('usage shape', instance, shape);
    return { usage, shape };
  }

  /** An id for a part without a number. Some receivers take products with one id for one, so only a `source` may repeat it. */
  #unique(name = '', source?: Carried): string {
    const earlier = this.#ids.get(name.trim());
    if (source && earlier?.source === source) return name;
    const count = (earlier?.count ?? 0) + 1;
    this.#ids.set(name.trim(), { count, source: earlier ? earlier.source : source });
    if (!name.trim()) return `unnamed-${count}`;
    return count > 1 ? `${name} (${count})` : name;
  }
}
