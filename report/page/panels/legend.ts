import { formatColour, formatCount, formatNumber } from '../../../src/model/words.js';
import { GRADES, type PageData, type Scene } from '../../page-data.js';
import { html } from '../dom.js';
import { EXCESS_STOPS, GRADE_LOOKS, type Scale, valueAt } from '../scales.js';
import type { Mode, Store } from '../state.js';

/** Says what the colours of the current mode mean. */
export function legend(data: PageData, store: Store, scales: Partial<Record<Mode, Scale>>): HTMLElement {
  const element = html('div', { class: 'legend' });
  store.watch(({ mode, side }) => {
    const scale = scales[mode];
    element.hidden = !scale && mode !== 'continuity';
    if (scale) element.replaceChildren(...ramps(scale));
    else if (mode === 'continuity') element.replaceChildren(...grades(data.scenes[Number(side === 'before')]));
  });
  return element;
}

/** The scale, and beside it the reds of what is beyond the tolerance. */
function ramps(scale: Scale): HTMLElement[] {
  const { title, unit, tolerance, excess } = scale;
  const ramp = (kind: string, stops: Scale['stops'], ticks: readonly string[]): HTMLElement =>
    html(
      'div',
      { class: kind },
      html('div', { class: 'ramp', style: `background: linear-gradient(90deg, ${stops.map(formatColour).join()})` }),
      html('div', { class: 'ticks' }, ...ticks.map((tick) => html('span', {}, tick))),
    );
  const ticks = (scale.signed ? [0, 0.25, 0.5, 0.75, 1] : [0, 0.5, 1]).map((fraction) =>
    formatNumber(valueAt(scale, fraction), scale.signed ? 2 : 3),
  );
  return [
    html(
      'div',
      {},
      html('b', {}, title),
      ` ${unit}`,
      tolerance !== undefined && ` · tolerance ${formatNumber(tolerance)}`,
    ),
    html(
      'div',
      { class: 'ramps' },
      ramp('within', scale.stops, ticks),
      excess !== undefined && ramp('beyond', EXCESS_STOPS, ['beyond']),
    ),
  ];
}

function grades({ shapes }: Scene): HTMLElement[] {
  const counts = { free: 0, gap: 0, G0: 0, G1: 0, G2: 0 };
  for (const { figures } of shapes.flatMap(({ edges }) => edges ?? [])) {
    for (let at = 0; at < figures.length; at += 4) counts[GRADES[figures[at]]]++;
  }
  const loose = counts.free > 0 && GRADES.every((grade) => grade === 'free' || counts[grade] === 0);
  const keys = (loose ? (['free'] as const) : [...GRADES].reverse()).map((grade) => {
    const { label, colour } = GRADE_LOOKS[grade];
    const swatch = html('i', { style: `background: ${formatColour(colour)}` });
    return html('span', {}, swatch, `${label} `, html('b', {}, formatCount(counts[grade])));
  });
  const caveat = loose
    ? 'Gaps are not measured: the faces are loose. Join them with convert --sew.'
    : 'Gaps are not measured at edges that are not shared.';
  return [html('div', { class: 'keys' }, ...keys), ...(counts.free > 0 ? [html('div', {}, caveat)] : [])];
}
