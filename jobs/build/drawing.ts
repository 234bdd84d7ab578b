import { basename } from 'node:path';
import { openUses } from '../../src/brep/edge-uses.js';
import { convertUnit, transformBody } from '../../src/brep/transform.js';
import { sectionThrough } from '../../src/construct/airfoil.js';
import { DEFAULT_TOLERANCE, endsOf, pointCurve } from '../../src/construct/built.js';
import { chainSegments } from '../../src/construct/outlines.js';
import { joinEvenly } from '../../src/construct/pace.js';
import type { Outline } from '../../src/construct/panels.js';
import { pointsOn } from '../../src/construct/survey.js';
import { LoftsmanError } from '../../src/error.js';
import { boxOf, diagonal } from '../../src/math/box.js';
import { distance, packPoints, unpackPoints } from '../../src/math/vector.js';
import type { Body, Model } from '../../src/model/model.js';
import { isCollapsed } from '../../src/model/topology.js';
import { DEFAULT_ACCURACY, type Unit } from '../../src/model/units.js';
import { bodiesOf, facesOf, occurrences } from '../../src/model/walk.js';
import type { NurbsCurve } from '../../src/nurbs/nurbs.js';
import { sizeOf } from '../../src/nurbs/nurbs.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import { mapControlPoints } from '../../src/shapes/edit/influence.js';
import { curveToNurbs } from '../../src/shapes/to-nurbs.js';
import { type Job, nameOf, type Source } from '../job.js';

/** One curve of an input. */
export interface Figure {
  /** What messages call it. */
  readonly name: string;
  /** The number of the input that it is in. */
  readonly input: number;
  readonly outline: Outline;
}

/** The curves of all inputs, in the unit of the first. */
export interface Drawing {
  /** Each wire or run of points, as the files have them. */
  readonly figures: readonly Figure[];
  /** The same, joined within each file where one ends at the next. */
  readonly chains: readonly Figure[];
  readonly unit: Unit;
  /** Points nearer than this count as one. */
  readonly accuracy: number;
  /** The widest gap within a chain. */
  readonly gap: number;
  /** The one given, if any. */
  readonly tolerance?: number;
  /** The one given, or else the default. */
  readonly allowance: number;
}

/** Ends within this share of a drawing's size are meant to meet: it is the rounding of seven printed digits. */
const PRINTED_GAP = 1e-6;

export async function readDrawing(job: Job, sources: readonly Source[]): Promise<Drawing> {
  const models: Model[] = [];
  for (const source of sources) models.push(await job.load(source));
  const { unit } = models[0];
  const inputs = models.map((model, input) => {
    const file = basename(nameOf(sources[input]));
    try {
      const found = outlinesOf(convertUnit(model, unit), job);
      return found.map(
        ({ name, outline }, i): Figure => ({ name: titled(file, name, i, found.length), input, outline }),
      );
    } catch (error) {
      throw error instanceof LoftsmanError ? error.at({ file: nameOf(sources[input]) }) : error;
    }
  });
  const tolerance = job.options.tolerance ? job.options.tolerance / unit.millimetres : undefined;
  let gap = 0;
  const chains = inputs.flatMap((figures, input) => {
    const segments = figures.flatMap(({ outline }) => outline);
    const size = diagonal(boxOf(packPoints(pointsOn(segments))));
    // A table of points that stops short of its start, as a blunt airfoil does, means to.
    const tables = bodiesOf(models[input]).some(({ kind }) => kind === 'points');
    const chained = chainSegments(segments, Math.max(PRINTED_GAP * size, (!tables && tolerance) || 0));
    gap = Math.max(gap, chained.gap);
    if (chained.outlines.length === figures.length)
      return chained.outlines.map((outline, i) => ({ ...figures[i], outline }));
    const file = basename(nameOf(sources[input]));
    return chained.outlines.map((outline, i, all) => ({
      name: titled(file, undefined, i, all.length),
      input,
      outline,
    }));
  });
  const accuracy = Math.max(DEFAULT_ACCURACY / unit.millimetres, 2 * gap);
  return {
    figures: inputs.flat(),
    chains,
    unit,
    accuracy,
    gap,
    tolerance,
    allowance: tolerance ?? DEFAULT_TOLERANCE / unit.millimetres,
  };
}

const titled = (file: string, name: string | undefined, index: number, count: number): string =>
  count === 1 ? file : `curve ${index + 1}${name ? ` ("${name}")` : ''} of ${file}`;

/** Wires and runs of points where the assembly shows them; failing those, the borders of sheets. */
function outlinesOf(model: Model, { log }: Job): { name?: string; outline: Outline }[] {
  const bodies = [...occurrences(model)].flatMap(({ part, placement }) =>
    part.bodies.map((body) => ({ body, placement })),
  );
  const drawn = bodies.filter(({ body }) => body.kind === 'wire' || body.kind === 'points');
  const used = drawn.length > 0 ? drawn : bodies.filter(({ body }) => body.kind === 'sheet');
  const found = used.flatMap(({ body, placement }) =>
    outlinesIn(transformBody(body, placement, model.accuracy)).map((outline) => ({ name: body.name, outline })),
  );
  if (found.length === 0) {
    throw new LoftsmanError('no-curves', 'it holds no curves, points or open faces', {
      remedy: 'Export it with its curves or sketches.',
    });
  }
  const count = bodies.length - used.length;
  if (count > 0)
    log.note({ level: 'warning', code: 'bodies-ignored', message: 'a body that is no curve was not used', count });
  return found;
}

function outlinesIn(body: Body): Outline[] {
  if (body.kind === 'points') return [[wholeCurve(sectionThrough(unpackPoints(body.positions)))]];
  const edges = body.kind === 'wire' ? [body.edges] : openUses(facesOf(body)).map(({ edge }) => [edge]);
  return edges
    .map((run) => run.filter((edge) => !isCollapsed(edge)).map(({ curve, range }) => ({ curve, range })))
    .filter((outline) => outline.length > 0);
}

/** Offset curves have no exact spline form, and are followed to this share of the accuracy. */
const OFFSET_SHARE = 0.5;

/** The figure as one spline, which closes exactly if the figure closes within the accuracy. */
export function splineOf({ outline }: Figure, { accuracy }: Drawing): NurbsCurve {
  const pieces = chainSegments(outline, accuracy)
    .outlines.flat()
    .map((segment) => curveToNurbs(segment, OFFSET_SHARE * accuracy).result);
  const [start] = endsOf(pieces[0]);
  if (pieces.every((piece) => sizeOf(piece) <= accuracy)) return pointCurve(start);
  const curve = joinEvenly(pieces);
  if (distance(start, endsOf(curve)[1]) > accuracy) return curve;
  return mapControlPoints(curve, (point, i) => (3 * (i + 1) === curve.controlPoints.length ? start : point));
}
