import { range, type Columns } from "../common/columns";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { DataError, FormulaError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { counted, listOf } from "../common/wording";
import { designColumns, fitDesign } from "../formula/design";
import { toFormula, type FormulaInput } from "../formula/formula";
import { resolveFormula } from "../formula/resolve";
import { Qr } from "../numeric/qr";
import { dot, mean } from "../numeric/statistics";
import type { DataFrame } from "../table/danfo";
import { toTable, type Table, type TableInput } from "../table/table";
import { figureBlock, figureFrame, notes, type Figures } from "./figures";

type Inflation = { term: string; vif: number; df: number; adjusted: number };

/** The usual point at which a term counts as redundant. */
export const highInflation = 10;

/** How far each term of a formula is explained by the others. */
export class VarianceInflation extends Described {
  private readonly terms: readonly Inflation[];
  private readonly missing: number;

  /** @internal */
  constructor(terms: readonly Inflation[], missing: number) {
    super();
    this.terms = [...terms].sort((a, b) => b.adjusted - a.adjusted || 0);
    this.missing = missing;
  }

  /**
   * A row for each term, most inflated first. `vif` is 1/(1 − R²) of the term on the others, generalised for a term of
   * several columns, and infinite for one that is constant or exactly collinear. `df` counts its columns. `adjusted`
   * is `vif` to the power 1/`df`, which compares across terms.
   */
  get table(): DataFrame {
    return figureFrame(this.figures());
  }

  /** @internal */
  describe(): Description {
    const high = this.terms.filter(({ adjusted }) => adjusted > highInflation).map(({ term }) => term);
    return {
      title: "Variance inflation",
      blocks: [
        figureBlock(this.figures()),
        ...notes(
          high.length > 0 &&
            `Above ${highInflation}: ${listOf(high)}. Drop one predictor at a time, because dropping one lowers the others' values.`,
          this.missing > 0 && `${counted(this.missing, "row")} left out, for a missing or infinite predictor.`,
        ),
      ],
    };
  }

  private figures(): Figures {
    const index = this.terms.map(({ term }) => term);
    return { corner: "term", index, columns: ["vif", "df", "adjusted"], rows: this.terms };
  }
}

/**
 * The variance inflation factor of each predictor of a formula, such as `"~ dem + slope + nir"`. Responses are ignored.
 * @example varianceInflation("height ~ red + nir + elevation", plots)
 */
export function varianceInflation(fx: FormulaInput, table: TableInput): VarianceInflation {
  const formula = toFormula(fx, "varianceInflation");
  const all = toTable(table, "varianceInflation");
  const resolved = { ...resolveFormula(formula, all.names), intercept: true };
  if (!resolved.terms.length) throw new FormulaError("varianceInflation: the formula has no predictor right of the ~.");
  const matrixOf = ({ source, rowCount }: Table): { terms: string[]; x: Columns } => {
    const design = fitDesign(resolved, source, rowCount, "dummy");
    const { columns } = designColumns(design, source, rowCount);
    return { terms: design.columns.slice(1).map(({ term }) => term), x: columns.slice(1) };
  };
  const whole = matrixOf(all);
  const complete = range(all.rowCount).filter((row) => whole.x.every((column) => Number.isFinite(column[row])));
  if (complete.length < 3)
    throw new DataError(`varianceInflation needs 3 or more rows with every predictor, and has ${complete.length}.`);
  // A category seen only in incomplete rows must not get a column.
  const { terms, x } = complete.length < all.rowCount ? matrixOf(all.take(complete)) : whole;
  return new VarianceInflation(inflations(terms, x), all.rowCount - complete.length);
}

function inflations(terms: readonly string[], x: Columns): Inflation[] {
  const { determinant } = require("ml-matrix") as typeof import("ml-matrix");
  const units = x.map(centredUnit);
  const qr = new Qr(units);
  const inverse = qr.inverseCrossProduct();
  // A column is collinear if it is aliased, or helps to explain one that is.
  const aliased = range(x.length).filter((column) => !qr.kept.includes(column));
  const recipes = aliased.map((column) => qr.solve(units[column]));
  const collinear = (column: number): boolean =>
    aliased.includes(column) || recipes.some((recipe) => Math.abs(recipe[column]) > 1e-6);
  return [...rowsByKey(terms)].map(([term, own]) => {
    const volume = (entry: (a: number, b: number) => number): number =>
      determinant(own.map((a) => own.map((b) => entry(a, b))));
    const vif = own.some(collinear)
      ? Infinity
      : volume((a, b) => dot(units[a], units[b])) * volume((a, b) => inverse[a * x.length + b]);
    return { term, vif, df: own.length, adjusted: vif ** (1 / own.length) };
  });
}

function centredUnit(column: Float64Array): Float64Array {
  const center = mean(column);
  const centred = column.map((value) => value - center);
  const length = Math.sqrt(dot(centred, centred)) || 1;
  return centred.map((value) => value / length);
}
