/**
 * The copy that another thread sent, with its arrays made anew. V8 delivers them as lists of anything, with holes, and
 * code that meets points in that form as well as in its own takes half as long again.
 */
export function repacked<Value>(copy: Value, seen: Set<object> = new Set()): Value {
  if (typeof copy !== 'object' || copy === null || ArrayBuffer.isView(copy) || seen.has(copy)) return copy;
  if (Array.isArray(copy))
    return (typeof copy[0] === 'number' ? unboxed(copy) : copy.map((item) => repacked(item, seen))) as Value;
  seen.add(copy);
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = repacked(copy[key], seen);
  return copy;
}

function unboxed(numbers: readonly number[]): number[] {
  const packed: number[] = [];
  for (const number of numbers) packed.push(number);
  return packed;
}
