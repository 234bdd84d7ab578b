import type { Format } from '../shared/format.js';

export const gismo: Format = {
  name: 'gismo',
  title: 'G+Smo XML',
  extensions: ['xml'],
  recognise: (head) => /<Geometry\s[^>]*type\s*=\s*["']\w*(Spline|Nurbs)/i.test(head),
  reader: {
    summary: 'B-spline and NURBS curves, tensor and hierarchical surfaces, multipatches',
    load: async () => (await import('./read.js')).readGismo,
  },
  writer: {
    summary: 'Curves and whole surfaces, as a multipatch with its interfaces',
    load: async () => (await import('./write.js')).writeGismo,
    lacks: ['mesh', 'points'],
  },
};
