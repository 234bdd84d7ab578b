import { formatColour } from '../../src/model/words.js';
import type { PageData, Scene, TreeNode } from '../page-data.js';
import { html } from './dom.js';
import { type Store, scenesShown } from './state.js';

/** A longer tree starts with only its top open. */
const OPEN_ROWS = 60;

/** The tree of each scene on view, with a box to hide each branch. */
export function treePanel({ scenes }: PageData, store: Store): HTMLElement {
  const sections = scenes.map((scene, number) => {
    const title = scenes.length === 1 ? 'Parts' : number ? 'Before' : 'After';
    const section = html('section', {}, html('h2', {}, title), ...branches(scene, 0, scene.tree.length, store));
    store.watch((state) => {
      section.hidden = !scenesShown(state).includes(number);
    });
    return section;
  });
  return html('aside', { class: 'tree' }, ...sections.reverse());
}

/** The branches that make up the nodes from `first` to before `end`. */
function branches(scene: Scene, first: number, end: number, store: Store): HTMLElement[] {
  const { tree } = scene;
  const elements: HTMLElement[] = [];
  for (let at = first, next = at + 1; at < end; at = next++) {
    while (next < end && tree[next].depth > tree[at].depth) next++;
    const parts = rowOf(scene, tree.slice(at, next), store);
    const row = html(next === at + 1 ? 'div' : 'summary', { class: 'row', title: tree[at].name }, ...parts);
    const node = tree[at];
    store.watch(({ selection }) => row.classList.toggle('picked', selection?.node === node));
    if (next === at + 1) elements.push(row);
    else {
      const open = tree.length <= OPEN_ROWS || node.depth === 0;
      elements.push(html('details', open ? { open: '' } : {}, row, ...branches(scene, at + 1, next, store)));
    }
  }
  return elements;
}

function rowOf({ shapes }: Scene, branch: readonly TreeNode[], store: Store): (HTMLElement | undefined)[] {
  const [{ name, placed }] = branch;
  const leaves = branch.filter((node) => node.placed);
  const box = html('input', { type: 'checkbox', 'aria-label': name });
  box.addEventListener('change', () => {
    const hidden = new Set(store.state.hidden);
    for (const node of leaves) hidden[box.checked ? 'delete' : 'add'](node);
    store.set({ hidden });
  });
  store.watch(({ hidden }) => {
    const shown = leaves.filter((node) => !hidden.has(node)).length;
    box.checked = shown > 0;
    box.indeterminate = shown > 0 && shown < leaves.length;
  });
  const colour = placed && (shapes[placed.shape].items[0]?.colour ?? placed.colour);
  return [box, colour && html('i', { style: `background: ${formatColour(colour)}` }), html('span', {}, name)];
}
