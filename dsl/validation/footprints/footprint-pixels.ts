import { range } from "../../common/columns";
import { DataError } from "../../common/errors";
import { quote } from "../../common/wording";
import { matchLevels } from "../../formula/match-levels";
import { bandsFor } from "../../mapping/pixel-predictors";
import type { IndependenceOptions } from "../../holdout/holdout";
import type { Training } from "../../models/training";
import { cellAt, cellToMap, ontoGrid, routeOf } from "../../raster/prepare/placement";
import type { Raster } from "../../raster/raster";
import { extractPoints } from "../../sampling/extract-points";
import { findCoordinates } from "../../table/coordinates";
import { toFrame } from "../../table/frame";
import { Points } from "../../table/points";
import { toTable, type Table } from "../../table/table";

/** The cells of the plots' footprints. */
export interface FootprintPixels {
  table: Table;
  /** The training row that each cell belongs to. */
  plots: Int32Array;
}

/** The square of `side` cells round each plot, as far as it lies on the raster, nearest the centre first. */
export async function pixelsAround(
  { table, design, responses }: Training,
  raster: Raster,
  side: number,
  { coordinates, signal, onProgress, threads }: IndependenceOptions,
): Promise<FootprintPixels> {
  const bands = bandsFor(design, raster, "predictFootprints");
  const location = findCoordinates(table, { columns: coordinates, responses, neededBy: "predictFootprints" });
  const { x, y } = location;
  const [toCell, toMap] = [ontoGrid(routeOf(location, raster), raster), cellToMap(raster.transform)];
  const steps = range(side).map((step) => step - (side >> 1));
  const offsets = steps.flatMap((down) => steps.map((across) => [across, down]));
  offsets.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  const pixels = range(table.rowCount).flatMap((plot) => {
    const [left, top] = toCell(x[plot], y[plot]).map(cellAt);
    return offsets
      .map(([across, down]) => [left + across, top + down])
      .filter(([column, row]) => column >= 0 && row >= 0 && column < raster.width && row < raster.height)
      .map(([column, row]) => ({ plot, centre: toMap(column + 0.5, row + 0.5) }));
  });
  if (!pixels.length)
    throw new DataError("predictFootprints: no plot lies on the raster. Check the plots' coordinates and their CRS.");
  const plots = Int32Array.from(pixels, ({ plot }) => plot);
  const [east, north] = [0, 1].map((axis) => pixels.map(({ centre }) => centre[axis]));
  const centres = new Points(toFrame([["", plots]]), east, north, raster.crs);
  return {
    table: toTable(
      await extractPoints(bands, centres, { labels: true, signal, onProgress, threads }),
      "predictFootprints",
    ),
    plots,
  };
}

/** Cells that the user has listed. Those of a plot that the model left out are skipped. */
export function listedPixels({ table, dropped }: Training, pixels: Table, key: string): FootprintPixels {
  const named = pixels.categories(key);
  const { codes } = matchLevels(named, [...table.ids, ...dropped.rows.map(({ id }) => id)]);
  const stray = codes.findIndex(Number.isNaN);
  if (stray >= 0)
    throw new DataError(
      `predictFootprints: ${quote(key)} is ${quote(named.levels[named.values[stray]] ?? null)} in row ${stray} of the ` +
        "table of cells, which is not the ID of any training row. A row's ID is its index: see the id option of readTable.",
    );
  const rows = range(pixels.rowCount).filter((row) => codes[row] < table.rowCount);
  return { table: pixels.take(rows), plots: Int32Array.from(rows, (row) => codes[row]) };
}
