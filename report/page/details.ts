import type { Diagnostic } from '../../src/model/diagnostics.js';
import { counted, formatCount, formatLength, formatNumber } from '../../src/model/words.js';
import { GRADES, type PageData, type Row } from '../page-data.js';
import { html, rowList } from './dom.js';
import { GRADE_LOOKS, type Scale } from './scales.js';
import type { Mode, Selection, Store } from './state.js';

export function header({ name, scenes, deviation, tolerance, diagnostics, fit }: PageData): HTMLElement {
  const chip = (kind: string, text: string): HTMLElement => html('span', { class: `chip ${kind}` }, text);
  const count = (level: Diagnostic['level']): HTMLElement | false => {
    const number = diagnostics.filter((diagnostic) => diagnostic.level === level).length;
    return number > 0 && chip(level, counted(number, level));
  };
  const within = tolerance !== undefined && deviation !== undefined && deviation <= tolerance;
  const verdict = tolerance === undefined ? '' : `, ${within ? 'within' : 'beyond'} ${formatLength(tolerance)}`;
  const figure = `${fit ? 'Largest residual' : 'Deviation'} ${formatLength(deviation ?? 0)}${verdict}`;
  return html(
    'header',
    {},
    html('span', { class: 'brand' }, 'Loftsman'),
    html('h1', {}, name, scenes[1] && html('small', {}, ` against ${scenes[1].name}`)),
    deviation !== undefined && chip(verdict ? (within ? 'good' : 'error') : '', figure),
    count('error'),
    count('warning'),
  );
}

/** What is picked, then the summary and the diagnostics. */
export function detailsPanel(data: PageData, store: Store, scales: Partial<Record<Mode, Scale>>): HTMLElement {
  const picked = html('section', { class: 'selection', 'aria-live': 'polite' });
  store.watch(({ selection, mode }) => {
    const hint = html(
      'p',
      { class: 'hint' },
      'Drag to orbit, right-drag to pan, scroll to zoom. Click a face or curve to see what it is.',
    );
    picked.replaceChildren(...(selection ? describeSelection(data, selection, scales[mode]) : [hint]));
  });
  const diagnostics = ['error', 'warning', 'info'].flatMap((level) =>
    data.diagnostics.filter((each) => each.level === level),
  );
  return html(
    'aside',
    { class: 'details' },
    picked,
    ...data.sections.map(({ title, rows }) => html('section', {}, html('h2', {}, title), rowList(rows))),
    html(
      'section',
      {},
      html('h2', {}, 'Diagnostics'),
      diagnostics.length === 0 && html('p', { class: 'hint' }, 'Nothing was repaired, approximated or lost.'),
      ...diagnostics.map(describeDiagnostic),
    ),
  );
}

function describeSelection(
  { scenes }: PageData,
  { scene, node, item, edge, value }: Selection,
  scale: Scale | undefined,
): HTMLElement[] {
  const { items, edges } = scenes[scene].shapes[node.placed.shape];
  const part: Row = ['In', node.name];
  if (item !== undefined) {
    const here: Row[] =
      scale && value !== undefined ? [[scale.title, `${formatNumber(value, 2)} ${scale.unit} here`]] : [];
    return [html('h2', {}, items[item].title), rowList([...here, part, ...items[item].rows])];
  }
  const [grade, gap, angle, jump] = edges?.figures.subarray(4 * (edge as number)) ?? [];
  const figures: Row[] = [
    ['Gap', formatLength(gap)],
    ['Angle', `${formatNumber(angle)}°`],
    ['Curvature jump', `${formatNumber(jump)} 1/mm`],
  ];
  return [
    html('h2', {}, 'Edge'),
    rowList([part, ['Join', GRADE_LOOKS[GRADES[grade]].label], ...(GRADES[grade] === 'free' ? [] : figures)]),
  ];
}

function describeDiagnostic({ level, code, message, count, entity, remedy }: Diagnostic): HTMLElement {
  const notes = [code, count > 1 && `${formatCount(count)} times`, entity].filter(Boolean).join(' · ');
  return html('div', { class: `diagnostic ${level}` }, `${message}. ${remedy ?? ''}`, html('small', {}, notes));
}
