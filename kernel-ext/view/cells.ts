// The cells of a scene: its bands, the zones if those are a raster, and the donors.
import { range } from "../../dsl/common/columns";
import { filterWarnings } from "../../dsl/common/warn";
import { collect } from "../../dsl/raster/pipeline/collect";
import type { Raster } from "../../dsl/raster/raster";
import { resizedGrid, thinRecipe } from "../../dsl/raster/recipe/thin";
import { compositeLimits } from "../plot/maps/layers";
import { type DonorSource, measurementsOf } from "./donors";
import type { ViewOptions } from "./options";
import type { PointOverlay } from "./overlays";
import { type Cells, type Donors, type Layer, type Scene, WEIGHT_PARTS } from "./scene";
import { stylesOf } from "./styles";

/** A raster with more cells than this takes too long to read whole, so its file's overviews are used. */
const MOST_CELLS_READ = 2 ** 28;

export interface CellContent {
  raster: Raster;
  /** How many of its bands the user gave. Those after them colour the zones. */
  ownBands: number;
  /** Each cell's row among the zones. */
  zoneRows?: Raster;
  sources: DonorSource[];
}

export const usesOverviews = ({ raster, sources, zoneRows }: CellContent): boolean =>
  raster.width * raster.height > MOST_CELLS_READ && !sources.length && !zoneRows;

export const valuesInCell = ({ raster, zoneRows, sources }: CellContent): number =>
  sources.reduce((sum, source) => sum + source.raster.bands.length, raster.bands.length + (zoneRows ? 1 : 0));

function layersOf({ raster, ownBands }: CellContent, values: Float64Array[], options: ViewOptions): Layer[] {
  const bands = raster.bandInfo;
  const stylesBetween = (from: number, to: number, how: ViewOptions): Layer[] =>
    stylesOf(bands.slice(from, to), values.slice(from, to), how).map((style, at) => ({
      name: bands[from + at].name,
      unit: style.kind === "scale" ? (how.legend ?? bands[from + at].unit) : undefined,
      style,
      source: { bands: [from + at] },
    }));
  const channels = options.rgb?.map((band) => raster.bandIndex(band, "view"));
  const limits = channels?.map((band) => [...compositeLimits(values[band], options.range)]);
  const composite: Layer[] = channels
    ? [{ name: options.rgb!.join(", "), style: { kind: "rgb", limits: limits! }, source: { bands: channels } }]
    : [];
  return [
    ...composite,
    ...stylesBetween(0, ownBands, options),
    ...stylesBetween(ownBands, bands.length, ownBands ? {} : options),
  ];
}

/** Reads one cell in every `step` of each row and column. */
export async function readCells(
  content: CellContent,
  step: number,
  { plots, points }: PointOverlay,
  options: ViewOptions,
): Promise<Pick<Scene, "layers" | "donors"> & { cells: Cells }> {
  const { raster, zoneRows, sources, ownBands } = content;
  const grid = resizedGrid(raster, Math.ceil(raster.width / step), Math.ceil(raster.height / step));
  const read = async ({ recipe, bands }: Raster): Promise<Float64Array[]> => {
    const lists = bands.map(() => new Float64Array(grid.width * grid.height));
    const { signal, onProgress, threads } = options;
    await collect(thinRecipe(recipe, grid, !usesOverviews(content)), lists, {
      signal,
      onProgress,
      threads,
      task: "Drawing",
    });
    return lists;
  };
  const values = await read(raster);

  const donors: Donors[] = [];
  for (const [at, source] of sources.entries()) {
    // Mapping has already warned of the predictors.
    const lists = await filterWarnings(
      () => undefined,
      () => read(source.raster),
    );
    const { k } = source.model.estimator.aggregation;
    const { set, rows } = plots[at];
    const mapped = source.bands.map((band) => values[band]);
    for (let cell = 0; cell < lists[0].length; cell++) {
      const isBlank = mapped.every((list) => Number.isNaN(list[cell]));
      for (let band = 0; band < lists.length; band++) {
        const value = isBlank ? NaN : lists[band][cell];
        lists[band][cell] = band >= k ? Math.round(WEIGHT_PARTS * value) : value >= 0 ? rows[value] : NaN;
      }
    }
    donors.push({
      points: set,
      measurements: measurementsOf(source, rows, points[set].ids.length),
      rows: lists.slice(0, k),
      weights: lists.slice(k, 2 * k),
      votes: lists.length > 2 * k ? lists.slice(2 * k) : undefined,
    });
  }

  const bands = raster.bandInfo.map(({ name, levels, unit }, band) => ({
    name,
    unit: band < ownBands && !levels ? (options.legend ?? unit) : unit,
    values: values[band],
    labels: levels && [...levels],
    donors: range(sources.length).find((at) => sources[at].bands.includes(band)),
  }));
  const cells: Cells = {
    width: grid.width,
    height: grid.height,
    transform: grid.transform,
    fullSize: [raster.width, raster.height],
    bands,
    zoneRows: zoneRows && (await read(zoneRows))[0],
  };
  return { cells, donors, layers: layersOf(content, values, options) };
}
