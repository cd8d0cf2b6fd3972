// Completes the plots' table from the rasters, and says what became of each row.
import { isMissing, range } from "../../common/columns";
import { option } from "../../common/message";
import { filterWarnings, warn } from "../../common/warn";
import type { WorkOptions } from "../../common/work";
import { meetsByValue } from "../../raster/legend";
import type { Raster } from "../../raster/raster";
import { withoutLegends } from "../../raster/without-legends";
import { extractPoints } from "../../sampling/extract-points";
import { radiiOf } from "../../sampling/plot-shapes";
import type { Cell, NamedCells } from "../../table/cells";
import { toFrame } from "../../table/frame";
import { Points } from "../../table/points";
import { type Location, Table, toTable } from "../../table/table";
import { warnOfBlankZeros } from "./blank-zeros";
import { warnOfDisagreement } from "./disagreement";
import { type Located, rowsLackingCoordinates } from "./locate";

import type { GivenInputs } from "./options";
import type { FormulaPlan } from "./plan-formula";

/** What became of a row of the plots' table. All but `used` are reasons to leave it out. */
export type Fate = "used" | "unplaced" | "outside" | "onNoData" | "noResponse" | "noPredictor";

const RADII = "(radius)";

/** Each band's values at some locations, or over circles if the rows have radii; for a band with a legend, its labels. */
export async function cellsAt(
  raster: Raster,
  { x, y }: Location,
  { signal, onProgress, threads }: WorkOptions,
  circles?: { radii: number[]; ids: Table["ids"] },
): Promise<Cell[][]> {
  const places = new Points(toFrame([[RADII, circles?.radii ?? range(x.length)]], circles?.ids), x, y, raster.crs);
  const options = { signal, onProgress, threads, labels: true, radius: circles && RADII };
  // The account tells of the plots that miss the rasters.
  const found = await filterWarnings(
    (warning) => (warning.code === "points-missed" ? undefined : warning),
    () => extractPoints(raster, places, options),
  );
  const table = toTable(found, "readInputs");
  return raster.bands.map((name) => table.cells(name));
}

function circlesOf(table: Table, { radius }: GivenInputs): Parameters<typeof cellsAt>[3] {
  return radius ? { radii: radiiOf(table, radius, "readInputs"), ids: table.ids } : undefined;
}

export interface Sampled {
  /** With a column for all that the formula reads. */
  table: Table;
  /** The columns that came from the rasters. */
  extracted: string[];
}

/** `responses` has a raster for each that the table lacks. */
export async function sampleBands(
  table: Table,
  plan: FormulaPlan,
  predictors: Raster,
  responses: readonly [name: string, band: Raster, location: Location][],
  { location }: Located,
  options: GivenInputs,
): Promise<Sampled> {
  const isOwn = (name: string): boolean => !options.extract && table.names.includes(name);
  const isNumber = (name: string): boolean =>
    isOwn(name) ? table.cells(name).some((cell) => Number.isFinite(cell)) : plan.computed.includes(name);
  const positions = plan.predictors.map((name) => predictors.bandIndex(name, "readInputs"));
  const bands = withoutLegends(
    predictors,
    (band, at) => isNumber(plan.predictors[positions.indexOf(at)]) && meetsByValue(band),
  );
  const circles = circlesOf(table, options);
  const cells = await cellsAt(bands, location, options, circles);
  const read = plan.predictors.map((name, at): NamedCells => [name, cells[positions[at]]]);
  warnOfDisagreement(
    table,
    read.filter(([name]) => isOwn(name)),
  );
  const added = read.filter(([name]) => !isOwn(name));
  warnOfBlankZeros(added);
  for (const [name, band, places] of responses) added.push([name, (await cellsAt(band, places, options, circles))[0]]);
  const extracted = added.map(([name]) => name);
  if (circles && !extracted.length)
    warn(
      `${option("radius")} has no effect, as the table already holds every predictor. ` +
        `To read them from the rasters, give ${option({ extract: true })}.`,
    );
  const kept = table.columns.filter(([name]) => !extracted.includes(name));
  return { table: new Table([...kept, ...added], table.ids, location), extracted };
}

export function fatesOf(
  { table, extracted }: Sampled,
  plan: FormulaPlan,
  located: Located | undefined,
  like?: boolean,
): Fate[] {
  const lacks = (names: readonly string[], row: number): boolean =>
    names.some((name) => isMissing(table.cells(name)[row]));
  const fates = range(table.rowCount).map((row): Fate => {
    if (located && lacks(extracted, row)) {
      if (Number.isNaN(located.given.x[row] + located.given.y[row])) return "unplaced";
      return located.isOnGrid[row] ? "onNoData" : "outside";
    }
    return lacks(plan.responses, row) ? "noResponse" : lacks(plan.predictors, row) ? "noPredictor" : "used";
  });
  const isUsed = fates.map((fate) => fate === "used");
  for (const row of located ? rowsLackingCoordinates(located, isUsed, like) : []) fates[row] = "unplaced";
  return fates;
}
