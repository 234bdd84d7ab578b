import { LoftsmanError } from '../../../src/error.js';
import type { Log } from '../../../src/model/diagnostics.js';
import { SEQUENCE_LIMIT } from './columns.js';

const REMEDY = 'Write STEP, or convert the parts one by one.';

/**
 * Refuses sections that no system could read. Entities are known by their lines in the directory, so those must keep to
 * seven digits. A pointer to a line of parameters has eight.
 */
export function checkNumbering(directoryLines: number, parameterLines: number): void {
  if (directoryLines < SEQUENCE_LIMIT && parameterLines < 10 * SEQUENCE_LIMIT) return;
  const what = directoryLines < SEQUENCE_LIMIT ? 'lines of parameters' : 'entities';
  throw new LoftsmanError('too-many-lines', `the model needs more ${what} than IGES can number`, { remedy: REMEDY });
}

/** Notes lines of parameters that pass seven digits. They are still found by their place and by their entity's number. */
export function noteNumbering(parameterLines: number, log: Log): void {
  if (parameterLines < SEQUENCE_LIMIT) return;
  const message =
    'the parameter lines pass seven digits, so their numbers start again, which strict systems may refuse';
  log.note({ level: 'warning', code: 'too-many-lines', message, remedy: REMEDY });
}
