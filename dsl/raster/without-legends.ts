import { kindOf, type Band } from "./band";
import { Raster } from "./raster";

/** The same pixels, as plain numbers in the bands that `drops` picks. */
export function withoutLegends(raster: Raster, drops: (band: Band, position: number) => boolean): Raster {
  const bands = raster.bandInfo.map((band, at) =>
    kindOf(band) === "class" && drops(band, at) ? { ...band, levels: undefined, kind: "number" as const } : band,
  );
  return new Raster({ ...raster.recipe, bands });
}
