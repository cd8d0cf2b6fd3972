import { DataError, OptionError } from "../../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import { warn } from "../../common/warn";
import { listOf, matchName, quote } from "../../common/wording";
import type { Scaling } from "../band";
import { defineOperation, derive } from "../operation";
import { isBand, isRaster, type Raster } from "../raster";
import { computedBand, requireNumbers } from "./bands";
import { requireUnscaled, scalingsLeft } from "./reflectance";
import { areSixInOrder, hasSensorNumbers, impliedBand, requireSensor } from "./sensor-bands";
import {
  sensors,
  spectralBands,
  spectralIndices,
  type IndexName,
  type Sensor,
  type SpectralBand,
} from "./spectral-indices";

export interface CalcIndicesOptions {
  /**
   * From `"NDVI"`, `"NBR"`, `"NDMI"`, `"EVI"`, `"SAVI"`, and the tasselled cap's `"TCB"`, `"TCG"`, `"TCW"`, `"TCA"`
   * (angle, in degrees) and `"TCD"` (distance). Default `"NDVI"`.
   */
  indices?: IndexName | readonly IndexName[];
  /**
   * The sensor, which the tasselled cap needs. It also finds bands with names such as `SR_B4` or `B08_10m`, and takes
   * six bands with other names as blue, green, red, nir, swir1 and swir2. Sentinel-2's `B8A` is used if there is no
   * `B8`. Default: none.
   */
  sat?: Sensor;
  /**
   * The blue band, by name or by position from 0. Positions that seem to count from 1 give a warning. Default: the band
   * named `blue`, or the one that `sat` implies.
   */
  blue?: string | number;
  /** The green band, as for `blue`. */
  green?: string | number;
  /** The red band, as for `blue`. */
  red?: string | number;
  /** The near-infrared band, as for `blue`. */
  nir?: string | number;
  /** The shortwave-infrared band near 1.6 µm, as for `blue`. */
  swir1?: string | number;
  /** The shortwave-infrared band near 2.2 µm, as for `blue`. */
  swir2?: string | number;
  /**
   * Reflectance is value × `scale` + `offset`. EVI and SAVI need it to run from 0 to 1. A scale that the file declares
   * is already applied, and is not applied again. It is an error to scale reflectance, or to give EVI or SAVI a nir
   * above 10. Default 1.
   */
  scale?: number;
  /** See `scale`. Default 0. */
  offset?: number;
}

const rules: Rules<CalcIndicesOptions> = {
  indices: is.oneOrList(is.oneOf(Object.keys(spectralIndices))),
  sat: is.oneOf(Object.keys(sensors)),
  blue: isBand,
  green: isBand,
  red: isBand,
  nir: isBand,
  swir1: isBand,
  swir2: isBand,
  scale: is.positive,
  offset: is.number,
};

/** Snow, cloud and saturated pixels pass 1, but never this. */
const MOST_REFLECTANCE = 10;

interface Indexing {
  names: IndexName[];
  /** What each band of the input is. */
  roles: SpectralBand[];
  sat?: Sensor;
  scalings: Scaling[];
}

function requireReflectance(name: IndexName, nir: Float64Array): void {
  for (let cell = 0; cell < nir.length; cell++)
    if (nir[cell] > MOST_REFLECTANCE)
      throw new DataError(
        `calcIndices: ${name} needs reflectance from 0 to 1, but the nir band is above ${MOST_REFLECTANCE} in some cells. ` +
          "Give scale: 0.0001 for reflectance × 10,000, or scale: 0.0000275 and offset: -0.2 for Landsat Collection 2.",
      );
}

export const indicesOp = defineOperation<Indexing>(
  __filename,
  "indicesOp",
  ({ names, roles, sat, scalings }, [input]) =>
    async (window, _tally, wanted) => {
      const bands = await input.read(window);
      // A ratio of bands is the same at any scale.
      const isRatio = (name: IndexName): boolean => !spectralIndices[name].needsReflectance && !/^TC[BGWD]/.test(name);
      if (!names.every(isRatio) || scalings.some(({ offset }) => offset)) requireUnscaled(bands, scalings);
      bands.forEach((band, position) => {
        const { scale, offset } = scalings[position];
        if (scale !== 1 || offset !== 0)
          for (let cell = 0; cell < band.length; cell++) band[cell] = band[cell] * scale + offset;
      });
      const results: Float64Array[] = [];
      for (const position of wanted) {
        const index = spectralIndices[names[position]];
        if (index.needsReflectance) requireReflectance(names[position], bands[roles.indexOf("nir")]);
        const needed = index.needs.map((role) => bands[roles.indexOf(role)]);
        results[position] = index.compute(needed, sat ? sensors[sat].cap : []);
      }
      return results;
    },
);

function bandFor(role: SpectralBand, raster: Raster, options: CalcIndicesOptions): number {
  const { bands } = raster;
  const { sat, [role]: given = impliedBand(role, bands, sat) } = options;
  if (options[role] === undefined && !matchName(role, bands)) requireSensor(bands, sat);
  if (given !== undefined) return raster.bandIndex(given, "calcIndices");
  const orSat = hasSensorNumbers(bands)
    ? `. Or give sat, one of ${listOf(Object.keys(sensors))}`
    : bands.length === 6
      ? ". Or give sat, if they are Landsat's six reflective bands in order"
      : "";
  throw new OptionError(
    `calcIndices: which band is ${role}? Give the option ${role}: one of ${listOf(bands)}, or a position from 0` +
      `${sat ? "" : orSat}.`,
  );
}

/** R and GDAL count bands from 1, and their red: 3, nir: 4 would give a wrong index that looks like a right one. */
function warnOfCountingFromOne(roles: SpectralBand[], bands: readonly string[], options: CalcIndicesOptions): void {
  const numbered = roles.filter((role) => typeof options[role] === "number");
  const likelyPlace = (role: SpectralBand): number | undefined =>
    impliedBand(role, bands, options.sat) ?? (areSixInOrder(bands) ? spectralBands.indexOf(role) : undefined);
  if (!numbered.length || numbered.some((role) => likelyPlace(role) !== (options[role] as number) - 1)) return;
  const taken = numbered.map((role) => `${role}: ${options[role]} is ${quote(bands[options[role] as number])}`);
  const meant = numbered.map((role) => `${role}: ${likelyPlace(role)}`);
  warn(
    `calcIndices: positions count from 0, so ${taken.join(" and ")}. If you counted from 1, give ${meant.join(", ")}. ` +
      "If these are the bands meant, give their names.",
  );
}

/**
 * Spectral indices of a multispectral raster, each a band under its own name. Lazy.
 * @example calcIndices(image, { indices: ["NDVI"], red: "red", nir: "nir" })
 */
export function calcIndices(raster: Raster, options: CalcIndicesOptions = {}): Raster {
  checkValue("calcIndices", "the raster", raster, isRaster);
  checkOptions("calcIndices", options, rules);
  const { sat } = options;
  const names = [...new Set(asList<IndexName>(options.indices ?? "NDVI"))];
  if (!names.length) throw new OptionError("calcIndices: give at least one index.");
  if (!sat && names.some((name) => name.startsWith("TC")))
    throw new OptionError(`calcIndices: the tasselled cap needs sat, one of ${listOf(Object.keys(sensors))}.`);
  const roles = spectralBands.filter((role) => names.some((name) => spectralIndices[name].needs.includes(role)));
  const positions = roles.map((role) => bandFor(role, raster, options));
  const again = positions.findIndex((position, role) => positions.indexOf(position) !== role);
  if (again >= 0)
    throw new OptionError(
      `calcIndices: ${quote(raster.bands[positions[again]])} would be both ${roles[positions.indexOf(positions[again])]} ` +
        `and ${roles[again]}. Positions count from 0.`,
    );
  warnOfCountingFromOne(roles, raster.bands, options);
  const input = raster.select(positions);
  requireNumbers(input, "calcIndices");
  return derive(indicesOp, { names, roles, sat, scalings: scalingsLeft(input.bandInfo, options) }, [input], {
    bands: names.map(computedBand),
    pixelwise: true,
  });
}
