import { compareLabels, type Label } from "../common/columns";
import { DataError } from "../common/errors";
import { checkOptions, checkValue } from "../common/options";
import { counted, quote } from "../common/wording";
import { type WorkOptions, workRules } from "../common/work";
import { eachWindow } from "../raster/pipeline/each-window";
import { isRaster, type Raster } from "../raster/raster";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";

const MOST_VALUES = 1_000_000;

/**
 * How often each value occurs in a band (default: the first): `value`, `count` and `share`, most used first. Where the
 * band has a legend, `value` is the label. No data is not counted.
 */
export async function frequency(
  raster: Raster,
  band: string | number = 0,
  options: WorkOptions = {},
): Promise<DataFrame> {
  checkValue("frequency", "the raster", raster, isRaster);
  checkOptions("frequency", options, workRules);
  const chosen = raster.select(raster.bandIndex(band, "frequency"));
  const counts = new Map<number, number>();
  await eachWindow(chosen, { ...options, task: "Counting" }, (_, [pixels]) => {
    addCounts(counts, pixels);
    if (counts.size > MOST_VALUES)
      throw new DataError(
        `frequency: ${quote(chosen.bands[0])} has more than ${counted(MOST_VALUES, "distinct value")}. Round it with calc, or use plot.histogram.`,
      );
  });

  const labelOf = labeller(chosen.levels());
  const byLabel = new Map<Label, number>();
  for (const [value, count] of counts) byLabel.set(labelOf(value), (byLabel.get(labelOf(value)) ?? 0) + count);
  const rows = [...byLabel].sort(([a, countA], [b, countB]) => countB - countA || compareLabels(a, b));
  const total = rows.reduce((sum, [, count]) => sum + count, 0);
  return toFrame([
    ["value", rows.map(([label]) => label)],
    ["count", rows.map(([, count]) => count)],
    ["share", rows.map(([, count]) => count / total)],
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

/** A legend is all text. Its labels go back to the type that their table had, so that they join to it. */
function labeller(levels: Map<number, string>): (value: number) => Label {
  const labels = [...levels.values()];
  if (labels.every((label) => String(Number(label)) === label && Number.isFinite(Number(label))))
    return (value) => Number(levels.get(value) ?? value);
  if (labels.every((label) => label === "TRUE" || label === "FALSE"))
    return (value) => (levels.has(value) ? levels.get(value) === "TRUE" : value);
  return (value) => levels.get(value) ?? String(value);
}
