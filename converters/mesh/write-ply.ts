import { joinMeshes, weld } from '../../src/mesh/indexed.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Mesh, Model } from '../../src/model/model.js';
import type { Sink, WriteOptions } from '../shared/format.js';
import { noteLeftOut, noteLosses, noteLossesOf } from '../shared/losses.js';
import { flatBodies, inAgreedUnit } from '../shared/writing.js';
import { GREY, tessellated } from './triangles.js';

export async function writePly(source: Model, sink: Sink, options: WriteOptions, log: Log): Promise<void> {
  const model = inAgreedUnit(await tessellated(source, options, log), options);
  const bodies = [...flatBodies(model)];
  for (const body of bodies) if (body.kind === 'wire') noteLeftOut(body, 'PLY', log);
  const meshes = bodies.filter((body) => body.kind === 'mesh');
  const joined = joinMeshes(meshes);
  const clouds = bodies.filter((body) => body.kind === 'points');
  const { positions, triangles } = joinMeshes([weld(joined.positions, joined.triangles), ...clouds]);
  const coloured = meshes.some(({ colour }) => colour);
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `comment Loftsman, unit: ${model.unit.name}`,
    `element vertex ${positions.length / 3}`,
    ...['x', 'y', 'z'].map((axis) => `property double ${axis}`),
    `element face ${triangles.length / 3}`,
    'property list uchar int vertex_indices',
    ...(coloured ? ['red', 'green', 'blue'] : []).map((channel) => `property uchar ${channel}`),
    'end_header\n',
  ];
  sink(new TextEncoder().encode(header.join('\n')));
  const vertices = new DataView(new ArrayBuffer(8 * positions.length));
  for (let at = 0; at < positions.length; at++) vertices.setFloat64(8 * at, positions[at], true);
  sink(new Uint8Array(vertices.buffer));
  let next = 0;
  for (const { triangles: own, colour = GREY } of meshes) {
    sink(faces(triangles.subarray(next, next + own.length), coloured ? colour : []));
    next += own.length;
  }
  noteLosses(model, 'PLY', ['names', 'transparency', 'layers', 'visibility', 'assembly'], log);
  noteLossesOf(clouds, 'for points, this PLY', ['colours'], log);
}

function faces(triangles: Mesh['triangles'], colour: readonly number[]): Uint8Array {
  const size = 1 + 3 * 4 + colour.length;
  const bytes = new Uint8Array((size * triangles.length) / 3);
  const view = new DataView(bytes.buffer);
  const channels = colour.map((channel) => Math.round(255 * channel));
  for (let i = 0; 3 * i < triangles.length; i++) {
    bytes[size * i] = 3;
    for (let corner = 0; corner < 3; corner++)
      view.setInt32(size * i + 1 + 4 * corner, triangles[3 * i + corner], true);
    bytes.set(channels, size * (i + 1) - channels.length);
  }
  return bytes;
}
