import { OptionError } from "../../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../../common/options";
import { kindOf } from "../band";
import type { Window } from "../grid";
import { defineOperation, derive } from "../operation";
import { isRaster, type Raster } from "../raster";
import { toPixel } from "../recipe/calc";
import { averagedAngles } from "./angles";
import { averagedBand, byBand, isWindowSide, requireNumbers } from "./bands";
import { squareGaps, squareSums, widened, withoutMargin } from "./neighborhood";
import { firstOf, summaries, summaryNames, type SummaryName } from "./summaries";
import { watchingCodes } from "./watch-codes";

export interface FocalOptions {
  /**
   * The window: the side of a square, an odd number of cells, or rows of weights. `"mean"` and `"sum"` weigh the
   * cells; all else takes those whose weight is not 0. Default 3.
   */
  w?: number | readonly (readonly number[])[];
  /**
   * `"mean"`, `"sum"`, `"min"`, `"max"`, `"median"`, `"IQR"`, `"sd"`, `"mode"`, or a function of the values that have
   * data, row by row. Default: `"mean"`, but `"mode"` for classes. The mean of angles is circular.
   */
  fun?: SummaryName | ((values: number[]) => number | boolean | null | undefined);
  /** Pass over cells with no data, and those beyond the edge. If false, one of them blanks the result. Default true. */
  naRm?: boolean;
  /** Leave cells with no data as they are. Default true, unless `naOnly`. */
  keepNA?: boolean;
  /** Only fill the cells with no data, and leave the rest as they are. Default false. */
  naOnly?: boolean;
}

type Filter = Required<FocalOptions>;

function isWeights(value: unknown): boolean {
  if (!is.listOf(is.listOf(is.number)).test(value)) return false;
  const rows = value as number[][];
  const isOdd = isWindowSide.test(rows.length) && isWindowSide.test(rows[0].length);
  return isOdd && rows.every((row) => row.length === rows[0].length) && rows.some((row) => row.some(Boolean));
}

const rules: Rules<FocalOptions> = {
  w: is.either(isWindowSide, is.rule("an odd number of rows of weights, of one odd length", isWeights)),
  fun: is.either(is.oneOf(summaryNames), is.function),
  naRm: is.boolean,
  keepNA: is.boolean,
  naOnly: is.boolean,
};

/** The mean or sum of a square, in time that grows with its side rather than its area. It spoils `values`. */
function filterSquare(values: Float64Array, window: Window, side: number, { fun, naRm }: Filter): Float64Array {
  const gaps = squareGaps(values, window, side);
  for (let cell = 0; cell < values.length; cell++) if (Number.isNaN(values[cell])) values[cell] = 0;
  const sums = squareSums(values, window, side);
  for (let cell = 0; cell < sums.length; cell++) {
    const count = side * side - gaps[cell];
    sums[cell] = !count || (gaps[cell] && !naRm) ? NaN : fun === "mean" ? sums[cell] / count : sums[cell];
  }
  return sums;
}

function filterCells(values: Float64Array, window: Window, own: Float64Array, filter: Filter): Float64Array {
  const { w, fun, naRm, keepNA, naOnly } = filter;
  const rows = typeof w === "number" ? new Array<number[]>(w).fill(new Array<number>(w).fill(1)) : w;
  const stride = window.width + rows[0].length - 1;
  const cells = rows
    .flatMap((weights, row) => Array.from(weights, (weight, column) => [row * stride + column, weight]))
    .filter(([, weight]) => weight);
  const [offsets, weights] = [
    Int32Array.from(cells, ([offset]) => offset),
    Float64Array.from(cells, ([, weight]) => weight),
  ];
  const weighted = fun === "mean" || fun === "sum";
  const summary =
    typeof fun === "function"
      ? (found: Float64Array, count: number) => toPixel(fun(firstOf(found, count)), "focal")
      : summaries[weighted ? "sum" : fun];
  const found = new Float64Array(cells.length);
  const results = new Float64Array(own.length).fill(NaN);
  for (let cell = 0; cell < own.length; cell++) {
    if (Number.isNaN(own[cell]) ? keepNA : naOnly) continue;
    const start = Math.floor(cell / window.width) * stride + (cell % window.width);
    let count = 0;
    let weight = 0;
    for (let i = 0; i < offsets.length; i++) {
      const value = values[start + offsets[i]];
      if (Number.isNaN(value)) continue;
      found[count++] = weighted ? value * weights[i] : value;
      weight += weights[i];
    }
    if (count && (naRm || count === offsets.length))
      results[cell] = summary(found, count) / (fun === "mean" ? weight : 1);
  }
  return results;
}

export const focalOp = defineOperation<Filter>(__filename, "focalOp", (filter, [input]) => async (window) => {
  const { w, fun, keepNA, naOnly } = filter;
  const withMargin = typeof w === "number" ? widened(window, w >> 1) : widened(window, w[0].length >> 1, w.length >> 1);
  const [values] = await input.read(withMargin);
  const own = withoutMargin(values, window, withMargin);
  const isSquareSum = typeof w === "number" && (fun === "mean" || fun === "sum");
  const results = isSquareSum ? filterSquare(values, window, w, filter) : filterCells(values, window, own, filter);
  for (let cell = 0; cell < own.length; cell++)
    if (Number.isNaN(own[cell]) ? keepNA : naOnly) results[cell] = own[cell];
  return [results];
});

/**
 * Gives each cell of each band a statistic of the window around it. Lazy.
 * @example focal(dem, { fun: "mean" })
 */
export function focal(raster: Raster, options: FocalOptions = {}): Raster {
  checkValue("focal", "the raster", raster, isRaster);
  checkOptions("focal", options, rules);
  const { w = 3, naRm = true, naOnly = false, keepNA = !naOnly } = options;
  if (naOnly && keepNA) throw new OptionError("focal: naOnly with keepNA would change nothing. Leave keepNA out.");
  const weights = typeof w === "number" ? undefined : w.map((row) => Array.from(row));
  return byBand(raster, (band, info) => {
    const fun = options.fun ?? (kindOf(info) === "class" ? "mode" : "mean");
    if (fun === "mean" && weights?.flat().some((weight) => weight < 0))
      throw new OptionError('focal: a mean cannot have negative weights. Give fun: "sum" to apply them as they are.');
    if (fun === "mean" && kindOf(info) === "angle") return averagedAngles(band, (parts) => focal(parts, options));
    const keepsValues = fun === "mode" || fun === "min" || fun === "max";
    if (!keepsValues && typeof fun === "string") requireNumbers(band, `focal with "${fun}"`);
    const size = weights?.flat().length ?? (w as number) ** (fun === "mean" || fun === "sum" ? 1 : 2);
    const isSpread = kindOf(info) === "angle" && (fun === "sd" || fun === "IQR" || fun === "sum");
    const unit = fun === "sum" || typeof fun === "function" ? undefined : info.unit;
    const bands = [keepsValues ? info : averagedBand({ ...info, unit, ...(isSpread && { kind: "number" }) })];
    const input = !keepsValues && typeof fun === "string" ? watchingCodes(band, "focal") : band;
    return derive(focalOp, { w: weights ?? w, fun, naRm, keepNA, naOnly }, [input], {
      bands,
      cost: 0.02 + 0.01 * size,
    });
  });
}
