import { TURN } from '../../src/math/interval.js';
import type { Transform } from '../../src/math/transform.js';
import { ORIGIN, X_AXIS, Y_AXIS, Z_AXIS } from '../../src/math/vector.js';
import type { Attributes, Colour } from '../../src/model/model.js';
import { decodeUnicodeRun, escapeToAscii, UNICODE_RUN } from '../shared/text/escapes.js';

// What the reader and the writer must agree on.

/** By unit flag, the name that goes with it. Flag 3 leaves the unit to the name. IGES 5.3, §2.2.4.3.14. */
export const UNIT_NAMES: Readonly<Record<number, string>> = {
  1: 'INCH',
  2: 'MM',
  4: 'FT',
  5: 'MI',
  6: 'M',
  7: 'KM',
  8: 'MIL',
  9: 'UM',
  10: 'CM',
  11: 'UIN',
};

/** Colour numbers 1 to 8. */
export const PALETTE: readonly Colour[] = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
  [1, 1, 1],
];

/** Forms of the property entity, 406. */
export const PROPERTY = { levels: 1, levelName: 3, designator: 7, partNumber: 9, name: 15, generic: 27 } as const;

/** IGES has no field for these, so they travel as generic data (406 form 27), which other systems pass over. */
export const GENERIC = { transparency: 'TRANSPARENCY', role: 'LOFTSMAN_ROLE' } as const;

/** A part's fields that travel as generic data too, each under its name in capitals. */
export const PRODUCT_FIELDS = ['description', 'revision', 'material', 'density'] as const;

/** The codes for the type of a value in generic data. */
export const VALUE_TYPE = { integer: 1, real: 2, text: 3, logical: 6 } as const;

/** What a group (402) stands for: a part at the top of the tree, or one body made of its members. */
export type Role = 'PART' | 'BODY';

/** Whether there is anything for a directory entry or a property to say. */
export const hasAttributes = ({ name, colour, transparency, layers, hidden }: Attributes): boolean =>
  Boolean(name || colour || transparency !== undefined || layers?.length || hidden);

/** A name in printable ASCII. Only a backslash that would read as an escape is itself escaped. */
export const encodeName = (name: string): string =>
  name
    .split(/\\(?=X[24]\\)/i)
    .map(escapeToAscii)
    .join('\\X2\\005C\\X0\\');

export const decodeName = (text: string | undefined): string | undefined =>
  text?.replace(UNICODE_RUN, decodeUnicodeRun) || undefined;

export const DEGREE: number = TURN / 360;

/** From IGES's (u, v, 0) on a torus (198) to ours: its u goes round the tube, and its v backwards round the axis. */
export const TORUS_PARAMETERS: Transform = { origin: [TURN, 0, 0], x: [0, DEGREE, 0], y: [-DEGREE, 0, 0], z: Z_AXIS };

/** On a surface of revolution (120), the profile's parameter comes first and the angle second. */
export const SWAP_PARAMETERS: Transform = { origin: ORIGIN, x: Y_AXIS, y: X_AXIS, z: Z_AXIS };

/** Whether a map between two parameterisations of a surface turns its normal round. */
export const turnsNormal = ({ x, y }: Transform): boolean => x[0] * y[1] < x[1] * y[0];
