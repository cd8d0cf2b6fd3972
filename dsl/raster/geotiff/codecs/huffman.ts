/** The depth of each leaf of the Huffman tree of some weights, which are sorted from the least and at least `floor`. */
function depthsOf(leaves: Uint32Array, floor: number): Uint16Array {
  const count = leaves.length;
  const weights = new Uint32Array(2 * count - 1);
  const parents = new Uint16Array(weights.length);
  for (let leaf = 0; leaf < count; leaf++) weights[leaf] = Math.max(floor, leaves[leaf]);
  for (let made = count, leaf = 0, node = count; made < weights.length; made++)
    for (let side = 0; side < 2; side++) {
      const child = leaf < count && (node === made || weights[leaf] <= weights[node]) ? leaf++ : node++;
      weights[made] += weights[child];
      parents[child] = made;
    }
  const depths = new Uint16Array(weights.length);
  for (let node = weights.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.subarray(0, count);
}

const SYMBOL_BITS = 9;

/**
 * The canonical prefix code for symbols with these counts, with no word over `longest` bits. Each symbol's entry is
 * `bits << 8 | bit count`, its bits in the order that Deflate writes them.
 */
export function huffmanCode(counts: Uint32Array, longest: number): Uint32Array {
  const keys: number[] = [];
  for (let symbol = 0; symbol < counts.length; symbol++)
    if (counts[symbol]) keys.push((counts[symbol] << SYMBOL_BITS) | symbol);
  // A complete code has at least two words.
  for (let spare = 0; keys.length < 2; spare++) if (!counts[spare]) keys.push(spare);
  const sorted = new Uint32Array(keys).sort();
  const weights = sorted.map((key) => key >> SYMBOL_BITS);
  let depths = depthsOf(weights, 1);
  // Raising the rarest counts flattens the tree. The rarest symbol lies deepest.
  for (let floor = 4; depths[0] > longest; floor *= 4) depths = depthsOf(weights, floor);

  const codes = new Uint32Array(counts.length);
  const next = new Uint16Array(longest + 2);
  for (let rank = 0; rank < sorted.length; rank++) next[(codes[sorted[rank] % 2 ** SYMBOL_BITS] = depths[rank]) + 1]++;
  for (let length = 1; length <= longest; length++) next[length] = (next[length - 1] + next[length]) << 1;
  return codes.map((length) => {
    let reversed = 0;
    for (let word = next[length]++, bit = 0; bit < length; bit++, word >>= 1) reversed = (reversed << 1) | (word & 1);
    return (reversed << 8) | length;
  });
}
