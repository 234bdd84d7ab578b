import { formatColour, formatCount } from '../../../src/model/words.js';
import type { PageData, Scene, TreeNode } from '../../page-data.js';
import { button, html } from '../dom.js';
import { isLeaf, type Store, scenesShown, withMembers } from '../state.js';
import type { Stage } from '../view/stage.js';

/** A longer tree starts with only its top open. */
const OPEN_ROWS = 60;
/** A shorter tree needs no search. */
const SEARCHED_ROWS = 3;

/** The tree of each scene on view. */
export function treePanels({ scenes }: PageData, store: Store, stage: Stage | undefined): HTMLElement[] {
  const sections = scenes.map((scene, number) => {
    const title = scenes.length === 1 ? 'Parts' : number ? 'Before' : 'After';
    const { tools, list } = new Tree(scene, number, store, stage);
    const section = html(
      'section',
      { class: 'tree' },
      html('h2', {}, title),
      scene.tree.length >= SEARCHED_ROWS && tools,
      list,
    );
    store.watch((state) => {
      section.hidden = !scenesShown(state).includes(number);
    });
    return section;
  });
  return sections.reverse();
}

interface Branch {
  readonly node: TreeNode;
  readonly parent?: Branch;
  readonly leaves: TreeNode[];
  folds: boolean;
  open: boolean;
  /** Made when it is first shown: an assembly may have many thousands. */
  row?: { readonly element: HTMLElement; readonly fold: HTMLElement; readonly box: HTMLInputElement };
}

function* lineage(branch: Branch | undefined): Generator<Branch> {
  for (let at = branch; at; at = at.parent) yield at;
}

function branchesOf(tree: readonly TreeNode[]): Branch[] {
  const path: Branch[] = [];
  return tree.map((node) => {
    const parent = path[node.depth - 1];
    const branch = { node, parent, leaves: [], folds: false, open: tree.length <= OPEN_ROWS || node.depth === 0 };
    if (parent) parent.folds = true;
    if (isLeaf(node)) for (const { leaves } of lineage(branch)) leaves.push(node);
    path[node.depth] = branch;
    return branch;
  });
}

/** Rows that fold, hide and highlight their branches, under a search box. */
class Tree {
  readonly tools: HTMLElement;
  readonly list: HTMLElement = html('div');
  readonly #scene: Scene;
  readonly #number: number;
  readonly #store: Store;
  readonly #stage?: Stage;
  readonly #branches: Branch[];
  readonly #search = html('input', {
    type: 'search',
    placeholder: 'Find a name or number',
    'aria-label': 'Find a part',
  });
  readonly #count = html('span', { class: 'hint', role: 'status' });
  readonly #isolate = button('Isolate', 'Show only what is picked, or else what was found', () =>
    this.#isolateChosen(),
  );
  /** Absent unless something is searched for. */
  #found?: Branch[];
  #picked?: Branch;

  constructor(scene: Scene, number: number, store: Store, stage: Stage | undefined) {
    this.#scene = scene;
    this.#number = number;
    this.#store = store;
    this.#stage = stage;
    this.#branches = branchesOf(scene.tree);
    const showAll = button('Show all', 'Show every part', () => this.#showOnly(scene.tree));
    const buttons = html('div', { class: 'toggles' }, this.#isolate, showAll, this.#count);
    this.tools = html('div', { class: 'tools' }, this.#search, buttons);
    this.#search.addEventListener('input', () => this.#find());
    store.watchOne('selection', (selection) => this.#reveal(selection?.node));
    store.watchOne('hidden', () => this.#markRows());
  }

  #find(): void {
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = ({ node: { name, note = '' } }: Branch): boolean =>
      words.every((word) => `${name} ${note}`.toLowerCase().includes(word));
    this.#found = words.length > 0 ? this.#branches.filter(matches) : undefined;
    for (const { parent } of this.#found ?? []) for (const above of lineage(parent)) above.open = true;
    this.#count.textContent = this.#found ? `${formatCount(this.#found.length)} found` : '';
    this.#listRows();
  }

  /** Unfolds the tree down to the node, and scrolls to it unless a list of findings is in use. */
  #reveal(node: TreeNode | undefined): void {
    this.#picked = this.#branches.find((branch) => branch.node === node);
    for (const above of lineage(this.#picked?.parent)) above.open = true;
    this.#listRows();
    const row = this.#picked?.row?.element;
    const panel = row?.closest('aside');
    if (!row || !panel || this.#store.state.focus) return;
    // Only the panel scrolls: on a narrow screen, `scrollIntoView` would take the view away.
    const [inner, outer] = [row.getBoundingClientRect(), panel.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom)
      panel.scrollTop += inner.top - outer.top - outer.height / 2;
  }

  #isolateChosen(): void {
    this.#showOnly((this.#picked ? [this.#picked] : (this.#found ?? [])).flatMap(({ leaves }) => leaves));
  }

  #showOnly(nodes: readonly TreeNode[]): void {
    const allHidden = withMembers(this.#store.state.hidden, this.#scene.tree, true);
    this.#store.set({ hidden: withMembers(allHidden, nodes, false) });
    this.#stage?.fit();
  }

  /** A search leaves what it found, with all above and below that, and what is picked. */
  #listRows(): void {
    const found = new Set(this.#found);
    const leading = new Set([...found, this.#picked].flatMap((branch) => [...lineage(branch)]));
    const isListed = (branch: Branch): boolean => {
      const above = [...lineage(branch.parent)];
      const wanted = !this.#found || leading.has(branch) || above.some((each) => found.has(each));
      return wanted && above.every(({ open }) => open);
    };
    const rows = this.#branches.filter(isListed).map((branch) => this.#rowOf(branch));
    // Rows that stay are not moved, so that they keep the keyboard's focus, and a double click its target.
    const kept = new Set<Element>(rows);
    for (const child of [...this.list.children]) if (!kept.has(child)) child.remove();
    let next = this.list.firstElementChild;
    for (const row of rows) {
      if (row === next) next = row.nextElementSibling;
      else this.list.insertBefore(row, next);
    }
    this.#markRows();
  }

  #markRows(): void {
    const { hidden } = this.#store.state;
    for (const branch of this.#branches) {
      const { row, leaves, open } = branch;
      if (!row) continue;
      const shown = leaves.filter((node) => !hidden.has(node)).length;
      row.box.checked = shown > 0;
      row.box.indeterminate = shown > 0 && shown < leaves.length;
      row.fold.setAttribute('aria-expanded', String(open));
      row.element.classList.toggle('picked', branch === this.#picked);
    }
    this.#isolate.disabled = !this.#picked && !this.#found?.length;
  }

  #rowOf(branch: Branch): HTMLElement {
    if (branch.row) return branch.row.element;
    const { node, leaves, folds } = branch;
    const store = this.#store;
    const fold = button('›', 'Fold or unfold', () => {
      branch.open = !branch.open;
      this.#listRows();
    });
    fold.className = 'fold';
    fold.disabled = !folds;
    const box = html('input', { type: 'checkbox', 'aria-label': node.name });
    box.addEventListener('change', () => store.set({ hidden: withMembers(store.state.hidden, leaves, !box.checked) }));
    const name = button(node.name, 'Click to highlight it, and twice to go there', () =>
      store.set({ selection: { kind: 'branch', scene: this.#number, node, leaves: new Set(leaves) } }),
    );
    name.className = 'name';
    if (node.note) name.append(html('small', {}, node.note));
    name.addEventListener('dblclick', () => this.#stage?.fit(undefined, new Set(leaves)));
    const colour = node.placed && (this.#scene.shapes[node.placed.shape].items[0]?.colour ?? node.placed.colour);
    const swatch = colour && html('i', { style: `background: ${formatColour(colour)}` });
    const element = html('div', { class: 'row', style: `--depth: ${node.depth}` }, fold, box, swatch, name);
    branch.row = { element, fold, box };
    return element;
  }
}
