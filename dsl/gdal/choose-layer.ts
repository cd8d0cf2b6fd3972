import { FileError, OptionError } from "../common/errors";
import { option } from "../common/message";
import { counted, listOf, matchName, quote, suggestion } from "../common/wording";

/** The position of the layer that the `layer` option names, or of the only one among `likely`. */
export function chooseLayer(
  file: string,
  names: readonly string[],
  layer: string | number | undefined,
  likely: readonly string[] = names,
): number {
  if (!names.length) throw new FileError(`Cannot read "${file}": it holds no table or layer of features.`);
  const choices = likely.length ? likely : names;
  if (layer === undefined) {
    if (choices.length === 1) return names.indexOf(choices[0]);
    throw new OptionError(
      `"${file}" has ${counted(choices.length, "layer")}: ${listOf(choices, 100)}. ` +
        `Choose one, as in ${option({ layer: choices[0] })}.`,
    );
  }
  const composed = names.map((name) => name.normalize());
  const position = typeof layer === "number" ? layer : composed.indexOf(matchName(layer.normalize(), composed)!);
  if (position in names) return position;
  const advice = typeof layer === "number" ? `They count from 0: ${listOf(names, 100)}.` : suggestion(layer, names);
  throw new OptionError(`"${file}" has no layer ${quote(layer)}. ${advice}`);
}
