import { pick, range } from "../../../dsl/common/columns";
import { checkOptions } from "../../../dsl/common/options";
import { FATES } from "../../../dsl/study/inputs/account";
import type { Inputs } from "../../../dsl/study/inputs/inputs";
import type { Fate } from "../../../dsl/study/inputs/sample-bands";
import { extentOf } from "../../../dsl/raster/grids";
import { BLUE, INK, ORANGE } from "../colors";
import type { RasterFigure } from "../figure";
import { bandLayers } from "../maps/band-layers";
import { axesAround, mapAxes, PLACE_HOVER } from "../maps/map-axes";
import { figureOfPixels, northUp } from "../maps/pixels";
import { dots, hover, limitsOf, named, rowsToDraw } from "../marks";
import { figureRules, type FigureOptions } from "../options";
import type { Panel } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { shortText } from "../text";

const COLORS: Record<Fate, string> = {
  outside: ORANGE,
  onNoData: "#e69f00",
  unplaced: INK,
  noResponse: "#cc79a7",
  noPredictor: "#009e73",
  used: BLUE,
};

/** The plots, coloured by what became of them. */
function plotDots({ account: { located, fates } }: Inputs, isAll: boolean, hasLegend: boolean): PlotlyTrace[] {
  if (!located) return [];
  const { x, y } = located.location;
  return (Object.keys(COLORS) as Fate[]).flatMap((fate) => {
    const all = range(fates.length).filter((row) => fates[row] === fate && Number.isFinite(x[row] + y[row]));
    const { rows } = rowsToDraw(all.filter((row) => isAll || located.isOnGrid[row]));
    const label = `${all.length.toLocaleString("en")} ${fate === "used" ? fate : FATES[fate]}`;
    const size = rows.length > 1000 ? 3 : 6;
    const marker = { color: COLORS[fate], size, line: { color: "white", width: size > 3 ? 0.7 : 0 } };
    const more = { ...named(label, hasLegend), marker, hovertemplate: hover(PLACE_HOVER) };
    return rows.length ? [dots(pick(x, rows), pick(y, rows), more)] : [];
  });
}

/** The plots on the first band and, if some lie beyond it, all of them around its outline. */
export function plotInputs(inputs: Inputs, options: FigureOptions = {}): RasterFigure {
  checkOptions("plot", options, figureRules);
  const band = inputs.predictors.select(0);
  const { located } = inputs.account;
  const extent = extentOf(band);
  const { xmin, xmax, ymin, ymax } = extent;
  const hasStrays = located?.isOnGrid.some((isOn, row) => !isOn && Number.isFinite(located.location.x[row]));
  const outline = {
    type: "scatter",
    mode: "lines",
    x: [xmin, xmax, xmax, xmin, xmin],
    y: [ymin, ymin, ymax, ymax, ymin],
    line: { color: INK, width: 1.5 },
    hoverinfo: "skip",
  } as PlotlyTrace;
  return figureOfPixels(band, 200, options, (pixels) => {
    const [{ trace }] = bandLayers(band.bandInfo, northUp(pixels), band.levels().size ? {} : { colors: "greys" });
    const traces = [trace, ...plotDots(inputs, false, !hasStrays)];
    const panels: Panel[] = [{ ...mapAxes(extent, band.crs), title: shortText(band.bands[0], 40), traces }];
    if (located && hasStrays) {
      const { x, y } = located.location;
      const axes = axesAround(limitsOf(x, outline.x as number[]), limitsOf(y, outline.y as number[]), band.crs);
      panels.push({
        ...axes,
        title: "All the plots, and the rasters' outline",
        traces: [...plotDots(inputs, true, true), outline],
      });
    }
    return { title: located ? "Where the plots lie" : "The first predictor", panels };
  });
}
