import { cross, dot, subtract, type Vec3 } from '../math/vector.js';
import type { Features } from '../mesh/features.js';
import { areaVector, eachTriangle, halvesOf, next, OPEN, triangleOf } from '../mesh/triangulation.js';
import { staysWithin } from './bounds.js';
import { plainRow, splitTriangle, tangentRow, withMeanPanels } from './clough-tocher.js';
import { edgeCurve } from './edge-curves.js';
import { ontoFlat, type PatchNetwork, seamAt, smoothEdges } from './network.js';
import { type Seam, withEqualNormals } from './seam.js';
import { type BezierTriangle, pointIndex } from './triangle.js';

export interface CubicOptions {
  /** At how many inner places of each edge the normals are made equal, from none to three. By default one. */
  readonly equalNormals?: number;
  /** In radians. Patches are raised to quartics, which can be tangent, where their angle is not proven within it. */
  readonly angle?: number;
}

/**
 * Liu's cubic Clough-Tocher scheme (§3.3), with creases, open edges and flats. A triangle whose patches would fold over
 * first stops adjusting to its neighbours, and then has its corners pinned, which leaves it plane. Such triangles are
 * listed as `calmed`.
 */
export function cubicNetwork(features: Features, options: CubicOptions = {}): PatchNetwork & { calmed: number[] } {
  const { mesh, flats, flatOf, sharp } = features;
  const state: NetworkState = {
    features,
    equalNormals: options.equalNormals ?? 1,
    curves: mesh.corners.map(() => []),
    patches: eachTriangle(mesh, () => []),
    pinned: new Set(features.tips),
    calmed: new Set(),
    tangent: new Set(),
  };
  const network = { mesh, flats, flatOf, sharp, curves: state.curves, patches: state.patches };
  const { angle } = options;
  for (let stale = [...state.patches.keys()]; stale.length > 0; ) {
    const folded = rebuild(state, stale).filter((t) =>
      state.patches[t].some((patch) => folds(patch, areaVector(mesh, t))),
    );
    const changed = folded.filter((t) => calm(state, t));
    if (changed.length === 0 && angle !== undefined) {
      const open = smoothEdges(network).filter((half) => !state.tangent.has(half) && adjusts(state, half));
      for (const half of open.filter((each) => !staysWithin(seamAt(network, each), angle))) {
        state.tangent.add(half).add(mesh.twins[half]);
        changed.push(triangleOf(half));
      }
    }
    const touched = new Set(changed.flatMap(halvesOf).map((half) => mesh.corners[half]));
    stale = [...state.patches.keys()].filter((t) => halvesOf(t).some((half) => touched.has(mesh.corners[half])));
  }
  return { ...network, calmed: [...state.calmed] };
}

interface NetworkState {
  readonly features: Features;
  readonly equalNormals: number;
  readonly curves: Vec3[][];
  readonly patches: BezierTriangle[][];
  /** Vertices that their edges leave straight. */
  readonly pinned: Set<number>;
  /** Triangles whose edges are not adjusted. */
  readonly calmed: Set<number>;
  /** Half-edges that are to be exactly tangent. */
  readonly tangent: Set<number>;
}

/** Takes the next step against a fold, if one is left. */
function calm({ calmed, pinned, features }: NetworkState, triangle: number): boolean {
  const before = calmed.size + pinned.size;
  if (calmed.has(triangle)) for (const half of halvesOf(triangle)) pinned.add(features.mesh.corners[half]);
  calmed.add(triangle);
  return calmed.size + pinned.size > before;
}

const adjusts = ({ features: { sharp, mesh, flatOf }, calmed }: NetworkState, half: number): boolean =>
  !sharp[half] && [half, mesh.twins[half]].every((at) => !calmed.has(triangleOf(at)) && !flatOf[triangleOf(at)]);

/** Makes the curves of these triangles anew, and the patches that depend on them. Gives the triangles of those. */
function rebuild(state: NetworkState, stale: readonly number[]): number[] {
  const { features, curves, pinned } = state;
  const { twins } = features.mesh;
  const [done, affected] = [new Uint8Array(twins.length), new Set(stale)];
  for (const half of stale.flatMap(halvesOf)) {
    if (done[half]) continue;
    curves[half] = edgeCurve(features, half, pinned);
    if (twins[half] === OPEN) continue;
    curves[twins[half]] = curves[half].toReversed();
    done[twins[half]] = 1;
    affected.add(triangleOf(twins[half]));
  }
  for (const t of affected) if (!features.flatOf[t]) state.patches[t] = patchesOf(state, t);
  return [...affected];
}

function patchesOf(state: NetworkState, triangle: number): BezierTriangle[] {
  const { features, curves, equalNormals, tangent } = state;
  const { mesh, flatOf, sharp } = features;
  const rowAt = (half: number): Vec3[] => plainRow([curves[half], curves[next(half)], curves[next(next(half))]], 0);
  const seamOf = (half: number): Seam => ({
    edge: curves[half],
    left: rowAt(half),
    right: rowAt(mesh.twins[half]).reverse(),
  });
  const halves = halvesOf(triangle);
  const rows = halves.map((half): readonly Vec3[] => {
    if (adjusts(state, half)) {
      const seam = withMeanPanels(seamOf(half));
      return (equalNormals > 0 ? withEqualNormals(seam, equalNormals) : seam).left;
    }
    const [row, flat] = [rowAt(half), !sharp[half] && flatOf[triangleOf(mesh.twins[half])]];
    return flat ? row.with(1, ontoFlat(row[1], flat)) : row;
  });
  return splitTriangle(
    halves.map((half) => curves[half]),
    rows,
    halves.map((half) => (tangent.has(half) && adjusts(state, half) ? tangentRow(seamOf(half)) : undefined)),
  );
}

/** Whether any panel of the control net faces away from `facing`. */
function folds({ degree, points }: BezierTriangle, facing: Vec3): boolean {
  for (let k = 0; k < degree; k++) {
    for (let j = 0; j + k < degree; j++) {
      const at = pointIndex(degree, j, k);
      const panel = cross(
        subtract(points[at + 1], points[at]),
        subtract(points[pointIndex(degree, j, k + 1)], points[at]),
      );
      if (!(dot(panel, facing) > 0)) return true;
    }
  }
  return false;
}
