import { type Bench, compared, figure, type Line, oregonPlots, race, runOurs, runR, threads } from "../bench";

export async function* forestFit(bench: Bench): AsyncIterable<Line> {
  const plots = oregonPlots();
  const [ours, theirs] = await race(
    bench,
    () => runOurs("forestFit", { plots }),
    () => runR("ranger", [plots, String(threads)]),
  );
  yield {
    work: "Fit 500 regression trees, mtry 4",
    peer: "ranger",
    ...compared(ours, theirs, 1),
    check: {
      text: `out-of-bag R² ${figure(ours.r2)} and ${figure(theirs.r2)}`,
      met: Math.abs(ours.r2 - theirs.r2) < 0.015,
    },
  };
}
