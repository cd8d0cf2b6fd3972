import { range } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { warn } from "../../common/warn";
import { listOf, quote } from "../../common/wording";
import type { Raster } from "../raster";
import type { PixelFunction } from "./calc";

/** The text of each parameter, without its default. */
function parametersOf(fn: PixelFunction): string[] {
  const source = Function.prototype.toString.call(fn).replace(/\/\*[^]*?\*\/|\/\/.*/g, "");
  const [, alone, listed] = /^\s*(?:([^\s(=]+)\s*=>|[^(]*\(([^)]*))/.exec(source) ?? [];
  return (alone ?? listed ?? "").split(",").flatMap((part) => part.split("=")[0].trim() || []);
}

/** The positions of all the bands, in the order in which `calc` hands them to its function. */
export function argumentOrder(fn: PixelFunction, raster: Raster): number[] {
  const [names, all] = [parametersOf(fn), range(raster.bands.length)];
  if (/^[{[]/.test(names[0] ?? ""))
    throw new OptionError(
      "calc: the function is given a number for each band, so write (nir, red) => ..., with no braces.",
    );
  const named = names.map((name) => raster.findBand(name));
  const misplaced = named.findIndex((band, at) => band !== undefined && band !== at);
  if (misplaced < 0) return all;
  // Single letters, as in (a, b) => a - b, may match bands by chance.
  if (!named.includes(undefined) && new Set(named).size === named.length && names.every((name) => name.length > 1))
    return [...new Set([...(named as number[]), ...all])];
  warn(
    `calc: the argument ${quote(names[misplaced])} is given the band ${quote(raster.bands[misplaced])}, as the bands ` +
      `come in order: ${listOf(raster.bands)}. Put them in your order with select, or use them by name with mutate.`,
  );
  return all;
}
