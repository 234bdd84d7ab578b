import { LoftsmanError } from '../../src/error.js';
import { compactMesh } from '../../src/mesh/indexed.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Body, Model } from '../../src/model/model.js';
import type { ReadOptions } from '../shared/format.js';
import { addPolygon } from '../shared/polygons.js';
import { malformed, Reading, unitInComment } from '../shared/reading.js';
import { wordsFrom } from './header.js';
import { type Element, readPlyHeader } from './ply-header.js';
import { binaryNumbers, type Numbers, textNumbers } from './ply-numbers.js';
import { PLY } from './signatures.js';

const CORNER_LISTS = ['vertex_indices', 'vertex_index'];

/** What the elements hold. A damaged vertex is there as NaN, so that the later ones keep their numbers. */
interface Content {
  readonly positions: number[];
  readonly faces: number[][];
}

export function readPly(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const reading = new Reading(options, log);
  const words = wordsFrom(bytes, PLY);
  const { encoding, comments, elements } = readPlyHeader(words);
  const numbers =
    encoding === 'ascii' ? textNumbers(words) : binaryNumbers(bytes, words.at, encoding.includes('little'));
  const content: Content = { positions: [], faces: [] };
  reading.attempt({}, () => {
    for (const element of elements) readElement(element, numbers, content, reading);
    if (numbers.atEnd()) return;
    const remedy = 'If that is geometry, a count in the header is too low: export it again.';
    reading.leaveOut('the data after all that the header counts', numbers.where().place, remedy);
  });
  const body = bodyOf(content, reading);
  const unit = unitInComment(comments);
  const provenance = { format: 'ply', version: encoding, unitSource: unit && 'a comment' };
  return reading.model({ bodies: body.positions.length > 0 ? [body] : [] }, provenance, unit);
}

function bodyOf({ positions, faces }: Content, reading: Reading): Extract<Body, { kind: 'mesh' | 'points' }> {
  const whole = !positions.includes(Number.NaN);
  const triangles: number[] = [];
  for (const [i, corners] of faces.entries()) {
    reading.attempt({ entity: `face ${i + 1}` }, () => {
      if (!whole && corners.some((corner) => Number.isNaN(positions[3 * corner])))
        throw malformed('a face uses a damaged vertex');
      addPolygon(triangles, corners, positions);
    });
  }
  if (triangles.length === 0)
    return { kind: 'points', positions: Float64Array.from(positions.filter(Number.isFinite)) };
  if (!whole) return compactMesh(positions, triangles);
  return { kind: 'mesh', positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}

function readElement(element: Element, numbers: Numbers, { positions, faces }: Content, reading: Reading): void {
  const { name, count, properties } = element;
  if (count === 0 || properties.length === 0) return;
  const axes = properties.map((property) => (name === 'vertex' ? ['x', 'y', 'z'].indexOf(property.name) : -1));
  const corners = properties.findIndex((property) => name === 'face' && CORNER_LISTS.includes(property.name));
  if (name === 'vertex' && !(axes.includes(0) && axes.includes(1))) throw malformed('its vertices have no x and y');
  if (name === 'edge' || name === 'tristrips' || (name === 'face' && corners < 0))
    reading.leaveOut(`the element "${name}"`);
  if (properties.some((property) => property.name.endsWith('red'))) reading.ignore(`the colour of each ${name}`);
  const needed = axes.map((axis, k) => axis >= 0 || k === corners);
  for (let i = 0; i < count; i++) {
    const record = readRecord(element, i, needed, numbers);
    if (corners >= 0) faces.push(record[corners]);
    if (name !== 'vertex') continue;
    const point = [0, 0, 0];
    for (const [k, axis] of axes.entries()) if (axis >= 0) point[axis] = record[k][0];
    if (!point.every(Number.isFinite)) {
      reading.damaged(malformed('a vertex is not a finite point', { ...numbers.where(), entity: `vertex ${i + 1}` }));
      point.fill(Number.NaN);
    }
    positions.push(point[0], point[1], point[2]);
  }
}

/** The values of each property of the element's next record, which is number `index` from 0. */
function readRecord(
  { name, properties }: Element,
  index: number,
  needed: readonly boolean[],
  numbers: Numbers,
): number[][] {
  try {
    return properties.map(({ type, lengthType }, k) => {
      const length = lengthType ? numbers.next(lengthType, true) : 1;
      if (!Number.isInteger(length) || length < 0) throw malformed(`${length} is no length of a list`);
      const values: number[] = [];
      while (values.length < length) values.push(numbers.next(type, needed[k]));
      return values;
    });
  } catch (error) {
    throw error instanceof LoftsmanError ? error.at({ ...numbers.where(), entity: `${name} ${index + 1}` }) : error;
  }
}
