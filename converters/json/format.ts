import { ALL_PRODUCT_FIELDS } from '../../src/model/product-data.js';
import type { Format } from '../shared/format.js';
import { JSON_START } from './start.js';

const isJsonWith =
  (sign: RegExp) =>
  (head: string): boolean =>
    JSON_START.test(head) && sign.test(head);

export const json: Format = {
  name: 'json',
  title: 'Loftsman JSON',
  extensions: ['json'],
  recognise: isJsonWith(/"format"\s*:\s*"loftsman"/),
  reader: { summary: 'The whole model, in every version', load: async () => (await import('./read.js')).readJson },
  writer: {
    summary: 'The whole model, without loss',
    load: async () => (await import('./write.js')).writeJson,
    holdsEndless: true,
    keeps: ALL_PRODUCT_FIELDS,
  },
};

export const geomdl: Format = {
  name: 'geomdl',
  title: 'NURBS-Python JSON',
  extensions: ['json'],
  recognise: isJsonWith(/"(knotvector(_u)?|control_points)"\s*:/),
  reader: { summary: 'Curves, and surfaces with trims', load: async () => (await import('./read.js')).readJson },
  writer: {
    summary: 'Curves, or surfaces with trims',
    load: async () => (await import('./geomdl.js')).writeGeomdl,
    lacks: ['mesh', 'points'],
  },
};

export const verb: Format = {
  name: 'verb',
  title: 'verb JSON',
  extensions: ['json'],
  recognise: isJsonWith(/"(controlPoints|knots|knotsU)"\s*:/),
  reader: { summary: 'Curves and surfaces', load: async () => (await import('./read.js')).readJson },
  writer: {
    summary: 'Curves and whole surfaces',
    load: async () => (await import('./verb.js')).writeVerb,
    lacks: ['mesh', 'points'],
  },
};
