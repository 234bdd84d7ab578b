import { weld } from '../../src/mesh/indexed.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Mesh, Model } from '../../src/model/model.js';
import type { ReadOptions } from '../shared/format.js';
import { malformed, quoted, Reading, truncated, unitInComment } from '../shared/reading.js';
import { type Decode, nameDecoder } from '../shared/text/code-page.js';
import { decodeText } from '../shared/text/decode.js';
import type { Words } from '../shared/text/words.js';
import { wordsFrom } from './header.js';
import { TEXT_STL } from './signatures.js';

/** Binary STL is a comment, a count, and for each triangle a normal, three corners and two spare bytes. */
export const STL_LAYOUT = { comment: 80, header: 84, triangle: 50, firstCorner: 12 } as const;

/** What the two spare bytes hold when they are no colour: zeros or blanks. */
const NO_COLOUR = [0, 0x2020];

export function readStl(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const reading = new Reading(options, log);
  // Many binary files begin with "solid" too, but every count below 2²⁴ holds a zero.
  const binary = bytes.subarray(0, 1024).includes(0);
  const words = binary ? undefined : wordsFrom(bytes, TEXT_STL);
  const start = words?.at ?? 0;
  const meshes = words ? textMeshes(words, nameDecoder(options, log, bytes), reading) : [binaryMesh(bytes, reading)];
  const unit = unitInComment(decodeText(bytes.subarray(start, start + STL_LAYOUT.comment)));
  const provenance = { format: 'stl', version: binary ? 'binary' : 'text', unitSource: unit && 'the header' };
  return reading.model({ bodies: meshes.filter((mesh) => mesh.triangles.length > 0) }, provenance, unit);
}

function binaryMesh(bytes: Uint8Array, reading: Reading): Mesh {
  const { comment, header, triangle, firstCorner } = STL_LAYOUT;
  if (bytes.length < header) throw truncated('the file ends inside its header');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [stated, present] = [view.getUint32(comment, true), Math.floor((bytes.length - header) / triangle)];
  if (stated > present) reading.damaged(malformed(`the file ends after ${present} of its ${stated} triangles`));
  // Exporters that stream leave the count at zero.
  const count = stated === 0 ? present : Math.min(stated, present);
  if (count < present) reading.leaveOut(`the data after the ${stated} triangles that the header counts`);
  const corners = new Float64Array(9 * count);
  let size = 0;
  let coloured = false;
  for (let i = 0; i < count; i++) {
    let sum = 0;
    for (let k = 0; k < 9; k++) {
      corners[size + k] = view.getFloat32(header + triangle * i + firstCorner + 4 * k, true);
      sum += corners[size + k];
    }
    coloured ||= !NO_COLOUR.includes(view.getUint16(header + triangle * (i + 1) - 2, true));
    if (Number.isFinite(sum)) size += 9;
    else reading.damaged(malformed('a corner is not a finite point', { entity: `triangle ${i + 1}` }));
  }
  if (coloured) reading.ignore('the colour of each triangle');
  return weld(corners.subarray(0, size));
}

function textMeshes(words: Words, decode: Decode, reading: Reading): Mesh[] {
  const meshes: Mesh[] = [];
  let solid: { readonly name?: string; readonly corners: number[] } | undefined;
  const finish = (): void => {
    if (solid) meshes.push({ ...weld(Float64Array.from(solid.corners)), name: solid.name });
    solid = undefined;
  };
  while (words.seek()) {
    const word = words.word();
    if (word === 'facet') {
      solid ??= { corners: [] };
      solid.corners.push(...(reading.attempt(words.where, () => facet(words)) ?? []));
    } else if (word === 'solid' || word === 'endsolid') {
      finish();
      const name = solidName(words, decode);
      if (word === 'solid') solid = { name, corners: [] };
    } else if (word === 'vertex') reading.damaged(malformed('a vertex stands outside any facet', words.where));
  }
  if (solid) reading.damaged(malformed('the file ends without "endsolid", so triangles may be missing', words.where));
  finish();
  return meshes;
}

/** The name runs to the end of the line, or in a file without line ends to the next facet. */
function solidName(words: Words, decode: Decode): string | undefined {
  const start = words.at;
  const line = words.rest(decode);
  const end = line.search(/\bfacet\s+normal\b/i);
  if (end >= 0) words.at = start;
  return (end < 0 ? line : line.slice(0, end).trim()) || undefined;
}

function facet(words: Words): number[] {
  const corners: number[] = [];
  while (words.seek()) {
    const word = words.word();
    if (word === 'vertex') corners.push(words.number(), words.number(), words.number());
    else if (word === 'endfacet' && corners.length === 9) return corners;
    else if (word === 'endfacet') throw malformed(`a facet has ${corners.length / 3} corners, not 3`);
    else if (word === 'endsolid') throw malformed(`${quoted(word)} stands inside a facet`);
  }
  throw malformed('the file ends inside a facet');
}
