import { DataError, OptionError } from "../../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import { listOf } from "../../common/wording";
import { crsUnit } from "../../crs/crs";
import type { Band } from "../band";
import { mapScaleOf, type MapScale } from "../map-scale";
import { defineOperation, derive, recyclePixels, takePixels } from "../operation";
import { isRaster, type Raster } from "../raster";
import { computedBand, requireNumbers } from "./bands";
import { gradientsOf, RADIANS, type Gradients } from "./gradients";
import { widened } from "./neighborhood";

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
  scale: MapScale;
}

/** Fills a band. Each has its own loop, as a call for each cell would cost more than its arithmetic. */
type Measure = (values: Float64Array, gradients: Gradients) => void;

function measuresOf({ unit, flatAspect, azimuth, altitude }: Relief): Record<TerrainLayer, Measure> {
  const [up, level] = [Math.sin(altitude * RADIANS), Math.cos(altitude * RADIANS)];
  const [lightEast, lightNorth] = [level * Math.sin(azimuth * RADIANS), level * Math.cos(azimuth * RADIANS)];
  return {
    slope: (values, gradients) => values.set(gradients.slopes(unit)),
    aspect(values, { east, north }) {
      for (let i = 0; i < values.length; i++)
        if (east[i] === 0 && north[i] === 0) values[i] = flatAspect;
        else values[i] = (Math.atan2(east[i], north[i]) / RADIANS + 180) % 360;
    },
    hillshade(values, { east, north }) {
      for (let i = 0; i < values.length; i++) {
        const facing = up - east[i] * lightEast - north[i] * lightNorth;
        const lit = facing / Math.sqrt(1 + east[i] * east[i] + north[i] * north[i]);
        values[i] = Math.round(1 + 254 * Math.max(0, lit));
      }
    },
  };
}

export const terrainOp = defineOperation<Relief>(__filename, "terrainOp", (relief, [input]) => {
  const measures = measuresOf(relief);
  return async (window, _tally, wanted) => {
    const [heights] = await input.read(widened(window, 1));
    const gradients = gradientsOf(heights, window, input.grid, relief.zFactor, relief.scale);
    const results: Float64Array[] = [];
    for (const band of wanted)
      measures[relief.layers[band]]((results[band] = takePixels(gradients.east.length)), gradients);
    recyclePixels([heights]);
    return results;
  };
});

/**
 * Slope, aspect and hillshade from a raster of heights. Cells at its edge or beside no data have no data. Aspect is the
 * downhill direction. A grid in degrees or in Mercator is measured on the ground. Hillshade is uint8, and the others
 * float64. Lazy.
 * @example terrain(dem, { layers: ["slope", "aspect"] })
 */
export function terrain(dem: Raster, options: TerrainOptions = {}): Raster {
  checkValue("terrain", "the raster", dem, isRaster);
  checkOptions("terrain", options, rules);
  if (dem.bands.length > 1)
    throw new DataError(`terrain: the raster has the bands ${listOf(dem.bands)}. Select the one of heights.`);
  requireNumbers(dem, "terrain");
  const { unit = "degrees", flatAspect = NaN, azimuth = 315, altitude = 45, zFactor = 1 } = options;
  const layers = [...new Set(asList<TerrainLayer>(options.layers ?? allLayers))];
  if (!layers.length) throw new OptionError("terrain: give at least one layer.");
  const scale = mapScaleOf(dem.crs);
  const heightUnit = scale.globe?.mercator ? (crsUnit(dem.crs)?.metres ?? 1) : 1;
  const bands = layers.map((name): Band =>
    name === "hillshade"
      ? { name, type: "uint8", range: [1, 255], nodata: 0 }
      : { ...computedBand(name), ...(name === "aspect" && { kind: "angle" }) },
  );
  return derive(
    terrainOp,
    { layers, unit, flatAspect, azimuth, altitude, zFactor: zFactor * heightUnit, scale },
    [dem],
    {
      bands,
      cost: 0.04 * layers.length,
    },
  );
}
