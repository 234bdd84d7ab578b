import { divide, width } from '../../../src/math/interval.js';
import { IDENTITY, type Transform, transformCoordinates } from '../../../src/math/transform.js';
import { packPoints } from '../../../src/math/vector.js';
import { Log } from '../../../src/model/diagnostics.js';
import { curvePoint, type Segment } from '../../../src/shapes/curve.js';
import { Reading } from '../../shared/reading.js';
import type { Archive } from '../carry/archive.js';
import { CURVES, piecesOf } from '../read/geometry/curves.js';
import { frameOf, positionOf } from '../read/geometry/placement.js';
import { listsOf, Tessellations } from '../read/meshes.js';
import { decoderOf, Scope } from '../read/scope.js';
import { unlessDamaged } from '../read/styles.js';
import type { Entity } from '../syntax/entity.js';

/** The strokes and the filled areas of an annotation. */
export interface Strokes {
  /** x, y, z triples. */
  readonly polylines: Float64Array[];
  /** Nine numbers a triangle. */
  readonly triangles: Float64Array[];
}

/** An arc or a spline in a note is drawn with this many sides. */
const SIDES = 32;

/** Sets nest two deep in practice. */
const DEEPEST_SET = 4;

/** Draws annotation occurrences, whether polylines or tessellated. Text that is given as letters is not drawn. */
export class Pen {
  readonly #archive: Archive;
  readonly #millimetres: number;

  /** `millimetres` is the size of the unit to draw in. */
  constructor(archive: Archive, millimetres: number) {
    this.#archive = archive;
    this.#millimetres = millimetres;
  }

  draw(occurrences: readonly number[]): Strokes {
    const strokes: Strokes = { polylines: [], triangles: [] };
    for (const record of occurrences) {
      const units = this.#archive.unitsOf(record);
      if (!units) continue;
      const scope = new Scope(new Reading({}, new Log()), units.length / this.#millimetres, units.angle);
      unlessDamaged(() => this.#draw(this.#archive.file.peek(record).entity(2), scope, IDENTITY, strokes, 0));
    }
    return strokes;
  }

  #draw(at: Entity, scope: Scope, placement: Transform, strokes: Strokes, depth: number): void {
    const add = (to: Float64Array[], points: Float64Array): unknown => to.push(transformCoordinates(placement, points));
    if (at.names.some((name) => /GEOMETRIC_(CURVE_)?SET$|^ANNOTATION_FILL_AREA$/.test(name))) {
      const inner = at.is('REPOSITIONED_TESSELLATED_ITEM') ? frameOf(at, 2, scope) : placement;
      for (const member of depth < DEEPEST_SET ? at.entities(1) : [])
        this.#draw(member, scope, inner, strokes, depth + 1);
    } else if (at.is('TESSELLATED_CURVE_SET')) {
      const tessellations = new Tessellations(scope);
      for (const numbers of listsOf(at, 2)) add(strokes.polylines, tessellations.positions(at, numbers));
    } else if (at.type.includes('TRIANGULATED_')) {
      const { positions, triangles } = new Tessellations(scope).mesh(at);
      add(
        strokes.triangles,
        Float64Array.from(
          { length: 3 * triangles.length },
          (_, i) => positions[3 * triangles[Math.floor(i / 3)] + (i % 3)],
        ),
      );
    } else if (at.is('POLYLINE')) {
      add(strokes.polylines, packPoints(at.targets(1).map((point) => positionOf(at.file, point, scope))));
    } else if (decoderOf(CURVES, at.names)) {
      for (const piece of piecesOf(at, scope))
        if (width(piece.range) < Infinity) add(strokes.polylines, sampled(piece));
    }
  }
}

const sampled = ({ curve, range }: Segment): Float64Array =>
  packPoints(divide(range, curve.kind === 'line' ? 1 : SIDES).map((t) => curvePoint(curve, t)));
