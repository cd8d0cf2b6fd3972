import { range } from "../../common/columns";

type Alea = (seed: string) => { (): number; int32(): number };

/**
 * The first `count` of `all` positions in the order that Danfo's seeded shuffle gives them. Danfo loads TensorFlow for
 * that, and awaits several promises for each row.
 */
export function drawRows(all: number, count: number, seed: string): number[] {
  const alea = require("seedrandom/lib/alea") as Alea;
  const seeds = alea(seed);
  const random = alea(String(seeds.int32() + seeds.int32()));
  const pool = range(all);
  const drawn: number[] = [];
  while (drawn.length < count) {
    const at = Math.floor(random() * pool.length);
    const row = pool[at];
    pool[at] = pool[pool.length - 1];
    pool.pop();
    if (row < 0) continue;
    drawn.push(row);
    // The shuffle tops its pool up from a stream that has ended, and those empty places can be drawn too.
    while (pool.length < all) pool.push(-1);
  }
  return drawn;
}
