import { clamp } from '../math/interval.js';
import { groupBy } from '../math/partition.js';
import {
  addScaled,
  angleBetween,
  cross,
  dot,
  negate,
  norm,
  normalize,
  ORIGIN,
  scale,
  type Vec3,
} from '../math/vector.js';
import { type Flat, findFlats, MUCH_WIDER } from './flats.js';
import {
  areaVector,
  chordOf,
  eachTriangle,
  fansOf,
  OPEN,
  previous,
  type Triangulation,
  triangleOf,
} from './triangulation.js';

/** The creases, flats and normals of the surface that a mesh approximates. */
export interface Features {
  readonly mesh: Triangulation;
  /** In radians. */
  readonly crease: number;
  /** For each half-edge, whether it is open or a crease. */
  readonly sharp: readonly boolean[];
  readonly flats: readonly Flat[];
  /** For each triangle. */
  readonly flatOf: readonly (Flat | undefined)[];
  /** For each corner, the fan of corners that no sharp edge separates from it. */
  readonly sectorOf: readonly (readonly number[])[];
  /** The surface's normal at each corner. */
  readonly normals: readonly Vec3[];
  /** The vertices that have no tangent plane, such as the tip of a cone. */
  readonly tips: ReadonlySet<number>;
}

/** A vertex is a tip if a triangle leans from its normal by more than the crease angle, held within these radians. */
const TIP_LEAN = [Math.PI / 4, 1.4] as const;

/** Edges where the triangles turn by more than `crease` radians are creases. `tolerance` is how flat a flat must be. */
export function findFeatures(mesh: Triangulation, crease: number, tolerance: number): Features {
  const { twins, corners } = mesh;
  const facing = eachTriangle(mesh, (t) => normalize(areaVector(mesh, t)));
  const turns = Array.from(
    twins,
    (twin, half) => twin === OPEN || angleBetween(facing[triangleOf(half)], facing[triangleOf(twin)]) > crease,
  );
  const flats = findFlats(mesh, (half) => turns[half], tolerance);
  const flatOf = facing.map((): Flat | undefined => undefined);
  for (const flat of flats) for (const t of flat.triangles) flatOf[t] = flat;
  const sharp = turns.map((turn, half) => {
    const [own, other] = [flatOf[triangleOf(half)], flatOf[triangleOf(twins[half])]];
    return own && other ? own !== other : turn;
  });

  const flatIn = (sector: readonly number[]): Flat | undefined =>
    sector.map((half) => flatOf[triangleOf(half)]).find(Boolean);
  const fits = (sector: readonly number[], normal: Vec3): boolean =>
    norm(normal) > 0 &&
    sector.every((half) => angleBetween(normal, facing[triangleOf(half)]) <= clamp(crease, TIP_LEAN));
  const normalOf = (sector: readonly number[]): Vec3 => {
    const given = givenNormal(mesh, sector, facing);
    return (
      flatIn(sector)?.normal ?? (given && fits(sector, given) ? given : estimatedNormal(mesh, broadSide(mesh, sector)))
    );
  };
  // Two smooth sides can share a crease with a corner only if they have one tangent plane there.
  const fadesAt = (sides: readonly (readonly number[])[]): boolean => {
    const whole = sides.flat();
    if (sides.length !== 2 || twins[whole[0]] === OPEN || twins[sides[1][0]] === OPEN || flatIn(whole)) return false;
    const [left, right] = sides.map(normalOf);
    return sides.some(([half]) => !creaseTangent(left, right, chordOf(mesh, half))) && fits(whole, normalOf(whole));
  };

  const sectorOf = corners.map((): readonly number[] => []);
  const normals = corners.map(() => ORIGIN);
  const tips = new Set<number>();
  const fans = fansOf(twins, (half) => sharp[half]);
  for (const [vertex, sides] of groupBy(fans, ([half]) => corners[half])) {
    for (const sector of fadesAt(sides) ? [sides.flat()] : sides) {
      const normal = normalOf(sector);
      if (!fits(sector, normal)) tips.add(vertex);
      for (const half of sector) {
        sectorOf[half] = sector;
        normals[half] = flatOf[triangleOf(half)]?.normal ?? normal;
      }
    }
  }
  return { mesh, crease, sharp, flats, flatOf, sectorOf, normals, tips };
}

/** A crease that would have to leave its chord by more than this many radians has a corner instead. */
export const MAX_CREASE_DEVIATION: number = Math.PI / 4;

/** Along the line where two tangent planes meet, if that is anywhere near the chord. */
export function creaseTangent(left: Vec3, right: Vec3, chord: Vec3): Vec3 | undefined {
  const line = cross(left, right);
  const tangent = scale(line, Math.sign(dot(line, chord)));
  return norm(tangent) > 0 && angleBetween(tangent, chord) <= MAX_CREASE_DEVIATION ? tangent : undefined;
}

function givenNormal({ normals }: Triangulation, sector: readonly number[], facing: readonly Vec3[]): Vec3 | undefined {
  if (!normals) return undefined;
  const outward = (half: number): Vec3 =>
    dot(normals[half], facing[triangleOf(half)]) < 0 ? negate(normals[half]) : normals[half];
  return normalize(sector.reduce((sum, half) => addScaled(sum, normalize(outward(half)), 1), ORIGIN));
}

/** With Max's weights, which are exact for vertices on a sphere, and at the rim of a faceted cylinder. */
function estimatedNormal(mesh: Triangulation, sector: readonly number[]): Vec3 {
  const weightOf = (half: number): number => (norm(chordOf(mesh, half)) * norm(chordOf(mesh, previous(half)))) ** -2;
  return normalize(
    sector.reduce((sum, half) => addScaled(sum, areaVector(mesh, triangleOf(half)), weightOf(half)), ORIGIN),
  );
}

/** Facets on one side of a row of edges span half a turn at each of its vertices, to within this many radians. */
const HALF_TURN_SLACK = Math.PI / 6;

/**
 * Where long facets end at a row of much narrower ones, as a cylinder's do at a fillet, the long ones alone: a normal
 * that leant towards the fillet would swell the cylinder into a barrel. Elsewhere, the whole sector.
 */
function broadSide(mesh: Triangulation, sector: readonly number[]): readonly number[] {
  const sizes = sector.map((half) => norm(areaVector(mesh, triangleOf(half))));
  const ranked = sizes.toSorted((a, b) => b - a);
  const least = ranked.find((size, i) => size > MUCH_WIDER * ranked[i + 1]);
  if (least === undefined) return sector;
  const broad = sector.filter((_, i) => sizes[i] >= least);
  const angleAt = (half: number): number => angleBetween(chordOf(mesh, half), negate(chordOf(mesh, previous(half))));
  const span = broad.reduce((sum, half) => sum + angleAt(half), 0);
  return Math.abs(span - Math.PI) < HALF_TURN_SLACK ? broad : sector;
}
