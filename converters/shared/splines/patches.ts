import { bodyToNurbs } from '../../../src/brep/to-nurbs.js';
import { closeUvLoops, type UvFace } from '../../../src/brep/trimming/uv-face.js';
import { width } from '../../../src/math/interval.js';
import { IDENTITY, type Transform } from '../../../src/math/transform.js';
import { unpackPoints, X_AXIS, Y_AXIS } from '../../../src/math/vector.js';
import type { Log } from '../../../src/model/diagnostics.js';
import { inherit } from '../../../src/model/flatten.js';
import type { Attributes, Body, Wire } from '../../../src/model/model.js';
import { isCollapsed } from '../../../src/model/topology.js';
import { facesOf } from '../../../src/model/walk.js';
import { reverse, swapDirections } from '../../../src/nurbs/exact-edits.js';
import type { NurbsCurve, NurbsSurface } from '../../../src/nurbs/nurbs.js';
import { surfaceDomain } from '../../../src/shapes/surface.js';
import { curveToNurbs, exactSurface } from '../../../src/shapes/to-nurbs.js';
import { transformNurbs } from '../../../src/shapes/transform.js';
import type { Allowance } from '../writing.js';
import { type LoopCurve, loopCurves } from './loop-curves.js';

// A body as plain splines, for formats that have no other geometry.

/** A face as a clamped spline with its normal, and trims in its parameters. */
export interface Patch {
  readonly surface: NurbsSurface;
  /** The outer loop anticlockwise, and then the holes clockwise. None if the face is all of the surface. */
  readonly loops: readonly (readonly NurbsCurve[])[];
  readonly attributes: Attributes;
}

const SWAP: Transform = { ...IDENTITY, x: Y_AXIS, y: X_AXIS };

export function curvesOf(wire: Wire, allowance: Allowance): { curve: NurbsCurve; attributes: Attributes }[] {
  return wire.edges
    .filter((edge) => !isCollapsed(edge))
    .map((edge) => ({
      curve: allowance.sampled(curveToNurbs(edge, allowance.tolerance), 'an offset curve'),
      attributes: inherit(wire, edge),
    }));
}

/** The body's faces on splines, with their loops in parameters. A face whose loops bound nothing is left out. */
export function splineFaces(body: Body, allowance: Allowance, log: Log): UvFace[] {
  const splined = allowance.sampled(bodyToNurbs(body, allowance.tolerance / 2), 'an offset');
  const faces = closeUvLoops(facesOf(splined), allowance.tolerance / 2);
  const count = faces.filter(({ sound }) => !sound).length;
  const message = 'a face whose edges bound no part of its surface was left out';
  if (count > 0) log.note({ level: 'error', code: 'geometry-dropped', message, count, entity: body.name });
  return faces.filter(({ sound }) => sound);
}

export function patchesOf(body: Body, allowance: Allowance, log: Log): Patch[] {
  return splineFaces(body, allowance, log).map((face) => {
    const loops = loopCurves(face, allowance.tolerance).map((loop) => loop.map((each) => noted(each, allowance)));
    const whole = loops.length === 1 && loops[0].every((curve) => followsBorder(curve, face));
    const domain = surfaceDomain(face.surface);
    const within = (key: 'u' | 'v'): [number, number] => [
      Math.max(domain[key][0], face.region[key][0]),
      Math.min(domain[key][1], face.region[key][1]),
    ];
    const surface = exactSurface(face.surface, whole ? { u: within('u'), v: within('v') } : domain) as NurbsSurface;
    const kept = whole ? [] : loops;
    const attributes = inherit(body, face);
    if (face.sameSense) return { surface, loops: kept, attributes };
    return {
      surface: swapDirections(surface),
      loops: kept.map((loop) => loop.map((curve) => reverse(transformNurbs(curve, SWAP))).reverse()),
      attributes,
    };
  });
}

/** An edge this near to its p-curve, as a fraction of the tolerance, differs only by rounding. */
const NEGLIGIBLE_DEVIATION = 1e-4;

function noted({ curve, deviation }: LoopCurve, allowance: Allowance): NurbsCurve {
  const sampledError = deviation > NEGLIGIBLE_DEVIATION * allowance.tolerance ? deviation : 0;
  return allowance.sampled({ result: curve, sampledError }, 'the trim that stands for an edge');
}

/** A p-curve that keeps this near to a side of its face's box, as a fraction of the box, is that side. */
const ON_SIDE = 1e-8;

function followsBorder({ controlPoints }: NurbsCurve, { region }: UvFace): boolean {
  const points = unpackPoints(controlPoints);
  return [region.u, region.v].some((range, axis) =>
    range.some((side) => points.every((point) => Math.abs(point[axis] - side) <= ON_SIDE * width(range))),
  );
}

/** Notes a trimmed face in a format that holds only whole surfaces. */
export function noteUntrimmed(title: string, log: Log): void {
  const message = `${title} holds no trims, so the whole surface of a trimmed face was written`;
  log.note({ level: 'error', code: 'trims-dropped', message, remedy: 'Write STEP, IGES or X3D to keep them.' });
}
