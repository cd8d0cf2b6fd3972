import { quote } from "../common/wording";
import { filterWarnings } from "../common/warn";
import type { WorkOptions } from "../common/work";
import { FillWatch } from "../raster/fill-cells";
import type { Raster } from "../raster/raster";
import { defineZoneReducer, gatherZones } from "./gather";
import { WindowSums, ZoneSums } from "./sums";
import type { Zoning } from "./zoning";

/** Past this many values, only a sample is watched for fill values, as they come in patches and a full pass is slow. */
const MOST_WATCHED = 500_000;
const SAMPLE_STEP = 509;

/** Gives a window's sums, and then what each band shows of fill values in every `step`th cell of a zone. */
export const sumsReducer = defineZoneReducer<{ isClass: readonly boolean[]; step: number }>(
  __filename,
  "sumsReducer",
  ({ isClass, step }) =>
    (pixels, cover) => {
      const sums = new WindowSums(pixels, isClass);
      const watches = pixels.map(() => new FillWatch());
      let first = 0;
      cover((zone, cells) => {
        const { at, count } = cells;
        for (; first < count; first += step)
          for (let band = 0; band < pixels.length; band++) watches[band].add(pixels[band][at[first]]);
        first -= count;
        sums.add(zone, cells);
      });
      return [sums.packed(), ...watches.map((watch) => watch.packed())];
    },
);

/** Sums every band of a raster by zone. `isClass` says which bands hold classes. */
export async function sumZones(
  raster: Raster,
  zoning: Zoning,
  isClass: readonly boolean[],
  options: WorkOptions & { task?: string } = {},
): Promise<ZoneSums> {
  const advice = (band: number): string => `Leave out the band ${quote(raster.bands[band])} with select.`;
  const sums = new ZoneSums(zoning.ids.length, isClass, advice);
  const work = { task: "Summing zones", ...options };
  const watches = isClass.map(() => new FillWatch());
  const gather = (step: number, add?: (packed: Float64Array) => void): Promise<void> =>
    gatherZones(raster, zoning, sumsReducer, { isClass, step }, work, ([packed, ...seen]) => {
      add?.(packed);
      seen.forEach((values, band) => values.forEach((value) => watches[band].add(value)));
    });
  const isSampled = raster.width * raster.height * isClass.length > MOST_WATCHED;
  await gather(isSampled ? SAMPLE_STEP : 1, (packed) => sums.add(packed));
  // A few fill values that the sample missed still show in a zone's mean. Then every cell is looked at.
  const hasStrayMean = sums.bands.some(
    ({ totals, hectares }, band) =>
      !isClass[band] && totals.some((total, zone) => watches[band].isUnexplained(total / hectares[zone])),
  );
  if (isSampled && hasStrayMean)
    await filterWarnings(
      () => undefined,
      () => gather(1),
    );
  for (const [band, name] of raster.bands.entries()) if (!isClass[band]) watches[band].warn(name);
  return sums;
}
