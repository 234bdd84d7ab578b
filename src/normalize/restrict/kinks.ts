import { DIRECTIONS } from '../../brep/pcurves/surface-topology.js';
import { EdgeSplits } from '../../brep/trimming/edge-splits.js';
import { withBorder } from '../../brep/trimming/rectangular-face.js';
import { type Cut, splitFaces } from '../../brep/trimming/split-face.js';
import { closeUvLoops, type UvFace } from '../../brep/trimming/uv-face.js';
import { along } from '../../math/interval.js';
import type { Body, Edge, Face, Shell } from '../../model/model.js';
import { mapCoedges, mapEdges, mapFaces, once } from '../../model/rebuild.js';
import { isCollapsed } from '../../model/topology.js';
import { edgesOf, edgesOfFaces, facesOf } from '../../model/walk.js';
import { trim } from '../../nurbs/exact-edits.js';
import type { Bounded, Direction, Nurbs } from '../../nurbs/nurbs.js';
import { wholeCurve } from '../../shapes/curve.js';
import { findKinks, SLIGHTEST_KINK, splineAlong } from '../../shapes/kinks.js';
import type { Surface } from '../../shapes/surface.js';
import { PADDING_NOISE, withoutEmptySpans } from './empty-spans.js';

/** The parameters at which a spline is to be cut along a direction. */
type FindCuts = (spline: Nurbs, direction: Direction) => number[];

const atKinks: FindCuts = (spline, direction) => findKinks(spline, direction, SLIGHTEST_KINK).map(({ value }) => value);

type Unpad = <Shape extends Nurbs>(spline: Shape) => Shape;

/**
 * The body with its faces and edges cut at their kinks, each piece on a smooth spline of its own. A cut within `snap` of
 * a vertex goes to that vertex, so that it leaves no tiny edge. Nothing moves but by the noise in empty spans.
 */
export function splitAtKinks(
  given: Body,
  snap: number,
  noteSplit: (what: 'face' | 'edge') => void,
  find: FindCuts = atKinks,
): Bounded<Body> {
  let bound = 0;
  const unpad = once((spline: Nurbs) => {
    const { result, bound: moved } = withoutEmptySpans(spline, PADDING_NOISE * snap);
    bound = Math.max(bound, moved);
    return result;
  }) as Unpad;
  const bordered = mapFaces(withUnpaddedSurfaces(given, unpad), (face) => withBorderToCut(face, snap, find));
  const pieces =
    'shells' in bordered
      ? { ...bordered, shells: bordered.shells.map((shell) => splitShell(shell, snap, noteSplit, find)) }
      : bordered;
  const body = withUnpaddedEdges(pieces, unpad);
  const splits = new EdgeSplits();
  for (const edge of edgesOf(body)) {
    const kinks = kinksOf(edge, find);
    for (const value of kinks) splits.cut(edge, value, snap);
    if (kinks.length > 0) noteSplit('edge');
  }
  for (const face of facesOf(body))
    for (const edge of lensEdges(face)) splits.cut(edge, along(edge.range, 1 / 2), snap);
  const result =
    body.kind === 'wire'
      ? { ...body, edges: body.edges.flatMap((edge) => splits.pieces(edge)) }
      : mapFaces(body, (face) => mapCoedges(face, (coedge) => splits.coedges(coedge)));
  // A border may lose a span with its surface, and then another of its own.
  return { result, bound: 2 * bound };
}

/** The two edges of a face that has a pole at each end. OpenCascade places such an edge by its ends, on the wrong side. */
function lensEdges(face: Face): Edge[] {
  const edges = edgesOfFaces([face]);
  const long = edges.filter((edge) => !isCollapsed(edge));
  return edges.length === 4 && long.length === 2 ? long : [];
}

const kinksOf = ({ curve, range }: Edge, find: FindCuts): number[] =>
  curve.kind === 'nurbs' ? find(trim(curve, range), 'u') : [];

/** The border of a smooth surface may still have kinks. A face that is all of it then needs edges, to be cut there. */
function withBorderToCut(face: Face, snap: number, find: FindCuts): Face {
  const bordered = withBorder(face, snap);
  const needsCuts =
    lensEdges(bordered).length > 0 || edgesOfFaces([bordered]).some((edge) => kinksOf(edge, find).length > 0);
  return needsCuts ? bordered : face;
}

/** Without its surfaces' empty spans, and the p-curves that those shift. */
function withUnpaddedSurfaces(body: Body, unpad: Unpad): Body {
  return mapFaces(body, (face) => {
    if (face.surface.kind !== 'nurbs' || unpad(face.surface) === face.surface) return face;
    return { ...mapCoedges(face, ({ edge, forward }) => [{ edge, forward }]), surface: unpad(face.surface) };
  });
}

/** Without its edges' empty spans, and the p-curves that those shift. */
function withUnpaddedEdges(body: Body, unpad: Unpad): Body {
  const shifted = new Set<Edge>();
  const withCurves = mapEdges(body, (edge) => {
    if (edge.curve.kind !== 'nurbs' || isCollapsed(edge)) return edge;
    const used = trim(edge.curve, edge.range);
    const curve = unpad(used);
    if (curve === used) return edge;
    const shorter = { ...edge, ...wholeCurve(curve) };
    shifted.add(shorter);
    return shorter;
  });
  return mapFaces(withCurves, (face) =>
    mapCoedges(face, (coedge) => [shifted.has(coedge.edge) ? { ...coedge, pcurve: undefined } : coedge]),
  );
}

function kinkLines(surface: Surface, find: FindCuts): Cut[] {
  return DIRECTIONS.flatMap((fixed) => {
    const spline = splineAlong(surface, fixed);
    return spline ? find(spline, fixed).map((value) => ({ fixed, value })) : [];
  });
}

/** Each round cuts every face at its middle kink. A kink beside a face only trims its surface. */
function splitShell(shell: Shell, snap: number, noteSplit: (what: 'face') => void, find: FindCuts): Shell {
  let faces: readonly Face[] = shell.faces;
  const linesOf = once((surface: Surface) => kinkLines(surface, find));
  const cutOf = ({ surface, sound }: UvFace): Cut | undefined => {
    const lines = sound ? linesOf(surface) : [];
    return lines[lines.length >> 1];
  };
  while (faces.some(({ surface }) => linesOf(surface).length > 0)) {
    const uvFaces = closeUvLoops(faces, snap);
    const cuts = uvFaces.map(cutOf);
    if (!cuts.some(Boolean)) break;
    const pieces = splitFaces(
      uvFaces,
      cuts,
      uvFaces.reduce((widest, { gap }) => Math.max(widest, gap), snap),
    );
    for (const each of pieces) if (each.length > 1) noteSplit('face');
    faces = pieces.flat();
  }
  return { faces };
}
