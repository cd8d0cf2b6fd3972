import type { MapStudy } from "../../../dsl/study/map-study";
import { checkOptions } from "../../../dsl/common/options";
import { extentOf } from "../../../dsl/raster/grids";
import { Raster } from "../../../dsl/raster/raster";
import { stack } from "../../../dsl/raster/stack";
import { Polygons } from "../../../dsl/table/polygons";
import { ORANGE } from "../colors";
import type { RasterFigure } from "../figure";
import { bandLayers } from "../maps/band-layers";
import { mapAxes } from "../maps/map-axes";
import { figureOfPixels, northUp } from "../maps/pixels";
import { polygonsOverlay } from "../maps/polygons";
import { figureRules, type FigureOptions } from "../options";
import { escapeText, shortText } from "../text";

const MOST_PANELS = 3;
/** More outlines would hide so small a map. */
const MOST_OUTLINES = 40;
const HEIGHT = 320;

/** A study's first responses in one row, and in any room that is left, where their accuracy applies. */
export function plotAnswer(study: MapStudy, options: FigureOptions = {}): RasterFigure {
  checkOptions("plot", options, figureRules);
  const { responses, applicability } = study.maps;
  const { recipe } = applicability.select("applicable");
  const levels = new Map(["no", "yes"].entries());
  const applies = new Raster({ ...recipe, bands: [{ ...recipe.bands[0], name: "Does the accuracy apply?", levels }] });
  const all = stack([responses, applies]);
  const shown = all.select(all.bands.slice(0, MOST_PANELS));
  const { zones } = study.inputs;
  const hasOutlines = zones instanceof Polygons && zones.length <= MOST_OUTLINES;
  const outlines = hasOutlines ? polygonsOverlay(zones, shown.grid, true).traces : [];
  const axes = mapAxes(extentOf(shown), shown.crs);
  const bare = { tickvals: [], title: { text: "" } };
  return figureOfPixels(shown, 280, { height: HEIGHT, ...options }, (pixels) => {
    const { grid, bands } = northUp(pixels);
    const panels = shown.bandInfo.map((band, at) => {
      const colors = band.levels === levels ? { no: ORANGE, yes: "#c9dfd0" } : undefined;
      const [{ trace, note }] = bandLayers([band], { grid, bands: [bands[at]] }, { colors });
      const [x, y] = [axes.x, axes.y].map((axis) => ({ ...axis, ...bare }));
      return { ...axes, x, y, title: shortText(band.name, 40), note, traces: [trace, ...outlines] };
    });
    return { title: escapeText(study.describe().title), panels, sharedAxes: true, columns: panels.length };
  });
}
