import { LoftsmanError } from '../../src/error.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import type { ReadOptions } from '../shared/format.js';
import { malformed, quoted, Reading } from '../shared/reading.js';
import { nameDecoder } from '../shared/text/code-page.js';
import { isObject } from './codec.js';
import { JSON_START } from './start.js';
import { readStored } from './stored.js';

/** Reads Loftsman's, NURBS-Python's or verb's JSON. Their keys may come in any order, so only the whole file can tell which it is. */
export async function readJson(bytes: Uint8Array, options: ReadOptions, log: Log): Promise<Model> {
  const reading = new Reading(options, log);
  const json = parse(nameDecoder(options, log)(bytes));
  try {
    if (isObject(json) && json.format === 'loftsman') return readStored(json, reading);
    if (isObject(json) && 'shape' in json) return (await import('./geomdl.js')).readGeomdl(json.shape, reading);
    return (await import('./verb.js')).readVerb(json, reading);
  } catch (error) {
    throw error instanceof LoftsmanError ? error.at({ remedy: 'Export it again.' }) : error;
  }
}

function parse(text: string): unknown {
  const start = /^\s*(\{|\[\s*[[{])/.test(text) ? 0 : Math.max(0, text.search(JSON_START));
  try {
    return JSON.parse(text.slice(start));
  } catch (error) {
    const { message } = error as Error;
    const position = message.includes('end of JSON')
      ? text.length
      : start + Number(/position (\d+)/.exec(message)?.[1]);
    const place = position >= 0 ? `line ${text.slice(0, position).split(/\r\n?|\n/).length}` : undefined;
    // For a stray word, the engine gives no position but the text round it.
    const near = /, (?:\.{3})?"(.*)"(?:\.{3})? is not valid JSON$/s.exec(message)?.[1];
    throw malformed(`the JSON is broken or cut short${near ? ` near ${quoted(near)}` : ''}`, {
      place,
      remedy: 'Copy or export it again.',
    });
  }
}
