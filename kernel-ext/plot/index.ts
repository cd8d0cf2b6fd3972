export { Figure } from "./figure";
export type { RasterFigure } from "./figure";
export type { PlotlyAxis, PlotlyLayout, PlotlyTitle, PlotlyTrace } from "./plotly";
export type { SaveOptions } from "./save";
