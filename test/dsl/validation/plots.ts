import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";

/** Simulated plots as records: `height` follows `a` and, less, `b`; `c` and `d` tell nothing. */
export function simulatedPlots(count, seed = 1) {
  const random = new Random(seed);
  return range(count).map((row) => {
    const [a, b, c, d] = range(4).map(() => random.normal());
    const height = 20 + 4 * a + 2 * b + random.normal();
    const [x, y] = [1000 * random.next(), 1000 * random.next()];
    return { a, b, c, d, height, type: height > 22 ? 7 : height > 18 ? 8 : 9, stand: `s${row % 12}`, x, y };
  });
}
