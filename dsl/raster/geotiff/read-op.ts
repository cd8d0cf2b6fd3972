import { FileError } from "../../common/errors";
import { isFloat, type SampleType } from "../band";
import { defineOperation } from "../recipe/recipe";
import { sampleTypeOf, type Image } from "./image";
import { ImageReader, type StoredBand } from "./image-reader";
import { SAMPLE_FORMAT } from "./tags";

/** How a band's stored values become its pixels. */
export interface Decoding {
  /** The value that the file declares as no data. */
  nodata?: number;
  /** Other stored values that mean no data. */
  alsoMissing?: readonly number[];
  scale?: number;
  offset?: number;
}

export interface ReadParams {
  image: Image;
  bands: readonly Decoding[];
  /** Where this is 0 there is no data: an image of its own, or the alpha band of this one. */
  mask?: Image | number;
}

/** The stored values that a no-data value stands for. Near a type's limit it is often written with too few digits. */
function spanOf(nodata: number, type: SampleType): [low: number, high: number] {
  if (Math.abs(nodata) > 3e38 && isFloat(type)) {
    const ends = [nodata * 0.999, nodata * 1.001];
    return nodata < 0 ? [ends[1], ends[0]] : [ends[0], ends[1]];
  }
  const stored = type === "float32" ? Math.fround(nodata) : nodata;
  return [stored, stored];
}

function blank(values: Float64Array, [low, high]: [number, number]): void {
  for (let i = 0; i < values.length; i++) if (values[i] <= high && values[i] >= low) values[i] = NaN;
}

function missingValues({ nodata = NaN, alsoMissing = [] }: Decoding): number[] {
  return [nodata, ...alsoMissing].filter((value) => !Number.isNaN(value));
}

export function blankMissing(values: Float64Array, decoding: Decoding, type: SampleType): void {
  for (const missing of missingValues(decoding)) blank(values, spanOf(missing, type));
}

export function applyScale(values: Float64Array, { scale = 1, offset = 0 }: Decoding): void {
  if (scale !== 1 || offset !== 0) for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
}

function decode({ values, suspect }: StoredBand, decoding: Decoding, image: Image): void {
  if (suspect) blankMissing(values, decoding, sampleTypeOf(image));
  if (image.bits === 64 && image.format !== SAMPLE_FORMAT.float && values.some((value) => Math.abs(value) >= 2 ** 53))
    throw new FileError(
      `Cannot read "${image.file.path}": it holds whole numbers of 2^53 or more, which would lose digits. ` +
        "If they mean no data, give that value as the nodata option.",
    );
  applyScale(values, decoding);
}

export const readGeoTiffOp = defineOperation<ReadParams>(__filename, "readGeoTiffOp", ({ image, bands, mask }) => {
  const reader = new ImageReader(image, [...new Set(bands.flatMap(missingValues))]);
  const [maskReader, maskBand] = typeof mask === "object" ? [new ImageReader(mask), 0] : [reader, mask];
  return async (window, _tally, wanted) => {
    const stored = await reader.read(window, wanted, (band) => (bands[band].nodata === undefined ? 0 : NaN));
    const valid = maskBand === undefined ? undefined : (await maskReader.read(window, [maskBand], () => 0))[0].values;
    const results: Float64Array[] = [];
    wanted.forEach((band, position) => {
      const values = (results[band] = stored[position].values);
      if (valid) for (let i = 0; i < values.length; i++) if (valid[i] === 0) values[i] = NaN;
      decode(stored[position], bands[band], image);
    });
    return results;
  };
});
