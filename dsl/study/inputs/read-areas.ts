// The mask and the zones: polygons, or one band.
import { namesThings } from "../../checks/ids";
import { isMissing } from "../../common/columns";
import { GridError, OptionError } from "../../common/errors";
import { option, wording } from "../../common/message";
import { filterWarnings, warn } from "../../common/warn";
import { withoutSecrets } from "../../common/secrets";
import { counted, listOf } from "../../common/wording";
import { isUrl } from "../../files/remote/address";
import { startOfUrl } from "../../files/remote/local-copy";
import { extensionOf, kindOf } from "../../gdal/formats";
import { sameGrid } from "../../raster/grids";
import { thinned } from "../../raster/pipeline/thinned";
import { mask } from "../../raster/prepare/mask";
import { matchExtent } from "../../raster/prepare/match";
import { Raster } from "../../raster/raster";
import { readRaster } from "../../raster/read-raster";
import { frameOf } from "../../table/frame";
import { Polygons } from "../../table/polygons";
import { readPolygons, type ReadPolygonsOptions } from "../../table/read-polygons";
import { Table } from "../../table/table";

import type { GivenInputs } from "./options";
import { idsOfCells } from "./read-plots";

type Areas = Raster | Polygons;
type MaskSettings = Pick<GivenInputs, "maskLayer" | "maskCrs" | "maskValue" | "signal">;

const VECTORS = "shp dbf shx geojson json gpkg gdb kml kmz gpx fgb zip shz csv xlsx".split(" ");

/** `{ crs }` is the plots', so the advice of these readers must name `{ zoneCrs }` or `{ maskCrs }`. */
function withOwnNames<T>(prefix: "mask" | "zone", work: () => Promise<T>): Promise<T> {
  const names = { id: `${prefix}Id`, layer: `${prefix}Layer`, crs: `${prefix}Crs`, encoding: `${prefix}Encoding` };
  return wording.runAsync({ ...wording.current, names }, work);
}

async function opened(source: string | Areas, options: ReadPolygonsOptions): Promise<Areas> {
  if (typeof source !== "string") return source;
  const extension = extensionOf(withoutSecrets(source));
  // The URL of a web service does not show its format.
  const isUnnamed = isUrl(source) && !/^tiff?$/.test(extension);
  const isVector = VECTORS.includes(extension) || (isUnnamed && kindOf(await startOfUrl(source, options)) !== "tiff");
  return isVector ? readPolygons(source, options) : readRaster(source, { signal: options.signal });
}

/** One band, on the predictors' grid. */
function bandOn(predictors: Raster, raster: Raster, name: string | undefined, role: "mask" | "zones"): Raster {
  if (name === undefined && raster.bands.length > 1)
    throw new OptionError(
      `The raster for ${option(role)} has the bands ${listOf(raster.bands)}. Choose one with ${option("layer")}.`,
    );
  const band = raster.select(name ?? 0);
  try {
    return sameGrid(band, predictors) ? band : matchExtent(band, predictors, { method: "nearest" });
  } catch (error) {
    if (!(error instanceof GridError)) throw error;
    throw new GridError(`The raster for ${option(role)} does not overlap the predictors. Check its CRS.`);
  }
}

export function readMask(source: string | Areas, { maskLayer, maskCrs, signal }: MaskSettings): Promise<Areas> {
  // The mask's text is never used.
  return filterWarnings(
    (warning) => (warning.code === "encoding-guessed" ? undefined : warning),
    () => withOwnNames("mask", () => opened(source, { layer: maskLayer, crs: maskCrs, signal })),
  );
}

/** The predictors, with no data where the mask hides them. */
export async function applyMask(predictors: Raster, source: string | Areas, options: MaskSettings): Promise<Raster> {
  const by = await readMask(source, options);
  return withOwnNames("mask", async () => {
    if (by instanceof Polygons && options.maskValue !== undefined)
      throw new OptionError(`${option("maskValue")} is for a mask that is a raster. Leave it out.`);
    if (by instanceof Polygons) return mask(predictors, by);
    const band = bandOn(predictors, by, options.maskLayer, "mask");
    // A command line gives numbers as text.
    const asValue = (value: string | number): string | number =>
      [...band.levels().values()].includes(`${value}`) || Number.isNaN(Number(value)) ? value : Number(value);
    if (options.maskValue !== undefined)
      return mask(predictors, band, { maskValue: [options.maskValue].flat().map(asValue) });
    const values = new Set((await thinned(band, 200)).bands[0].filter((value) => !Number.isNaN(value)));
    if (values.size > 1 && !values.has(0))
      warn(
        `The mask holds ${listOf(Float64Array.from(values).sort())} and no 0, so it hides only its cells with no data. ` +
          `Name the values to hide with ${option("maskValue")}.`,
      );
    return mask(predictors, band, { maskValue: 0 });
  });
}

/** An ID if there is one, else a name, else any text or whole number that is each polygon's own. */
function namingColumn(table: Table): string | undefined {
  const own = table.names.filter((name) => {
    const cells = table.cells(name);
    const isName = cells.every((cell) => !isMissing(cell) && (typeof cell === "string" || Number.isInteger(cell)));
    return isName && new Set(cells).size === table.rowCount;
  });
  const isWords = (name: string): boolean => table.cells(name).every((cell) => /\p{L}/u.test(`${cell}`));
  const ids = own.filter((name) => namesThings(name) || /id$|^(?:stand|zone|compartment)$/i.test(name));
  return ids.find((name) => !/^(?:f|o|object)_?id/i.test(name)) ?? own.find(isWords) ?? ids[0] ?? own[0];
}

/** The zones in the predictors' CRS or on their grid, and a line for the account. */
export function readZones(
  predictors: Raster,
  source: string | Areas,
  options: Pick<GivenInputs, "zoneId" | "zoneLayer" | "zoneCrs" | "zoneEncoding" | "signal">,
): Promise<{ zones: Areas; text: string }> {
  const { zoneId: id, zoneLayer: layer, zoneCrs: crs, zoneEncoding: encoding, signal } = options;
  return withOwnNames("zone", async () => {
    const given = await opened(source, { id, layer, crs, encoding, signal });
    if (given instanceof Raster) return { zones: bandOn(predictors, given, layer, "zones"), text: "a band of IDs" };
    const table = given.table("readInputs");
    const isNamed = typeof source === "string" ? id !== undefined : id === undefined && table.hasOwnIds;
    const column = isNamed ? undefined : (id ?? namingColumn(table));
    const named = column
      ? new Polygons(frameOf(new Table(table.columns, idsOfCells(table, column))), given.shapes, given.crs)
      : given;
    const naming = (column ?? id) ? `, named by ${listOf([column ?? id])}` : isNamed ? "" : ", numbered from 0";
    const zones = named.crs && predictors.crs ? named.toCrs(predictors.crs) : named;
    return { zones, text: counted(zones.length, "polygon") + naming };
  });
}
