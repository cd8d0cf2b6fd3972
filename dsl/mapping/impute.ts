import { type Column, type Label, labelFinder } from "../common/columns";
import { DataError, FormulaError, OptionError } from "../common/errors";
import { asList, checkValue, is, type Rules, withoutNulls } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf, matchName, quote } from "../common/wording";
import { evaluate } from "../expression/evaluate";
import { Formula, type FormulaInput, toFormula } from "../formula/formula";
import { resolveFormula } from "../formula/resolve";
import { derive } from "../raster/operation";
import { materialize } from "../raster/pipeline/materialize";
import { isRaster, type Raster, requireDistinctNames } from "../raster/raster";
import { withoutLegends } from "../raster/without-legends";
import { type Table, type TableInput, toTable } from "../table/table";
import { joinTo } from "./join";
import { lookupOperation } from "./lookup";
import { outputBand, toPixels } from "./output-band";
import { type OutputOptions, outputRules, withOutputPath } from "./output-path";
import { checkUnusedInputs } from "../raster/jobs/unused-inputs";

export interface ImputeOptions extends OutputOptions {
  /** The key on the left and the outputs on the right, as in `"siteID ~ ecoType + slope"`. It replaces `x` and `y`. */
  fx?: FormulaInput;
  /** The columns to map. Default: all but the key. */
  x?: string | readonly string[];
  /** The column whose values the cells hold. Default: the first. */
  y?: string;
  /** Use the row IDs as the key, as the `id` layer of a map holds them. Default false. */
  index?: boolean;
}

const rules: Rules<ImputeOptions> = {
  ...outputRules,
  fx: is.present,
  x: is.oneOrList(is.text),
  y: is.text,
  index: is.boolean,
};

/** The key's column (none for the row IDs), and the columns to map. */
interface Plan {
  key?: string;
  outputs: (Column & { name: string })[];
}

/**
 * Joins each cell's value to a table's key, and gives a band for each chosen column. A cell with no match has no
 * data. Such cells are counted in a warning, and a key that repeats is an error. Of several bands it takes the one
 * named as the key (`id1` for the row IDs). The codes that standin gives to text match the key only by their labels.
 *
 * @example await impute(ids, sites, "eco.tif", { fx: "siteID ~ ecoType + slope" })
 */
export function impute(
  raster: Raster,
  table: TableInput,
  out?: string | ImputeOptions | null,
  options?: ImputeOptions | null,
): Promise<Raster>;
/** The same, with the formula `fx` in fourth place, as NPEL.Classification has it. `out` may be `null`. */
export function impute(
  raster: Raster,
  table: TableInput,
  out: string | null | undefined,
  fx: FormulaInput | null,
  options?: Omit<ImputeOptions, "fx">,
): Promise<Raster>;
export async function impute(
  raster: Raster,
  table: TableInput,
  out?: string | ImputeOptions | null,
  fourth?: FormulaInput | ImputeOptions | null,
  fifth?: ImputeOptions,
): Promise<Raster> {
  const settings = settingsOf(out, fourth, fifth);
  checkValue("impute", "the raster", raster, isRaster);
  const rows = toTable(table, "impute");
  const { key, outputs } = planOf(rows, settings);
  if (!outputs.length) throw new DataError("impute: there is no column to map besides the key.");
  requireDistinctNames(
    outputs.map(({ name }) => name),
    "impute",
    "Name each column once.",
  );

  // An attribute table's own key is the cell value, even where the labels are numbers too.
  const isValueColumn =
    key !== undefined && /^V(alue|ALUE)$/.test(key) && rows.cells(key).every((cell) => typeof cell !== "string");
  const keys = withoutLegends(keyBand(raster, key), (band) => isValueColumn && band.hasOwnValues === true);
  const what = key === undefined ? "the row IDs" : `the key ${quote(key)}`;
  const join = joinTo(keys.bandInfo[0], key === undefined ? rows.ids : rows.cells(key), `impute: ${what}`);
  if (key !== undefined) warnIfRowIds(keys, rows, key);
  const planned = outputs.map((column) => outputBand(column.name, column, true, settings.precision));
  const columns = outputs.map(({ values }, i) => toPixels(values, planned[i].pixelValues));
  const lazy = derive(lookupOperation, { join, columns }, [keys], {
    bands: planned.map(({ band }) => ({ ...band, unit: band.levels ? undefined : rows.unitOf(band.name) })),
    pixelwise: true,
    report(counts) {
      const unmatched = counts.get("unmatched");
      if (unmatched)
        warn(
          `impute: ${quote(keys.bands[0])} has no match in ${what} for ${counted(unmatched, "cell")}; those have no data.`,
        );
    },
  });
  await checkUnusedInputs(settings.out, lazy.recipe, [raster.recipe]);
  return materialize(lazy, { ...settings, task: "Imputing" });
}

function settingsOf(
  out: string | ImputeOptions | null | undefined,
  fourth: FormulaInput | ImputeOptions | null | undefined,
  fifth: ImputeOptions | undefined,
): ImputeOptions {
  if (out instanceof Formula || (typeof out === "string" && /\s~\s/.test(out) && !/tiff?$/i.test(out)))
    throw new OptionError(
      "impute: the output path comes before the formula. For no file, write impute(raster, table, null, formula).",
    );
  const fx = typeof fourth === "string" || fourth instanceof Formula ? fourth : undefined;
  if (fx === undefined && fourth != null && fifth !== undefined)
    throw new OptionError("impute: the options are given twice. Put them in one object.");
  const given = (fx === undefined ? ((fourth as ImputeOptions | null) ?? fifth) : fifth) ?? undefined;
  const [path, options] = given === undefined && is.object.test(out) ? [null, out as ImputeOptions] : [out, given];
  const settings = withOutputPath("impute", path, withoutNulls(options, rules), rules);
  if (fx !== undefined && settings.fx !== undefined)
    throw new OptionError('impute: the formula is given twice. Leave out the option "fx".');
  return { ...settings, fx: fx ?? settings.fx };
}

function planOf(table: Table, { fx, x, y, index }: ImputeOptions): Plan {
  if (fx !== undefined && (x ?? y) !== undefined)
    throw new OptionError("impute: give either fx, or x and y, not both.");
  if (index && y !== undefined) throw new OptionError("impute: give either y or index: true as the key, not both.");
  if (fx !== undefined) return planOfFormula(table, toFormula(fx, "impute").text, index);
  const key = index ? undefined : table.nameOf(y ?? table.names[0] ?? "");
  const names = x === undefined ? table.names.filter((name) => name !== key) : asList(x);
  return { key, outputs: names.map((name) => ({ name, ...table.column(name) })) };
}

function planOfFormula(table: Table, text: string, index = false): Plan {
  // The row IDs have no name to check the left side against.
  const { responses, terms, variables } = resolveFormula(
    { text: index ? text.replace(/^(`[^`]*`|[^~])*/, "") : text },
    table.names,
  );
  if (!index && (responses.length !== 1 || !matchName(responses[0].name, responses[0].columns)))
    throw new FormulaError(
      `impute: ${quote(text)} needs one column left of the ~, as the key. For the row IDs, add index: true.`,
    );
  const interaction = terms.find((term) => term.variables.length > 1);
  if (interaction)
    throw new FormulaError(
      `impute: ${interaction.label} is an interaction, not a column. For a product, write I(a * b).`,
    );
  const outputs = terms.map((term) => variables[term.variables[0]]);
  return {
    key: index ? undefined : responses[0].columns[0],
    outputs: outputs.map((variable) => ({
      name: variable.name,
      ...evaluate(variable, table.source, table.rowCount),
    })),
  };
}

function keyBand(raster: Raster, key = "id1"): Raster {
  if (raster.bands.length === 1) return raster;
  const band = raster.findBand(key);
  if (band !== undefined) return raster.select(band);
  throw new DataError(
    `impute: the raster has the bands ${listOf(raster.bands)}, and none is named ${quote(key)}, as the key is. Choose one with raster.select(name).`,
  );
}

/** Row IDs from 0 joined to site numbers from 1 would match almost everywhere, and be wrong everywhere. */
function warnIfRowIds(keys: Raster, table: Table, key: string): void {
  const labels = /^id\d+$/.test(keys.bands[0]) ? [...keys.levels().values()] : [];
  const holdsAll = (known: readonly (Label | null)[]): boolean => {
    const find = labelFinder(known.filter((label): label is Label => label !== null));
    return labels.every((label) => find(label) !== undefined);
  };
  if (!holdsAll(table.cells(key)) && holdsAll(table.ids))
    warn(
      `impute: ${quote(keys.bands[0])} seems to hold the table's row IDs, but is joined to the column ${quote(key)}. If so, pass index: true.`,
    );
}
