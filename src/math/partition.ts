/**
 * Items in groups that can be joined: the union–find structure. An item that was never joined is a group of its own.
 */
export class Partition<Item> {
  readonly #parents = new Map<Item, Item>();

  /** The group's representative. */
  leader(item: Item): Item {
    let top = item;
    while (this.#parents.has(top)) top = this.#parents.get(top) as Item;
    for (let at = item; at !== top; ) {
      const parent = this.#parents.get(at) as Item;
      this.#parents.set(at, top);
      at = parent;
    }
    return top;
  }

  join(a: Item, b: Item): void {
    const [kept, joined] = [this.leader(a), this.leader(b)];
    if (kept !== joined) this.#parents.set(joined, kept);
  }

  /** These items by group, in the order in which they come. */
  groups(items: Iterable<Item>): Item[][] {
    return [...groupBy(items, (item) => this.leader(item)).values()];
  }
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
