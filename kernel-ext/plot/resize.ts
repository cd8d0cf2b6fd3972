// Lays a figure out again for the size at which it is saved, and keeps what the user changed in it.
import { isDeepStrictEqual } from "node:util";
import { option } from "../../dsl/common/message";
import { warn } from "../../dsl/common/warn";
import { isRecord } from "../../dsl/table/table";
import { layOut, layOutMagnified, sourceOf } from "./compose";
import { textScale } from "./magnify";
import type { FigureOptions } from "./options";
import type { PlotlyJson } from "./plotly";

type Size = Pick<FigureOptions, "width" | "height" | "fontSize">;

/** Sizes of text in points, from the one that journals prefer to the least that they accept. */
const PRINT_SIZES = [8, 7, 6];

/** A three-way merge: `fresh`, but for the parts in which `edited` differs from `original`. */
function merged(original: unknown, edited: unknown, fresh: unknown): unknown {
  if (isDeepStrictEqual(original, edited)) return fresh;
  if (Array.isArray(original) && Array.isArray(edited) && Array.isArray(fresh))
    return original.length === fresh.length && edited.length >= fresh.length
      ? edited.map((each, at) => merged(original[at], each, fresh[at]))
      : edited;
  if (!isRecord(original) || !isRecord(edited) || !isRecord(fresh)) return edited;
  const keys = Object.keys({ ...edited, ...fresh });
  return Object.fromEntries(keys.map((key) => [key, merged(original[key], edited[key], fresh[key])]));
}

function withEdits(json: PlotlyJson, original: PlotlyJson, fresh: PlotlyJson): PlotlyJson {
  const { data, layout } = merged(original, json, { data: fresh.data, layout: fresh.layout }) as PlotlyJson;
  return { data, layout: { ...layout, width: fresh.layout.width, height: fresh.layout.height } };
}

/** A width that is not given stays. So does a height that the user chose, unless the width changes. */
function settled({ layout }: PlotlyJson, original: PlotlyJson, options: FigureOptions, size: Size): FigureOptions {
  const isChosen = options.height !== undefined || layout.height !== original.layout.height;
  const height = size.height ?? (isChosen && !size.width ? layout.height : undefined);
  return { ...options, width: size.width ?? layout.width, height, fontSize: size.fontSize ?? options.fontSize };
}

const isUnchanged = (size: Size): boolean => Object.values(size).every((value) => value === undefined);

/** A figure at another size in pixels, for a screen. */
export function resized(json: PlotlyJson, size: Size): PlotlyJson {
  if (isUnchanged(size)) return json;
  const [picture, options] = sourceOf(json)!;
  const original = layOutMagnified(picture, options);
  return withEdits(json, original, layOutMagnified(picture, settled(json, original, options, size)));
}

/** A figure to be stretched over a page, whose size is in pixels. Its dots and lines shrink with its text. */
export function forPaper(
  json: PlotlyJson,
  size: Size,
  isPrinted: boolean,
): { json: PlotlyJson; width: number; height: number } {
  if (isUnchanged(size)) return { json, width: json.layout.width, height: json.layout.height };
  const [picture, given] = sourceOf(json)!;
  const original = layOutMagnified(picture, given);
  const options = settled(json, original, given, size);
  const trials = (isPrinted && !options.fontSize ? PRINT_SIZES : [options.fontSize]).map((points) => {
    const scale = textScale(points);
    const [width, height] = [options.width, options.height].map((side) => side && Math.round(side / scale));
    return { scale, ...layOut(picture, { ...options, width, height }) };
  });
  // Text gets smaller only while labels, legends and headings take most of the page.
  const isRoomy = ({ arrangement: { area, width, height, isCramped } }: (typeof trials)[number]): boolean =>
    !isCramped && picture.panels.length * area.width * area.height > 0.35 * width * height;
  const best = trials.find(isRoomy) ?? trials.at(-1)!;
  if (best.arrangement.isCramped)
    warn({
      code: "cramped-figure",
      verb: "save",
      text: "the figure has too many panels or classes to be read at this size.",
      advice: `Draw fewer, or give a larger ${option("width", "height")}. With a width alone, the height is made to fit.`,
    });
  const height = options.height ?? best.layout.height * best.scale;
  return { json: withEdits(json, original, best), width: options.width!, height };
}
