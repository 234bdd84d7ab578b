import type { Placed, TreeNode } from '../page-data.js';

export type Mode = 'colours' | 'deviation' | 'zebra' | 'gaussian' | 'mean' | 'continuity';

/** An item of a placed shape, or in the continuity mode one of its edges. */
export interface Selection {
  readonly scene: number;
  readonly node: TreeNode & { readonly placed: Placed };
  readonly item?: number;
  readonly edge?: number;
  /** The colour map's value under the click. */
  readonly value?: number;
}

/** All that the controls set. The page is drawn from this alone. */
export interface State {
  readonly mode: Mode;
  readonly side: 'after' | 'before' | 'both';
  readonly edges: boolean;
  readonly nets: boolean;
  readonly combs: boolean;
  readonly points: boolean;
  /** Doublings of the combs' height and of the number of stripes. */
  readonly gain: number;
  readonly hidden: ReadonlySet<TreeNode>;
  readonly selection?: Selection;
}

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
}

/** The numbers of the scenes on view, from left to right. */
export const scenesShown = ({ side }: State): number[] => ({ after: [0], before: [1], both: [1, 0] })[side];
