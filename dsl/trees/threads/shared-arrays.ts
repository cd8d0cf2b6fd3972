type Numbers = Uint8Array | Int32Array | Float64Array;

interface ArrayType<List> {
  new (buffer: SharedArrayBuffer): List;
  BYTES_PER_ELEMENT: number;
}

/** An array that worker threads receive without a copy. */
export function sharedArray<List extends Numbers>(Type: ArrayType<List>, length: number): List {
  return new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));
}

/** Arrays end to end, as one shared array. */
export function joinShared<List extends Numbers>(Type: ArrayType<List>, parts: readonly List[]): List {
  const joined = sharedArray(
    Type,
    parts.reduce((length, part) => length + part.length, 0),
  );
  let start = 0;
  for (const part of parts) {
    joined.set(part, start);
    start += part.length;
  }
  return joined;
}
