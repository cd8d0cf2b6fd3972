import { DataError, OptionError } from "../../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import { listOf } from "../../common/wording";
import { isGeographic, systemOf } from "../../crs/crs";
import type { Ellipsoid } from "../../crs/system";
import type { Band } from "../band";
import type { Grid, Window } from "../grid";
import { defineOperation, derive } from "../operation";
import { isRaster, type Raster } from "../raster";
import { computedBand, requireNumbers } from "./bands";
import { widened } from "./neighborhood";
import { cellToMap } from "./placement";

/** A band that `terrain` can give. */
export type TerrainLayer = "slope" | "aspect" | "hillshade";

export interface TerrainOptions {
  /** From `"slope"`, `"aspect"` (degrees clockwise from north) and `"hillshade"` (1 to 255). Default: all three. */
  layers?: TerrainLayer | readonly TerrainLayer[];
  /** The unit of slope: `"degrees"` or `"percent"`. Default `"degrees"`. */
  unit?: "degrees" | "percent";
  /** The aspect of level ground. Default: no data. */
  flatAspect?: number;
  /** The direction of the hillshade's light, in degrees clockwise from north. Default 315. */
  azimuth?: number;
  /** The light's height above the horizon, in degrees. Default 45. */
  altitude?: number;
  /** Turns heights into map units, or into metres for a grid in degrees: 0.3048 for feet on a metric grid. Default 1. */
  zFactor?: number;
}

const allLayers = ["slope", "aspect", "hillshade"] as const;
const rules: Rules<TerrainOptions> = {
  layers: is.oneOrList(is.oneOf(allLayers)),
  unit: is.oneOf(["degrees", "percent"]),
  flatAspect: is.number,
  azimuth: is.between(0, 360),
  altitude: is.between(0, 90),
  zFactor: is.positive,
};

interface Relief extends Required<TerrainOptions> {
  layers: TerrainLayer[];
  /** Of a grid in degrees. */
  ellipsoid?: Ellipsoid;
}

const RADIANS = Math.PI / 180;

/** Metres in a degree of longitude and in one of latitude. */
function degreeLengths({ radius, inverseFlattening }: Ellipsoid, latitude: number): [number, number] {
  const squaredEccentricity = inverseFlattening && (2 - 1 / inverseFlattening) / inverseFlattening;
  const squeeze = 1 - squaredEccentricity * Math.sin(latitude * RADIANS) ** 2;
  const across = (radius * RADIANS) / Math.sqrt(squeeze);
  return [across * Math.cos(latitude * RADIANS), (across * (1 - squaredEccentricity)) / squeeze];
}

/** The rise for each unit east and north, by Horn's (1981) weighting of the eight neighbours. */
function gradients(z: Float64Array, window: Window, grid: Grid, { zFactor, ellipsoid }: Relief): Float64Array[] {
  const { width, height } = window;
  const t = grid.transform;
  const scale = zFactor / (8 * (t[1] * t[5] - t[2] * t[4]));
  const [east, north] = [new Float64Array(width * height), new Float64Array(width * height)];
  for (let row = 0; row < height; row++) {
    const [, latitude] = cellToMap(t)(grid.width / 2, window.top + row + 0.5);
    const [xLength, yLength] = ellipsoid ? degreeLengths(ellipsoid, latitude) : [1, 1];
    for (let column = 0; column < width; column++) {
      const above = row * (width + 2) + column + 1;
      const here = above + width + 2;
      const below = here + width + 2;
      if (Number.isNaN(z[here])) {
        east[row * width + column] = north[row * width + column] = NaN;
        continue;
      }
      const across = z[above + 1] - z[above - 1] + 2 * (z[here + 1] - z[here - 1]) + (z[below + 1] - z[below - 1]);
      const down = z[below - 1] - z[above - 1] + 2 * (z[below] - z[above]) + (z[below + 1] - z[above + 1]);
      east[row * width + column] = ((across * t[5] - down * t[4]) * scale) / xLength;
      north[row * width + column] = ((down * t[1] - across * t[2]) * scale) / yLength;
    }
  }
  return [east, north];
}

function measuresOf({
  unit,
  flatAspect,
  azimuth,
  altitude,
}: Relief): Record<TerrainLayer, (east: number, north: number) => number> {
  const [up, level] = [Math.sin(altitude * RADIANS), Math.cos(altitude * RADIANS)];
  const [lightEast, lightNorth] = [level * Math.sin(azimuth * RADIANS), level * Math.cos(azimuth * RADIANS)];
  return {
    slope(east, north) {
      const rise = Math.sqrt(east * east + north * north);
      return unit === "percent" ? 100 * rise : Math.atan(rise) / RADIANS;
    },
    aspect: (east, north) => (east === 0 && north === 0 ? flatAspect : (Math.atan2(east, north) / RADIANS + 180) % 360),
    hillshade(east, north) {
      const lit = (up - east * lightEast - north * lightNorth) / Math.sqrt(1 + east * east + north * north);
      return Math.round(1 + 254 * Math.max(0, lit));
    },
  };
}

export const terrainOp = defineOperation<Relief>(__filename, "terrainOp", (relief, [input]) => {
  const measures = measuresOf(relief);
  return async (window, _tally, wanted) => {
    const [heights] = await input.read(widened(window, 1));
    const [east, north] = gradients(heights, window, input.grid, relief);
    const results: Float64Array[] = [];
    for (const band of wanted) {
      const measure = measures[relief.layers[band]];
      const values = (results[band] = new Float64Array(east.length));
      for (let cell = 0; cell < values.length; cell++) values[cell] = measure(east[cell], north[cell]);
    }
    return results;
  };
});

/** Slope, aspect and hillshade from a raster of heights. Cells at its edge or beside no data have no data. Lazy. */
export function terrain(dem: Raster, options: TerrainOptions = {}): Raster {
  checkValue("terrain", "the raster", dem, isRaster);
  checkOptions("terrain", options, rules);
  if (dem.bands.length > 1)
    throw new DataError(`terrain: the raster has the bands ${listOf(dem.bands)}. Select the one of heights.`);
  requireNumbers(dem, "terrain");
  const { unit = "degrees", flatAspect = NaN, azimuth = 315, altitude = 45, zFactor = 1 } = options;
  const layers = [...new Set(asList<TerrainLayer>(options.layers ?? allLayers))];
  if (!layers.length) throw new OptionError("terrain: give at least one layer.");
  const ellipsoid = isGeographic(dem.crs)
    ? (systemOf(dem.crs!).datum ?? systemOf("EPSG:4326").datum)?.ellipsoid
    : undefined;
  const bands = layers.map((name): Band =>
    name === "hillshade" ? { name, type: "uint8", range: [1, 255], nodata: 0 } : computedBand(name),
  );
  return derive(terrainOp, { layers, unit, flatAspect, azimuth, altitude, zFactor, ellipsoid }, [dem], {
    bands,
    cost: 0.04 * layers.length,
  });
}
