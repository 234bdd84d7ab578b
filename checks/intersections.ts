// Faces are intersected by Loftsman and by opencascade.js, which gets them as STEP. The two must find the same curves.
import {
  arcLength,
  type Face,
  faceOf,
  frame,
  intersectFaces,
  modelOf,
  nurbsSurface,
  projectToCurve,
  type Segment,
  type Surface,
  sheetOf,
  type Vec3,
  writeModel,
} from '../portable.js';
import { TURN } from '../src/math/interval.js';
import { sum } from '../src/math/series.js';
import { distance } from '../src/math/vector.js';
import { Session, startKernel } from '../verify/opencascade/kernel.js';
import { asEdge, readShape, type Shape, shapesIn } from '../verify/opencascade/shape.js';
import { drift, expectNoFaults, faultIf } from './support/verdicts.js';

/** In millimetres, on shapes of about 20. OpenCascade's own curves are within 1e-5 or so. */
const TOLERANCE = 1e-4;
const LENGTH_FRACTION = 1e-4;
/** Its length is that of a polygon of so many sides an edge: its own quadrature is 0.2% off on a long ellipse. */
const SIDES = 1000;
/** Every so many of the polygon's corners are measured against our curves. */
const STRIDE = 50;

const whole = (surface: Surface, v: [number, number], u: [number, number] = [0, TURN]): Face =>
  faceOf(surface, { u, v }, TOLERANCE);

/** A bicubic sheet of 24 by 24 with hills and hollows. */
function terrain(phase: number): Face {
  const basis = { degree: 3, knots: [0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4] };
  const controlPoints = Array.from({ length: 49 }, (_, i): Vec3 => {
    const [x, y] = [4 * Math.floor(i / 7) - 12, 4 * (i % 7) - 12];
    return [x + phase, y - phase, 4 * Math.sin(0.45 * x + phase) * Math.cos(0.4 * y - 2 * phase)];
  });
  return whole(nurbsSurface({ u: basis, v: basis, controlPoints }), [0, 4], [0, 4]);
}

// Placed so that no two touch, where the length of an intersection is ill conditioned.
const FACES: Readonly<Record<string, Face>> = {
  plane: whole({ kind: 'plane', frame: frame([0, 0, 0.7], [0.1, 0.25, 1]) }, [-15, 15], [-15, 15]),
  cylinder: whole({ kind: 'cylinder', frame: frame([1, 4, 0], [1, 0.2, 0.3]), radius: 2.6 }, [-14, 14]),
  cone: whole({ kind: 'cone', frame: frame([3, 1, -6], [0, 0.3, 1]), radius: 1.5, halfAngle: 0.3 }, [0, 13]),
  sphere: whole({ kind: 'sphere', frame: frame([2, 3.5, 1.2], [1, 1, 1]), radius: 4.4 }, [-TURN / 4, TURN / 4]),
  torus: whole({ kind: 'torus', frame: frame([-1, 0, 0.3], [0.3, 0, 1]), majorRadius: 6, minorRadius: 1.9 }, [0, TURN]),
  spline: terrain(0),
  'another spline': terrain(1.3),
};

const session = new Session(await startKernel(/^BRep(AlgoAPI_(Section|BuilderAlgo)|BuilderAPI_MakeShape)/));
const { kernel } = session;

async function asShape(face: Face): Promise<Shape> {
  const chunks: Uint8Array[] = [];
  await writeModel(modelOf([sheetOf([face])]), 'step', (chunk) => chunks.push(chunk.slice()));
  return readShape(session, { bytes: new Uint8Array(Buffer.concat(chunks)), format: 'step' }) as Shape;
}

/** The length of OpenCascade's section, and points along each of its edges. */
async function sectionOf(a: Face, b: Face): Promise<{ length: number; points: Vec3[] }> {
  const section = new kernel.BRepAlgoAPI_Section_3(await asShape(a), await asShape(b), false);
  section.Approximation(true);
  section.Build(new kernel.Message_ProgressRange_1());
  const polygons = shapesIn(session, section.Shape(), 'EDGE').map(({ shape }) => {
    const curve = new kernel.BRepAdaptor_Curve_2(asEdge(session, shape));
    const [first, last] = [curve.FirstParameter(), curve.LastParameter()];
    return Array.from({ length: SIDES + 1 }, (_, i): Vec3 => {
      const point = curve.Value(first + ((last - first) * i) / SIDES);
      return [point.X(), point.Y(), point.Z()];
    });
  });
  return {
    length: sum(polygons.flatMap((corners) => corners.slice(1).map((corner, i) => distance(corners[i], corner)))),
    points: polygons.flatMap((corners) => corners.filter((_, i) => i % STRIDE === 0)),
  };
}

const distanceTo = (curves: readonly Segment[], point: Vec3): number =>
  Math.min(...curves.map(({ curve, range }) => projectToCurve(curve, point, range).distance));

const names = Object.keys(FACES);
const pairs = names.flatMap((a, i) => names.slice(i + 1).map((b) => ({ name: `${a} and ${b}`, a, b })));

await expectNoFaults('intersections that opencascade.js confirms', pairs, async ({ a, b }) => {
  const { curves } = intersectFaces(FACES[a], FACES[b], TOLERANCE);
  const theirs = await sectionOf(FACES[a], FACES[b]);
  const length = sum(curves.map((curve) => arcLength(curve).total));
  const furthest = Math.max(...theirs.points.map((point) => distanceTo(curves, point)));
  return [
    ...faultIf(theirs.length === 0, 'the faces do not meet'),
    ...drift('length', theirs.length, length, LENGTH_FRACTION),
    ...faultIf(!(furthest <= 2 * TOLERANCE), `a point of OpenCascade's is ${furthest} away`),
  ];
});
