import type { Log } from '../../src/model/diagnostics.js';
import type { Attributes } from '../../src/model/model.js';
import { BLACK, type Handle } from './library.js';
import type { UserText } from './user-text.js';

/** Geometry with its attributes. */
export type RhinoObject = readonly [geometry: Handle, attributes: Handle];

/** The layers and blocks of a file being written. Rhino tells their names apart without regard to case. */
export class Tables {
  readonly #rhino: Handle;
  readonly #file: Handle;
  readonly #log: Log;
  readonly #layers = new Map<string, number>();
  readonly #blocks = new Set<string>();

  constructor(rhino: Handle, file: Handle, log: Log) {
    this.#rhino = rhino;
    this.#file = file;
    this.#log = log;
    this.#layer(['Default']);
  }

  attributes({ name = '', colour, transparency = 0, layers, hidden }: Attributes, text: UserText = []): Handle {
    const { ColorFromObject, ColorFromParent } = this.#rhino.ObjectColorSource;
    const [r, g, b, a] = [...(colour ?? [0, 0, 0]), 1 - transparency].map((channel) => Math.round(255 * channel));
    const message = '3DM holds transparency only with a colour';
    if (transparency > 0 && !colour) this.#log.note({ level: 'warning', code: 'transparency-dropped', message });
    const attributes = new this.#rhino.ObjectAttributes();
    for (const [key, value] of text) attributes.setUserString(key, value);
    return Object.assign(attributes, {
      // The library would end the name there.
      name: name.replaceAll('\0', '\ufffd'),
      layerIndex: this.#layer((layers?.[0] || 'Default').split('::').map((step) => this.#legal(step))),
      colorSource: colour ? ColorFromObject : ColorFromParent,
      objectColor: { r, g, b, a },
      visible: !hidden,
    });
  }

  /** Gives the block's id. The library makes no block of nothing. */
  addBlock(wanted: string | undefined, objects: readonly RhinoObject[], text: UserText): string | undefined {
    if (objects.length === 0) return undefined;
    const stem = this.#legal(wanted || 'Block');
    let name = stem;
    for (let n = this.#blocks.size; this.#blocks.has(name.toLowerCase()); n++) name = `${stem} ${n}`;
    this.#blocks.add(name.toLowerCase());
    if (wanted && name !== stem) this.#noteRenamed(wanted);
    const definitions = this.#file.instanceDefinitions();
    const [geometry, attributes] = [0, 1].map((side) => objects.map((object) => object[side]));
    const block = definitions.findIndex(definitions.add(name, '', '', '', [0, 0, 0], geometry, attributes));
    for (const [key, value] of text) block.setUserString(key, value);
    // The library shows all that it puts into a block.
    for (const [i, id] of block.getObjectIds().entries())
      if (!attributes[i].visible) this.#file.objects().findId(id).attributes().visible = false;
    return block.id;
  }

  /** The index of the layer at the end of this path of layers, each inside the one before. */
  #layer(path: readonly string[]): number {
    const key = path.join('::').toLowerCase();
    if (!this.#layers.has(key)) {
      const layers = this.#file.layers();
      const layer = Object.assign(new this.#rhino.Layer(), { name: path[path.length - 1], color: BLACK });
      if (path.length > 1) layer.parentLayerId = layers.findIndex(this.#layer(path.slice(0, -1))).id;
      this.#layers.set(key, layers.add(layer));
    }
    return this.#layers.get(key) as number;
  }

  /** A name may hold no control character, and may neither start with a bracket nor end in a blank. */
  #legal(wanted: string): string {
    const name = wanted
      .replace(/\p{Cc}/gu, '_')
      .trim()
      .replace(/^(?=[()[\]{}]|$)/, '_');
    if (name !== wanted) this.#noteRenamed(wanted);
    return name;
  }

  #noteRenamed(entity: string): void {
    this.#log.note({
      level: 'warning',
      code: 'renamed',
      message: "a layer or a block was renamed to suit Rhino's rules",
      entity,
    });
  }
}
