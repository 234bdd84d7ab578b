import { FORMATS } from '../../formats.js';
import type { Format } from '../format.js';

export type Packing = 'gzip' | 'zip';

/** Endings of compressed files, each with the ending of what is inside. */
const PACKED: readonly (readonly [ending: RegExp, packing: Packing, inside: string])[] = [
  [/(^|\.)stpz$/i, 'zip', '$1stp'],
  [/(^|\.)svgz$/i, 'gzip', '$1svg'],
  [/(^|\.)x3dz$/i, 'gzip', '$1x3d'],
  [/\.gz$/i, 'gzip', ''],
  [/\.zip$/i, 'zip', ''],
];

/** How a file of this name is compressed, if at all, and what it is called unpacked. */
export function packingOf(name: string): { readonly packing?: Packing; readonly inside: string } {
  const row = PACKED.find(([ending]) => ending.test(name));
  return row ? { packing: row[1], inside: name.replace(row[0], row[2]) } : { inside: name };
}

/** The format with this name or extension, or that of a file with this name, compressed or not. */
export function findFormat(name: string): Format | undefined {
  const { inside } = packingOf(name);
  const key = inside.slice(inside.lastIndexOf('.') + 1).toLowerCase();
  return FORMATS.find((format) => format.name === key) ?? FORMATS.find(({ extensions }) => extensions.includes(key));
}

/** The extension, without its dot, for output in the format that `--to` names: `igs` for `iges`, and `stpz` for itself. */
export function extensionFor(format: string): string | undefined {
  return packingOf(format).packing ? format : findFormat(format)?.extensions[0];
}
