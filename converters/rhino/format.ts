import { MODELLED_FIELDS } from '../../src/model/product-data.js';
import type { Format } from '../shared/format.js';

export const rhino: Format = {
  name: '3dm',
  title: 'Rhino 3DM',
  extensions: ['3dm'],
  recognise: (head) => head.startsWith('3D Geometry File Format '),
  reader: {
    summary: 'Curves, surfaces, extrusions, B-reps, meshes, points; blocks, layers, names, colours, units',
    load: async () => (await import('./read.js')).readRhino,
  },
  writer: {
    summary: 'Curves, B-reps with their trims, meshes, points; blocks, layers, names, colours, units',
    load: async () => (await import('./write.js')).writeRhino,
    keeps: MODELLED_FIELDS,
  },
};
