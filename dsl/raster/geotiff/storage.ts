import { EXACT_RANGES, fitsFloat32, holdsRange, INTEGER_TYPES, isFloat, type Band, type SampleType } from "../band";

/** How a file holds its pixels. A GeoTIFF has one sample type and one no-data value for all its bands. */
export interface Storage {
  type: SampleType;
  nodata: number;
}

const rangeOf = (band: Band): readonly [number, number] => band.range ?? EXACT_RANGES[band.type];

function isFreeIn(band: Band, value: number): boolean {
  const [low, high] = rangeOf(band);
  return value === band.nodata || value < low || value > high;
}

/** The smallest type that holds every band exactly, and has a value to spare for no data. */
export function storageFor(bands: readonly Band[]): Storage {
  if (!bands.some((band) => isFloat(band.type)))
    for (const type of INTEGER_TYPES) {
      const [low, high] = EXACT_RANGES[type];
      const nodata = [...bands.flatMap((band) => band.nodata ?? []), ...(low < 0 ? [low, high] : [high])].find(
        (value) => holdsRange(type, [value, value]) && bands.every((band) => isFreeIn(band, value)),
      );
      if (nodata !== undefined && bands.every((band) => holdsRange(type, rangeOf(band)))) return { type, nodata };
    }
  return { type: bands.every(fitsFloat32) ? "float32" : "float64", nodata: NaN };
}
