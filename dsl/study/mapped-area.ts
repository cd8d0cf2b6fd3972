import type { AccuracyReport } from "../accuracy/report";
import { labelText } from "../common/columns";
import { DataError } from "../common/errors";
import { option } from "../common/message";
import { type AreaUnit } from "../common/units";
import { withoutWarnings } from "../common/withheld-warnings";
import type { WorkOptions } from "../common/work";
import { labeller } from "../raster/legend";
import { Raster } from "../raster/raster";
import { sumZones } from "../zones/sum-zones";
import { zoningOf } from "../zones/zoning";
import type { StudyMaps } from "./write-maps";

/** By area on the ground, which in degrees is not by count. Hectares are `NaN` if the map has no CRS. */
export interface MappedArea {
  hectares: number;
  /** The unit in which a report gives areas. */
  unit: AreaUnit;
  /** The share where the accuracy applies. */
  applicable: number;
  /** For each response of classes, the share of the map that each of its levels has. */
  classShares: Map<string, number[]>;
}

export async function mappedArea(
  maps: StudyMaps,
  accuracy: AccuracyReport,
  unit: AreaUnit,
  work: WorkOptions,
): Promise<MappedArea> {
  const classes = accuracy.variables.filter(({ levels }) => levels);
  const recipes = [
    maps.applicability.select("applicable"),
    ...classes.map(({ name }) => maps.responses.select(name)),
  ].map(({ recipe }) => recipe);
  const all = new Raster({
    grid: recipes[0].grid,
    bands: recipes.map(({ bands }, at) => ({ ...bands[0], name: String(at) })),
    channels: recipes.map(({ channels }) => channels[0]),
  });
  const zoning = await withoutWarnings(() => zoningOf(undefined, all, "runStudy"));
  const isClass = recipes.map((_, at) => at > 0);
  const [{ totals, hectares }, ...sums] = (await sumZones(all, zoning, isClass, work)).bands;
  if (!hectares[0])
    throw new DataError(
      `The map is empty: no cell has data in every band. Check ${option("mask")} and ${option("nodata")}.`,
    );
  const shares = classes.map(({ name, levels }, at): [string, number[]] => {
    const labelOf = labeller(maps.responses.levels(name));
    const areas = new Map([...sums[at].classes].map(([value, [area]]) => [labelText(labelOf(value)), area]));
    return [name, levels!.map((level) => (areas.get(labelText(level)) ?? 0) / sums[at].hectares[0])];
  });
  return {
    hectares: all.crs ? hectares[0] : NaN,
    unit,
    applicable: totals[0] / hectares[0],
    classShares: new Map(shares),
  };
}
