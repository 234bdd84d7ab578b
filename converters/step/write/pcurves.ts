import { type EdgeUse, edgeUses } from '../../../src/brep/edge-uses.js';
import { closeUvLoops } from '../../../src/brep/trimming/uv-face.js';
import { norm, normalize, type Vec3 } from '../../../src/math/vector.js';
import type { Edge, Face, Sheet, Solid } from '../../../src/model/model.js';
import { mapCoedges, mapFaces } from '../../../src/model/rebuild.js';
import { facesOf } from '../../../src/model/walk.js';
import type { Segment } from '../../../src/shapes/curve.js';
import type { Surface } from '../../../src/shapes/surface.js';
import { curveToNurbs } from '../../../src/shapes/to-nurbs.js';
import { formatReal as real } from '../../shared/text/real.js';
import { legalSurface } from './geometry.js';
import { withLegalKnots } from './legal-knots.js';
import { list, type Records, type Reference } from './records.js';
import { splineRecord } from './splines.js';

const CONTEXT =
  "(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()REPRESENTATION_CONTEXT('','2D'))";

/** Gives each edge its p-curves, for receivers that do not project edges themselves. The curve in space stays the master. */
export class Pcurves {
  readonly #records: Records;
  readonly #tolerance: number;
  #uses: ReadonlyMap<Edge, readonly EdgeUse[]> = new Map();

  constructor(records: Records, tolerance: number) {
    this.#records = records;
    this.#tolerance = tolerance;
  }

  /** The body with seams and p-curves. Its edges are to be written before the next body is prepared. */
  prepare<Shelled extends Solid | Sheet>(body: Shelled): Shelled {
    const bare = (face: Face): Face => mapCoedges(face, ({ edge, forward }) => [{ edge, forward }]);
    const legal = facesOf(body).map((face) => {
      const surface = legalSurface(face.surface);
      return surface === face.surface ? face : bare({ ...face, surface });
    });
    const faces = closeUvLoops(legal, this.#tolerance).map((face) => (face.sound ? face : bare(face)));
    this.#uses = edgeUses(faces);
    let next = 0;
    return mapFaces(body, () => faces[next++]) as Shelled;
  }

  /** The edge's `curve`, together with its p-curves if it has any. */
  onSurfaces(edge: Edge, curve: Reference, write: (surface: Surface) => Reference): Reference {
    const records = this.#records;
    const uses = (this.#uses.get(edge) ?? []).filter(({ pcurve }) => pcurve).slice(0, 2);
    if (uses.length === 0) return curve;
    const isSeam = uses[0].face === uses[1]?.face;
    if (isSeam && uses[0].forward !== uses[0].face.sameSense) uses.reverse();
    const pcurves = uses.map(({ face, pcurve }) => {
      const holder = `DEFINITIONAL_REPRESENTATION('',(${this.#curve(pcurve as Segment)}),${records.shared(CONTEXT)})`;
      return records.add(`PCURVE('',${write(face.surface)},${records.add(holder)})`);
    });
    return records.add(`${isSeam ? 'SEAM' : 'SURFACE'}_CURVE('',${curve},${list(pcurves)},.CURVE_3D.)`);
  }

  #curve(segment: Segment): Reference {
    const records = this.#records;
    const pair = (type: string, [u, v]: ArrayLike<number> & Iterable<number>): Reference =>
      records.shared(`${type}('',(${real(u)},${real(v)}))`);
    const direction = (vector: Vec3): Reference => pair('DIRECTION', normalize(vector));
    const { curve } = segment;
    if (curve.kind === 'line' && norm(curve.direction) > 0) {
      const vector = records.shared(`VECTOR('',${direction(curve.direction)},${real(norm(curve.direction))})`);
      return records.add(`LINE('',${pair('CARTESIAN_POINT', curve.origin)},${vector})`);
    }
    // In two dimensions a circle always runs anticlockwise.
    if (curve.kind === 'circle' && curve.frame.z[2] > 0) {
      const { origin, x } = curve.frame;
      const frame = records.shared(`AXIS2_PLACEMENT_2D('',${pair('CARTESIAN_POINT', origin)},${direction(x)})`);
      return records.add(`CIRCLE('',${frame},${real(curve.radius)})`);
    }
    const spline = withLegalKnots(curveToNurbs(segment, this.#tolerance).result).result;
    const { controlPoints } = spline;
    const points = Array.from({ length: controlPoints.length / 3 }, (_, i) =>
      pair('CARTESIAN_POINT', controlPoints.subarray(3 * i)),
    );
    return records.add(splineRecord(spline, points, { name: "''", hints: '.UNSPECIFIED.,.F.,.F.' }));
  }
}
