import { cross, normalize, pointAt, subtract } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { placedBodies } from '../../src/model/flatten.js';
import type { Mesh, Model } from '../../src/model/model.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { noteLeftOut, noteLosses } from '../shared/losses.js';
import { flatBodies, inAgreedUnit } from '../shared/writing.js';
import { STL_LAYOUT } from './read-stl.js';
import { singlePrecisionError, tessellated } from './triangles.js';

export async function writeStl(source: Model, sink: Sink, options: WriteOptions, log: Log): Promise<void> {
  const model = inAgreedUnit(await tessellated(source, options, log), options);
  let count = 0;
  for (const { body } of placedBodies(model)) count += body.kind === 'mesh' ? body.triangles.length / 3 : 0;
  const header = new Uint8Array(STL_LAYOUT.header);
  new TextEncoder().encodeInto(`Loftsman, unit: ${model.unit.name}`.padEnd(STL_LAYOUT.comment), header);
  new DataView(header.buffer).setUint32(STL_LAYOUT.comment, count, true);
  sink(header);
  let rounding = 0;
  for (const body of flatBodies(model)) {
    if (body.kind === 'mesh') {
      sink(facets(body));
      rounding = Math.max(rounding, singlePrecisionError(body.positions));
    } else noteLeftOut(body, 'STL', log);
  }
  log.moved(rounding * model.unit.millimetres);
  noteLosses(model, 'STL', ['names', 'colours', 'transparency', 'layers', 'visibility', 'assembly'], log);
}

function facets({ positions, triangles }: Mesh): Uint8Array {
  const view = new DataView(new ArrayBuffer((STL_LAYOUT.triangle * triangles.length) / 3));
  for (let i = 0; 3 * i < triangles.length; i++) {
    const [a, b, c] = [0, 1, 2].map((corner) => pointAt(positions, triangles[3 * i + corner]));
    let at = STL_LAYOUT.triangle * i;
    for (const vector of [normalize(cross(subtract(b, a), subtract(c, a))), a, b, c]) {
      for (let axis = 0; axis < 3; axis++, at += 4) view.setFloat32(at, vector[axis], true);
    }
  }
  return new Uint8Array(view.buffer);
}
