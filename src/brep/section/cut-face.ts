import { ContourMap } from '../../intersect/contour.js';
import { exactIntersection } from '../../intersect/exact.js';
import { heightField } from '../../intersect/field.js';
import { fitBranch } from '../../intersect/fit-branch.js';
import { type Probe, probeOf, settle } from '../../intersect/meeting-point.js';
import { type Patch, roughBox, smoothPatches } from '../../intersect/patch.js';
import { piecesWhere, tieBreakIn } from '../../intersect/surfaces.js';
import { type Box, diagonal } from '../../math/box.js';
import { frame } from '../../math/frame.js';
import { along, clamp, type Interval, TURN, width } from '../../math/interval.js';
import { findRoot } from '../../math/roots.js';
import { best, largest, smallest } from '../../math/series.js';
import { cross, dot, scale, unpackPoints, type Vec3 } from '../../math/vector.js';
import type { Edge } from '../../model/model.js';
import { isCollapsed } from '../../model/topology.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import { curveDerivatives, curvePoint, type Segment, sampleParameters } from '../../shapes/curve.js';
import { surfaceDerivatives, surfaceNormal, surfacePoint } from '../../shapes/evaluate-surface.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import { isAngularAlong, type Plane, type Surface, surfaceDomain } from '../../shapes/surface.js';
import { exactSurface } from '../../shapes/to-nurbs.js';
import { reverseSegment } from '../../shapes/transform.js';
import { footInFace } from '../faces/queries.js';
import type { UvFace, UvFaceCoedge } from '../trimming/uv-face.js';

/** A point of a face's boundary. Between one and the next, the height only rises or only falls. */
interface Station {
  readonly coedge: UvFaceCoedge;
  readonly t: number;
  readonly height: number;
}

/** Where the boundary passes through a plane. A section with the material on its left enters where the boundary falls. */
interface Crossing {
  readonly point: Vec3;
  readonly enters: boolean;
}

/** The box of the p-curves is found at samples, and may fall short by this fraction. */
const REGION_MARGIN = 0.01;
/** Even a straight p-curve may rise and fall. */
const LEAST_STEPS = 8;
/** Below this sine, a step onto both the plane and the surface is lost in rounding. */
const LEAST_SINE = 1e-9;

/** Cuts one face by any number of parallel planes. What does not depend on the plane is worked out once. */
export class FaceCutter {
  /** The heights that the face may reach. */
  readonly reach: Interval;
  readonly #face: UvFace;
  readonly #normal: Vec3;
  readonly #tolerance: number;
  readonly #patch: Patch;
  readonly #box: Box;
  readonly #loops: readonly (readonly Station[])[];
  readonly #seams = new Set<Edge>();
  #maps: readonly (readonly [Patch, ContourMap])[] | undefined;

  /** Heights are along the unit vector `normal`. */
  constructor(face: UvFace, normal: Vec3, tolerance: number) {
    [this.#face, this.#normal, this.#tolerance] = [face, normal, tolerance];
    this.#patch = patchAround(face);
    this.#box = roughBox(this.#patch);
    const seen = new Set<Edge>();
    for (const { edge } of face.loops.flatMap(({ coedges }) => coedges))
      (seen.has(edge) ? this.#seams : seen).add(edge);
    this.#loops = face.loops.map(({ coedges }) => coedges.flatMap((coedge) => this.#stations(coedge)));
    const heights = isRuled(face.surface)
      ? this.#loops.flat().map(({ height }) => height)
      : this.#hull().map((point) => dot(point, normal));
    this.reach = heights.length > 0 ? [smallest(heights), largest(heights)] : [-Infinity, Infinity];
  }

  /** The range of heights of each edge that is level within `slack`. A plane there would neither cut it nor miss it. */
  levelEdges(slack: number): Interval[] {
    const ranges = new Map<UvFaceCoedge, Interval>();
    for (const { coedge, height } of this.#loops.flat()) {
      const [low, high] = ranges.get(coedge) ?? [height, height];
      if (!isCollapsed(coedge.edge)) ranges.set(coedge, [Math.min(low, height), Math.max(high, height)]);
    }
    return [...ranges.values()].filter((range) => width(range) <= slack);
  }

  /**
   * The section at `level`, with the material on its left as seen from above. A surface that is within `slack` of a
   * special position, such as having its axis in the plane, gets the exact curves of that position.
   */
  cut(level: number, slack: number): Sampled<Segment[]> {
    const plane: Plane = { kind: 'plane', frame: frame(scale(this.#normal, level), this.#normal) };
    const crossings = this.#crossings(level);
    if (crossings.length === 0 && this.#face.surface.kind === 'plane') return { result: [], sampledError: 0 };
    const branches = this.#exactBranches(plane, slack) ?? this.#tracedBranches(plane, level);
    if (branches.length === 0) return { result: [], sampledError: 0 };
    const marks = branches.map(() => new Map<number, boolean>());
    for (const { point, enters } of crossings) {
      const feet = branches.map(({ result: { curve, range } }, i) => ({ i, ...projectToCurve(curve, point, range) }));
      const { i, t } = best(feet, (foot) => -foot.distance);
      marks[i].set(t, enters);
    }
    const kept = branches.map(({ result }, i) => this.#trim(result, marks[i], plane));
    const errors = branches.map(({ sampledError }, i) => (kept[i].length > 0 ? sampledError : 0));
    return { result: kept.flat(), sampledError: largest(errors) };
  }

  #hull(): Vec3[] {
    return unpackPoints(exactSurface(this.#patch.surface, this.#patch.region)?.controlPoints ?? []);
  }

  #pointAt({ pcurve }: UvFaceCoedge, t: number): Vec3 {
    const [u, v] = curvePoint(pcurve.curve, t);
    return surfacePoint(this.#face.surface, u, v);
  }

  #stations(coedge: UvFaceCoedge): Station[] {
    const { surface } = this.#face;
    const { pcurve, forward } = coedge;
    const rise = (t: number): number => {
      const [[u, v], [du, dv]] = curveDerivatives(pcurve.curve, t, 1);
      const [[, alongV], [alongU]] = surfaceDerivatives(surface, u, v, 1);
      return du * dot(alongU, this.#normal) + dv * dot(alongV, this.#normal);
    };
    const steps = surface.kind === 'plane' ? 1 : Math.max(LEAST_STEPS, sampleParameters(coedge.edge).length);
    const sites = sampleParameters(pcurve, 1, steps);
    const rises = sites.map(rise);
    const stations = sites
      .flatMap((t, i) => (rises[i - 1] * rises[i] < 0 ? [findRoot(rise, [sites[i - 1], t]), t] : [t]))
      .map((t) => ({ coedge, t, height: dot(this.#pointAt(coedge, t), this.#normal) }));
    return forward ? stations : stations.reverse();
  }

  /** A seam bounds nothing. A plane that passes through the gap between two edges crosses the one that is no seam. */
  #crossings(level: number): Crossing[] {
    return this.#loops.flatMap((stations) =>
      stations.flatMap((to, i): Crossing[] => {
        const from = stations.at(i - 1) as Station;
        if (from.height > level === to.height > level) return [];
        const real = [from, to].find(({ coedge }) => !this.#seams.has(coedge.edge));
        if (!real) return [];
        const offset = (t: number): number => dot(this.#pointAt(to.coedge, t), this.#normal) - level;
        const t = i > 0 && from.coedge === to.coedge ? findRoot(offset, [from.t, to.t]) : real.t;
        return [{ point: this.#pointAt(real.coedge, t), enters: from.height > level }];
      }),
    );
  }

  #exactBranches(plane: Plane, slack: number): Sampled<Segment>[] | undefined {
    const [patch, box] = [this.#patch, this.#box];
    const whole = { surface: plane, region: surfaceDomain(plane) };
    let found = exactIntersection(patch, whole, { box, tolerance: slack });
    // What all but touches the plane must still meet the sections of its neighbours.
    if (found?.coincident || found?.tangentCurves?.length || found?.touches?.length)
      found = exactIntersection(patch, whole, { box, tolerance: tieBreakIn(box) });
    return found?.curves.map((segment) => ({ result: this.#directed(segment), sampledError: 0 }));
  }

  #directed(segment: Segment): Segment {
    const { surface, sameSense } = this.#face;
    const [point, heading] = curveDerivatives(segment.curve, along(segment.range, 1 / 2), 1);
    const { u, v } = projectToSurface(surface, point);
    const agrees = dot(heading, cross(this.#normal, surfaceNormal(surface, u, v))) > 0;
    return agrees === sameSense ? segment : reverseSegment(segment);
  }

  #tracedBranches(plane: Plane, level: number): Sampled<Segment>[] {
    const tolerance = this.#tolerance;
    const ground = probeOf({ kind: 'plane', frame: frame([0, 0, 0], this.#normal) });
    this.#maps ??= smoothPatches(this.#patch).map((patch) => [
      patch,
      new ContourMap(patch, heightField(patch, ground), tolerance),
    ]);
    const tieBreak = tieBreakIn(this.#box);
    return this.#maps.flatMap(([patch, map]) =>
      map
        .at(level + tieBreak, tieBreak)
        .chains.flatMap((chain) => fitBranch(chain, patch, probeOf(plane), tolerance))
        .map((branch) => (this.#face.sameSense ? branch : { ...branch, result: reverseSegment(branch.result) })),
    );
  }

  /** The pieces of a branch that are in the face. `marks` says, by parameter, whether it enters there or leaves. */
  #trim(branch: Segment, marks: ReadonlyMap<number, boolean>, plane: Plane): Segment[] {
    const { surface } = this.#face;
    const probes: Probe[] = [probeOf(plane), probeOf(surface)];
    const isInside = (range: Interval): boolean => {
      const [atStart, atEnd] = range.map((t) => marks.get(t));
      if (atStart !== undefined && atEnd !== undefined && atStart !== atEnd) return atStart;
      const middle = settle(probes, curvePoint(branch.curve, along(range, 1 / 2)), LEAST_SINE);
      const foot = projectToSurface(surface, middle);
      return foot.distance <= this.#tolerance && footInFace(this.#face, foot) !== undefined;
    };
    return piecesWhere(branch, [...marks.keys()], isInside, SLIVER_FRACTION * diagonal(this.#box));
  }
}

/** A piece below this fraction of its face's size lies between two findings of one crossing. */
const SLIVER_FRACTION = 1e-9;

/** A surface of straight lines is highest and lowest on the boundary of any face. */
const isRuled = ({ kind }: Surface): boolean => ['plane', 'cylinder', 'cone', 'extrusion'].includes(kind);

/** A little more of the surface than the face covers, but no more than one turn of it. */
function patchAround({ surface, region }: UvFace): Patch {
  const [u, v] = (['u', 'v'] as const).map((direction): Interval => {
    const [[low, high], margin] = [region[direction], REGION_MARGIN * width(region[direction])];
    if (isAngularAlong(surface, direction))
      return high - low + 2 * margin < TURN ? [low - margin, high + margin] : [low, low + TURN];
    const limits = surfaceDomain(surface)[direction];
    return [clamp(low - margin, limits), clamp(high + margin, limits)];
  });
  return { surface, region: { u, v } };
}
