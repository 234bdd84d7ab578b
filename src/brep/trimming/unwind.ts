// The crest of a thread may be one face that winds round its cylinder several times. As a spline, that surface would
// pass through each point several times, and no reader could tell on which turn an edge lies.
import { along, TURN, width } from '../../math/interval.js';
import type { Body, Face } from '../../model/model.js';
import type { Direction } from '../../nurbs/nurbs.js';
import { isAngularAlong } from '../../shapes/surface.js';
import { DIRECTIONS } from '../pcurves/surface-topology.js';
import { type Cut, splitFaces } from './split-face.js';
import { closeUvLoops, type UvFace } from './uv-face.js';

/** A face whose seam wavers goes past one turn by less than this fraction. */
const WOUND_FRACTION = 0.005;

const wayPast = ({ surface, region }: UvFace, angle: number): Direction | undefined =>
  DIRECTIONS.find((way) => isAngularAlong(surface, way) && width(region[way]) > angle);

/** Whether the face makes more than one turn. */
export const windsRound = (face: UvFace): boolean => wayPast(face, (1 + WOUND_FRACTION) * TURN) !== undefined;

/** A piece of a wound face keeps well short of meeting itself. */
const WIDEST_PIECE: number = 0.9 * TURN;
/** Off the middle, which may be a vertex, or run along an edge. */
const CUT_FRACTION = 0.4937;

/** The body, whose faces must have closed loops in (u, v), with the `wanted` ones that wind round cut into pieces that do not. */
export function unwind(body: Body, tolerance: number, wanted: (face: Face) => boolean): Body {
  if (!('shells' in body)) return body;
  const shells = body.shells.map((shell) => {
    let faces = shell.faces as readonly UvFace[];
    const wound = new Set(
      faces.filter((face) => face.sound && wanted(face) && windsRound(face)).map(({ surface }) => surface),
    );
    const cutOf = (face: UvFace): Cut | undefined => {
      const fixed = face.sound && wound.has(face.surface) ? wayPast(face, WIDEST_PIECE) : undefined;
      return fixed && { fixed, value: along(face.region[fixed], CUT_FRACTION) };
    };
    while (faces.some(cutOf)) {
      const snap = faces.reduce((widest, { gap }) => Math.max(widest, gap), tolerance);
      const pieces: Face[] = splitFaces(faces, faces.map(cutOf), snap).flat();
      if (pieces.length <= faces.length) break;
      faces = closeUvLoops(pieces, tolerance);
    }
    return { ...shell, faces };
  });
  return { ...body, shells };
}
