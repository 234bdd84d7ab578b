import type { Format } from '../shared/format.js';

export const obj: Format = {
  name: 'obj',
  title: 'OBJ',
  extensions: ['obj'],
  recognise: (head) => /^[ \t]*v([ \t]+[-+]?\.?\d[-+.\de]*){3}/im.test(head),
  reader: {
    summary: 'Free-form curves and surfaces with trims; meshes, lines, points, material colours',
    load: async () => (await import('./read.js')).readObj,
  },
  writer: {
    summary: 'Free-form curves and trimmed surfaces; with --mesh, triangles',
    load: async () => (await import('./write.js')).writeObj,
  },
};
