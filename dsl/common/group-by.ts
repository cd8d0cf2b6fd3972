/** The positions that share each key, with the keys in order of first appearance. */
export function rowsByKey<Key>(keys: ArrayLike<Key>): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (let row = 0; row < keys.length; row++) {
    const group = groups.get(keys[row]);
    if (group) group.push(row);
    else groups.set(keys[row], [row]);
  }
  return groups;
}

/** Items with the same key, in the order that the keys first come. An item with no key is a group by itself. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = rowsByKey(items.map((item) => keyOf(item) ?? {}));
  return [...groups.values()].map((rows) => rows.map((row) => items[row]));
}
