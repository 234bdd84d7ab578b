import { DEGREE } from '../math/interval.js';
import { sum } from '../math/series.js';
import { add, cross, dot, norm, normalize, ORIGIN, subtract, type Vec3 } from '../math/vector.js';
import {
  areaVector,
  chordOf,
  eachTriangle,
  groupNumbers,
  halvesOf,
  next,
  OPEN,
  previous,
  regionsOf,
  type Triangulation,
  tailOf,
  triangleOf,
} from './triangulation.js';

/** Triangles in one plane that stand for a plane face, and not for a facet of a curved one. */
export interface Flat {
  readonly triangles: readonly number[];
  readonly origin: Vec3;
  readonly normal: Vec3;
  /** The half-edges round it, in order. The outer loop comes first. */
  readonly loops: readonly (readonly number[])[];
}

/** Neighbouring facets of a curved face are of like width. One that is this many times as wide as the next is no facet. */
export const MUCH_WIDER = 4;
const ALIKE = 2;

/**
 * The sets of triangles that lie within `tolerance` of a plane, and that either have only creases round them, have a
 * vertex inside, or are much wider than one facet next to them and of similar width to none. The last kind gives way
 * to the mesh's own normals.
 */
export function findFlats(mesh: Triangulation, isSharp: (half: number) => boolean, tolerance: number): Flat[] {
  const { twins, corners } = mesh;
  const areas = eachTriangle(mesh, (t) => areaVector(mesh, t));
  const [sizes, normals] = [areas.map(norm), areas.map(normalize)];
  const inPlane = (half: number, seed: number): boolean =>
    dot(normals[triangleOf(twins[half])], normals[seed]) > 0 &&
    Math.abs(dot(subtract(tailOf(mesh, previous(twins[half])), tailOf(mesh, 3 * seed)), normals[seed])) <= tolerance;
  const regions = regionsOf(
    twins,
    inPlane,
    [...areas.keys()].sort((a, b) => sizes[b] - sizes[a]),
  );
  const regionOf = groupNumbers(regions, areas.length);
  const beyond = (half: number): number => (twins[half] === OPEN ? OPEN : regionOf[triangleOf(twins[half])]);
  const onBorder = (half: number): boolean => beyond(half) !== regionOf[triangleOf(half)];
  const widthFrom = (half: number): number => {
    const [from, way] = [tailOf(mesh, half), normalize(chordOf(mesh, half))];
    const reach = (corner: number): number => norm(cross(subtract(tailOf(mesh, corner), from), way));
    return regions[regionOf[triangleOf(half)]].reduce((most, t) => Math.max(most, ...halvesOf(t).map(reach)), 0);
  };
  // Normals that an exporter averaged lean at the rim of a true face too, but its triangles dwarf those beyond.
  const isDenied = (region: readonly number[], smooth: readonly number[]): boolean => {
    const leans = (half: number): boolean =>
      Math.abs(dot(normalize(mesh.normals?.[half] ?? normals[region[0]]), normals[region[0]])) < Math.cos(DEGREE);
    const meanSize = (triangles: readonly number[]): number => sum(triangles.map((t) => sizes[t])) / triangles.length;
    return smooth.every(leans) && meanSize(region) < ALIKE * meanSize(smooth.map((half) => triangleOf(twins[half])));
  };
  const isFace = (region: readonly number[], border: readonly number[]): boolean => {
    const smooth = border.filter((half) => !isSharp(half));
    if (smooth.length === 0) return true;
    if (region.length === 1) return false;
    const countVertices = (halves: readonly number[]): number => new Set(halves.map((half) => corners[half])).size;
    if (countVertices(region.flatMap(halvesOf)) > countVertices(border)) return true;
    if (isDenied(region, smooth)) return false;
    // In a scan, two triangles may lie in one plane by chance, and beside a sliver.
    const isDesigned = (half: number): boolean => region.length > 2 || regions[beyond(half)].length > 1;
    const ratioAt = (half: number): number => widthFrom(half) / widthFrom(twins[half]);
    // A cylinder's facet is much wider than those of the fillet at its end, but has facets of its own width on either side.
    const hasSimilarNeighbour = smooth.some((half) => Math.abs(Math.log(ratioAt(half))) < Math.log(ALIKE));
    return !hasSimilarNeighbour && smooth.some((half) => isDesigned(half) && ratioAt(half) > MUCH_WIDER);
  };
  return regions.flatMap((triangles) => {
    const border = triangles.flatMap(halvesOf).filter(onBorder);
    if (!isFace(triangles, border)) return [];
    const normal = normalize(triangles.reduce((total, t) => add(total, areas[t]), ORIGIN));
    const origin = tailOf(mesh, 3 * triangles[0]);
    const areaOf = (loop: readonly number[]): number =>
      loop.reduce(
        (total, half) => total + dot(cross(subtract(tailOf(mesh, half), origin), chordOf(mesh, half)), normal),
        0,
      );
    return [{ triangles, origin, normal, loops: loopsOf(border, twins).sort((a, b) => areaOf(b) - areaOf(a)) }];
  });
}

function loopsOf(border: readonly number[], twins: Int32Array): number[][] {
  const [all, left] = [new Set(border), new Set(border)];
  const loops: number[][] = [];
  for (let half of left) {
    const loop: number[] = [];
    while (left.delete(half)) {
      loop.push(half);
      half = next(half);
      while (!all.has(half)) half = next(twins[half]);
    }
    loops.push(loop);
  }
  return loops;
}
