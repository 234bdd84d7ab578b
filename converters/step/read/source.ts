import type { Carried } from '../../../src/model/carried.js';
import { once } from '../../../src/model/rebuild.js';
import type { Unit } from '../../../src/model/units.js';
import type { Reading } from '../../shared/reading.js';
import { nameDecoder } from '../../shared/text/code-page.js';
import type { Entity } from '../syntax/entity.js';
import { StepFile } from '../syntax/step-file.js';
import { Contexts } from './contexts.js';
import { Products } from './product/products.js';
import { Styles } from './styles.js';

/** One file, with what must be known of all of it before any part can be read. */
export interface StepSource {
  readonly file: StepFile;
  readonly reading: Reading;
  readonly contexts: Contexts;
  readonly products: Products;
  readonly styles: Styles;
  /** What its parts are to carry. They are given it empty, and it is filled once all of them are read. */
  readonly carried?: Carried;
  /** A representation and the records that it refers to. An assembly's lists all its placements, so it is parsed once. */
  readonly representation: (record: number) => { readonly at: Entity; readonly items: ReadonlySet<number> };
}

/** `unit` is the model's, if another file has settled it. */
export function openSource(bytes: Uint8Array, reading: Reading, unit?: Unit, carried?: Carried): StepSource {
  const file = new StepFile(bytes, nameDecoder(reading.options, reading.log, bytes), (error) => reading.damaged(error));
  const contexts = new Contexts(file, reading, unit);
  return {
    file,
    reading,
    contexts,
    carried,
    products: new Products(file, reading),
    styles: new Styles(file, contexts.main?.length?.millimetres ?? 1, reading.log),
    representation: once((record: number) => {
      const at = file.entity(record);
      return { at, items: new Set(at.references()) };
    }),
  };
}
