import { compareLabels, type Label } from "../common/columns";
import { DataError } from "../common/errors";
import { checkOptions, checkValue, is } from "../common/options";
import { counted, quote } from "../common/wording";
import { type WorkOptions, workRules } from "../common/work";
import { markingRowNumbers } from "../common/row-numbers";
import { labeller, repeatsLabels } from "../raster/legend";
import { eachWindow } from "../raster/pipeline/collect";
import { isRaster, type Raster } from "../raster/raster";
import type { NamedCells } from "../table/cells";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";

const MOST_VALUES = 1_000_000;

export interface FrequencyOptions extends WorkOptions {
  /** Whether a band with a legend is counted by label, or else by cell value. Default: true, unless labels repeat. */
  labels?: boolean;
}

/**
 * How often each value occurs in a band (default: the first): `value`, `count` and `share`, most used first. Where the
 * band has a legend, `value` is the label; if labels repeat, it is the cell value, and `label` is added. No data is not
 * counted.
 * @example await frequency(map, "forestType")
 */
export async function frequency(
  raster: Raster,
  band: string | number = 0,
  options: FrequencyOptions = {},
): Promise<DataFrame> {
  checkValue("frequency", "the raster", raster, isRaster);
  checkOptions("frequency", options, { labels: is.boolean, ...workRules });
  const chosen = raster.select(raster.bandIndex(band, "frequency"));
  const counts = new Map<number, number>();
  await eachWindow(chosen, { ...options, task: "Counting" }, (_, [pixels]) => {
    addCounts(counts, pixels);
    if (counts.size > MOST_VALUES)
      throw new DataError(
        `frequency: ${quote(chosen.bands[0])} has more than ${counted(MOST_VALUES, "distinct value")}. Round it with calc, or use plot.histogram.`,
      );
  });

  const levels = chosen.levels();
  const { labels = !repeatsLabels(chosen.bandInfo[0]) } = options;
  const labelOf = labeller(labels ? levels : new Map());
  const byLabel = new Map<Label, number>();
  for (const [value, count] of counts) byLabel.set(labelOf(value), (byLabel.get(labelOf(value)) ?? 0) + count);
  const rows = [...byLabel].sort(([a, countA], [b, countB]) => countB - countA || compareLabels(a, b));
  const total = rows.reduce((sum, [, count]) => sum + count, 0);
  const named: NamedCells[] =
    labels || !levels.size ? [] : [["label", rows.map(([value]) => levels.get(value as number) ?? null)]];
  const plotIds = /^id\d+$/.test(chosen.bands[0]) ? [...levels.values()] : [];
  return toFrame([
    [
      "value",
      markingRowNumbers(
        rows.map(([label]) => label),
        plotIds,
      ),
    ],
    ["count", rows.map(([, count]) => count)],
    ["share", rows.map(([, count]) => count / total)],
    ...named,
  ]);
}

/** Neighbouring pixels often agree, so whole runs are counted at once. */
function addCounts(counts: Map<number, number>, pixels: Float64Array): void {
  for (let start = 0, end = 1; start < pixels.length; start = end++) {
    const value = pixels[start];
    while (end < pixels.length && pixels[end] === value) end++;
    if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + end - start);
  }
}
