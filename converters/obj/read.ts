import { pointAt, type Vec3 } from '../../src/math/vector.js';
import { compactMesh } from '../../src/mesh/indexed.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Attributes, Body, Model } from '../../src/model/model.js';
import type { Unit } from '../../src/model/units.js';
import type { ReadOptions } from '../shared/format.js';
import { addPolygon } from '../shared/polygons.js';
import { linesThrough } from '../shared/polyline.js';
import { malformed, quoted, Reading, unitInComment } from '../shared/reading.js';
import { type Decode, nameDecoder } from '../shared/text/code-page.js';
import { decodeText } from '../shared/text/decode.js';
import { Words } from '../shared/text/words.js';
import { FREE_FORM, FreeForm } from './free-form.js';
import { readMaterials } from './materials.js';
import { Vertices } from './vertices.js';

export function readObj(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const reading = new Reading(options, log);
  const unit = statedUnit(bytes);
  const words = new Words(bytes, '#');
  const statements = new Statements(words, nameDecoder(options, log, bytes), reading, unit);
  const read = (): void => statements.read();
  for (; words.seek(); words.nextLine()) reading.attempt(words.where, read);
  return reading.model({ bodies: statements.finish() }, { format: 'obj', unitSource: unit && 'a comment' }, unit);
}

/** Room for a mail or a licence above the first vertex. */
const PREAMBLE_BYTES = 1 << 16;

/** The unit that a comment above the first vertex names. */
function statedUnit(bytes: Uint8Array): Unit | undefined {
  const [preamble] = decodeText(bytes.subarray(0, PREAMBLE_BYTES)).split(/^[ \t]*v[ \t]+[-+.\d]/im, 1);
  return preamble
    .match(/^[ \t]*#.*/gm)
    ?.map(unitInComment)
    .find(Boolean);
}

/** All that stands under one name and material. */
interface Group {
  readonly name?: string;
  readonly material: string;
  readonly triangles: number[];
  readonly points: number[];
  readonly bodies: Body[];
}

/** Statements that only say how to shade or divide what the others make. */
const SHADING = /^(vt|vn|s|mg|bevel|[cd]_interp|lod|maplib|usemap|(shadow|trace)_obj|[cs]tech|bmat|step|scrv|sp|con)$/;
/** Statements for geometry in another file, and the patches and curves of before version 3. */
const UNREAD = /^(call|bsp|bzp|cdc|cdp)$/;
const ELEMENTS = /^(f|fo|p|l|curv|surf)$/;

class Statements {
  readonly #words: Words;
  readonly #decode: Decode;
  readonly #reading: Reading;
  readonly #vertices = new Vertices();
  readonly #freeForm: FreeForm;
  readonly #materials = new Map<string, Attributes>();
  readonly #groups = new Map<string, Group>();
  #group: Group = this.#groupOf('', '');
  #hasElements = false;

  constructor(words: Words, decode: Decode, reading: Reading, unit?: Unit) {
    this.#words = words;
    this.#decode = decode;
    this.#reading = reading;
    this.#freeForm = new FreeForm(this.#vertices, reading, unit);
  }

  /** Reads the one that starts at the next word. */
  read(): void {
    const [words, vertices, group] = [this.#words, this.#vertices, this.#group];
    const keyword = words.word();
    this.#hasElements ||= ELEMENTS.test(keyword);
    if (keyword === 'v') vertices.add(words, 3);
    else if (keyword === 'f' || keyword === 'fo')
      addPolygon(group.triangles, vertices.named(words), vertices.positions);
    else if (keyword === 'p') for (const point of this.#points()) group.points.push(...point);
    else if (keyword === 'l') group.bodies.push(...this.#reading.wire(linesThrough(this.#points())));
    else if (keyword === 'o' || keyword === 'g') this.#group = this.#groupOf(this.#text(), group.material);
    else if (keyword === 'usemtl') this.#group = this.#groupOf(group.name ?? '', this.#text());
    else if (keyword === 'mtllib') {
      for (const [name, look] of readMaterials(this.#text(), this.#decode, this.#reading))
        this.#materials.set(name, look);
    } else if (FREE_FORM.has(keyword)) group.bodies.push(...this.#freeForm.statement(keyword, words));
    else if (!SHADING.test(keyword)) this.#noteUnread(keyword);
  }

  finish(): Body[] {
    const { positions, coloured } = this.#vertices;
    if (this.#freeForm.unfinished)
      this.#reading.damaged(malformed('the file ends inside a curve or surface', this.#words.where));
    if (coloured) this.#reading.ignore('the colour of each vertex');
    // A scanner's file has vertices alone.
    if (!this.#hasElements) return pointsOf(positions.filter(Number.isFinite));
    return [...this.#groups.values()].flatMap(({ name, material, triangles, points, bodies }) => {
      const mesh = triangles.length > 0 ? [compactMesh(positions, triangles)] : [];
      return [...bodies, ...mesh, ...pointsOf(points)].map((body) => ({
        ...body,
        name,
        ...this.#materials.get(material),
      }));
    });
  }

  #text(): string {
    return this.#words.rest(this.#decode);
  }

  #points(): Vec3[] {
    return this.#vertices.named(this.#words).map((i) => pointAt(this.#vertices.positions, i));
  }

  #groupOf(name: string, material: string): Group {
    const key = `${name}\n${material}`;
    const group = this.#groups.get(key) ?? { name: name || undefined, material, triangles: [], points: [], bodies: [] };
    this.#groups.set(key, group);
    return group;
  }

  /** Above the first vertex, any text may stand. Below it, a vertex whose keyword was lost would renumber the rest. */
  #noteUnread(keyword: string): void {
    if (this.#vertices.positions.length === 0) return;
    const { place } = this.#words.where;
    if (UNREAD.test(keyword)) this.#reading.leaveOut(`what a ${quoted(keyword)} statement makes`, place);
    else this.#reading.ignore('a line that is no statement of OBJ', place);
  }
}

const pointsOf = (positions: readonly number[]): Body[] =>
  positions.length > 0 ? [{ kind: 'points', positions: Float64Array.from(positions) }] : [];
