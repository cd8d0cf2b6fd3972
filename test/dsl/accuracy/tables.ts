/** A DataFrame's row, by its index, as a record. */
export function rowOf(frame, id) {
  const values = frame.values[frame.index.indexOf(id)];
  return Object.fromEntries(frame.columns.map((name, position) => [name, values[position]]));
}

export const columnOf = (frame, name) => frame.values.map((row) => row[frame.columns.indexOf(name)]);
