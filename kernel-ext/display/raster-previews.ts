import { AbortError, StandinError } from "../../dsl/common/errors";
import { thinned } from "../../dsl/raster/pipeline/thinned";
import type { Raster } from "../../dsl/raster/raster";
import { costOf } from "../../dsl/raster/recipe/recipe";
import { thinRecipe } from "../../dsl/raster/recipe/thin";
import { bandLayers } from "../plot/maps/band-layers";
import { mapAxes } from "../plot/maps/map-axes";
import { paintLayer } from "../plot/maps/paint";
import { northUp } from "../plot/maps/pixels";
import { limitsOf } from "../plot/marks";
import { encodePng } from "../plot/png";
import { rounded } from "../plot/text";
import { extentOf } from "../../dsl/raster/grids";
import { range } from "../../dsl/common/columns";
import { counted } from "../../dsl/common/wording";
import { noteHtml } from "./description-html";
import { escapeHtml } from "./escape-html";

const MOST_BANDS = 12;
const SIDE = 120;
/** Looking at a variable should not start a long computation. */
const MOST_MICROSECONDS = 5e6;

function captionOf(values: Float64Array, isClass: boolean): string {
  const [low, high] = limitsOf(values);
  if (low > high) return "no data";
  if (isClass) return counted(new Set(values.filter(Number.isFinite)).size, "label");
  return `${rounded(low)} to ${rounded(high)}`;
}

async function previews(raster: Raster): Promise<string> {
  const pixels = northUp(await thinned(raster, SIDE));
  const { aspect = 1 } = mapAxes(extentOf(raster.grid), raster.crs);
  const [width, height] = [Math.min(1, 1 / aspect), Math.min(1, aspect)].map((share) => Math.ceil(SIDE * share));
  const cards = bandLayers(raster.bandInfo, pixels, {}).map(({ trace }, band) => {
    const name = escapeHtml(raster.bands[band]);
    const source = `data:image/png;base64,${encodePng(paintLayer(trace)).toString("base64")}`;
    const image = `<img alt="Preview of ${name}" src="${source}" style="width:${width}px;height:${height}px">`;
    return `<div><b>${name}</b>${image}${captionOf(pixels.bands[band], Boolean(raster.bandInfo[band].levels))}</div>`;
  });
  const isThinned = pixels.grid.width < raster.width || pixels.grid.height < raster.height;
  return `<div class="previews">${cards.join("")}</div>${noteHtml(isThinned ? "The previews and their ranges are from a sample of cells." : "")}`;
}

/** Small pictures of a raster's first bands, as HTML that needs no script. */
export async function rasterPreviews(raster: Raster): Promise<string> {
  const shown = raster.select(range(Math.min(MOST_BANDS, raster.bands.length)));
  const size = { width: Math.min(SIDE, raster.width), height: Math.min(SIDE, raster.height) };
  if (costOf(thinRecipe(shown.recipe, size)) > MOST_MICROSECONDS)
    return noteHtml("A preview would take a while to compute. To see one, use plot(raster).");
  try {
    const isCut = shown.bands.length < raster.bands.length;
    return (await previews(shown)) + noteHtml(isCut ? `The first ${MOST_BANDS} of ${raster.bands.length} bands.` : "");
  } catch (error) {
    if (!(error instanceof StandinError) || error instanceof AbortError) throw error;
    return noteHtml(`No preview. ${error.message}`);
  }
}
