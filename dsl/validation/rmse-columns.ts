import { numberMeasures } from "../accuracy/measures";
import { pick } from "../common/columns";
import { pickDesign } from "../design/design";
import type { ValidationSetup } from "./setup";

/** The RMSE of each response that is a number, over some positions in `tested`: `rmse`, or for several `rmse_height` and so on. */
export function rmseColumns(
  { observed, design }: ValidationSetup,
  predicted: readonly Float64Array[],
  entries: ArrayLike<number>,
): Record<string, number> {
  const drawn = pickDesign(design && { weights: design.weights }, entries);
  const isAlone = observed.filter(({ levels }) => !levels).length === 1;
  return Object.fromEntries(
    observed.flatMap(({ name, values, levels }, i) => {
      if (levels) return [];
      const pairs = { observed: pick(values, entries), predicted: pick(predicted[i], entries), design: drawn };
      return [[isAlone ? "rmse" : `rmse_${name}`, numberMeasures(pairs).rmse]];
    }),
  );
}

/** A row of figures to print, with three significant digits of each RMSE or, from 1,000 on, whole numbers. */
export function withShortRmse<Row extends object>(row: Row): Row {
  const short = (value: number): number => (value >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));
  const entries = Object.entries(row).map(([name, value]) => [name, name.startsWith("rmse") ? short(value) : value]);
  return Object.fromEntries(entries) as Row;
}
