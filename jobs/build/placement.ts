import { withTrailingEdge } from '../../src/construct/sections/airfoil.js';
import { badArgument, LoftsmanError } from '../../src/error.js';
import { DEGREE } from '../../src/math/interval.js';
import { compose, rotation, scaling, type Transform, transformPoint, translation } from '../../src/math/transform.js';
import { scale as times, Z_AXIS } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { formatLength } from '../../src/model/words.js';
import type { NurbsCurve } from '../../src/nurbs/nurbs.js';
import type { InputGeometry } from './input-geometry.js';

/** Each list holds one value for each section, or one for all. A single section is repeated as often as they ask. */
export interface PlacementOptions {
  /** About the origin: for an airfoil table, its chord. */
  readonly scale?: readonly number[];
  /** In degrees, anticlockwise about z through the pivot. That puts the nose of an airfoil table down. */
  readonly twist?: readonly number[];
  /** In the section's own x and y, before scaling. The origin by default. */
  readonly pivot?: readonly [x: number, y: number];
  /** Shifts, in millimetres. */
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  readonly z?: readonly number[];
  /** In millimetres: every airfoil's trailing edge is made this thick, and 0 makes it sharp. */
  readonly trailingEdge?: number;
}

export interface Placement {
  /** The number of the section that goes here. */
  readonly section: number;
  readonly position: Transform;
  /** Follows the position. It is kept apart so that aligning the sections cannot undo it. */
  readonly twist: Transform;
}

const LISTS = ['scale', 'twist', 'x', 'y', 'z'] as const;

/** Where each of so many sections goes. */
export function placementsOf(sections: number, options: PlacementOptions, { unit }: InputGeometry): Placement[] {
  const count = sections > 1 ? sections : Math.max(...LISTS.map((key) => options[key]?.length ?? 1));
  const odd = LISTS.find((key) => ![1, count].includes(options[key]?.length ?? 1));
  if (odd)
    throw badArgument(
      `--${odd} has ${options[odd]?.length} values for ${count} sections`,
      'Give one for each, or one for all.',
    );
  return Array.from({ length: count }, (_, i) => {
    const [scale = 1, twist = 0, x = 0, y = 0, z = 0] = LISTS.map((key) => options[key]?.[i] ?? options[key]?.[0]);
    const position = compose(translation(times([x, y, z], 1 / unit.millimetres)), scaling(scale));
    const pivot = transformPoint(position, [...(options.pivot ?? [0, 0]), 0]);
    return { section: sections > 1 ? i : 0, position, twist: rotation(Z_AXIS, twist * DEGREE, pivot) };
  });
}

/** The placed sections with the trailing edge asked for, if any. `names` is what messages call them. */
export function finishEdges(
  sections: readonly NurbsCurve[],
  names: readonly string[],
  { trailingEdge }: PlacementOptions,
  { unit }: InputGeometry,
  log: Log,
): NurbsCurve[] {
  if (trailingEdge === undefined) return [...sections];
  const changed = sections.map((section, i) => {
    try {
      return withTrailingEdge(section, trailingEdge / unit.millimetres);
    } catch (error) {
      throw error instanceof LoftsmanError ? error.at({ place: names[i] }) : error;
    }
  });
  const furthest = formatLength(Math.max(...changed.map(({ bound }) => bound)) * unit.millimetres);
  log.note({
    level: 'info',
    code: 'trailing-edge-set',
    message: `setting the trailing edge moved the sections by up to ${furthest}`,
  });
  return changed.map(({ result }) => result);
}
