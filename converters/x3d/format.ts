import type { Format } from '../shared/format.js';

export const x3d: Format = {
  name: 'x3d',
  title: 'X3D',
  extensions: ['x3d'],
  recognise: (head) => /<X3D[\s>]/i.test(head),
  reader: {
    summary: 'NURBS curves, surfaces and trims; meshes, lines, points; Transform, DEF and USE, units, colours',
    load: async () => (await import('./read.js')).readX3d,
  },
  writer: {
    summary: 'The same, with control points multiplied by their weights; with --mesh, triangles',
    load: async () => (await import('./write.js')).writeX3d,
  },
};
