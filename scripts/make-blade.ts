// Makes fixtures/blade.step: a twisted propeller blade, with as many needless knots as a loft through dense sections has.
// Run it with `npx tsx scripts/make-blade.ts`.
import { writeModel } from '../converters/index.js';
import { writeFile } from '../jobs/files/write-file.js';
import { frame } from '../src/math/frame.js';
import { divide } from '../src/math/interval.js';
import { packPoints, type Vec3 } from '../src/math/vector.js';
import type { Edge, Face, Solid, Vertex } from '../src/model/model.js';
import { flipFace, modelOf } from '../src/model/topology.js';
import { MILLIMETRE } from '../src/model/units.js';
import { clampedBasis, grevilleAbscissae } from '../src/nurbs/basis.js';
import { nurbsIsocurve, nurbsSurfacePoint } from '../src/nurbs/evaluate.js';
import { interpolateIn } from '../src/nurbs/interpolate.js';
import { type Direction, type NurbsSurface, nurbsSurface } from '../src/nurbs/nurbs.js';

const SPAN = 120;
const CHORDWISE = clampedBasis(3, divide([0, 1], 32));
const SPANWISE = clampedBasis(3, divide([0, 1], 20));

/** A NACA four-digit section with a closed trailing edge, at `u` from nose to tail and `v` from root to tip. */
function bladePoint(side: 1 | -1, u: number, v: number): Vec3 {
  const root = Math.sin((Math.PI * u) / 2);
  const x = root ** 2;
  const thickness = 0.16 - 0.07 * v;
  const half = 5 * thickness * (0.2969 * root - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4);
  const chord = 22 + 16 * Math.sin(0.95 * Math.PI * v) - 8 * v;
  const [along, across] = [chord * (x - 0.35), chord * (0.16 * x * (1 - x) + side * half)];
  const pitch = Math.atan(0.3 / (0.35 + v));
  const [cos, sin] = [Math.cos(pitch), Math.sin(pitch)];
  return [along * cos + across * sin + 12 * v ** 2, across * cos - along * sin, SPAN * v];
}

function skin(side: 1 | -1): NurbsSurface {
  const [us, vs] = [grevilleAbscissae(CHORDWISE), grevilleAbscissae(SPANWISE)];
  const rows = [...us].flatMap((u) => [
    ...interpolateIn(SPANWISE, vs, packPoints([...vs].map((v) => bladePoint(side, u, v)))).coefficients,
  ]);
  // Rounding keeps the file small, and makes the two skins' borders the same numbers.
  const net = interpolateIn(CHORDWISE, us, Float64Array.from(rows)).coefficients.map((each) => +each.toFixed(6) + 0);
  return nurbsSurface({ u: CHORDWISE, v: SPANWISE, controlPoints: net });
}

function blade(): Solid {
  const [back, face] = [skin(1), skin(-1)];
  const border = (surface: NurbsSurface, fixed: Direction, at: number, start: Vertex, end: Vertex): Edge => ({
    curve: nurbsIsocurve(surface, fixed, at),
    range: [0, 1],
    start,
    end,
  });
  const [noses, tails] = [0, 1].map((u) => [0, 1].map((v) => ({ point: nurbsSurfacePoint(face, u, v) })));
  const [leading, trailing] = [noses, tails].map(([root, tip], u) => border(face, 'u', u, root, tip));
  const [backs, faces] = [back, face].map((each) => [0, 1].map((v) => border(each, 'v', v, noses[v], tails[v])));
  const bounded = (surface: Face['surface'], forward: Edge[], backward: Edge[]): Face => {
    const coedges = [...forward, ...backward].map((edge) => ({ edge, forward: forward.includes(edge) }));
    return { surface, sameSense: true, loops: [{ coedges, outer: true }] };
  };
  const side = (surface: NurbsSurface, [root, tip]: Edge[]): Face => bounded(surface, [root, trailing], [tip, leading]);
  const cap = (v: number): Face => bounded({ kind: 'plane', frame: frame([0, 0, SPAN * v]) }, [faces[v]], [backs[v]]);
  const shell = { faces: [side(face, faces), flipFace(side(back, backs)), flipFace(cap(0)), cap(1)] };
  return { kind: 'solid', name: 'Blade', colour: [0.8, 0.6, 0.2], shells: [shell] };
}

const model = { ...modelOf([blade()], MILLIMETRE, 'Propeller blade'), accuracy: 1e-5 };
const options = { name: 'blade.step', date: new Date(0) };
await writeFile('fixtures/blade.step', (sink) => writeModel(model, 'step', sink, options));
