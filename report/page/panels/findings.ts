import { formatCount } from '../../../src/model/words.js';
import type { Finding, FindingList, PageData } from '../../page-data.js';
import { button, html } from '../dom.js';
import { type Store, withMembers } from '../state.js';
import type { Stage } from '../view/stage.js';

/** The lists of places that deserve a look. A click on a row flies there. */
export function findingsPanel({ lists }: PageData, store: Store, stage: Stage | undefined): HTMLElement | false {
  const rows = new Map<Finding, HTMLElement>();
  const rowOf = (finding: Finding, { mode }: FindingList): HTMLElement => {
    const row = button('', 'Go there', () => {
      if (mode) store.set({ mode });
      stage?.flyTo(finding);
    });
    row.append(html('b', {}, finding.label), html('small', {}, finding.note));
    rows.set(finding, row);
    return row;
  };
  const elements = lists.map((list) => {
    const { title, total, findings } = list;
    const element = html('details', {}, html('summary', {}, title, html('span', {}, formatCount(total))));
    const more =
      total > findings.length && html('p', { class: 'hint' }, `and ${formatCount(total - findings.length)} more`);
    element.addEventListener('toggle', () =>
      store.set({ listed: withMembers(store.state.listed, [list], element.open) }),
    );
    store.watchOne('listed', (listed) => {
      if (listed.has(list) && element.childElementCount === 1)
        element.append(html('div', {}, ...findings.map((finding) => rowOf(finding, list)), more));
    });
    store.watchOne('mode', (mode) => {
      if (list.mode) element.open = mode === list.mode;
    });
    return element;
  });
  store.watchOne('focus', (focus) => {
    for (const [finding, row] of rows) row.classList.toggle('picked', finding === focus);
  });
  return lists.length > 0 && html('section', { class: 'findings' }, html('h2', {}, 'Findings'), ...elements);
}
