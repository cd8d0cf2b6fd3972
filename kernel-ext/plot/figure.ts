import { OptionError } from "../../dsl/common/errors";
import { checkValue, is } from "../../dsl/common/options";
import type { PlotlyJson, PlotlyLayout, PlotlyTrace } from "./plotly";
import { saveFigure, type SaveOptions } from "./save";
import { unescapeText } from "./text";

/** A picture. A notebook draws it, and `save` writes it. Changes to `data` and `layout` show in both. */
export class Figure {
  /** @internal */
  constructor(protected json: PlotlyJson | undefined) {}

  /** Plotly's traces. */
  get data(): PlotlyTrace[] {
    return this.toJSON().data;
  }

  set data(traces: PlotlyTrace[]) {
    checkValue("figure", "data", traces, { ...is.listOf(is.object), wanted: "a list of Plotly's traces" });
    this.toJSON().data = traces;
  }

  /** Plotly's layout. One that is assigned keeps the figure's size, unless it has its own. */
  get layout(): PlotlyLayout {
    return this.toJSON().layout;
  }

  set layout(layout: Partial<PlotlyLayout>) {
    checkValue("figure", "layout", layout, is.object);
    const { width, height } = this.layout;
    this.toJSON().layout = { width, height, xaxis: {}, yaxis: {}, ...layout };
  }

  /**
   * Writes an `.html` page that works offline, or a `.pdf`, `.svg` or `.png` picture. Pictures are drawn by Chromium.
   * @example await figure.save("heights.pdf", { width: "85mm", height: "85mm" })
   */
  async save(path: string, options: SaveOptions = {}): Promise<void> {
    await saveFigure(() => this.ready(), path, options);
  }

  /** The figure as `Plotly.newPlot` takes it. */
  toJSON(): { data: PlotlyTrace[]; layout: PlotlyLayout } {
    return this.json!;
  }

  /** The title and the axes, in words. */
  toString(): string {
    if (!this.json) return "Figure of a raster, not yet read";
    const { title, xaxis, yaxis } = this.json.layout;
    const axes = [yaxis?.title?.text, xaxis?.title?.text].filter(Boolean).join(" against ");
    const words = title?.text && axes ? `${title.text} (${axes})` : title?.text || axes;
    return unescapeText(`Figure: ${words.replaceAll("<br>", " ")}`);
  }

  /** @internal */
  async ready(): Promise<PlotlyJson> {
    return this.toJSON();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

export interface FigureSource {
  /** The figure, if its pixels can be read without waiting. */
  now(): PlotlyJson | undefined;
  later(): Promise<PlotlyJson>;
}

/** A figure of a raster. It reads its pixels when first shown, saved or looked into, or when it is awaited. */
export class RasterFigure extends Figure implements PromiseLike<Figure> {
  /** @internal */
  constructor(private readonly source: FigureSource) {
    super(undefined);
  }

  /** Reads the pixels, and gives the finished figure. */
  then<Done = Figure, Failed = never>(
    onDone?: ((figure: Figure) => Done | PromiseLike<Done>) | null,
    onFailed?: ((reason: unknown) => Failed | PromiseLike<Failed>) | null,
  ): Promise<Done | Failed> {
    return this.ready()
      .then((json) => new Figure(json))
      .then(onDone, onFailed);
  }

  override toJSON(): { data: PlotlyTrace[]; layout: PlotlyLayout } {
    this.json ??= this.source.now();
    if (this.json) return this.json;
    throw new OptionError(
      "This figure's raster has yet to be computed. Write `await plot(...)` before using its data.",
    );
  }

  /** @internal */
  override async ready(): Promise<PlotlyJson> {
    const json = this.json ?? (await this.source.later());
    return (this.json ??= json);
  }
}
