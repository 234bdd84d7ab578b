import { badArgument, type LoftsmanError } from '../../error.js';
import { type Box, boxOf, diagonal, EMPTY_BOX, uniteBoxes } from '../../math/box.js';
import { type Frame, frame } from '../../math/frame.js';
import { along, type Interval } from '../../math/interval.js';
import { compose, invert, type Transform, transformPoint, translation } from '../../math/transform.js';
import {
  cross,
  norm,
  normalize,
  ORIGIN,
  packPoints,
  scale,
  type Vec3,
  X_AXIS,
  Y_AXIS,
  Z_AXIS,
} from '../../math/vector.js';
import type { Model, Wire } from '../../model/model.js';
import { parseLength } from '../../model/units.js';
import { curvePoint, sampleParameters } from '../../shapes/curve.js';
import { measureModel } from '../measure/measure.js';
import { transformBody } from '../transform.js';
import type { Section } from './section.js';

export interface SectionPlane {
  /** As a user would write it. */
  readonly name: string;
  readonly frame: Frame;
}

const AXES: Readonly<Record<string, Vec3>> = { x: X_AXIS, y: Y_AXIS, z: Z_AXIS };

/** More than anyone would cut. A step in the wrong unit asks for millions. */
const MOST_PLANES = 10_000;
/** The end of a series is in it if rounding alone keeps it out, by this fraction of a step. */
const ROUNDED_STEP = 1e-9;
/** A position is named to the nanometre, which hides the rounding of a series. */
const NAME_DECIMALS = 6;

const refusal = (text: string, reason: string): LoftsmanError =>
  badArgument(`the plane "${text}" ${reason}`, 'Write z=10, z=0,5,20, z=0:100:10, z/20 or 1,1,0=5.');

/** The planes that these descriptions stand for, in the model's unit. Seen from its normal's side, each has z upwards. */
export function planesOf(descriptions: readonly string[], model: Model): SectionPlane[] {
  if (descriptions.length === 0) throw badArgument('no plane is given', 'Give one, as in --plane z=10.');
  return descriptions.flatMap((text) => {
    const [, direction = '', sign, places] = /^([^=/]*)([=/])(.*)$/.exec(text.replace(/\s/g, '').toLowerCase()) ?? [];
    const [x, y, z, extra] = Object.hasOwn(AXES, direction) ? AXES[direction] : direction.split(',').map(Number);
    if (extra !== undefined || !(norm([x, y, z]) > 0 && norm([x, y, z]) < Infinity))
      throw refusal(text, 'names neither an axis nor a normal');
    const normal = normalize([x, y, z]);
    // A section across y is drawn as the front view is, with x to the right.
    const facing = direction === 'y' ? scale(normal, -1) : normal;
    const axes = frame(ORIGIN, facing, cross(Z_AXIS, facing));
    const positions = sign === '/' ? evenly(text, Number(places), rangeAlong(model, normal)) : listed(text, places);
    return positions.map((position) => ({
      name: `${direction}=${Number(position.toFixed(NAME_DECIMALS))}`,
      frame: { ...axes, origin: scale(normal, position / model.unit.millimetres) },
    }));
  });
}

/** In millimetres. */
function rangeAlong(model: Model, normal: Vec3): Interval {
  const placement = invert(frame(ORIGIN, normal));
  const instances = model.roots.map((part) => ({ part, placement }));
  const { min, max } = measureModel({ ...model, roots: [{ bodies: [], instances }] }).box;
  return [min[2] * model.unit.millimetres, max[2] * model.unit.millimetres];
}

function checkCount(text: string, count: number): void {
  if (!(Number.isInteger(count) && count >= 1 && count <= MOST_PLANES))
    throw refusal(text, `does not make from 1 to ${MOST_PLANES} planes`);
}

/** The middles of `count` equal slices. */
function evenly(text: string, count: number, range: Interval): number[] {
  checkCount(text, count);
  return Array.from({ length: count }, (_, i) => along(range, (i + 1 / 2) / count));
}

function listed(text: string, places: string): number[] {
  const position = (word: string): number => {
    try {
      return word.startsWith('-') ? -parseLength(word.slice(1)) : parseLength(word);
    } catch {
      throw refusal(text, `has "${word}" where a length is needed`);
    }
  };
  return places.split(',').flatMap((place) => {
    const [from, to, step, extra] = place.split(':').map(position);
    if (to === undefined) return [from];
    const count = extra === undefined ? Math.floor(Math.abs((to - from) / step) + ROUNDED_STEP) + 1 : 0;
    checkCount(text, count);
    return Array.from({ length: count }, (_, i) => from + Math.sign(to - from) * i * Math.abs(step));
  });
}

/** Sections that lie apart have this fraction of the largest one's size between them. */
const SPACING_FRACTION = 0.05;
/** Samples this dense miss an arc's extreme by far less than that spacing. */
const BOX_DENSITY = 2;

/** The sections in the xy plane, as seen from their normals' side: in a row along x, or all about their planes' origins. */
export function layFlat(sections: readonly Section[], layout: 'apart' | 'overlaid'): Section[] {
  const flat = sections.map((section) => moved(section, invert(section.plane)));
  if (layout === 'overlaid') return flat;
  const boxes = flat.map(boxOfSection);
  const spacing = SPACING_FRACTION * diagonal(boxes.reduce(uniteBoxes, EMPTY_BOX));
  let edge: number | undefined;
  return flat.map((section, i) => {
    const { min, max } = boxes[i];
    if (min[0] > max[0]) return section;
    const shift = edge === undefined ? 0 : edge + spacing - min[0];
    edge = max[0] + shift;
    return moved(section, translation([shift, 0, 0]));
  });
}

const moved = ({ plane, outlines, points, area }: Section, map: Transform): Section => ({
  plane: compose(map, plane),
  outlines: outlines.map((outline) => transformBody(outline, map, 0) as Wire),
  points: points.map((point) => transformPoint(map, point)),
  area,
});

function boxOfSection({ outlines, points }: Section): Box {
  const edges = outlines.flatMap((outline) => outline.edges);
  const samples = edges.flatMap((edge) => sampleParameters(edge, BOX_DENSITY).map((t) => curvePoint(edge.curve, t)));
  return boxOf(packPoints([...samples, ...points]));
}
