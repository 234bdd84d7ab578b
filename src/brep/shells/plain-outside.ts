import { type Box, boxOf, diagonal, EMPTY_BOX, growBox, uniteBoxes } from '../../math/box.js';
import { evenSelection } from '../../math/indices.js';
import { cross, dot, packPoints, subtract, type Vec3 } from '../../math/vector.js';
import type { Face, Loop, Shell } from '../../model/model.js';
import { curvePoint, sampleParameters } from '../../shapes/curve.js';

// Nearly every file is right about which shell is a solid's outside. Its edges alone can show that, which spares trimming,
// integrating and meshing all of its faces whenever the file is read.

const LEAST_STEPS = 4;
const MOST_STEPS = 16;
/** Between its samples, an edge may leave their box by this fraction of it. */
const BULGE = 0.1;

function polygonOf({ coedges }: Loop): Vec3[] {
  return coedges.flatMap(({ edge, forward }) => {
    const sites = edge.curve.kind === 'line' ? edge.range : sampleParameters(edge, 1, LEAST_STEPS);
    const points = Array.from(evenSelection(sites.length, MOST_STEPS + 1), (i) => curvePoint(edge.curve, sites[i]));
    return forward ? points : points.reverse();
  });
}

const boxOfEdges = (faces: readonly Face[]): Box =>
  boxOf(packPoints(faces.flatMap(({ loops }) => loops.flatMap(polygonOf))));

const holds = (outer: Box, inner: Box): boolean =>
  diagonal(inner) > 0 && outer.min.every((least, axis) => least < inner.min[axis] && inner.max[axis] < outer.max[axis]);

/** Whether the shell's edges surround those of the `others`, and run as those of a shell that faces outwards do. */
export function isPlainOutside({ faces }: Shell, others: readonly Shell[]): boolean {
  const polygons = faces.flatMap(({ loops }) => loops.map((loop) => ({ polygon: polygonOf(loop), first: loops[0] })));
  const box = boxOf(packPoints(polygons.flatMap(({ polygon }) => polygon)));
  if (!others.every((other) => holds(box, boxOfEdges(other.faces)))) return false;
  // Six times the volume with each face replaced by a fan over its loops.
  let volume = 0;
  for (const { polygon, first } of polygons) {
    const hub = subtract(first.coedges[0].edge.start.point, box.min);
    for (const [i, point] of polygon.entries()) {
      volume += dot(hub, cross(subtract(point, box.min), subtract(polygon[(i + 1) % polygon.length], box.min)));
    }
  }
  return volume > LEAST_FILL * 6 * subtract(box.max, box.min).reduce((a, b) => a * b);
}

/** A smaller fraction of the box says nothing, since curved faces may make up the rest. */
const LEAST_FILL = 0.02;

/** The faces that may lie straight above or below these boxes: all that a ray up z from inside them can meet. */
export function facesOver(faces: readonly Face[], boxes: readonly Box[]): Face[] {
  const column = boxes.reduce(uniteBoxes, EMPTY_BOX);
  return faces.filter((face) => {
    const { surface } = face;
    // Planes and cylinders keep within the box of their edges, and splines within that of their control points.
    if (surface.kind !== 'nurbs' && surface.kind !== 'plane' && surface.kind !== 'cylinder') return true;
    const rough = surface.kind === 'nurbs' ? boxOf(surface.controlPoints) : boxOfEdges([face]);
    const { min, max } = growBox(rough, surface.kind === 'nurbs' ? 0 : BULGE * diagonal(rough));
    return [0, 1].every((axis) => min[axis] <= column.max[axis] && column.min[axis] <= max[axis]);
  });
}
