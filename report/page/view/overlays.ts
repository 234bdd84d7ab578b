import { addScaled, norm, pointAt, type Vec3 } from '../../../src/math/vector.js';
import type { Colour } from '../../../src/model/model.js';
import type { FitPoints, Item } from '../../page-data.js';
import { colourOf, quantile, type Scale } from '../scales.js';
import type { State } from '../state.js';
import type { Figure } from './figure.js';
import { type Drawn, dotSize, dots, lines, paint, placeAt } from './primitives.js';

// What is drawn over the model on request: control nets, curvature combs, and a fit's points.

const NET: Colour = [0.5, 0.22, 0.75];
const COMB: Colour = [0.0, 0.56, 0.6];
/** A typical tooth is this share of the model's size, and none is longer than `LONGEST` typical ones. */
const TOOTH = 0.04;
const LONGEST = 4;
/** A straight curve's curvature is rounding, and must not fill the view: a typical radius is at most so many sizes. */
const STRAIGHT = 100;

/** The nets and combs of the figures, or of the picked item alone. */
export function overlayOf(figures: readonly Figure[], state: State, size: number): Drawn[] {
  const picked = state.selection?.kind === 'item' ? state.selection : undefined;
  const chosen = figures
    .filter(({ node }) => !state.hidden.has(node) && (!picked || node === picked.node))
    .map((figure) => ({
      figure,
      items: picked ? [figure.shape.items[picked.item]] : figure.shape.items,
    }));
  const bends = state.combs
    ? chosen
        .flatMap(({ items }) => items.flatMap(({ combs = [] }) => combs.flatMap(teethOf)))
        .map(({ bend }) => norm(bend))
    : [];
  const typical = Math.max(quantile(bends, 0.75) ?? 0, 1 / (STRAIGHT * size));
  const height = TOOTH * size * 2 ** state.gain;
  return chosen.flatMap(({ figure, items }) => {
    const drawn = [
      ...(state.nets ? drawNets(items) : []),
      ...(state.combs ? drawCombs(items, height / typical, LONGEST * height) : []),
    ];
    for (const object of drawn) {
      // A picked item's net shows through the faces; with all of them at once, that would hide the model.
      object.material.depthTest = !picked;
      object.renderOrder = 1;
    }
    return drawn.map((object) => placeAt(object, figure.group.matrix));
  });
}

function drawNets(items: readonly Item[]): Drawn[] {
  const [ends, points]: number[][] = [[], []];
  for (const net of items.flatMap((item) => item.net ?? [])) {
    for (let i = 0; i < net.points.length / 3; i++) {
      points.push(...pointAt(net.points, i));
      if (i % net.columns > 0) ends.push(...pointAt(net.points, i - 1), ...pointAt(net.points, i));
      if (i >= net.columns) ends.push(...pointAt(net.points, i - net.columns), ...pointAt(net.points, i));
    }
  }
  if (points.length === 0) return [];
  return [lines(Float32Array.from(ends), 0.7), dots(Float32Array.from(points), dotSize(points.length / 3) / 2 + 1)].map(
    (drawn) => paint(drawn, () => NET),
  );
}

export function teethOf(comb: Float32Array): { root: Vec3; bend: Vec3 }[] {
  return Array.from({ length: comb.length / 6 }, (_, i) => ({
    root: pointAt(comb, 2 * i),
    bend: pointAt(comb, 2 * i + 1),
  }));
}

/** Teeth point away from the centre of curvature, and a line joins their tips. */
function drawCombs(items: readonly Item[], factor: number, longest: number): Drawn[] {
  const ends: number[] = [];
  for (const comb of items.flatMap(({ combs = [] }) => combs)) {
    let before: Vec3 | undefined;
    for (const { root, bend } of teethOf(comb)) {
      const tip = addScaled(root, bend, -Math.min(factor, longest / norm(bend)));
      ends.push(...root, ...tip, ...(before ? [...before, ...tip] : []));
      before = tip;
    }
  }
  return ends.length > 0 ? [paint(lines(Float32Array.from(ends), 0.8), () => COMB)] : [];
}

export function drawFit({ origin, positions, residuals }: FitPoints, scale: Scale): Drawn {
  const drawn = paint(dots(positions, dotSize(residuals.length)), (i) => colourOf(scale, residuals[i]));
  drawn.position.set(...origin);
  return drawn;
}
