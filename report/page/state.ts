import type { Finding, FindingList, Placed, TreeNode } from '../page-data.js';

export type Mode = 'colours' | 'deviation' | 'zebra' | 'gaussian' | 'mean' | 'continuity';

/** A row of the tree that has a shape of its own. */
export type Leaf = TreeNode & { readonly placed: Placed };

export const isLeaf = (node: TreeNode): node is Leaf => node.placed !== undefined;

/** What was clicked: an item of a placed shape, one of its edges, or a name in the tree. */
export type Selection = { readonly scene: number } & (
  | {
      readonly kind: 'item';
      readonly node: Leaf;
      readonly item: number;
      /** The colour map's value under the click. */
      readonly value?: number;
    }
  | { readonly kind: 'edge'; readonly node: Leaf; readonly edge: number }
  | { readonly kind: 'branch'; readonly node: TreeNode; readonly leaves: ReadonlySet<TreeNode> }
);

/** All that the controls set. The page is drawn from this and the camera alone. */
export interface State {
  readonly mode: Mode;
  readonly side: 'after' | 'before' | 'both';
  readonly edges: boolean;
  readonly nets: boolean;
  readonly combs: boolean;
  readonly points: boolean;
  readonly pmi: boolean;
  /** Doublings of the combs' height and of the number of stripes. */
  readonly gain: number;
  readonly hidden: ReadonlySet<TreeNode>;
  readonly selection?: Selection;
  /** The lists that are open. Their findings are marked in the view. */
  readonly listed: ReadonlySet<FindingList>;
  /** The finding that has the ring. */
  readonly focus?: Finding;
  /** What hides the focus from every side, and so is drawn faintly. */
  readonly ghosts?: ReadonlySet<TreeNode>;
}

export const NOTHING_CHOSEN: Partial<State> = { selection: undefined, focus: undefined, ghosts: undefined };

export class Store {
  state: State;
  readonly #watchers: ((state: State) => void)[] = [];

  constructor(state: State) {
    this.state = state;
  }

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    for (const watcher of this.#watchers) watcher(this.state);
  }

  /** Calls `watcher` now, and after every change. */
  watch(watcher: (state: State) => void): void {
    this.#watchers.push(watcher);
    watcher(this.state);
  }

  /** Calls `watcher` now, and whenever the value of `key` changes. */
  watchOne<Key extends keyof State>(key: Key, watcher: (value: State[Key]) => void): void {
    let last = this.state[key];
    this.#watchers.push((state) => {
      if (state[key] === last) return;
      last = state[key];
      watcher(last);
    });
    watcher(last);
  }
}

/** The numbers of the scenes on view, from left to right. */
export const scenesShown = ({ side }: State): number[] => ({ after: [0], before: [1], both: [1, 0] })[side];

/** The set with the members put in, or taken out. */
export function withMembers<Member>(
  set: ReadonlySet<Member>,
  members: Iterable<Member>,
  present: boolean,
): Set<Member> {
  const changed = new Set(set);
  for (const member of members) changed[present ? 'add' : 'delete'](member);
  return changed;
}
