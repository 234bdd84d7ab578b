import type { Diagnostic } from '../../../src/model/diagnostics.js';
import { counted, formatCount } from '../../../src/model/words.js';
import { formatMeasured } from '../../figures.js';
import { GRADES, type PageData, type Row, type Scene, type TreeNode } from '../../page-data.js';
import { html, rowList } from '../dom.js';
import { GRADE_LOOKS, type Scale } from '../scales.js';
import type { Mode, Selection, Store } from '../state.js';

export function header({ name, scenes, verdict, diagnostics }: PageData): HTMLElement {
  const chip = (kind: string, text: string): HTMLElement => html('span', { class: `chip ${kind}` }, text);
  const count = (level: Diagnostic['level']): HTMLElement | false => {
    const number = diagnostics.filter((diagnostic) => diagnostic.level === level).length;
    return number > 0 && chip(level, counted(number, level));
  };
  return html(
    'header',
    {},
    html('span', { class: 'brand' }, 'Loftsman'),
    html('h1', {}, name, scenes[1] && html('small', {}, ` against ${scenes[1].name}`)),
    verdict && chip(verdict.within === undefined ? '' : verdict.within ? 'good' : 'error', verdict.text),
    count('error'),
    count('warning'),
  );
}

const HINT =
  'Drag to turn, right-drag to pan and scroll to zoom, or use the arrow keys, + and −. Click to see what a thing is.';

/** What is picked, then the summary and the diagnostics. */
export function detailsPanel(data: PageData, store: Store, scales: Partial<Record<Mode, Scale>>): HTMLElement {
  const picked = html('section', { class: 'selection', 'aria-live': 'polite' });
  store.watchOne('selection', (selection) => {
    const described = selection && describeSelection(data.scenes[selection.scene], selection, scales[store.state.mode]);
    picked.replaceChildren(...(described ?? [html('p', { class: 'hint' }, HINT)]));
  });
  const diagnostics = ['error', 'warning', 'info'].flatMap((level) =>
    data.diagnostics.filter((each) => each.level === level),
  );
  return html(
    'aside',
    { class: 'details' },
    picked,
    ...data.sections.map(({ title, rows }) => html('section', {}, ...titled(title, rows))),
    diagnostics.length > 0 &&
      html('section', {}, html('h2', {}, 'Diagnostics'), ...diagnostics.map(describeDiagnostic)),
  );
}

const titled = (title: string, rows: readonly Row[]): HTMLElement[] => [html('h2', {}, title), rowList(rows)];

function describeSelection(scene: Scene, selection: Selection, scale: Scale | undefined): HTMLElement[] {
  const part = describeNode(scene, selection.node);
  if (selection.kind === 'branch') return part;
  const { items, edges } = scene.shapes[selection.node.placed.shape];
  if (selection.kind === 'item') {
    const { title, rows } = items[selection.item];
    const { value } = selection;
    const here: Row[] =
      scale && value !== undefined ? [[scale.title, `about ${formatMeasured(value, scale.unit, 2)} here`]] : [];
    return [...titled(title, [...here, ...rows]), ...part];
  }
  const [grade, gap, angle, jump] = edges?.figures.subarray(4 * selection.edge) ?? [];
  const figures: Row[] = [
    ['Gap', formatMeasured(gap, 'mm')],
    ['Angle', formatMeasured(angle, '°')],
    ['Curvature jump', formatMeasured(jump, '1/mm')],
  ];
  const unmeasured: Row[] = [['Gap', 'not measured']];
  const rows = GRADES[grade] === 'free' ? unmeasured : figures;
  return [...titled('Edge', [['Join', GRADE_LOOKS[GRADES[grade]].label], ...rows]), ...part];
}

function describeNode({ parts }: Scene, { part, instance }: TreeNode): HTMLElement[] {
  return [...titled('Part', parts[part]), ...(instance?.length ? titled('Instance', instance) : [])];
}

function describeDiagnostic({ level, code, message, count, entity, remedy }: Diagnostic): HTMLElement {
  const notes = [code, count > 1 && `${formatCount(count)} times`, entity].filter(Boolean).join(' · ');
  return html('div', { class: `diagnostic ${level}` }, `${message}. ${remedy ?? ''}`, html('small', {}, notes));
}
