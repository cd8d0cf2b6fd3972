/** Sorts floats by merging between two buffers, with no branch on their order. Gives the buffer that ends up sorted. */
export function sortFloats(from: u32, to: u32, count: u32): u32 {
  const bytes = count * 8;
  for (let width: u32 = 8; width < bytes; width *= 2) {
    for (let start: u32 = 0; start < bytes; start += width * 2) {
      const middle = from + min(start + width, bytes),
        end = from + min(start + width * 2, bytes);
      let left = from + start,
        right = middle,
        out = to + start;
      for (; left < middle && right < end; out += 8) {
        const takesRight = <u32>(load<f64>(right) < load<f64>(left)) * 8;
        store<u64>(out, load<u64>(select<u32>(right, left, takesRight)));
        right += takesRight;
        left += 8 - takesRight;
      }
      for (; left < middle; left += 8, out += 8) store<u64>(out, load<u64>(left));
      for (; right < end; right += 8, out += 8) store<u64>(out, load<u64>(right));
    }
    const merged = to;
    to = from;
    from = merged;
  }
  return from;
}
