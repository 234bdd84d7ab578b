import { type EdgeUse, inwardAt, normalNear, openUses } from '../brep/edge-uses.js';
import { topologyOf } from '../brep/pcurves/surface-topology.js';
import { polygonsOf, roughArea } from '../brep/trimming/inner-points.js';
import { closeUvLoops, type UvFace } from '../brep/trimming/uv-face.js';
import { along, nearest, width } from '../math/interval.js';
import { encloses } from '../math/polygon.js';
import { principalFrame } from '../math/principal-axes.js';
import { best, sum } from '../math/series.js';
import { distance, dot, subtract, type Vec3 } from '../math/vector.js';
import type { Face, Loop } from '../model/model.js';
import { edgeOf, endOf, reverseLoop, startOf } from '../model/topology.js';
import { edgesOfFaces } from '../model/walk.js';
import { tangentFill } from '../patches/tangent-fill.js';
import { curvePoint, lineSegment, pointAlong, roughLength } from '../shapes/curve.js';
import { projectToSurface, surfaceFootWithin } from '../shapes/project-surface.js';
import type { Surface } from '../shapes/surface.js';
import { coonsFill } from './coons-fill.js';
import { curvedSurfacesThrough } from './hole-surfaces.js';
import { looseEdges } from './loose-edges.js';
import { inTurn, largestSize, type Mend, type Repair, type Terms, unchanged } from './repair.js';
import { largestFlatRun, type Rim, rimOf, rimsOf } from './rims.js';
import { contracted } from './slivers.js';
import { tighten } from './tighten.js';

// Open edges form rims. From the largest down, each rim gets the first face that fits, and that face takes the rims
// inside it as further loops:
// 1. a plane that has other rims inside it;
// 2. a band from this rim to another, such as a bore or a chamfer;
// 3. a plane, cylinder, cone, sphere or torus (hole-surfaces.ts);
// 4. a neighbour's surface;
// 5. a plane through a part of the rim, which leaves a smaller one;
// 6. a spline patch: a thin plate, or else a Coons patch (coons-fill.ts).

interface Filling {
  readonly face: Face;
  readonly uvFace: UvFace;
  readonly rims: readonly Rim[];
  /** What it leaves open of its rim. */
  readonly left?: Rim;
}

export const NEW_FACE_NAME = 'new face';

/** Closes the openings of faces that agree on their outside. The new faces may look either way. */
export const fillHoles: Repair = (faces, terms) => {
  const filled = fillRims(faces, terms);
  const steps = openUses(filled.faces).filter(
    ({ edge }) => edge.start !== edge.end && roughLength(edge) <= terms.tolerance / 2,
  );
  if (steps.length === 0) return filled;
  // A step in a rim that is within the tolerance can keep every face from fitting it.
  const again = inTurn(filled.faces, { ...terms, tolerance: terms.tolerance - filled.moved }, [
    withoutSteps(steps),
    fillRims,
  ]);
  if (openUses(again.faces).length > 0) return filled;
  return { faces: again.faces, mends: [...filled.mends, ...again.mends], moved: filled.moved + again.moved };
};

const withoutSteps =
  (steps: readonly EdgeUse[]): Repair =>
  (given) => {
    let faces = given;
    const mends: Mend[] = [];
    for (const { edge } of steps) {
      const without = edgesOfFaces(faces).includes(edge) && contracted(faces, [edge], [edge.start, edge.end]);
      if (!without) continue;
      faces = without;
      mends.push({ code: 'tiny-edge-removed', size: roughLength(edge), place: edge.start.point });
    }
    return { faces, mends, moved: largestSize(mends) / 2 };
  };

const fillRims: Repair = (faces, terms) => {
  const open = new Set(rimsOf(faces).sort((a, b) => b.size - a.size));
  const made: Face[] = [];
  const mends: Mend[] = [];
  for (const rim of open) {
    open.delete(rim);
    const filling = fillRim(rim, [...open], terms);
    if (!filling) continue;
    for (const closed of filling.rims) open.delete(closed);
    if (filling.left) open.add(filling.left);
    const { colour, transparency, layers, hidden } = rim.uses[0].face;
    made.push({ ...filling.face, name: NEW_FACE_NAME, colour, transparency, layers, hidden });
    mends.push({ code: 'hole-filled', size: rim.size, place: rim.middle });
  }
  if (made.length === 0) return unchanged(faces);
  const all = [...faces, ...made];
  const strays = made.some((face) => looseEdges([face], terms.gap).length > 0);
  const tight = strays ? tighten(all, terms, { sew: false, gaps: true }) : unchanged(all);
  return { ...tight, mends: [...mends, ...tight.mends] };
};

/** So many of the nearest rims are tried as the other end of a band. */
const MOST_PARTNERS = 8;

function fillRim(rim: Rim, others: readonly Rim[], terms: Terms): Filling | undefined {
  const { gap } = terms;
  const on = (surface: Surface, rims: readonly Rim[]): Filling | undefined => {
    const filling = rims.every((each) => liesOn(each, surface, gap)) ? faceWithin(rims, surface, gap) : undefined;
    return filling && withInnerRims(filling, others, gap);
  };
  const first = (surfaces: Iterable<Surface>, rims: readonly Rim[]): Filling | undefined => {
    for (const surface of surfaces) {
      const filling = on(surface, rims);
      if (filling) return filling;
    }
    return undefined;
  };
  const flat = on({ kind: 'plane', frame: principalFrame(rim.points.flat()) }, [rim]);
  if (flat && flat.rims.length > 1) return flat;
  const partners = others.toSorted((a, b) => distance(a.middle, rim.middle) - distance(b.middle, rim.middle));
  for (const partner of partners.slice(0, MOST_PARTNERS)) {
    const band = first(curvedSurfaces([rim, partner], gap), [rim, partner]);
    if (band) return band;
  }
  return (
    flat ??
    first(curvedSurfaces([rim], gap), [rim]) ??
    first(new Set(rim.uses.map(({ face }) => face.surface)), [rim]) ??
    flatPart(rim, others, terms) ??
    first(patches(rim, gap), [rim])
  );
}

/** Several faces may be missing side by side. This is the largest that was flat, closed with new straight edges. */
function flatPart(rim: Rim, others: readonly Rim[], terms: Terms): Filling | undefined {
  const { gap } = terms;
  // Each new face adds edges to the rim, so a run must have some of the input's, or this would never end.
  const run = largestFlatRun(rim, terms);
  if (!run || run.uses.every(({ index }) => index < 0)) return undefined;
  const stops = [
    endOf(run.uses[run.uses.length - 1]),
    ...run.corners.map((point) => ({ point })),
    startOf(run.uses[0]),
  ];
  const edges = stops.slice(1).map((to, i) => edgeOf(lineSegment(stops[i].point, to.point), stops[i], to));
  // The new edges have no face on their other side yet, so any stands in for one.
  const closed = rimOf(
    [...run.uses, ...edges.map((edge) => ({ ...run.uses[0], edge, forward: true, pcurve: undefined }))],
    rim.shell,
  );
  const filling = faceWithin([closed], { kind: 'plane', frame: run.frame }, gap);
  if (!filling) return undefined;
  const left = rimOf(
    [...run.rest, ...edges.toReversed().map((edge) => ({ face: filling.face, index: -1, edge, forward: false }))],
    rim.shell,
  );
  return { ...withInnerRims(filling, others, gap), left };
}

function curvedSurfaces(rims: readonly Rim[], gap: number): Surface[] {
  const edges = rims.flatMap(({ uses, points }) => uses.map((use, i) => ({ use, points: points[i] })));
  edges.sort((a, b) => roughLength(b.use.edge) - roughLength(a.use.edge));
  const touching = edges.flatMap(({ use }) =>
    [0.1, 0.3, 0.5, 0.7, 0.9].map((at) => ({ use, point: pointAlong(use.edge, at) })),
  );
  const neighbours = {
    points: touching.map(({ point }) => point),
    normals: touching.map(({ use, point }) => normalNear(use.face, point)),
  };
  const directions = rims.slice(1).map(({ middle }) => subtract(middle, rims[0].middle));
  return curvedSurfacesThrough(
    edges.map(({ points }) => points),
    directions,
    neighbours,
    gap,
  );
}

function* patches({ uses }: Rim, gap: number): Generator<Surface> {
  const sides = uses.toReversed().map(({ edge, forward, face }) => ({
    segment: edge,
    forward: !forward,
    normalAt: (t: number) => normalNear(face, curvePoint(edge.curve, t)),
  }));
  const plate = tangentFill([sides], { tolerance: gap / 2 });
  if (!plate) return;
  if (plate.gap <= gap) yield plate.surface;
  const coons = coonsFill(sides, gap / 2);
  if (coons) yield coons;
}

const liesOn = ({ points }: Rim, surface: Surface, gap: number): boolean =>
  points.every((edge) => edge.every((point) => surfaceFootWithin(surface, point, gap)));

const loopOf = ({ uses }: Rim): Loop => reverseLoop({ coedges: uses.map(({ edge, forward }) => ({ edge, forward })) });

/** A new face that leaves its rim with a cosine above this to its neighbours lies on them. */
const FOLDED_BACK = 0.995;
/** A band that leans into its neighbours by this cosine at both ends runs inside them, and each end needs a lid instead. */
const LEANING = 0.1;

/** The smallest face on the surface that one rim encloses, or that runs from one rim to another. */
function faceWithin(rims: readonly Rim[], surface: Surface, gap: number): Filling | undefined {
  const [own, other] = rims.map(loopOf);
  const choices = other
    ? [[own, other], ...(rims[0].shell === rims[1].shell ? [] : [[own, reverseLoop(other)]])]
    : [[own]];
  const fillings = choices.flatMap((loops) =>
    [true, false].flatMap((sameSense) => {
      const face = { surface, sameSense, loops };
      const [uvFace] = closeUvLoops([face], gap / 10);
      if (!uvFace.sound || uvFace.loops.length > 1 || !keepsDirections(face, uvFace)) return [];
      const leanings = rims.map((rim, i) => leaningOf(face, loops[i], rim));
      const overlaps =
        leanings.some((each) => each > FOLDED_BACK) || (other && leanings.every((each) => each > LEANING));
      return overlaps ? [] : [{ face, uvFace, rims }];
    }),
  );
  return best(fillings, ({ uvFace }) => -roughArea(uvFace));
}

/** Closing loops in (u, v) turns those round that would have the face on their wrong side. */
function keepsDirections({ loops }: Face, uvFace: UvFace): boolean {
  const traced = uvFace.loops.flatMap(({ coedges }) => coedges);
  return loops.every(({ coedges: [{ edge, forward }] }) =>
    traced.some(
      (piece) => piece.edge.curve === edge.curve && piece.edge.range[0] === edge.range[0] && piece.forward === forward,
    ),
  );
}

/** The mean cosine between the ways into the new face and into its neighbours. */
function leaningOf(face: Face, { coedges }: Loop, { uses }: Rim): number {
  const lengths = uses.map(({ edge }) => roughLength(edge));
  const isOpposed = coedges.some(({ edge, forward }) => edge === uses[0].edge && forward !== uses[0].forward);
  const cosines = uses.map((use, i) => {
    const t = along(use.edge.range, 1 / 2);
    return (
      lengths[i] * dot(inwardAt(use, t), inwardAt({ face, edge: use.edge, forward: use.forward !== isOpposed }, t))
    );
  });
  return sum(cosines) / sum(lengths);
}

/** The filling with a further loop for each rim that lies inside it. `others` come largest first. */
function withInnerRims(filling: Filling, others: readonly Rim[], gap: number): Filling {
  const { surface, region } = filling.uvFace;
  const { period } = topologyOf(filling.face.surface);
  const polygons = polygonsOf(filling.uvFace);
  const [loops, rims] = [[...filling.face.loops], [...filling.rims]];
  const uvOf = (point: Vec3): Vec3 => {
    const foot = projectToSurface(surface, point);
    const [u, v] = (['u', 'v'] as const).map((way) =>
      period[way] ? nearest(foot[way], region[way][0] + width(region[way]) / 2, period[way]) : foot[way],
    );
    return [u, v, 0];
  };
  for (const rim of others) {
    if (rims.includes(rim) || !liesOn(rim, surface, gap)) continue;
    const probe = uvOf(pointAlong(rim.uses[0].edge, 1 / 2));
    if (polygons.filter((polygon) => encloses(polygon, probe)).length % 2 === 0) continue;
    const pierced = [loopOf(rim), reverseLoop(loopOf(rim))].flatMap((loop) => {
      const face = { ...filling.face, loops: [...filling.face.loops, loop] };
      const [uvFace] = closeUvLoops([face], gap / 10);
      return uvFace.sound && keepsDirections(face, uvFace) ? [{ loop, uvFace }] : [];
    });
    if (pierced.length === 0) continue;
    loops.push(pierced[0].loop);
    rims.push(rim);
    polygons.push(...polygonsOf(pierced[0].uvFace).slice(1));
  }
  return { ...filling, face: { ...filling.face, loops }, rims };
}
