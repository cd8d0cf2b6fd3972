import { cellsOf, labelFinder, range } from "../../dsl/common/columns";
import { GridError } from "../../dsl/common/errors";
import { withoutWarnings } from "../../dsl/common/withheld-warnings";
import { bestOnGrid } from "../../dsl/coordinates/on-grid";
import type { Target } from "../../dsl/estimators/training-data";
import { lazyDonorMap } from "../../dsl/mapping/donor-map";
import { weighingsOf } from "../../dsl/models/explain/evidence";
import type { KnnModel } from "../../dsl/models/kinds/knn-model";
import { pixelDesignOf } from "../../dsl/models/maps/map-model";
import { type MapOrigin, originOf } from "../../dsl/models/maps/map-origin";
import { targetsOf } from "../../dsl/models/targets";
import type { Grid } from "../../dsl/raster/grid";
import { sameGrid } from "../../dsl/raster/grids";
import { gridOfWindow, windowCovering } from "../../dsl/raster/prepare/placement";
import { shifted } from "../../dsl/raster/prepare/shift";
import type { Raster } from "../../dsl/raster/raster";
import { findCoordinates, firstSound } from "../../dsl/table/coordinates";
import type { Location, Table } from "../../dsl/table/table";
import type { ViewOptions } from "./options";
import type { Attribute } from "./scene";

/** The donors behind some bands of a map. */
export interface DonorSource {
  model: KnnModel;
  targets: readonly Target[];
  /** The positions of those bands. */
  bands: number[];
  /** From `lazyDonorMap`, on the map's grid. */
  raster: Raster;
}

/** The predictors of the very cells that `grid` has. There are none if the map has been resampled. */
function predictorsOn(grid: Grid, predictors: Raster): Raster | undefined {
  if (sameGrid(grid, predictors)) return predictors;
  const centre = gridOfWindow(grid, { left: 0.5, top: 0.5, width: grid.width - 1, height: grid.height - 1 });
  const window = windowCovering(centre, null, predictors);
  return sameGrid(grid, gridOfWindow(predictors, window)) ? shifted(predictors, window) : undefined;
}

/** `origins` has the origin of each band of `map`, if it has one. */
export function donorSources(map: Raster, origins: (MapOrigin | undefined)[], isGiven: boolean): DonorSource[] {
  return [...new Set(origins)].flatMap((origin) => {
    const predictors = origin && predictorsOn(map.grid, origin.predictors);
    if (!predictors && isGiven)
      throw new GridError("view: the predictors in donors are not on the map's grid. Give the raster that was mapped.");
    if (!predictors) return [];
    const model = origin.model as KnnModel;
    const { training, fitted, estimator } = model;
    const targets = origin.variables ? targetsOf(model, origin.variables, "view") : training.data.responses;
    const { aggregation } = estimator;
    const search = { pixels: pixelDesignOf(training), fitted, data: training.data, k: aggregation.k };
    const raster = lazyDonorMap({ ...search, aggregates: weighingsOf(aggregation, targets) }, predictors);
    return { model, targets, bands: range(origins.length).filter((band) => origins[band] === origin), raster };
  });
}

export function originsOf({ recipe }: Raster, donors: ViewOptions["donors"]): (MapOrigin | undefined)[] {
  return recipe.channels.map((channel) =>
    typeof donors === "object" ? donors : donors === false ? undefined : originOf(channel),
  );
}

/** Where a model's plots stand, if their table says so. */
export function plotCoordinates({ training: { table, responses } }: KnnModel, grid: Grid): Location | undefined {
  return withoutWarnings(() =>
    findCoordinates(table, {
      responses,
      choose: (candidates) => bestOnGrid(candidates, grid) ?? firstSound(candidates),
    }),
  );
}

/** Each training row's position in another table, if that has them all: the same IDs, and the same values. */
export function rowsAmong(training: Table, other: Table): number[] | undefined {
  const rows = training.ids.map(labelFinder(other.ids));
  const shared = training.names.filter((name) => other.names.includes(name));
  const agrees = (name: string): boolean => {
    const cells = other.cells(name);
    return training.cells(name).every((cell, row) => Object.is(cell, cells[rows[row]!]));
  };
  const isKnown = shared.length > 0 || (training.hasOwnIds && other.hasOwnIds);
  return isKnown && !rows.includes(undefined) && shared.every(agrees) ? (rows as number[]) : undefined;
}

/** The targets' values for `count` points, of which `rows` are the training rows. */
export function measurementsOf({ targets, model }: DonorSource, rows: readonly number[], count: number): Attribute[] {
  return targets.map((target) => {
    const values: Attribute["values"] = new Array(count).fill(null);
    cellsOf(target).forEach((cell, row) => (values[rows[row]] = cell));
    return { name: target.name, unit: target.levels ? undefined : model.training.table.unitOf(target.name), values };
  });
}
