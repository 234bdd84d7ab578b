import { halvesOf, next } from '../../mesh/triangulation.js';
import { beyond, verticesOf } from '../facets.js';
import type { Regions } from './regions.js';

/**
 * Free triangles round `first` that have this many vertices, or as many as can be reached without crossing a crease. A
 * `strip` always crosses its longest edge next, which keeps it on a cylinder or a cone. A `disc` spreads evenly.
 */
export function seedAt(regions: Regions, first: number, shape: 'strip' | 'disc', vertexCount: number): number[] {
  const { facets } = regions;
  const triangles = new Set([first]);
  const vertices = new Set(halvesOf(first).map((half) => facets.corners[half]));
  const front = halvesOf(first);
  while (vertices.size < vertexCount && front.length > 0) {
    if (shape === 'strip') front.sort((a, b) => facets.lengths[b] - facets.lengths[a]);
    const half = front.shift() as number;
    const other = beyond(facets, half);
    if (!regions.isFree(other) || triangles.has(other) || regions.isSharp(half)) continue;
    triangles.add(other);
    for (const side of halvesOf(other)) {
      vertices.add(facets.corners[side]);
      front.push(side);
    }
  }
  return [...triangles];
}

/** The triangles, and the free ones that share a vertex with them on the same side of any crease. */
export function widened(regions: Regions, triangles: readonly number[]): number[] {
  const { facets } = regions;
  const vertices = new Set(verticesOf(facets, triangles));
  const found = new Set(triangles);
  for (const t of found) {
    for (const half of halvesOf(t)) {
      const other = beyond(facets, half);
      const touches = vertices.has(facets.corners[half]) || vertices.has(facets.corners[next(half)]);
      if (touches && regions.isFree(other) && !regions.isSharp(half)) found.add(other);
    }
  }
  return [...found];
}
