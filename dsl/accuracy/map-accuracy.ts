import { checkOptions, type Rules } from "../common/options";
import { counted } from "../common/wording";
import { groundCoordinates } from "../coordinates/ground";
import { remeasuredPlots } from "../coordinates/remeasured";
import { type DesignOptions, designRules, readDesign } from "../design/options";
import { groupCodes, type GroupLabels } from "../holdout/groups";
import { independenceRules } from "../holdout/holdout";
import { sum } from "../numeric/statistics";
import type { Raster } from "../raster/raster";
import { type TableInput, toTable } from "../table/table";
import { type BreakdownOptions, breakdownRules } from "./breakdown";
import { leftOutText, type MapAtPlots, mapAtPlots, type MapReadingOptions, mapReadingRules } from "./map-at-plots";
import { accuracyReport, type AccuracyReport } from "./report";

/** Options of `accuracy` with plots and a map. */
export interface MapAccuracyOptions extends MapReadingOptions, BreakdownOptions, DesignOptions {
  /**
   * The cluster in which each plot was drawn, for the intervals: a column's name, or a label for each row. Default: rows
   * with the same coordinates count as one plot. `false` treats every row as a separate plot.
   */
  groups?: GroupLabels | false;
}

const rules: Rules<MapAccuracyOptions> = {
  ...mapReadingRules,
  ...breakdownRules,
  ...designRules,
  groups: independenceRules.groups,
};

/** A code for each row, shared by the rows that count as one draw. */
export function unitsAt(table: MapAtPlots["table"], groups: MapAccuracyOptions["groups"]): Float64Array | undefined {
  if (groups !== undefined) return groups ? groupCodes(groups, table) : undefined;
  return remeasuredPlots(groundCoordinates(table.location))?.codes;
}

export const INDEPENDENCE_NOTE = "These figures are valid only if these plots were not used to make it.";

export async function accuracyOfMap(
  plots: TableInput,
  map: Raster,
  options: MapAccuracyOptions,
): Promise<AccuracyReport> {
  checkOptions("accuracy", options, rules);
  const given = toTable(plots, "accuracy");
  const design = readDesign("accuracy", given, options);
  const { table, name, unit, observed, predicted, leftOut } = await mapAtPlots("accuracy", map, given, options);
  const lost = sum(Object.values(leftOut));
  return accuracyReport([{ name, unit, observed, predicted }], {
    title: `Accuracy of the map at ${counted(table.rowCount - lost, "plot")}`,
    caveats: [
      ...(lost
        ? [`Left out ${lost.toLocaleString("en")} of ${counted(table.rowCount, "plot")}: ${leftOutText(leftOut)}.`]
        : []),
      INDEPENDENCE_NOTE,
    ],
    rows: table,
    units: unitsAt(table, options.groups),
    by: options.by,
    bins: options.bins,
    design,
    leftOut,
  });
}
