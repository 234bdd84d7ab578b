import { largest, smallest } from '../../../src/math/series.js';
import { add, cross, distance, dot, norm, normalize, ORIGIN, subtract } from '../../../src/math/vector.js';
import { formatNumber } from '../../../src/model/words.js';
import { NOISE } from '../../figures.js';
import type { Item, PageData } from '../../page-data.js';
import { html, svg } from '../dom.js';
import { quantile } from '../scales.js';
import type { Store } from '../state.js';
import { teethOf } from '../view/overlays.js';

type Sample = readonly [x: number, y: number];

/** Under the view: a fit's residuals, and the curvature of the picked curve or of a model's only one. */
export function plotPanel({ scenes, fit }: PageData, store: Store): HTMLElement {
  const element = html('div', { class: 'plots' });
  const items = scenes[0].shapes.flatMap((shape) => shape.items);
  const usual = fit || items.length === 1 ? items[0] : undefined;
  const residuals = fit && chart('Residual', 'mm, by point number', thinned(fit.residuals), 'bars');
  store.watchOne('selection', (selection) => {
    const item =
      selection?.kind === 'item'
        ? scenes[selection.scene].shapes[selection.node.placed.shape].items[selection.item]
        : usual;
    const samples = item?.title === 'Curve' ? curvatures(item) : [];
    const curvature = samples.length > 0 && chart('Curvature', '1/mm, by length in mm', samples, 'line');
    element.replaceChildren(...[curvature, residuals].filter((plot) => plot instanceof HTMLElement));
    element.hidden = element.childElementCount === 0;
  });
  return element;
}

/** A curve whose bends leave its mean plane by less than this share is flat, and its curvature has a sign. */
const FLAT = 1e-3;

function curvatures({ combs = [] }: Item): Sample[] {
  const teeth = combs.flatMap(teethOf);
  const turns = teeth.map(({ bend }, i) =>
    cross(normalize(subtract((teeth[i + 1] ?? teeth[i]).root, (teeth[i - 1] ?? teeth[i]).root)), bend),
  );
  const axis = normalize(turns.reduce(add, ORIGIN));
  const sharpest = turns.reduce((most, turn) => Math.max(most, norm(turn)), 0);
  const flat = turns.every((turn) => norm(cross(turn, axis)) <= FLAT * sharpest);
  let length = 0;
  return teeth.map(({ root, bend }, i) => {
    length += distance(root, (teeth[i - 1] ?? teeth[i]).root);
    return [length, flat && dot(turns[i], axis) < 0 ? -norm(bend) : norm(bend)];
  });
}

const BARS = 400;

/** The largest of each run of values, so that no peak is lost between pixels. */
function thinned(values: Float64Array): Sample[] {
  const run = Math.ceil(values.length / BARS);
  return Array.from({ length: Math.ceil(values.length / run) }, (_, i) => [
    i * run + 1,
    largest(values.subarray(i * run, (i + 1) * run).map((value) => (value > NOISE ? value : 0))),
  ]);
}

/** Values up to this many medians are drawn in proportion, and larger ones by their logarithm: a nose dwarfs a wing. */
const LINEAR = 2;
/** Labelled levels keep this many hundredths of the height apart. */
const LABEL_GAP = 14;

function chart(title: string, units: string, samples: readonly Sample[], style: 'line' | 'bars'): HTMLElement {
  const ys = samples.map(([, y]) => y);
  const [low, high] = [Math.min(smallest(ys), 0), Math.max(largest(ys), 0)];
  const knee = style === 'line' ? LINEAR * (quantile(ys.map(Math.abs), 0.5) ?? 0) : 0;
  const warp = (y: number): number => (knee > 0 ? Math.asinh(y / knee) : y);
  const [first, last] = [samples[0][0], samples[samples.length - 1][0]];
  const across = (x: number): string => ((100 * (x - first)) / (last - first || 1)).toFixed(2);
  const down = (y: number): number =>
    Number((100 - (100 * (warp(y) - warp(low))) / (warp(high) - warp(low) || 1)).toFixed(2));
  const path = samples.map(([x, y], i) =>
    style === 'bars' ? `M${across(x)} 100V${down(y)}` : `${i ? 'L' : 'M'}${across(x)} ${down(y)}`,
  );
  const levels = [high, 0, low, knee].filter(
    (y, i, all) => y <= high && all.slice(0, i).every((other) => Math.abs(down(other) - down(y)) > LABEL_GAP),
  );
  const area = svg(
    'svg',
    { viewBox: '0 0 100 100', preserveAspectRatio: 'none', role: 'img', 'aria-label': title },
    svg('path', { class: 'grid', d: levels.map((y) => `M0 ${down(y)}H100`).join('') }),
    svg('path', { class: style, d: path.join('') }),
  );
  return html(
    'figure',
    {},
    html('figcaption', {}, html('b', {}, title), ` ${units}`),
    html(
      'div',
      { class: 'area' },
      area,
      ...levels.map((y) => html('span', { style: `top: ${down(y)}%` }, formatNumber(y, 2))),
    ),
    html('div', { class: 'ticks' }, ...[first, last].map((x) => html('span', {}, formatNumber(x, 4)))),
  );
}
