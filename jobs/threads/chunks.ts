/** The items in order, in runs that each weigh `size` or just over: few enough messages, and still an even load. */
export function parcelsOf<Item>(items: Iterable<Item>, weightOf: (item: Item) => number, size: number): Item[][] {
  const parcels: Item[][] = [];
  let load = size;
  for (const item of items) {
    if (load >= size) {
      parcels.push([]);
      load = 0;
    }
    parcels[parcels.length - 1].push(item);
    load += weightOf(item);
  }
  return parcels;
}
