import { readFileSync } from 'node:fs';
import { readModel, writeModel } from '../../converters/index.js';
import { rectangularFace } from '../../src/brep/trimming/rectangular-face.js';
import { compose, rotation, scaling, translation } from '../../src/math/transform.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { cylinder } from '../brep/solids.js';
import { patches, segments } from '../shapes/samples.js';

export const fixture = (name) => readFileSync(`fixtures/formats/${name}`, 'utf8');

/** The model, with the log of reading it and that log's codes. */
export async function read(content, options = {}) {
  const log = new Log();
  const model = await readModel(Buffer.from(content), options, log);
  return { model, log, codes: log.diagnostics.map(({ code }) => code) };
}

export async function write(model, format, options = {}) {
  const [log, chunks] = [new Log(), []];
  await writeModel(model, format, (chunk) => chunks.push(Buffer.from(chunk)), options, log);
  const bytes = Buffer.concat(chunks);
  return { bytes, text: String(bytes), log, codes: log.diagnostics.map(({ code }) => code) };
}

export const through = async (model, format, options) =>
  (await read((await write(model, format, options)).bytes)).model;

export const triangle = {
  kind: 'mesh',
  positions: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
  triangles: Uint32Array.of(0, 1, 2),
};

/** A pin of radius 2 and height 5, placed twice: once turned, and once mirrored, doubled and red. */
export function pins(unit?) {
  const part = { name: 'Pin', bodies: [cylinder(2, 5)], instances: [] };
  const instances = [
    { name: 'First', part, placement: compose(translation([10, 0, 0]), rotation([1, 2, 3], 1)) },
    { name: 'Second', part, placement: compose(translation([0, 20, 0]), scaling(2, -2, 2)), colour: [1, 0, 0] },
  ];
  return { ...modelOf([], unit), roots: [{ name: 'Pins', bodies: [], instances }] };
}
export const PINS = { area: 5 * 28 * Math.PI, volume: 9 * 20 * Math.PI };

export const everyCurve = () => modelOf(segments.map((segment) => wireOf([segment])));
export const everySurface = () =>
  modelOf(patches.map(({ surface, region }) => sheetOf([rectangularFace(surface, region, 1e-2).result])));

/** Would end a string, a tag, a line or a record in some format. */
export const AWKWARD = 'a"b\'c<d>&e\\\n0\nEOF\r\u0007é中😀';
