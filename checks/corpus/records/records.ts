// The records of a STEP or IGES file, read without Loftsman so that cleaning is not judged by the code that did it.
// These readers handle the corpus, not the standards.
import { readFileSync } from 'node:fs';
import { igesRecords } from './iges.js';
import type { Records } from './splines.js';
import { stepRecords } from './step.js';

export function readRecords(path: string): Records {
  return (/\.ige?s$/i.test(path) ? igesRecords : stepRecords)(readFileSync(path, 'latin1'));
}
