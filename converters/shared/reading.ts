import { type ErrorDetails, LoftsmanError } from '../../src/error.js';
import { boxOf, diagonal } from '../../src/math/box.js';
import { along } from '../../src/math/interval.js';
import { distance, dot, norm, type Vec3 } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Body, Edge, Model, Part, Provenance, Wire } from '../../src/model/model.js';
import { wireOf } from '../../src/model/topology.js';
import { DEFAULT_ACCURACY, findUnit, MILLIMETRE, type Unit } from '../../src/model/units.js';
import { bodiesOf, facesOf, partsOf } from '../../src/model/walk.js';
import { curvePoint, type Segment } from '../../src/shapes/curve.js';
import { stemOf } from './file/paths.js';
import type { ReadOptions } from './format.js';

// What the readers have in common.

export const malformed = (reason: string, details: ErrorDetails = {}): LoftsmanError =>
  new LoftsmanError('malformed-file', reason, details);

/** Text from a file, short enough for a message. */
export const quoted = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);

export const truncated = (reason: string, details: ErrorDetails = {}): LoftsmanError =>
  new LoftsmanError('truncated-file', reason, { remedy: 'Copy or export it again.', ...details });

/** Ends that a file gives as one point may come out this far apart, as a fraction of their distance from the origin. */
const SHARED_VERTEX_FRACTION = 1e-11;

function hasLength({ curve, range }: Segment): boolean {
  if (curve.kind === 'nurbs') return diagonal(boxOf(curve.controlPoints)) > 0;
  return distance(curvePoint(curve, range[0]), curvePoint(curve, along(range, 1 / 2))) > 0;
}

/** Each number in a file is checked to be finite, but their sums and products need not be. */
function overflows(model: Model): boolean {
  const placements = partsOf(model).flatMap(({ instances }) =>
    instances.flatMap(({ placement }) => Object.values(placement)),
  );
  const isFar = (vector: Vec3): boolean => !Number.isFinite(dot(vector, vector));
  const isFarEdge = ({ start, end }: Edge): boolean => isFar(start.point) || isFar(end.point);
  const hasFarEdge = (body: Body): boolean =>
    body.kind === 'wire'
      ? body.edges.some(isFarEdge)
      : facesOf(body).some(({ loops }) => loops.some(({ coedges }) => coedges.some(({ edge }) => isFarEdge(edge))));
  const clouds = bodiesOf(model).flatMap((body) => ('positions' in body ? [body.positions] : []));
  return (
    !Number.isFinite(model.unit.millimetres) ||
    clouds.some((positions) => positions.some((value) => !Number.isFinite(value * value))) ||
    placements.some(isFar) ||
    bodiesOf(model).some(hasFarEdge)
  );
}

/** One file being read. */
export class Reading {
  readonly options: ReadOptions;
  readonly log: Log;
  /** The sampled error of the edges that were computed from p-curves, and the tolerance that they were given. */
  #edgesFromPcurves = { error: 0, tolerance: 0 };

  constructor(options: ReadOptions, log: Log) {
    this.options = options;
    this.log = log;
  }

  /** What `read` gives. If that entity is damaged, the file is refused, or with `skipBad` there is nothing. */
  attempt<Result>(where: ErrorDetails, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof LoftsmanError)) throw error;
      this.damaged(error.at(where));
      return undefined;
    }
  }

  /** Refuses the file for `error`, or with `skipBad` only notes it. */
  damaged(error: LoftsmanError): void {
    if (error.code === 'limit-exceeded') throw error;
    if (!this.options.skipBad) throw error.at({ remedy: 'Export it again, or pass --skip-bad to convert the rest.' });
    const entity = [error.details.place, error.details.entity].filter(Boolean).join(', ') || undefined;
    this.log.note({ level: 'error', code: 'damaged-entity', message: `left out: ${error.reason}`, entity });
  }

  /** Notes sound geometry that the model cannot hold. */
  leaveOut(what: string, entity?: string, remedy?: string): void {
    this.log.note({ level: 'error', code: 'unsupported-geometry', message: `${what} was left out`, entity, remedy });
  }

  /** Notes something other than geometry that the model does not hold. */
  ignore(what: string, entity?: string): void {
    this.log.note({ level: 'warning', code: 'not-geometry', message: `${what} was left out`, entity });
  }

  /** The wire of segments that the file gives end to end, or none if they have no length. */
  wire(segments: readonly Segment[]): Wire[] {
    const real = segments.filter(hasLength);
    if (real.length === 0) {
      this.log.note({ level: 'warning', code: 'empty-curve', message: 'a curve of no length was left out' });
      return [];
    }
    const ends = real.flatMap(({ curve, range }) => [
      curvePoint(curve, range[0]),
      curvePoint(curve, along(range, 1 / 2)),
    ]);
    return [wireOf(real, SHARED_VERTEX_FRACTION * ends.reduce((reach, point) => Math.max(reach, norm(point)), 0))];
  }

  /** Records edges that were computed from p-curves. Both figures are in the file's unit. */
  edgesFromPcurves(error: number, tolerance: number): void {
    this.#edgesFromPcurves = {
      error: Math.max(this.#edgesFromPcurves.error, error),
      tolerance: Math.max(this.#edgesFromPcurves.tolerance, tolerance),
    };
  }

  /** The unit of the file's numbers, given the one that it states. */
  unit(stated?: Unit): Unit {
    return this.options.unit ?? stated ?? MILLIMETRE;
  }

  /** The model of a file that is one part, named after the file unless it has a name. */
  model(root: Partial<Part>, provenance: Provenance, stated?: Unit, accuracy = 0): Model {
    const name = root.name ?? (this.options.name && stemOf(this.options.name));
    const roots = [{ bodies: [], instances: [], ...root, name }];
    const unit = this.unit(stated);
    this.log.moved(this.#edgesFromPcurves.error * unit.millimetres, 'sampled');
    const coarsest = Math.max(accuracy, this.#edgesFromPcurves.tolerance, DEFAULT_ACCURACY / unit.millimetres);
    return this.checked({ roots, unit, accuracy: coarsest, provenance }, stated);
  }

  /** Returns `model`, and notes it if the file `stated` no unit. One that overflows or is empty is refused. */
  checked(model: Model, stated: Unit | undefined): Model {
    if (!stated && !this.options.unit) {
      const message = 'the file states no unit, and was read as millimetres';
      this.log.note({ level: 'info', code: 'unit-assumed', message, remedy: 'If that is wrong, pass --in-unit.' });
    }
    if (overflows(model))
      throw malformed('its coordinates are too large to compute with', { remedy: 'Export it again.' });
    if (bodiesOf(model).length > 0) return model;
    const losses = this.log.diagnostics.filter(({ level }) => level !== 'info').map(({ message }) => `; ${message}`);
    throw new LoftsmanError('no-geometry', `the file holds no geometry that Loftsman reads${losses.join('')}`, {
      remedy: 'Export its curves, surfaces or solids again.',
    });
  }
}

/** The unit that a comment names, as `unit: in` or `UNITS=mm`, in a format that has no field for it. */
export function unitInComment(comment: string): Unit | undefined {
  const word = /\bunits?\s*[:=]\s*([a-z]+)/i.exec(comment)?.[1];
  return word ? findUnit(word) : undefined;
}
