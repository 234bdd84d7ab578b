/** Which entity points to which. */
export class Graph {
  readonly #children: number[] = [];
  readonly #starts: number[] = [0];
  readonly #held: Uint8Array;
  readonly #reached: Uint8Array;

  constructor(end: number) {
    this.#held = new Uint8Array(end);
    this.#reached = new Uint8Array(end);
  }

  /** Gives the children of the next entity. */
  add(children: readonly number[]): void {
    for (const child of children) {
      if (child % 2 !== 1 || child >= this.#held.length) continue;
      this.#held[child] = 1;
      this.#children.push(child);
    }
    this.#starts.push(this.#children.length);
  }

  childrenOf(number: number): number[] {
    return this.#children.slice(this.#starts[number >> 1], this.#starts[(number >> 1) + 1]);
  }

  /** The entities that have children, each after all that it leads to, except in a cycle. */
  bottomUp(): number[] {
    const order: number[] = [];
    const seen = new Uint8Array(this.#held.length);
    // An entity waits here as its negative until its children are done.
    const pending: number[] = [];
    for (let first = 1; first < seen.length; first += 2) {
      for (let number: number | undefined = first; number !== undefined; number = pending.pop()) {
        if (number < 0) order.push(-number);
        if (number < 0 || seen[number]) continue;
        seen[number] = 1;
        const [start, end] = [this.#starts[number >> 1], this.#starts[(number >> 1) + 1]];
        if (start < end) pending.push(-number);
        for (let at = start; at < end; at++) pending.push(this.#children[at]);
      }
    }
    return order;
  }

  isHeld(number: number): boolean {
    return this.#held[number] === 1;
  }

  /** Marks all that the entity leads to, and says whether it was new. */
  reach(from: number): boolean {
    if (this.#reached[from]) return false;
    const pending = [from];
    for (let number = pending.pop(); number !== undefined; number = pending.pop()) {
      if (this.#reached[number]) continue;
      this.#reached[number] = 1;
      const index = number >> 1;
      for (let at = this.#starts[index]; at < this.#starts[index + 1]; at++) pending.push(this.#children[at]);
    }
    return true;
  }
}
