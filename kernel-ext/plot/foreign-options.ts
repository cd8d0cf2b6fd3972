import { OptionError } from "../../dsl/common/errors";
import { option } from "../../dsl/common/message";
import { quote } from "../../dsl/common/wording";

/** The names that a figure's options have in R and Python, and ours. */
export const PLOT_OPTION_NAMES: Readonly<Record<string, string>> = {
  ...{ xlab: "xLabel", ylab: "yLabel", xlabel: "xLabel", ylabel: "yLabel", main: "title", breaks: "bins" },
  ...{ col: "color", colour: "color", fill: "color", hue: "color", group: "color", by: "color" },
  ...{ palette: "colors", cmap: "colors", colormap: "colors", colours: "colors", zlim: "range" },
  ...{ xlim: "xRange", ylim: "yRange", facets: "facet", facet_wrap: "facet", facet_grid: "facet", ncol: "columns" },
  ...{ yerr: "error", se: "error", errorBars: "error", errorbar: "error", ymin: "lower", ymax: "upper" },
  ...{ horiz: "horizontal", stacked: "stack", estimator: "stat", fun: "stat", pointsize: "fontSize", res: "dpi" },
};

/** A raster has no column to colour by, so its colours are a palette. */
export const RASTER_OPTION_NAMES = { ...PLOT_OPTION_NAMES, col: "colors", colour: "colors" };

const TREND = (): string => `Write ${option({ trend: true })} for the least-squares line.`;
const logAxis = (side: string) => (): string => `Write ${option({ log: side })}.`;
const CHARTS = (): string => "Each chart has a name: plot.scatter, plot.line, plot.bar, plot.box and plot.histogram.";
const STYLE = (): string =>
  "To restyle the marks, change the figure's data, as in figure.data[0].marker = { size: 4 }.";

/** Options of which ours differ in more than their name. */
const ADVICE: Readonly<Record<string, () => string>> = {
  ...{ abline: TREND, lm: TREND, fit: TREND, smooth: TREND, regression: TREND, trendline: TREND },
  ...{ logx: logAxis("x"), logX: logAxis("x"), xLog: logAxis("x"), xscale: logAxis("x"), xScale: logAxis("x") },
  ...{ logy: logAxis("y"), logY: logAxis("y"), yLog: logAxis("y"), yscale: logAxis("y"), yScale: logAxis("y") },
  ...{ type: CHARTS, kind: CHARTS, geom: CHARTS, pch: STYLE, cex: STYLE, lty: STYLE, lwd: STYLE, alpha: STYLE },
  ...{ size: STYLE, opacity: STYLE, shape: STYLE },
  add: () => "A figure is drawn in one call. To draw over a map, write plot(raster, { points, polygons }).",
  freq: () => `Write ${option({ share: true })} for shares in place of counts.`,
  beside: () => `Bars stand side by side, unless you write ${option({ stack: true })}.`,
  binwidth: () => `Give the number of bins or their edges, as in ${option({ bins: [0, 5, 10, 15] })}.`,
  units: () => `Write the unit with the size, as in ${option({ width: "85mm" })}.`,
};

export const MAP_FACET_ADVICE =
  "A map of a raster has a panel for each band, so stack the rasters to compare, as in plot(stack([a, b])). " +
  `For polygons, draw each group in turn, as in plot(stands.filter("owner == 'state'")).`;

export const plotOptionAdvice = (name: string): string | false => Object.hasOwn(ADVICE, name) && ADVICE[name]();

/** Refuses an option of R or Python, with the one to write in its place. */
export function refuseForeignOptions(caller: string, options: object, names = PLOT_OPTION_NAMES): void {
  for (const [name, value] of Object.entries(options)) {
    const advice = Object.hasOwn(names, name) ? `Write ${option({ [names[name]]: value })}.` : plotOptionAdvice(name);
    if (advice) throw new OptionError(`${caller} has no option ${quote(name)}. ${advice}`);
  }
}
