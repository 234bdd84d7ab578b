import type { GProp_GProps } from 'opencascade.js/dist/opencascade.full.js';
import { once } from '../../src/model/rebuild.js';
import type { Session } from './kernel.js';
import type { Findings } from './readings.js';
import { curvesIn, kindOf, type Placed, type Shape, shapesIn } from './shape.js';

/**
 * The errors to ask of OpenCascade's integration. The first is the loosest that is adaptive and is mostly good to 1e-5;
 * any above it gets a fixed rule. On splines with kinks or uneven weights each of them can be off by a hundredth.
 */
const INTEGRATION = { quick: 1e-3, fine: 1e-6, fixed: 1 };

/** What OpenCascade counts and measures in a shape, and whether it finds it valid. Nothing is worked out twice. */
export function findingsOf(session: Session, whole: Shape): (thorough: boolean) => Findings {
  const { BRepGProp, BRepCheck_Analyzer, GProp_GProps_1, ShapeAnalysis_ShapeTolerance } = session.kernel;
  const [solids, faces] = [shapesIn(session, whole, 'SOLID'), shapesIn(session, whole, 'FACE')];
  const mass = (integrate: (into: GProp_GProps) => void): number => {
    const properties = session.own(new GProp_GProps_1());
    integrate(properties);
    return properties.Mass();
  };
  const areaWithin = once((error: number) =>
    total(faces, (face) => Math.abs(mass((into) => BRepGProp.SurfaceProperties_2(face, into, error, false)))),
  );
  const volumeWithin = once((error: number) =>
    total(solids, (solid) => mass((into) => BRepGProp.VolumeProperties_2(solid, into, error, false, false))),
  );
  const invalid = (shape: Shape): number =>
    Number(!session.own(new BRepCheck_Analyzer(shape, true, false)).IsValid_2());
  const bodies = [solids, shapesIn(session, whole, 'SHELL', 'SOLID'), shapesIn(session, whole, 'FACE', 'SHELL')];
  const valid = bodies.every((shapes) => total(shapes, invalid) === 0);
  const facts = {
    length: total(curvesIn(session, whole), (edge) =>
      mass((into) => BRepGProp.LinearProperties(edge, into, false, false)),
    ),
    valid,
    invalidFaces: valid ? 0 : total(faces, invalid),
    tolerance: session.own(new ShapeAnalysis_ShapeTolerance()).Tolerance(whole, 1, kindOf(session, 'SHAPE')),
  };
  return (thorough) => {
    const errors = thorough ? [INTEGRATION.fine, INTEGRATION.quick, INTEGRATION.fixed] : [INTEGRATION.quick];
    const [areas, volumes] = [errors.map(areaWithin), errors.map(volumeWithin)];
    const doubt = thorough ? { area: spread(areas), volume: spread(volumes) } : undefined;
    return { solids: solids.length, faces: faces.length, area: areas[0], volume: volumes[0], ...facts, doubt };
  };
}

const spread = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);

/** The sum over all the shapes, measuring each prototype once. */
function total(shapes: readonly Placed[], measure: (shape: Shape) => number): number {
  const measured: number[] = [];
  let sum = 0;
  for (const { shape, prototype } of shapes) {
    measured[prototype] ??= measure(shape);
    sum += measured[prototype];
  }
  return sum;
}
