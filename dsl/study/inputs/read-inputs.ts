import { isMissing, range } from "../../common/columns";
import { DataError, OptionError, StandinError } from "../../common/errors";
import { option } from "../../common/message";
import { checkOptions } from "../../common/options";
import { warn, type Warning } from "../../common/warn";
import { withoutSecrets } from "../../common/secrets";
import { unitEntries } from "../../common/units";
import { counted, listOf, matchName } from "../../common/wording";
import { workRules } from "../../common/work";
import { toFormula } from "../../formula/formula";
import type { Raster } from "../../raster/raster";
import { declaredNames, requireKindNames } from "../../raster/with-kinds";
import { simulateLandscape } from "../../simulation/simulate-landscape";
import { mayHaveCoordinates } from "../../table/coordinates";
import { type Location, Table } from "../../table/table";
import { type Account, leftOutText } from "./account";
import { designFor } from "./design";
import { holdoutFor } from "./holdout";
import { Inputs } from "./inputs";
import { locate, type Located, missAdvice, placesText } from "./locate";
import { asStudy } from "./messages";
import { among, bandsOf } from "./open-rasters";
import { type GivenInputs, type InputOptions, inputRules, withoutBlanks } from "./options";
import { type FormulaPlan, namesOf, planFormula } from "./plan-formula";
import { applyMask, readZones } from "./read-areas";
import { readPlots } from "./read-plots";
import { cellsAt, type Fate, fatesOf, sampleBands } from "./sample-bands";

const SOURCES = ["plots", "rasters", "mask", "zones", "strataAreas"] as const;

function withSimulation(options: GivenInputs): GivenInputs {
  if (!options.simulate) return options;
  if (options.plots || options.rasters)
    throw new OptionError(`Give ${option("simulate")}, or plots and rasters, but not both.`);
  const { plots, predictors, stands } = simulateLandscape();
  return { ...options, plots, rasters: predictors, zones: options.zones ?? stands };
}

/** The plots' coordinates. Faulty coordinates stop only the work that needs them. */
function placesFor(table: Table, plan: FormulaPlan, grid: Raster, options: GivenInputs): Located | undefined {
  const lacking = [...plan.responses, ...plan.predictors].filter((name) => !table.names.includes(name));
  const wanting = (["zones", "extract", "like", "crs", "x", "y"] as const).find((name) => options[name]);
  const need = lacking.length
    ? `The plots have no column ${listOf(lacking)}`
    : wanting && `${option(wanting)} was given`;
  let located: Located | undefined;
  try {
    located = locate(table, options, plan.responses, grid);
  } catch (error) {
    if (need || !(error instanceof StandinError)) throw error;
  }
  if (!located && need)
    throw new DataError(
      `${need}, ${lacking.length ? "and no coordinates at which to read the rasters" : "but the plots have no coordinates"}. ` +
        `Name their columns with ${option("x", "y")}. The columns are ${listOf(table.names, 20)}.`,
    );
  if (!located || located.isOnGrid.includes(true)) return located;
  if (lacking.length || options.extract || options.zones)
    throw new DataError(`No plot lies on the rasters. ${missAdvice(located, grid)}`);
  warn({
    code: "no-plots-on-rasters",
    severity: "serious",
    text: `No plot lies on the rasters, so the accuracy is that of another area. ${missAdvice(located, grid)}`,
  });
  return located;
}

/** The rows to use. It tells of the others, and refuses to go on with hardly any. */
function usedRows(fates: readonly Fate[]): number[] {
  const rows = range(fates.length).filter((row) => fates[row] === "used");
  const text = `${counted(fates.length - rows.length, "plot")} of ${fates.length.toLocaleString("en")}: ${leftOutText(fates)}.`;
  if (rows.length < Math.min(3, fates.length))
    throw new DataError(
      `Too few plots are left for a model. Left out ${text} Check ${option("formula")}, and the plots' ${option("crs")}.`,
    );
  if (rows.length < fates.length)
    warn({
      code: "plots-left-out",
      severity: rows.length >= 0.9 * fates.length ? "note" : undefined,
      text: `Left out ${text}`,
    });
  return rows;
}

async function load(options: GivenInputs, raised: readonly Warning[]): Promise<Inputs> {
  if (!options.plots || !options.rasters)
    throw new OptionError(`Give both ${option("plots")} and ${option("rasters")}.`);
  if (!options.formula) throw new OptionError(`Give a formula, as in ${option({ formula: "height ~ ." })}.`);
  const formula = toFormula(options.formula, "readInputs");
  const { table: read, idColumn, repeats } = await readPlots(options.plots, options, namesOf(formula));
  const bands = bandsOf(options.rasters, options);
  const declared = Object.values(declaredNames(options)).flat();
  const known = [
    ...read.names,
    ...(declared.every((name) => among(name, read.names)) ? [] : await bands.names(declared)),
  ];
  requireKindNames(options, known, (name) => matchName(name, known), "column or band");
  const mayHavePlaces = Boolean(options.x) || mayHaveCoordinates(read);
  const plan = await planFormula(formula, read.names, bands, mayHavePlaces);
  const { raster, account: rasters } = await bands.open(plan.predictors);
  const located = placesFor(read, plan, raster, options);
  if (plan.passedOver.length)
    warn(`The plots have no coordinates, and no column ${listOf(plan.passedOver)}, so ~ . does not use those bands.`);

  const responses: [string, Raster, Location][] = [];
  for (const name of plan.responses.filter((each) => !read.names.includes(each))) {
    const { raster: band } = await bands.open([name], true);
    responses.push([name, band, locate(new Table([], read.ids, located!.location), {}, [], band)!.location]);
  }
  const sampled = located
    ? await sampleBands(read, plan, raster, responses, located, options)
    : { table: read, extracted: [] };
  const fates = fatesOf(sampled, plan, located, options.like);
  const units = unitEntries(options.units).filter(([name]) => among(name, sampled.table.names));
  const table = sampled.table.take(usedRows(fates)).withUnits(Object.fromEntries(units));
  const { design, text: designText } = await designFor(sampled.table, fates, repeats ? idColumn : undefined, options);

  const predictors = options.mask ? await applyMask(raster, options.mask, options) : raster;
  const zoned = options.zones && (await readZones(raster, options.zones, options));
  const [mapped] = table.location ? await cellsAt(predictors.select(0), table.location, options) : [[]];
  const pathOf = (source: unknown): string[] => (typeof source === "string" ? [withoutSecrets(source)] : []);
  const account: Account = {
    isSimulated: Boolean(options.simulate),
    fates,
    located,
    places: located && placesText(located, options.crs !== undefined),
    idColumn,
    repeats,
    extracted: sampled.extracted,
    tabled: plan.predictors.filter((name) => !sampled.extracted.includes(name)),
    rasters,
    offMap: mapped.filter(isMissing).length,
    mask: options.mask && (pathOf(options.mask)[0] ?? "Given"),
    zones: zoned ? zoned.text : undefined,
    design: designText,
    files: [
      ...pathOf(options.plots),
      ...[raster, ...responses.map(([, band]) => band)].flatMap(({ files }) => files.flatMap(pathOf)),
      ...[options.mask, options.zones, options.strataAreas].flatMap(pathOf),
    ],
    settings: Object.entries(options).filter(
      ([name, value]) =>
        value !== undefined && ![...SOURCES, "formula", "simulate", ...Object.keys(workRules)].includes(name),
    ),
  };
  const holdout = await holdoutFor(table, predictors, repeats ? idColumn : undefined, options);
  return new Inputs({
    formula: plan.formula,
    table,
    predictors,
    zones: zoned ? zoned.zones : undefined,
    holdout,
    design,
    raised,
    account,
  });
}

/**
 * Reads plots and rasters, and prepares them for a model. It opens only the bands that the formula reads, joins pieces,
 * aligns grids, reprojects the plots and gives them the predictors that they lack. Print the result to see what it did.
 *
 * @example await readInputs({ plots: "plots.csv", rasters: "rasters", formula: "height ~ ." })
 */
export async function readInputs(options: InputOptions): Promise<Inputs> {
  const given = withoutBlanks<GivenInputs>(options);
  // A tab is hard to type on a command line.
  if (given?.separator === "\\t") given.separator = "\t";
  checkOptions("readInputs", given, inputRules);
  const raised: Warning[] = [];
  return asStudy(raised, () => load(withSimulation(given), raised));
}
