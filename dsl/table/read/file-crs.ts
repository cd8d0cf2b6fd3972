import { OptionError } from "../../common/errors";
import { option } from "../../common/message";
import { warn } from "../../common/warn";
import { quote } from "../../common/wording";
import { crsName, sameCrs, toCrs } from "../../crs/crs";
import { unreadable } from "./raw-table";

/** The CRS of a file's coordinates: that of the `crs` option, or else the one that the file spells as `text`. */
export function crsOfFile(
  path: string,
  text: string | null,
  crs: string | number | undefined,
  caller: string,
): string | null {
  const given = crs === undefined ? undefined : toCrs(crs, caller);
  const declared = declaredCrs(path, text, given !== undefined, caller);
  if (given && declared && !sameCrs(given, declared))
    warn({
      code: "crs-overridden",
      text: `"${path}" declares ${crsName(declared)}, but its coordinates were taken to be in ${crsName(given)}, as ${option("crs")} says.`,
      advice: "To reproject them instead, leave that option out and call toCrs().",
    });
  if (!given && !text) warn(`"${path}" does not say what CRS its coordinates are in. Name it with ${option("crs")}.`);
  return given ?? declared;
}

function declaredCrs(path: string, text: string | null, isOverridden: boolean, caller: string): string | null {
  try {
    return text === null ? null : toCrs(text, caller);
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    if (isOverridden) return null;
    throw unreadable(
      path,
      `its CRS, ${quote(text)}, is not one that is known. Name the right one with ${option("crs")}.`,
    );
  }
}
