import { AccuracyTables, MapStudy } from "../../dsl/study/map-study";
import { Described } from "../../dsl/common/described";
import type { Description } from "../../dsl/common/description";
import { descriptionText } from "../../dsl/common/description-text";
import { Raster } from "../../dsl/raster/raster";
import { frameBlock, isFrame, isSeries } from "../../dsl/table/describe-frame";
import { mapPanelsOf } from "../plot/compose";
import { Figure } from "../plot/figure";
import { naturalFigure } from "../plot/plot";
import { PLOTLY_MIME } from "../plot/plotly";
import { plotBareReport } from "../plot/results/report";
import { stillMap } from "../plot/still/still-map";
import { MapView } from "../view/map-view";
import { descriptionHtml } from "./description-html";
import { figureHtml, storedFigure } from "./page";
import { rasterPreviews } from "./raster-previews";

/** One output of a cell, in several forms. A front end shows the richest that it knows. */
export type MimeBundle = Record<string, unknown>;

/** About 100 × 100 pixels. Jupyter saves each number on an indented line of its own, at four times this length. */
const MOST_MAP_JSON = 50_000;

/** Plotly's own form outranks the HTML where there is a viewer for it. A large map does without, as it has a picture. */
async function figureBundle(figure: Figure): Promise<MimeBundle> {
  const json = await figure.ready();
  const [stored, picture, caption] = [storedFigure(json), stillMap(json), figure.toString()];
  const isLargeMap = picture && !mapPanelsOf(json).includes(false) && JSON.stringify(stored).length > MOST_MAP_JSON;
  return {
    ...(!isLargeMap && { [PLOTLY_MIME]: stored }),
    "text/html": figureHtml(json, caption, picture, stored),
    "text/plain": caption,
  };
}

function descriptionBundle(description: Description, more?: string): MimeBundle {
  return { "text/html": descriptionHtml(description, more), "text/plain": descriptionText(description) };
}

/** The outputs that show a value: itself, then its picture if it has one. None for a value that is not ours. */
export async function mimeBundles(value: unknown): Promise<MimeBundle[]> {
  if (value instanceof Figure) return [await figureBundle(value)];
  if (value instanceof MapView) return [{ "text/html": value.html, "text/plain": value.toString() }];
  if (isFrame(value) || isSeries(value)) return [descriptionBundle({ title: "", blocks: [frameBlock(value)] })];
  if (!(value instanceof Described)) return [];
  // An answer opens with its map, which bears its title.
  if (value instanceof MapStudy)
    return [await figureBundle(naturalFigure(value)!), descriptionBundle({ ...value.describe(), title: "" })];
  const own = descriptionBundle(value.describe(), value instanceof Raster ? await rasterPreviews(value) : "");
  const figure = value instanceof AccuracyTables ? plotBareReport(value.report) : naturalFigure(value);
  return figure ? [own, await figureBundle(figure)] : [own];
}
