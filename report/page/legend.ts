import { formatColour, formatCount, formatNumber } from '../../src/model/words.js';
import { GRADES, type PageData } from '../page-data.js';
import { html } from './dom.js';
import { GRADE_LOOKS, type Scale, valueAt } from './scales.js';
import type { Mode, Store } from './state.js';

/** Says what the colours of the current mode mean. */
export function legend(data: PageData, store: Store, scales: Partial<Record<Mode, Scale>>): HTMLElement {
  const element = html('div', { class: 'legend' });
  store.watch(({ mode, side }) => {
    const scale = scales[mode];
    const tolerance = mode === 'deviation' ? data.tolerance : undefined;
    element.hidden = !scale && mode !== 'continuity';
    element.replaceChildren(
      ...(scale ? ramp(scale, tolerance) : mode === 'continuity' ? grades(data, Number(side === 'before')) : []),
    );
  });
  return element;
}

function ramp(scale: Scale, tolerance = Infinity): HTMLElement[] {
  const marked = tolerance <= scale.limit;
  const mark = marked && html('i', { style: `left: ${(100 * tolerance) / scale.limit}%`, title: 'Tolerance' });
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((share) => html('span', {}, formatNumber(valueAt(scale, share), 2)));
  return [
    html(
      'div',
      { class: 'legend-title' },
      html('b', {}, scale.title),
      ` ${scale.unit}`,
      marked && ` · tolerance ${formatNumber(tolerance)}`,
    ),
    html(
      'div',
      { class: 'ramp', style: `background: linear-gradient(90deg, ${scale.stops.map(formatColour).join()})` },
      mark,
    ),
    html('div', { class: 'ticks' }, ...ticks),
  ];
}

function grades({ scenes }: PageData, scene: number): HTMLElement[] {
  const counts = GRADES.map(() => 0);
  for (const { figures } of scenes[scene].shapes.flatMap(({ edges }) => edges ?? [])) {
    for (let at = 0; at < figures.length; at += 4) counts[figures[at]]++;
  }
  const keys = GRADES.map((grade, i) => {
    const { label, colour } = GRADE_LOOKS[grade];
    return html(
      'span',
      {},
      html('i', { style: `background: ${formatColour(colour)}` }),
      `${label} `,
      html('b', {}, formatCount(counts[i])),
    );
  });
  return [html('div', { class: 'keys' }, ...keys.reverse())];
}
