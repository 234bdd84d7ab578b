import type { GeomAbs_Shape, gp_Pnt, gp_Vec } from 'opencascade.js/dist/opencascade.full.js';
import { type Box, EMPTY_BOX } from '../../src/math/box.js';
import { along, type Interval, width } from '../../src/math/interval.js';
import { ORIGIN, type Vec3 } from '../../src/math/vector.js';
import type { Region } from '../../src/shapes/surface.js';
import type { Session } from './kernel.js';
import { asEdge, curvesIn, type Placed, type Shape, shapesIn } from './shape.js';

/** A face or an edge as OpenCascade evaluates it. An edge is a surface that does not depend on v. */
export interface Piece {
  readonly box: Box;
  /** Where to sample it. */
  readonly us: readonly number[];
  readonly vs: readonly number[];
  /** Where to search it: a little past its boundary, which two files never trim quite alike. */
  readonly region: Region;
  /** False for the second and later placings of one shape, which need only a few samples. */
  readonly first: boolean;
  /** Set for a seam, which each reader puts where it likes. */
  readonly artificial?: boolean;
  readonly point: (u: number, v: number) => Vec3;
  readonly tangents: (u: number, v: number) => readonly [point: Vec3, byU: Vec3, byV: Vec3];
  /** OpenCascade has a quick classifier and a careful one. Each errs now and then. */
  readonly contains: (u: number, v: number, how: 'quick' | 'careful') => boolean;
}

/**
 * A control point pulls on every span that it reaches, and hardest within one of them: with three samples a span, some
 * sample sees a good part of its move, whatever the degree.
 */
const SAMPLES_PER_SPAN = 3;
const LEAST_SAMPLES = 8;

/** The share of a piece's parameter range by which a search may pass its ends. */
const OVERHANG = 0.05;

/** How near to a face's boundary, in its parameters, a point counts as on it. */
const ON_BOUNDARY = 1e-9;

const coordinates = (of: gp_Pnt | gp_Vec): Vec3 => [of.X(), of.Y(), of.Z()];

/** Makes the pieces of shapes. They share their scratch objects: a sample allocates nothing in the kernel. */
export class Pieces {
  readonly #session: Session;
  readonly #point: gp_Pnt;
  readonly #byU: gp_Vec;
  readonly #byV: gp_Vec;

  constructor(session: Session) {
    this.#session = session;
    this.#point = session.own(new session.kernel.gp_Pnt_1());
    this.#byU = session.own(new session.kernel.gp_Vec_1());
    this.#byV = session.own(new session.kernel.gp_Vec_1());
  }

  /** The faces, and the curves that bound none. */
  geometry(whole: Shape): Piece[] {
    const faces = shapesIn(this.#session, whole, 'FACE').map((face) => this.#face(face));
    return [...faces, ...curvesIn(this.#session, whole).map((curve) => this.#edge(curve))];
  }

  edges(whole: Shape): Piece[] {
    const session = this.#session;
    const { BRep_Tool, TopoDS, TopTools_IndexedMapOfShape_1 } = session.kernel;
    const seams = session.own(new TopTools_IndexedMapOfShape_1());
    for (const face of shapesIn(session, whole, 'FACE').map(({ shape }) => session.own(TopoDS.Face_1(shape))))
      for (const { shape } of shapesIn(session, face, 'EDGE'))
        if (BRep_Tool.IsClosed_2(asEdge(session, shape), face)) seams.Add(shape);
    return shapesIn(session, whole, 'EDGE')
      .filter(({ shape }) => !BRep_Tool.Degenerated(asEdge(session, shape)))
      .map((edge) => ({ ...this.#edge(edge), artificial: seams.Contains(edge.shape) }));
  }

  #face({ shape, first }: Placed): Piece {
    const [session, { kernel }] = [this.#session, this.#session];
    const face = session.own(kernel.TopoDS.Face_1(shape));
    const [surface, whole] = [true, false].map((trim) => session.own(new kernel.BRepAdaptor_Surface_2(face, trim)));
    const u: Interval = [surface.FirstUParameter(), surface.LastUParameter()];
    const v: Interval = [surface.FirstVParameter(), surface.LastVParameter()];
    const uBreaks = this.#breaks(u, surface.NbUIntervals.bind(surface), surface.UIntervals.bind(surface));
    const vBreaks = this.#breaks(v, surface.NbVIntervals.bind(surface), surface.VIntervals.bind(surface));
    return {
      box: this.#box(shape),
      us: samplesBetween(uBreaks),
      vs: samplesBetween(vBreaks),
      region: {
        u: widened(u, whole.IsUPeriodic() ? undefined : [whole.FirstUParameter(), whole.LastUParameter()]),
        v: widened(v, whole.IsVPeriodic() ? undefined : [whole.FirstVParameter(), whole.LastVParameter()]),
      },
      first,
      point: (s, t) => {
        whole.D0(s, t, this.#point);
        return coordinates(this.#point);
      },
      tangents: (s, t) => {
        whole.D1(s, t, this.#point, this.#byU, this.#byV);
        return [coordinates(this.#point), coordinates(this.#byU), coordinates(this.#byV)];
      },
      contains: this.#classifier(shape),
    };
  }

  #classifier(shape: Shape): Piece['contains'] {
    const [session, { kernel }] = [this.#session, this.#session];
    const face = session.own(kernel.TopoDS.Face_1(shape));
    let quick: InstanceType<typeof kernel.BRepTopAdaptor_FClass2d> | undefined;
    const at = session.own(new kernel.gp_Pnt2d_1());
    return (u, v, how) => {
      quick ??= session.own(new kernel.BRepTopAdaptor_FClass2d(face, ON_BOUNDARY));
      at.SetCoord_2(u, v);
      const state =
        how === 'quick'
          ? quick.Perform(at, true)
          : session.own(new kernel.BRepClass_FaceClassifier_3(face, at, ON_BOUNDARY, false, 0)).State();
      return state === kernel.TopAbs_State.TopAbs_IN;
    };
  }

  #edge({ shape, first }: Placed): Piece {
    const session = this.#session;
    const curve = session.own(new session.kernel.BRepAdaptor_Curve_2(asEdge(session, shape)));
    const u: Interval = [curve.FirstParameter(), curve.LastParameter()];
    return {
      box: this.#box(shape),
      us: [u[0], ...samplesBetween(this.#breaks(u, curve.NbIntervals.bind(curve), curve.Intervals.bind(curve))), u[1]],
      vs: [0],
      region: { u, v: [0, 0] },
      first,
      point: (t) => {
        curve.D0(t, this.#point);
        return coordinates(this.#point);
      },
      tangents: (t) => {
        curve.D1(t, this.#point, this.#byU);
        return [coordinates(this.#point), coordinates(this.#byU), ORIGIN];
      },
      contains: () => true,
    };
  }

  /** The ends of `range` and the knots between them. */
  #breaks(
    range: Interval,
    count: (smoothness: GeomAbs_Shape) => number,
    list: (into: never, smoothness: GeomAbs_Shape) => void,
  ): number[] {
    const { kernel } = this.#session;
    const smooth = kernel.GeomAbs_Shape.GeomAbs_CN as GeomAbs_Shape;
    const spans = count(smooth);
    if (spans < 2) return [...range];
    const array = this.#session.own(new kernel.TColStd_Array1OfReal_2(1, spans + 1));
    list(array as never, smooth);
    const knots = Array.from({ length: spans + 1 }, (_, i) => array.Value(i + 1));
    return [range[0], ...knots.filter((knot) => knot > range[0] && knot < range[1]), range[1]];
  }

  #box(shape: Shape): Box {
    const session = this.#session;
    const box = session.own(new session.kernel.Bnd_Box_1());
    session.kernel.BRepBndLib.Add(shape, box, false);
    if (box.IsVoid()) return EMPTY_BOX;
    return { min: coordinates(session.own(box.CornerMin())), max: coordinates(session.own(box.CornerMax())) };
  }
}

/** The middles of equal steps through each span. */
function samplesBetween(breaks: readonly number[]): number[] {
  const steps = Math.max(SAMPLES_PER_SPAN, Math.ceil(LEAST_SAMPLES / (breaks.length - 1)));
  return breaks
    .slice(1)
    .flatMap((end, span) => Array.from({ length: steps }, (_, i) => along([breaks[span], end], (i + 0.5) / steps)));
}

/** `range` with its overhang, as far as `limits` allow; it never shrinks. */
function widened(range: Interval, limits: Interval = [-Infinity, Infinity]): Interval {
  const margin = OVERHANG * width(range);
  return [
    Math.min(range[0], Math.max(range[0] - margin, limits[0])),
    Math.max(range[1], Math.min(range[1] + margin, limits[1])),
  ];
}
