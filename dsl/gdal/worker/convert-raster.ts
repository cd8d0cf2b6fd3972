import { Fault, type Seen } from "../messages";
import { checkGridsOfVrt, readableGrid } from "./ascii-grid";
import { SCRATCH, textOfBytes, type Gdal } from "./gdal";
import { OWN } from "./host-files";
import { checkRawSizes, sampleBytes } from "./raw-sizes";

export interface RasterParams {
  source: string;
  /** Where to write `raster.tif` and its `.aux.xml`. */
  folder: string;
  limits: { side: number; bands: number; convertedBytes: number };
}

/** The formats whose faults, such as a missing end, are known to be noticed. */
const DRIVERS = ["HFA", "AAIGrid", "AIG", "RRASTER", "VRT", "ENVI", "EHdr"];
/** Some drivers only warn of pixels that they could not read. */
const GRAVE = /^ERROR|^Warning \d+: .*(corrupt|truncat|fail|assuming region is nodata|premature)/i;
const OUTPUT = `${OWN}/output`;
// The plain profile leaves all metadata to the sidecar, where each band can have its own no-data value.
// prettier-ignore
const LAYOUT = [
  "PROFILE=BASELINE", "PHOTOMETRIC=MINISBLACK", "TILED=YES", "INTERLEAVE=BAND", "COMPRESS=DEFLATE", "ZLEVEL=1", "BIGTIFF=YES",
].flatMap((option) => ["-co", option]);

const element = (xml: string, name: string): string => new RegExp(`<${name}\\b[^]*?</${name}>`).exec(xml)?.[0] ?? "";
const gigabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 30).toLocaleString("en")} GB`;

function open(gdal: Gdal, source: string): number {
  const { name, options } = readableGrid(gdal, source);
  const dataset = gdal.open(name, "raster", DRIVERS, options);
  const other = dataset ? 0 : gdal.open(name, "raster");
  if (other)
    throw new Fault(
      `its format, ${gdal.driverOf(other, "Long")}, is not one that is read. Convert it to GeoTIFF, as with gdal_translate.`,
    );
  if (!dataset && !gdal.files.failure && gdal.log.every((line) => /not recognized as/.test(line)))
    throw new Fault(
      "it is not a GeoTIFF, nor a whole ERDAS, ASCII grid, ENVI, BIL, Esri grid, R or VRT raster. " +
        "If it has a header file, such as a .hdr, keep that beside it.",
    );
  gdal.check(dataset, GRAVE);
  return dataset;
}

function checkSize(size: number[], types: string[], { side, bands, convertedBytes }: RasterParams["limits"]): void {
  const bytes = size[0] * size[1] * types.reduce((sum, type) => sum + sampleBytes(type), 0);
  if (!types.length) throw new Fault("it has no bands.");
  if (types.length > bands) throw new Fault(`it has ${types.length} bands, and the limit is ${bands}.`);
  if (Math.max(...size) > side) throw new Fault(`it has ${size.join(" × ")} cells, and the limit is ${side} a side.`);
  if (bytes > convertedBytes)
    throw new Fault(
      `its cells take ${gigabytes(bytes)}, and the limit for a format other than GeoTIFF is ` +
        `${gigabytes(convertedBytes)}. Convert it, or the part that you need, with gdal_translate.`,
    );
}

/** A VRT describes a dataset in the elements that a sidecar does, except that it leaves out a long attribute table. */
function sidecarOf(vrt: string, bands: string[], info: string): string {
  const tables = info.split(/^Band \d+ Block=/m).slice(1);
  const described = bands.map((band, at) => {
    // Programs fill in a name where the user gave none. The file's own says more.
    const name = element(band, "Description").replace(/^<Description>(Layer|Band)([ _]?\d+)?<.*/i, "");
    const others = ["NoDataValue", "Scale", "Offset", "ColorInterp", "CategoryNames", "ColorTable"].map((each) =>
      element(band, each),
    );
    const table = element(tables[at] ?? "", "GDALRasterAttributeTable");
    return `<PAMRasterBand band="${at + 1}">${name}${others.join("")}${table}</PAMRasterBand>`;
  });
  const head = vrt.slice(0, vrt.indexOf("<VRTRasterBand"));
  const crs = element(head, "SRS").replace(/.*>LOCAL_CS\["(Arbitrary|Unknown|unnamed).*/is, "");
  const transform = element(head, "GeoTransform").replace(/-(?=0\.0+e)/g, "");
  return `<PAMDataset>${crs}${transform}${described.join("\n")}</PAMDataset>`;
}

/** A GeoTIFF cannot hold the colour table of every kind of band, so the sidecar has it. */
function withoutColors(gdal: Gdal, dataset: number, vrt: string): number {
  if (!vrt.includes("<ColorTable>")) return dataset;
  gdal.module.FS.writeFile(`${SCRATCH}/b.vrt`, vrt.replace(/<ColorTable>[^]*?<\/ColorTable>/g, ""));
  const plain = gdal.open(`${SCRATCH}/b.vrt`, "raster", ["VRT"]);
  gdal.check(plain, GRAVE);
  return plain;
}

/** Copies a raster of another format to a tiled GeoTIFF. */
export function convertRaster(gdal: Gdal, { source, folder, limits }: RasterParams): Seen {
  const { FS, NODEFS } = gdal.module;
  const dataset = open(gdal, source);
  gdal.check(gdal.translate("GDALTranslate", dataset, `${SCRATCH}/a.vrt`, ["-of", "VRT", "-norat"]), GRAVE);
  const vrt = textOfBytes(FS.readFile(`${SCRATCH}/a.vrt`));
  const bands = vrt.match(/^ {2}<VRTRasterBand\b[^\n]*(\/>$|[^]*?^ {2}<\/VRTRasterBand>)/gm) ?? [];
  const types = bands.map((band) => /dataType="(\w+)"/.exec(band)![1]);
  const size = ["X", "Y"].map((axis) => gdal.call(`GDALGetRaster${axis}Size`, dataset));
  checkSize(size, types, limits);
  if (!vrt.includes("<GeoTransform>") && vrt.includes("<GCPList"))
    throw new Fault("it is placed by ground control points, not on a grid. Warp it first, as with gdalwarp.");
  checkRawSizes(gdal);
  const sidecar = sidecarOf(vrt, bands, gdal.info("GDALInfo", dataset, ["-nomd", "-noct", "-nofl", "-nogcp"]));

  gdal.mount(NODEFS, { root: folder }, OUTPUT);
  const widened = new Set(types).size > 1 ? ["-ot", "Float64"] : [];
  const wrote = gdal.translate("GDALTranslate", withoutColors(gdal, dataset, vrt), `${OUTPUT}/raster.tif`, [
    "-norat",
    ...LAYOUT,
    ...widened,
  ]);
  if (gdal.log.some((line) => /^ERROR.*(No space left|quota exceeded|Write error|_tiffWriteProc)/i.test(line)))
    throw new Fault(`there is no room for its copy in "${folder}". Free some, or set STANDIN_CACHE to another disk.`);
  gdal.check(wrote, GRAVE);
  // A VRT's sources are opened only now.
  checkRawSizes(gdal);
  checkGridsOfVrt(gdal, source);
  FS.writeFile(`${OUTPUT}/raster.tif.aux.xml`, sidecar);
  return gdal.files.seen;
}
