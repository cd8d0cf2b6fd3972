// From far outside the points, all are about equally near, so the triangle inequality rules out few. But for a query q
// within r of a centre c,
//
//   |q − p|² − |q|² = |c − p|² − |c|² − 2(q − c)·p ≥ |c − p|² − 2r|p| − |c|²,
//
// which is much closer where |p| is less than |c − p|. It leaves only the points on the side that faces the queries.
import { Keys } from "./keys";
import { coarseNorms, leafCount, leafRows } from "./memory";
import { CoarseEuclidean } from "./screens";
import { addToListing, limit } from "./shortlist";
import { pointSums, Sums } from "./sums";

/** Lists the points by |c − p|² − 2r|p| − `least`, or 0 if that is negative. */
export function listFacingPoints(center: usize, radius: f32, least: i32): void {
  const screen = changetype<CoarseEuclidean>(0);
  // One unit more covers the rounding of the radius and of its product.
  const diameter = f32x4.splat(2 * (radius + 1));
  for (let leaf: u32 = 0; leaf < leafCount && limit > 0; leaf++) {
    if (leaf % 16 === 0) {
      Sums.toLeaves(screen, center, leaf, 0xffff, 0, true);
      for (let run: u32 = 1; run < screen.leafRuns(); run++) Sums.toLeaves(screen, center, leaf, 0xffff, run, false);
    }
    const keys = pointSums + (leaf % 16) * 64;
    for (let four: u32 = 0; four < 64; four += 16) {
      const nearer = i32x4.trunc_sat_f32x4_s(f32x4.mul(diameter, v128.load(coarseNorms + leaf * 64 + four)));
      const sums = i32x4.sub(v128.load(keys + four), i32x4.splat(least));
      v128.store(keys + four, i32x4.sub(i32x4.max_s(sums, nearer), nearer));
    }
    Keys.make(keys, leafRows + leaf * 64);
    const places = Keys.within(keys, limit);
    if (places) addToListing(keys, leaf, places);
  }
}
