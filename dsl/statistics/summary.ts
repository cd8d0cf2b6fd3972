import { extremes, labelText, type Column } from "../common/columns";
import { Described } from "../common/described";
import { checkOptions } from "../common/options";
import { workRules, type WorkOptions } from "../common/work";
import { mean, quantiles, standardDeviation, sum, sumOfSquares } from "../numeric/statistics";
import { kindOf, type Band } from "../raster/band";
import { Raster } from "../raster/raster";
import { columnOfBand } from "../raster/to-table";
import { unusedName, type NamedCells } from "../table/cells";
import type { DataFrame } from "../table/danfo";
import { shownWhole } from "../table/describe-frame";
import { toFrame } from "../table/frame";
import type { TableInput } from "../table/table";
import { Verbs } from "../table/verbs/verbs";
import { cellsOfRaster, columnOf, isColumnInput, present, variablesOf, type ColumnInput } from "./variables";

const FIGURES = ["count", "missing", "min", "q1", "median", "mean", "q3", "max", "sd"];
const MOST_CLASSES_NAMED = 3;

/** A variable's figures, and the number of rows in each class if it has classes. */
interface Summary {
  figures: Record<string, number>;
  classes?: Map<string, number>;
}

function addClasses(classes: Map<string, number>, { values, levels = [] }: Column): Map<string, number> {
  const counts = new Float64Array(levels.length);
  for (const code of values) if (code >= 0) counts[code]++;
  levels.map(labelText).forEach((label, code) => classes.set(label, (classes.get(label) ?? 0) + counts[code]));
  return classes;
}

function summaryOf(column: Column): Summary {
  const values = present(column.values);
  const [count, missing] = [values.length, column.values.length - values.length];
  if (column.levels) return { figures: { count, missing }, classes: addClasses(new Map(), column) };
  const [min, q1, median, q3, max] = quantiles(values, [0, 0.25, 0.5, 0.75, 1]);
  return { figures: { count, missing, min, q1, median, mean: mean(values), q3, max, sd: standardDeviation(values) } };
}

function classesText(classes: Map<string, number>): string {
  const commonest = [...classes].sort(([, a], [, b]) => b - a).slice(0, MOST_CLASSES_NAMED);
  const others = classes.size > commonest.length ? [`${classes.size - commonest.length} more`] : [];
  return [...commonest.map(([label, count]) => `${label}: ${count}`), ...others].join(", ");
}

function tableOf(names: readonly string[], summaries: Summary[]): DataFrame {
  const columns = FIGURES.map((name): NamedCells => [
    name,
    Float64Array.from(summaries, ({ figures }) => figures[name] ?? NaN),
  ]);
  if (summaries.some(({ classes }) => classes))
    columns.push(["classes", summaries.map(({ classes }) => (classes ? classesText(classes) : null))]);
  const frame = toFrame(columns, names);
  shownWhole.add(frame);
  return frame;
}

/** All of a band's figures but its quartiles, gathered a window at a time, so that they are exact at any size. */
class BandTotals {
  private count = 0;
  private mean = 0;
  private squares = 0;
  private range = [Infinity, -Infinity];
  private readonly direction = { east: 0, north: 0 };
  private readonly classes = new Map<string, number>();

  constructor(private readonly band: Band) {}

  add(window: Float64Array): void {
    const values = present(window);
    if (!values.length) return;
    const share = values.length / (this.count + values.length);
    if (kindOf(this.band) === "class") addClasses(this.classes, columnOfBand(this.band, values));
    else {
      // Chan's formula for joining two sums of squares.
      const part = mean(values);
      this.squares += sumOfSquares(values) + (part - this.mean) ** 2 * this.count * share;
      this.mean += Number.isFinite(this.mean) ? (part - this.mean) * share : part;
      this.range = extremes([...this.range.slice(0, this.count && 2), ...extremes(values)]);
    }
    if (kindOf(this.band) === "angle") {
      this.direction.east += sum(values.map((degrees) => Math.sin((degrees * Math.PI) / 180)));
      this.direction.north += sum(values.map((degrees) => Math.cos((degrees * Math.PI) / 180)));
    }
    this.count += values.length;
  }

  summary(cellCount: number, sample: Column): Summary {
    const { count, direction, classes } = this;
    const counts = { count, missing: cellCount - count };
    if (kindOf(this.band) === "class") return { figures: counts, classes };
    if (!count) return { figures: counts };
    const [q1, median, q3] = quantiles(present(sample.values), [0.25, 0.5, 0.75]);
    const moments =
      kindOf(this.band) === "angle"
        ? { mean: ((Math.atan2(direction.east, direction.north) * 180) / Math.PI + 360) % 360, sd: NaN }
        : { mean: this.mean, sd: Math.sqrt(this.squares / (count - 1)) };
    return { figures: { ...counts, min: this.range[0], max: this.range[1], q1, median, q3, ...moments } };
  }
}

async function rasterSummary(raster: Raster, options: WorkOptions): Promise<DataFrame> {
  checkOptions("summary", options, workRules);
  const totals = raster.bandInfo.map((band) => new BandTotals(band));
  const sample = await cellsOfRaster(raster, "the quartiles", options, (bands) =>
    totals.forEach((total, band) => total.add(bands[band])),
  );
  return tableOf(
    raster.bands,
    totals.map((total, band) => total.summary(raster.width * raster.height, sample[band])),
  );
}

/**
 * Summarises a column, table, raster, model or result. A column of numbers gives its `count`, `missing`, `min`, `q1`,
 * `median`, `mean`, `q3`, `max` and `sd`, and one of labels gives the count of each. A table or raster gives a table with
 * a row for each column or band; a raster needs `await`. A model or result gives its description as text.
 * @example summary(plots)
 */
export function summary(column: ColumnInput): Record<string, number>;
/** A row of figures for each band. */
export function summary(raster: Raster, options?: WorkOptions): Promise<DataFrame>;
/** A row of figures for each column. */
export function summary(table: TableInput): DataFrame;
/** A model's or result's description. */
export function summary(result: { summary(): string }): string;
export function summary(x: unknown, options: WorkOptions = {}): unknown {
  if (x instanceof Raster) return rasterSummary(x, options);
  checkOptions("summary", options, {} as never);
  if (x instanceof Described && !(x instanceof Verbs)) return x.summary();
  if (!isColumnInput(x)) {
    const variables = variablesOf(x, "summary");
    return tableOf(
      variables.map(({ name }) => name),
      variables.map(summaryOf),
    );
  }
  const { figures, classes } = summaryOf(columnOf(x, "summary"));
  if (!classes) return figures;
  if (figures.missing) classes.set(unusedName("missing", new Set(classes.keys())), figures.missing);
  return Object.fromEntries(classes);
}
