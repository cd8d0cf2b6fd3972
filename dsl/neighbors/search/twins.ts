/** Identical rows, gathered so that the tree holds each point once however often it repeats. */
export interface Twins {
  /** The earliest row of each distinct point. */
  firsts: Int32Array;
  /** For each row, the next row at the same point, or −1. */
  nextTwin: Int32Array;
}

/** `points` holds one row after another. */
export function findTwins(points: Float64Array, dimensions: number): Twins {
  const rowCount = points.length / dimensions;
  const words = new Int32Array(points.buffer, points.byteOffset, points.length * 2);
  const width = dimensions * 2;
  const isSame = (a: number, b: number): boolean => {
    for (let word = 0; word < width; word++) if (words[a * width + word] !== words[b * width + word]) return false;
    return true;
  };

  const mask = 2 ** Math.ceil(Math.log2(2 * rowCount)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const nextTwin = new Int32Array(rowCount);
  for (let row = rowCount - 1; row >= 0; row--) {
    let hash = 0;
    for (let word = row * width; word < (row + 1) * width; word++) {
      hash = Math.imul(hash ^ words[word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = (Math.imul(hash, 0x85ebca6b) >>> 5) & mask;
    while (table[slot] >= 0 && !isSame(table[slot], row)) slot = (slot + 1) & mask;
    nextTwin[row] = table[slot];
    table[slot] = row;
  }
  return { firsts: table.filter((row) => row >= 0).sort(), nextTwin };
}
