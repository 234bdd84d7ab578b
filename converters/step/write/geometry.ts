import type { Frame } from '../../../src/math/frame.js';
import { norm, normalize, type Vec3 } from '../../../src/math/vector.js';
import type { Log } from '../../../src/model/diagnostics.js';
import { domain } from '../../../src/nurbs/basis.js';
import { isSurface, type Nurbs, type NurbsCurve } from '../../../src/nurbs/nurbs.js';
import { type Curve, curvePoint, endsMeet, type Segment, wholeCurve } from '../../../src/shapes/curve.js';
import { asRevolution, type Revolution, type Surface, surfaceDomain } from '../../../src/shapes/surface.js';
import { exactCurve } from '../../../src/shapes/to-nurbs.js';
import { isClosedAlong } from '../../shared/splines/closed.js';
import { formatReal as real } from '../../shared/text/real.js';
import { withLegalKnots } from './legal-knots.js';
import { flag, type Records, type Reference, triple } from './records.js';
import { splineRecord } from './splines.js';

const UNNAMED = "''";

/** A spline with more control points shares too few of them to be worth looking them up. */
const LARGEST_SHARED_NET = 2000;

const pointRecord = (coordinates: ArrayLike<number>, offset: number): string =>
  `CARTESIAN_POINT('',${triple(coordinates, offset)})`;

/**
 * Systems disagree on which way the inner part of a degenerate torus faces. A revolved arc leaves no doubt, and a face
 * may have one only as a spline.
 */
export function legalSurface<Given extends Surface>(surface: Given): Given | Revolution {
  if (surface.kind !== 'torus' || surface.majorRadius > 0) return surface;
  const revolution = asRevolution(surface);
  return {
    ...revolution,
    profile: exactCurve({ curve: revolution.profile, range: surfaceDomain(surface).v }) as NurbsCurve,
  };
}

/** Writes points, curves and surfaces. Equal points, directions and frames are written once, and so is each spline. */
export class Geometry {
  readonly records: Records;
  readonly accuracy: number;
  /** How far anything had to be moved, in the model's unit: by a bound, and by samples. */
  moved = 0;
  sampledError = 0;
  readonly #log: Log;
  readonly #splines = new Map<Nurbs, Reference>();

  constructor(records: Records, accuracy: number, log: Log) {
    this.records = records;
    this.accuracy = accuracy;
    this.#log = log;
  }

  point(coordinates: ArrayLike<number>, offset = 0): Reference {
    return this.records.shared(pointRecord(coordinates, offset));
  }

  direction(direction: Vec3): Reference {
    return this.records.shared(`DIRECTION('',${triple(direction)})`);
  }

  vector(vector: Vec3): Reference {
    return this.records.shared(`VECTOR('',${this.direction(normalize(vector))},${real(norm(vector))})`);
  }

  frame(frame: Frame): Reference {
    return this.records.shared(this.#frameRecord(frame));
  }

  /** A frame of its own, as an item of a representation. */
  placement(frame: Frame): Reference {
    return this.records.add(this.#frameRecord(frame));
  }

  #frameRecord({ origin, x, z }: Frame): string {
    return `AXIS2_PLACEMENT_3D('',${this.point(origin)},${this.direction(z)},${this.direction(x)})`;
  }

  curve(curve: Curve): Reference {
    return curve.kind === 'nurbs' ? this.#sharedSpline(curve) : this.records.add(this.#curveRecord(curve));
  }

  /** A record of its own for the segment, which may so be named and styled. `name` is quoted. */
  segment({ curve, range }: Segment, name: string = UNNAMED): Reference {
    if (curve.kind === 'nurbs' && !this.#splines.has(curve) && domain(curve).every((end, i) => end === range[i])) {
      return this.#spline(curve, name);
    }
    const [from, to] = range.map((t) => `(${this.point(curvePoint(curve, t))},PARAMETER_VALUE(${real(t)}))`);
    // OpenCascade takes a parabola's parameter for a length.
    const master = curve.kind === 'parabola' ? 'CARTESIAN' : 'PARAMETER';
    return this.records.add(`TRIMMED_CURVE(${name},${this.curve(curve)},${from},${to},.T.,.${master}.)`);
  }

  surface(surface: Surface): Reference {
    return surface.kind === 'nurbs'
      ? this.#sharedSpline(surface)
      : this.records.add(this.#surfaceRecord(legalSurface(surface)));
  }

  #curveRecord(curve: Exclude<Curve, Nurbs>): string {
    switch (curve.kind) {
      case 'line':
        return `LINE('',${this.point(curve.origin)},${this.vector(curve.direction)})`;
      case 'circle':
        return `CIRCLE('',${this.frame(curve.frame)},${real(curve.radius)})`;
      case 'ellipse':
      case 'hyperbola':
        return `${curve.kind.toUpperCase()}('',${this.frame(curve.frame)},${real(curve.xRadius)},${real(curve.yRadius)})`;
      case 'parabola':
        return `PARABOLA('',${this.frame(curve.frame)},${real(curve.focalLength)})`;
      case 'offset':
        return `OFFSET_CURVE_3D('',${this.curve(curve.base)},${real(curve.distance)},.F.,${this.direction(curve.direction)})`;
    }
  }

  #surfaceRecord(surface: Exclude<Surface, Nurbs>): string {
    switch (surface.kind) {
      case 'plane':
        return `PLANE('',${this.frame(surface.frame)})`;
      case 'cylinder':
        return `CYLINDRICAL_SURFACE('',${this.frame(surface.frame)},${real(surface.radius)})`;
      case 'cone':
        return `CONICAL_SURFACE('',${this.frame(surface.frame)},${real(surface.radius)},${real(surface.halfAngle)})`;
      case 'sphere':
        return `SPHERICAL_SURFACE('',${this.frame(surface.frame)},${real(surface.radius)})`;
      case 'torus': {
        const { frame, majorRadius, minorRadius } = surface;
        const values = `'',${this.frame(frame)},${real(majorRadius)},${real(minorRadius)}`;
        return majorRadius < minorRadius ? `DEGENERATE_TOROIDAL_SURFACE(${values},.T.)` : `TOROIDAL_SURFACE(${values})`;
      }
      case 'extrusion':
        return `SURFACE_OF_LINEAR_EXTRUSION('',${this.curve(surface.profile)},${this.vector(surface.direction)})`;
      case 'revolution': {
        const axis = this.records.add(
          `AXIS1_PLACEMENT('',${this.point(surface.origin)},${this.direction(surface.axis)})`,
        );
        return `SURFACE_OF_REVOLUTION('',${this.curve(surface.profile)},${axis})`;
      }
      case 'offset':
        return `OFFSET_SURFACE('',${this.surface(surface.base)},${real(surface.distance)},.F.)`;
    }
  }

  #sharedSpline(spline: Nurbs): Reference {
    const reference = this.#splines.get(spline) ?? this.#spline(spline, UNNAMED);
    this.#splines.set(spline, reference);
    return reference;
  }

  #spline(source: Nurbs, name: string): Reference {
    const { result: spline, bound } = withLegalKnots(source);
    if (spline !== source) {
      this.moved = Math.max(this.moved, bound);
      const message = 'knots that were repeated more often than STEP allows were thinned';
      this.#log.note({ level: bound > this.accuracy ? 'warning' : 'info', code: 'knots-thinned', message });
    }
    const points: Reference[] = [];
    const { controlPoints } = spline;
    const isLarge = controlPoints.length > 3 * LARGEST_SHARED_NET;
    for (let at = 0; at < controlPoints.length; at += 3) {
      points.push(isLarge ? this.records.add(pointRecord(controlPoints, at)) : this.point(controlPoints, at));
    }
    const closed = isSurface(spline)
      ? (['u', 'v'] as const).map((along) => flag(isClosedAlong(spline, along, this.accuracy)))
      : flag(endsMeet(wholeCurve(spline)));
    return this.records.add(splineRecord(spline, points, { name, hints: `.UNSPECIFIED.,${closed},.F.` }));
  }
}
