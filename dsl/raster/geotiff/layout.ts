import type { GeoKeyTags } from "../../crs/geo-keys";
import { geoKeysOf } from "../../crs/write-geo-keys";
import type { Grid } from "../grid";
import { stepsOf, type Recipe } from "../recipe/recipe";
import { bandMetadataXml } from "./band-metadata";
import { sidecarXml } from "./sidecar";
import { storageFor, type Storage } from "./storage";
import { markedAsMap } from "./map-mark";

/** All of an output but its pixels. */
export interface Layout {
  grid: Grid;
  bandNames: string[];
  storage: Storage;
  geoKeys?: GeoKeyTags;
  metadata: string;
  sidecar: string | null;
  /** Default: if the raster is large. */
  overviews?: boolean;
}

/** The keys of a file, among those that a recipe reads, that gave the recipe its CRS. */
export function inheritedGeoKeys(recipe: Recipe): GeoKeyTags | undefined {
  return stepsOf(recipe).find((step) => step.source?.geoKeys && step.grid.crs === recipe.grid.crs)?.source?.geoKeys;
}

export function layoutOf(recipe: Recipe, overviews?: boolean): Layout {
  const { grid, bands } = recipe;
  return {
    grid,
    bandNames: bands.map((band) => band.name),
    storage: storageFor(bands),
    geoKeys: grid.crs === null ? undefined : (inheritedGeoKeys(recipe) ?? geoKeysOf(grid.crs)),
    metadata: stepsOf(recipe).some((step) => step.predicts)
      ? markedAsMap(bandMetadataXml(bands))
      : bandMetadataXml(bands),
    sidecar: sidecarXml(bands),
    overviews,
  };
}
