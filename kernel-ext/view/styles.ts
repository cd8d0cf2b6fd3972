// The colours that `plot` would give, as a scene holds them.
import { range } from "../../dsl/common/columns";
import type { Band } from "../../dsl/raster/band";
import { chroma } from "../plot/colors";
import { bandScales, type ColorOptions } from "../plot/maps/band-layers";
import { classKey } from "../plot/maps/layers";
import { scaleColors } from "../plot/maps/paint";
import type { Style } from "./scene";

export function stylesOf(bands: readonly Band[], values: Float64Array[], options: ColorOptions): Style[] {
  return bandScales(bands, values, options).map((scale, band): Style => {
    if (!scale) {
      const { shown, names, colors, hasLegend } = classKey(bands[band], values[band], options.colors);
      return { kind: "classes", values: shown, labels: names, colors, hasLegend };
    }
    const colorOf = scaleColors(scale.colorscale, 0, 255);
    const colors = range(256).map((level) => chroma()(colorOf(level)).hex());
    return { kind: "scale", low: scale.low, high: scale.high, colors };
  });
}
