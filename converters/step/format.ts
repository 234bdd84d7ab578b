import { ALL_PRODUCT_FIELDS } from '../../src/model/product-data.js';
import type { Format } from '../shared/format.js';

export const step: Format = {
  name: 'step',
  title: 'STEP',
  extensions: ['step', 'stp', 'p21'],
  recognise: (head) => /ISO-10303-21\s*;/i.test(head),
  reader: {
    summary: 'AP203, AP214 and AP242: solids, surfaces, curves, meshes, assemblies, names, colours and layers',
    load: async () => (await import('./read/read.js')).readStep,
  },
  writer: {
    summary: 'AP203, AP214 or AP242, with all that is read, and the PMI and other records of a STEP source',
    load: async () => (await import('./write/write.js')).writeStep,
    keeps: ALL_PRODUCT_FIELDS,
  },
  patcher: async () => (await import('./patch.js')).patchStep,
};
