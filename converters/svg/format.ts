import type { Format } from '../shared/format.js';

export const svg: Format = {
  name: 'svg',
  title: 'SVG',
  extensions: ['svg'],
  recognise: (head) => /<(svg:)?svg[\s>]/i.test(head),
  reader: {
    summary: 'Paths and shapes at their real size, with transforms, <use>, layers and colours',
    load: async () => (await import('./read.js')).readSvg,
  },
  writer: {
    summary: 'Flat curves and edges at true scale',
    load: async () => (await import('./write.js')).writeSvg,
    lacks: ['mesh', 'points'],
  },
};
