import { addScaled, angleBetween, negate, norm, normalize, reject, scale, type Vec3 } from '../math/vector.js';
import { creaseTangent, type Features, MAX_CREASE_DEVIATION } from '../mesh/features.js';
import { MUCH_WIDER } from '../mesh/flats.js';
import { chordOf, next, OPEN, previous, tailOf, triangleOf } from '../mesh/triangulation.js';

/** The cubic along a half-edge. It leaves each end in the tangent planes there, or straight if the vertex is `pinned`. */
export function edgeCurve(features: Features, half: number, pinned: ReadonlySet<number>): Vec3[] {
  const { mesh, flatOf, sharp } = features;
  const twin = mesh.twins[half];
  const chord = chordOf(mesh, half);
  const betweenFlats = flatOf[triangleOf(half)] && flatOf[triangleOf(twin)];
  const handle = (corner: number, opposite: number, way: Vec3): Vec3 => {
    const [point, normal] = [tailOf(mesh, corner), features.normals[corner]];
    if (betweenFlats || pinned.has(mesh.corners[corner])) return addScaled(point, way, 1 / 3);
    if (twin === OPEN) return handleAlong(point, way, rimTangent(features, corner, way, corner === half));
    const other = features.normals[opposite];
    const onePlane = !sharp[half] || features.sectorOf[corner] === features.sectorOf[opposite];
    if (!onePlane) return handleAlong(point, way, creaseTangent(normal, other, way) ?? way);
    return handleAlong(point, way, reject(way, flatOf[triangleOf(opposite)] ? other : normal));
  };
  const [start, end] = [handle(half, next(twin), chord), handle(next(half), twin, negate(chord))];
  return [tailOf(mesh, half), start, end, tailOf(mesh, next(half))];
}

/** A tangent within this many radians of the chord is the chord, but for the rounding of single precision. */
const STRAIGHT = 1e-6;

/** At the distance that suits a circular arc. */
function handleAlong(point: Vec3, chord: Vec3, tangent: Vec3): Vec3 {
  const angle = angleBetween(chord, tangent);
  if (angle < STRAIGHT) return addScaled(point, chord, 1 / 3);
  return addScaled(point, normalize(tangent), norm(chord) / (3 * Math.cos(angle / 2) ** 2));
}

/** Along the circle through the vertex and its neighbours on an open edge, unless that has a corner or a straight run. */
function rimTangent(
  { mesh, sectorOf, normals, crease }: Features,
  corner: number,
  chord: Vec3,
  leaving: boolean,
): Vec3 {
  const sector = sectorOf[corner];
  const other = leaving ? previous(sector[sector.length - 1]) : sector[0];
  const onward = scale(chordOf(mesh, other), leaving ? 1 : -1);
  const [own, before] = [norm(chord), norm(onward)];
  const isCorner = mesh.twins[other] !== OPEN || angleBetween(onward, chord) > Math.min(crease, MAX_CREASE_DEVIATION);
  if (isCorner || own > MUCH_WIDER * before) return reject(chord, normals[corner]);
  return reject(before > MUCH_WIDER * own ? onward : addScaled(chord, onward, (own / before) ** 2), normals[corner]);
}
