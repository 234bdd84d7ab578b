import { DIRECTIONS } from '../../brep/pcurves/surface-topology.js';
import { EdgeSplits } from '../../brep/trimming/edge-splits.js';
import { type Cut, splitFaces } from '../../brep/trimming/split-face.js';
import { closeUvLoops, type UvFace } from '../../brep/trimming/uv-face.js';
import type { Body, Face, Shell } from '../../model/model.js';
import { mapCoedges, mapFaces, once } from '../../model/rebuild.js';
import { edgesOf } from '../../model/walk.js';
import { trim } from '../../nurbs/exact-edits.js';
import { findKinks } from '../../shapes/kinks.js';
import { profileAlong, type Surface } from '../../shapes/surface.js';
import { SLIGHTEST_KINK } from './limits.js';

/** The body with its faces and edges cut at their kinks, each piece on a smooth spline of its own. Nothing moves. */
export function splitAtKinks(body: Body, accuracy: number, noteSplit: (what: 'face' | 'edge') => void): Body {
  const whole =
    'shells' in body ? { ...body, shells: body.shells.map((shell) => splitShell(shell, accuracy, noteSplit)) } : body;
  const splits = new EdgeSplits();
  for (const edge of edgesOf(whole)) {
    const kinks = edge.curve.kind === 'nurbs' ? findKinks(trim(edge.curve, edge.range), 'u', SLIGHTEST_KINK) : [];
    for (const { value } of kinks) splits.cut(edge, value, 0);
    if (kinks.length > 0) noteSplit('edge');
  }
  if (whole.kind === 'wire') return { ...whole, edges: whole.edges.flatMap((edge) => splits.pieces(edge)) };
  return mapFaces(whole, (face) => mapCoedges(face, (coedge) => splits.coedges(coedge)));
}

function kinkLines(surface: Surface): Cut[] {
  return DIRECTIONS.flatMap((fixed) => {
    const spline = surface.kind === 'nurbs' ? surface : profileAlong(surface, fixed);
    const kinks = spline?.kind === 'nurbs' ? findKinks(spline, fixed, SLIGHTEST_KINK) : [];
    return kinks.map(({ value }) => ({ fixed, value }));
  });
}

/** Each round cuts every face at its middle kink. A kink beside a face only trims its surface. */
function splitShell(shell: Shell, accuracy: number, noteSplit: (what: 'face') => void): Shell {
  let faces: readonly Face[] = shell.faces;
  const linesOf = once(kinkLines);
  const cutOf = ({ surface, sound }: UvFace): Cut | undefined => {
    const lines = sound ? linesOf(surface) : [];
    return lines[lines.length >> 1];
  };
  while (faces.some(({ surface }) => linesOf(surface).length > 0)) {
    const charted = closeUvLoops(faces, accuracy);
    const cuts = charted.map(cutOf);
    if (!cuts.some(Boolean)) break;
    const pieces = splitFaces(
      charted,
      cuts,
      charted.reduce((widest, { gap }) => Math.max(widest, gap), accuracy),
    );
    for (const each of pieces) if (each.length > 1) noteSplit('face');
    faces = pieces.flat();
  }
  return { faces };
}
