import { DataError } from "../../dsl/common/errors";
import { option } from "../../dsl/common/message";
import { crsUnit, isGeographic } from "../../dsl/crs/crs";
import { extentOf } from "../../dsl/raster/grids";
import { sourcesOf } from "../../dsl/raster/recipe/recipe";
import { rounded } from "../plot/text";
import { type CellContent, readCells, usesOverviews, valuesInCell } from "./cells";
import type { Contents } from "./contents";
import { type PointOverlay, pointOverlay, zoneOverlay } from "./overlays";
import { pack } from "./pack";
import type { Scene } from "./scene";

/** The characters of a packed scene. With the viewer's code and its still picture, a page stays under 25 MB. */
const MOST_PACKED = 23_500_000;
/** The numbers in all of a scene's cells, which a browser must hold unpacked. */
const MOST_VALUES = 2 ** 25;
/** How many values are read and packed to estimate the size of all. */
const TRIAL_VALUES = 2 ** 19;

export interface PackedScene extends Pick<Scene, "title" | "notes"> {
  packed: string;
}

function subsamplingNote(content: CellContent, step: number): string {
  const { raster, sources } = content;
  const hasOverviews = usesOverviews(content) && sourcesOf(raster.recipe).some(({ overviews }) => overviews.length);
  return (
    `Subsampled to 1 cell in ${step} each way${hasOverviews ? ", from the file's overviews," : ""} to stay under 25 MB. ` +
    `The option extent shows a part at full detail${sources.length ? ", and donors: false leaves more room for cells" : ""}.`
  );
}

/** The scene without its cells. Its points and zones may take `room` characters, for which edges are simplified. */
async function withOverlays(contents: Contents, points: PointOverlay, room: number): Promise<[Scene, size: number]> {
  const { grid, zones, cells, options } = contents;
  const { xmin, ymin, xmax, ymax } = extentOf(grid);
  const span = Math.max(xmax - xmin, ymax - ymin);
  // Where there is a raster, the options for colours are its own.
  const style = cells?.ownBands || points.layers.length ? {} : options;
  for (const tolerance of zones ? [0, span / 1e5, span / 1e4, span / 1e3] : [0]) {
    const overlay = zones && zoneOverlay(zones, grid, { ...style, isCropped: Boolean(options.extent), tolerance });
    const simplified = `Edges are simplified by up to ${rounded(tolerance)} map units. The option extent shows a part in full.`;
    const layers = [...(overlay?.layers ?? []), ...points.layers];
    const scene: Scene = {
      title: "",
      notes: [...contents.notes, ...points.notes, ...(overlay?.notes ?? []), ...(tolerance ? [simplified] : [])],
      box: [xmin, ymin, xmax, ymax],
      metres: isGeographic(grid.crs) ? "degrees" : crsUnit(grid.crs)?.metres,
      layers: layers.map((layer) => ({
        ...layer,
        unit: cells?.ownBands ? layer.unit : (options.legend ?? layer.unit),
      })),
      points: points.points,
      zones: overlay?.zones,
      donors: [],
      selected: options.select,
    };
    const size = (await pack(scene)).length;
    if (size <= room) return [scene, size];
  }
  throw new DataError(
    `view: the points and polygons do not fit in a page of 25 MB. Show a part with ${option("extent")}, or give them fewer columns.` +
      (cells?.sources.length ? " Or leave out the model's plots with donors: false." : ""),
  );
}

/** Packs a scene with the finest cells that fit. */
export async function makeScene(contents: Contents, most = MOST_PACKED): Promise<PackedScene> {
  const { grid, cells, options } = contents;
  const forPoints = { ...(cells?.ownBands ? {} : options), color: options.color, isCropped: Boolean(options.extent) };
  const points = pointOverlay(contents.points, cells?.sources ?? [], grid, forPoints);
  const [base, baseSize] = await withOverlays(contents, points, cells ? 0.7 * most : 0.99 * most);
  const finish = async (scene: Scene): Promise<PackedScene> => {
    const title = options.title ?? scene.layers[0]?.name ?? scene.zones?.name ?? scene.points[0].name;
    return { title, notes: scene.notes, packed: await pack({ ...scene, title }) };
  };
  if (!cells) return finish(base);

  const sceneAt = async (step: number): Promise<PackedScene> => {
    const { layers, ...read } = await readCells(cells, step, points, options);
    const notes = step > 1 ? [subsamplingNote(cells, step), ...base.notes] : base.notes;
    return finish({ ...base, ...read, notes, layers: [...layers, ...base.layers] });
  };
  const valuesAt = (step: number): number =>
    Math.ceil(grid.width / step) * Math.ceil(grid.height / step) * valuesInCell(cells);
  const longest = Math.max(grid.width, grid.height);
  const stepFor = (values: number): number => {
    let step = 1;
    while (valuesAt(step) > values && step < longest) step++;
    return step;
  };
  // The first scene is whole if even values that do not deflate would fit. Else it is a trial, which shows how well they do.
  const room = most - baseSize;
  let step = 11 * valuesAt(1) < room ? 1 : stepFor(TRIAL_VALUES);
  let scene = await sceneAt(step);
  const valuesThatFit = (): number => (room * valuesAt(step)) / Math.max(1, scene.packed.length - baseSize);
  // Neighbouring cells deflate better than a trial's scattered ones.
  const hoped = stepFor(Math.min(MOST_VALUES, 1.2 * valuesThatFit()));
  if (hoped < step) scene = await sceneAt((step = hoped));
  while (scene.packed.length > most) {
    if (step >= longest)
      throw new DataError("view: the bands' legends do not fit in a page of 25 MB. Choose other bands.");
    scene = await sceneAt((step = Math.max(step + 1, stepFor(valuesThatFit()))));
  }
  return scene;
}
