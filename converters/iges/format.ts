import { MODELLED_FIELDS } from '../../src/model/product-data.js';
import type { Format } from '../shared/format.js';
import { FIRST_CARD } from './syntax/columns.js';

export const iges: Format = {
  name: 'iges',
  title: 'IGES',
  extensions: ['igs', 'iges'],
  recognise: (head) => FIRST_CARD.test(head),
  reader: {
    summary: 'solids, trimmed surfaces, curves, points, subfigures, groups, names, colours and levels, up to 5.3',
    load: async () => (await import('./read/model.js')).readIges,
  },
  writer: {
    summary: '5.3, as B-rep solids (186) or trimmed surfaces (144), with subfigures, names, colours and levels',
    load: async () => (await import('./write/model.js')).writeIges,
    keeps: MODELLED_FIELDS,
  },
  patcher: async () => (await import('./patch.js')).patchIges,
};
