import type { Format } from '../shared/format.js';

export const dxf: Format = {
  name: 'dxf',
  title: 'DXF',
  extensions: ['dxf'],
  recognise: (head) => /^AutoCAD Binary DXF|^[ \t]*0\s+SECTION\s+2\s/im.test(head),
  reader: {
    summary: 'Text and binary, R12 to 2018: splines, lines, arcs, ellipses, polylines, meshes, blocks, layers, colours',
    load: async () => (await import('./read/read.js')).readDxf,
  },
  writer: {
    summary: 'Curves, edges, meshes and blocks; with --arcs or --dxf-version r12, polylines of tangent arcs',
    load: async () => (await import('./write/write.js')).writeDxf,
  },
};
