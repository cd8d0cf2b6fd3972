import { checkOptions, checkValue, is } from "../../dsl/common/options";
import { asOneCall } from "../../dsl/common/work";
import { isRaster, type Raster } from "../../dsl/raster/raster";
import { MapStudy } from "../../dsl/study/map-study";
import { isPoints, type Points } from "../../dsl/table/points";
import { contentsOf } from "./contents";
import { makeScene } from "./make-scene";
import { MapView } from "./map-view";
import { isZones, type ViewedZones, type ViewOptions, viewRules } from "./options";
import { stillPicture } from "./still-picture";
import { studyContents } from "./study";

async function makeView(value: Raster | Points | ViewedZones | MapStudy, options: ViewOptions): Promise<MapView> {
  return asOneCall("Drawing", async () => {
    checkValue("view", "the map", value, isViewed);
    checkOptions("view", options, viewRules);
    const contents = value instanceof MapStudy ? studyContents(value, options) : contentsOf(value, options);
    return new MapView(await makeScene(contents), options.height ?? 560, await stillPicture(contents));
  });
}

const isViewed = is.rule(
  "a raster, points, polygons or the result of estimateZones or runStudy",
  (value) => value instanceof MapStudy || [isRaster, isPoints, isZones].some(({ test }) => test(value)),
);

/**
 * Opens a raster, points, polygons, the estimates for zones or a whole study in a map viewer that works offline. Pointing reads the
 * cells, plots and zones. On a `knn` map, a click on a cell shows its donor plots, and a click on a plot its cells.
 *
 * @example await view(map, { points: plots, polygons: stands })
 */
export function view(
  value: Raster | Points | ViewedZones | MapStudy,
  options: ViewOptions = {},
): Promise<MapView> & Pick<MapView, "save"> {
  const made = makeView(value, options);
  // So that view(map).save(path) works, as plot(map).save(path) does.
  return Object.assign(made, { save: async (path: string) => (await made).save(path) });
}
