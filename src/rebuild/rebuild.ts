// From a mesh to the few faces that a designer would have drawn.
// 1. The mesh is split into regions on planes, cylinders, cones, spheres and tori, and free-form pieces (segment/).
// 2. Parallel axes, equal radii and tangency are restored where the vertices agree (restore.ts).
// 3. Each free-form piece gets a light spline (freeform/).
// 4. The borders become lines, conics and splines on both of their surfaces (edges/), and the faces share them (faces.ts).
// 5. Each face is checked (check-face.ts). One that does not hold is tried another way, and is left as flat
//    triangles at last (retreat.ts).
import { partCusps } from '../brep/cusps.js';
import { nestShells } from '../brep/shells/nest.js';
import { groupBy } from '../math/partition.js';
import { dot, packPoints, subtract, type Vec3 } from '../math/vector.js';
import { compactMesh } from '../mesh/indexed.js';
import { groupNumbers, isClosedRegion, regionsOf } from '../mesh/triangulation.js';
import type { Face, Sheet, Solid } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { sheetOf } from '../model/topology.js';
import { counted } from '../model/words.js';
import { type FaceFault, faultOf } from './check-face.js';
import { FaceMaker } from './faces.js';
import { type Facets, piecesOf, type Tolerances } from './facets.js';
import { freeformPatches, type Patch } from './patch.js';
import { restoreDesign } from './restore.js';
import { retreat } from './retreat.js';
import { segment } from './segment/segment.js';

export interface Rebuilt {
  /** A solid for each closed piece of the mesh, with its voids, and a sheet for each open one. */
  readonly bodies: readonly (Solid | Sheet)[];
  /** Each connected set of triangles that had to stay flat: how many, and a point of it. */
  readonly defeated: readonly { readonly triangles: number; readonly place: Vec3 }[];
}

export function rebuildFacets(
  facets: Facets,
  tolerances: Tolerances,
  onStep: (step: string) => void = () => {},
): Rebuilt {
  onStep('finding regions');
  const { regions, freeform } = segment(facets, tolerances);
  restoreDesign(regions);
  onStep('fitting free forms');
  let patches = [
    ...[...regions.all].map((region): Patch => ({ kind: 'analytic', ...region, defeats: 0 })),
    ...freeform.flatMap((piece) => freeformPatches(facets, piece, tolerances)),
  ];
  const maker = new FaceMaker(facets, tolerances);
  const checked = new Map<Face, FaceFault | undefined>();
  for (;;) {
    onStep(`making ${counted(patches.length, 'face')}`);
    const faces = maker.facesOf(patches);
    const faults = new Map<Patch, FaceFault>();
    for (const [i, patch] of patches.entries()) {
      if (patch.kind === 'facet') continue;
      if (!checked.has(faces[i])) checked.set(faces[i], faultOf(facets, patch.triangles, faces[i], tolerances));
      const fault = checked.get(faces[i]);
      if (fault) faults.set(patch, fault);
    }
    if (faults.size === 0) {
      // How far the result is from the mesh is measured afterwards, so the bound is not needed.
      const parted = partCusps(faces, tolerances.gap).result;
      return { bodies: bodiesOf(facets, patches, parted, tolerances), defeated: defeatedOf(facets, patches) };
    }
    patches = retreat(facets, patches, faults, tolerances);
  }
}

function bodiesOf(
  facets: Facets,
  patches: readonly Patch[],
  faces: readonly Face[],
  { vertex }: Tolerances,
): (Solid | Sheet)[] {
  const pieces = regionsOf(facets.twins);
  const pieceOf = groupNumbers(pieces, facets.areas.length);
  const byPiece = groupBy(faces.keys(), (i) => pieceOf[patches[i].triangles[0]]);
  const facesOn = (piece: readonly number[]): Face[] =>
    (byPiece.get(pieceOf[piece[0]]) as number[]).map((i) => faces[i]);
  const isClosed = once((piece: number[]) => isClosedRegion(facets.twins, piece));
  const positions = packPoints(facets.points);
  const shells = pieces.filter(isClosed).map((piece) => {
    const { centres, facing, areas, corners } = facets;
    const volume = piece.reduce(
      (sum, t) => sum + (areas[t] * dot(subtract(centres[t], centres[piece[0]]), facing[t])) / 3,
      0,
    );
    const triangles = piece.flatMap((t) => corners.slice(3 * t, 3 * t + 3));
    return { faces: facesOn(piece), volume, mesh: compactMesh(positions, triangles) };
  });
  return [
    ...nestShells(shells, vertex),
    ...pieces.filter((piece) => !isClosed(piece)).map((piece) => sheetOf(facesOn(piece))),
  ];
}

function defeatedOf(facets: Facets, patches: readonly Patch[]): Rebuilt['defeated'] {
  const flat = patches.flatMap(({ kind, triangles }) => (kind === 'facet' ? triangles : []));
  return piecesOf(facets, flat).map((piece) => ({ triangles: piece.length, place: facets.centres[piece[0]] }));
}
