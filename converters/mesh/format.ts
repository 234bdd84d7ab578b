import { MODELLED_FIELDS } from '../../src/model/product-data.js';
import type { Format } from '../shared/format.js';
import { PLY, TEXT_STL } from './signatures.js';

/** Binary STL has no signature, but its triangle count must fit its size. Of that count, the lowest byte is tested. */
function isStl(head: string, size: number): boolean {
  if (TEXT_STL.test(head)) return true;
  const low = new TextDecoder('latin1').decode(Uint8Array.of(((size - 84) / 50) % 256));
  return size >= 84 && (size - 84) % 50 === 0 && head[80] === low && head[83] < '\x06';
}

export const stl: Format = {
  name: 'stl',
  title: 'STL',
  extensions: ['stl'],
  recognise: isStl,
  reader: { summary: 'Meshes, text and binary', load: async () => (await import('./read-stl.js')).readStl },
  writer: {
    summary: 'Triangles within --tol, binary',
    load: async () => (await import('./write-stl.js')).writeStl,
    lacks: ['wire', 'points'],
  },
};

export const ply: Format = {
  name: 'ply',
  title: 'PLY',
  extensions: ['ply'],
  recognise: (head) => PLY.test(head),
  reader: {
    summary: 'Meshes and point clouds, text and binary',
    load: async () => (await import('./read-ply.js')).readPly,
  },
  writer: {
    summary: 'Triangles within --tol with their colours, and points; binary',
    load: async () => (await import('./write-ply.js')).writePly,
    lacks: ['wire'],
  },
};

export const glb: Format = {
  name: 'glb',
  title: 'glTF',
  extensions: ['glb'],
  recognise: (head) => head.startsWith('glTF'),
  writer: {
    summary: 'Triangles within --tol, lines and points, with tree, names and colours, in metres',
    load: async () => (await import('./write-glb.js')).writeGlb,
    keeps: MODELLED_FIELDS,
  },
};
