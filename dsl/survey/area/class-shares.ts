// Each class's share of the map, and the map's accuracy, from a reference sample.
import { ratio } from "../../accuracy/measures";
import type { Pairs } from "../../accuracy/pairs";
import { range } from "../../common/columns";
import type { SamplingDesign } from "../../design/design";
import { type MeanEstimate, weightedRatio, withVariance } from "../../design/linearised";
import { sum } from "../../numeric/statistics";

type Share = Pick<MeanEstimate, "estimate" | "variance">;

export interface ClassShares {
  classes: Record<"share" | "users" | "producers", Share>[];
  overall: Share;
}

/** Where the strata are the map's classes (Olofsson et al. 2014). `counts` has a row for each mapped class. */
export function sharesOfCounts(counts: readonly (readonly number[])[], pixels: readonly number[]): ClassShares {
  const sizes = counts.map((row) => sum(row));
  // Each cell's share of the whole map.
  const cells = counts.map((row, mapped) =>
    row.map((count): Share => {
      const [weight, within] = [pixels[mapped] / sum(pixels), count / sizes[mapped]];
      if (!weight) return { estimate: 0, variance: 0 };
      return { estimate: weight * within, variance: (weight ** 2 * within * (1 - within)) / (sizes[mapped] - 1) };
    }),
  );
  const added = (parts: Share[]): Share => ({
    estimate: sum(parts.map(({ estimate }) => estimate)),
    variance: sum(parts.map(({ variance }) => variance)),
  });
  const classes = counts.map((_, own) => {
    const [share, right] = [added(cells.map((row) => row[own])), cells[own][own]];
    const omitted = added(cells.flatMap((row, mapped) => (mapped === own ? [] : row[own])));
    const [users, producers] = [ratio(counts[own][own], sizes[own]), ratio(right.estimate, share.estimate)];
    const variance = ((1 - producers) ** 2 * right.variance + producers ** 2 * omitted.variance) / share.estimate ** 2;
    return {
      share,
      users: { estimate: users, variance: (users * (1 - users)) / (sizes[own] - 1) },
      producers: { estimate: producers, variance },
    };
  });
  return { classes, overall: added(cells.map((row, own) => row[own])) };
}

/** On any design, each figure is a mean or a ratio of values that are 1 or 0 (Stehman 2014). */
export function sharesOfDesign(
  design: SamplingDesign,
  { rows, observed, predicted }: Pick<Pairs, "rows" | "observed" | "predicted">,
  classCount: number,
): ClassShares {
  const shareOf = (part: (pair: number) => boolean, whole: (pair: number) => boolean = () => true): Share => {
    const among = range(rows.length).filter(whole);
    return withVariance(
      design,
      weightedRatio(
        design,
        among.map((pair) => rows[pair]),
        (at) => Number(part(among[at])),
      ),
    );
  };
  const isRight = (pair: number): boolean => observed[pair] === predicted[pair];
  const classes = range(classCount).map((own) => ({
    share: shareOf((pair) => observed[pair] === own),
    users: shareOf(isRight, (pair) => predicted[pair] === own),
    producers: shareOf(isRight, (pair) => observed[pair] === own),
  }));
  return { classes, overall: shareOf(isRight) };
}
