import { LoftsmanError } from '../../src/error.js';
import { clamp } from '../../src/math/interval.js';
import type { Attributes } from '../../src/model/model.js';
import { plainBytes } from '../shared/file/encoding.js';
import type { Reading } from '../shared/reading.js';
import type { Decode } from '../shared/text/code-page.js';
import { Words } from '../shared/text/words.js';

/** The colours in the material libraries that a `mtllib` statement lists, by name. The geometry is whole without them. */
export function readMaterials(listed: string, decode: Decode, reading: Reading): Map<string, Attributes> {
  const materials = new Map<string, Attributes>();
  // Blanks separate the names, but exporters leave them inside a name too.
  for (const path of listed.split(/(?<=\.mtl)\s+/i)) {
    try {
      const bytes = reading.options.openSibling?.(path);
      if (bytes) readLibrary(new Words(plainBytes(bytes, reading.log), '#'), materials, decode, reading);
      else reading.ignore('the material library, which is another file,', path);
    } catch (error) {
      if (!(error instanceof LoftsmanError)) throw error;
      reading.ignore('a material library that could not be read', path);
    }
  }
  return materials;
}

function readLibrary(words: Words, materials: Map<string, Attributes>, decode: Decode, reading: Reading): void {
  let name = '';
  const share = (): number => clamp(words.number(), [0, 1]);
  const set = (change: Attributes): unknown => materials.set(name, { ...materials.get(name), ...change });
  for (; words.seek(); words.nextLine()) {
    const keyword = words.word();
    if (keyword === 'newmtl') name = words.rest(decode);
    else if (keyword === 'd') set({ transparency: 1 - share() || undefined });
    else if (keyword === 'map_kd') reading.ignore('a texture', name);
    else if (keyword === 'kd') {
      const red = share();
      set({ colour: words.more() ? [red, share(), share()] : [red, red, red] });
    }
  }
}
