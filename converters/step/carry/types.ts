import type { Attributes } from '../../../src/model/model.js';

// Which records say something of their own, and which only serve others. A name that none of these patterns knows, such
// as a vendor's, is taken to say something.

/** Geometry, topology, styles, units, contexts, measures and representations. They are carried only for others. */
const SUPPORT = new RegExp(
  [
    /(POINT|CURVE|SURFACE|EDGE|FACE|LOOP|BOUND|SHELL|SOLID|BREP|SEGMENT|REPLICA|_WITH_KNOTS|_WITH_VOIDS)$/,
    /^(AXIS\d|CARTESIAN_|OFFSET_|SURFACE_OF_|TESSELLATED_|PLANAR_|VERTEX|COORDINATES_LIST$|GEOMETRIC_(CURVE_)?SET$)/,
    /^(DIRECTION|VECTOR|LINE|POLYLINE|PLANE|CIRCLE|ELLIPSE|PARABOLA|HYPERBOLA|CLOTHOID|CONNECTED_\w+_SET)$/,
    /_BASED_\w+_MODEL$|TRIANGULATED_|^MAPPED_ITEM$|^REPRESENTATION_MAP$|^ITEM_DEFINED_TRANSFORMATION$/,
    /STYLE|COLOUR|_FONT|PRE_DEFINED_|^INVISIBILITY$|^PRESENTATION_LAYER_ASSIGNMENT$|^MECHANICAL_DESIGN_\w+_REPRESENTATION$/,
    /_UNIT(_ELEMENT)?$|^DIMENSIONAL_EXPONENTS$|_CONTEXT$|^APPLICATION_|REPRESENTATION_ITEM$/,
    /^(DEFINITIONAL_)?REPRESENTATION$|SHAPE_REPRESENTATION(_WITH_ACCURACY_PARAMETERS)?$/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** These say something even as part of a complex instance, or though their names look like support. */
const STATEMENT =
  /^(DRAUGHTING_MODEL|ANNOTATION_\w*OCCURRENCE|\w*_CALLOUT|\w*_TOLERANCE\w*|CONSTRUCTIVE_\w+|CAMERA_\w+|PRODUCT_(DEFINITION_)?CONTEXT)$/;

/** Whether a record with these type names says something of its own. */
export const isStatement = (names: readonly string[]): boolean =>
  names.some((name) => STATEMENT.test(name)) || (names.length > 0 && !names.some((name) => SUPPORT.test(name)));

/** A style given to an item. An annotation is a styled item too, but has more type names. */
export const isStyledItem = (names: readonly string[]): boolean =>
  names.some((name) => name.endsWith('STYLED_ITEM')) && !names.some((name) => name.includes('ANNOTATION'));

export const GEOMETRIC_SET: RegExp = /^GEOMETRIC_(CURVE_)?SET$/;

/** Records that list styled items or other things to show, with the number of the value that does. Inner ones first. */
export const PRESENTATION_LISTS: Readonly<Record<string, number>> = {
  MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION: 1,
  PRESENTATION_LAYER_ASSIGNMENT: 2,
  INVISIBILITY: 0,
};

/** What the model keeps of a carried style, as a key. */
export const lookKey = ({ colour, transparency }: Attributes): string => `${colour} ${transparency}`;

/** The records of a part that the writer makes anew. `bodies` is a representation that holds its bodies. */
export const PART_ROLES = [
  'product',
  'formation',
  'definition',
  'shape',
  'representation',
  'bodies',
  'context',
] as const;

/** Those of an instance: its usage occurrence, that one's shape, its relationship and the placement in that. */
export const INSTANCE_ROLES = ['usage', 'usage shape', 'relationship', 'placement'] as const;

/**
 * What an anchor stands for.
 * - `item` is a body, face or edge. `shell` and `vertex` are found through one of their faces or edges.
 * - `style` is the styled item that shows an item.
 * - `axes` is a coordinate system in a part's representation: it is copied, and listed there again.
 * - `elsewhere` is a product whose shape is in another file, and which that file describes.
 * - `omitted` is a record that has no counterpart, and whose loss the reader has reported if it is one.
 */
export type Role =
  | (typeof PART_ROLES)[number]
  | (typeof INSTANCE_ROLES)[number]
  | 'application'
  | 'item'
  | 'shell'
  | 'vertex'
  | 'style'
  | 'axes'
  | 'elsewhere'
  | 'omitted';
