import { kindRules } from "../../common/kinds";
import { is, type Rules } from "../../common/options";
import { type Units } from "../../common/units";
import { workRules } from "../../common/work";
import { isEncoding } from "./decode";
import { MOST_HEADER_ROWS } from "./header-rows";

/** How to read a table. What is left out is worked out from the file. */
export interface ReadTableOptions {
  /** The column that holds each row's ID. It moves into the index. Default: R's row names if any, else 0, 1, 2… */
  id?: string;
  /** Columns to keep as text, so that models take them as categories. A leading zero (`09`) does this too. `41.0` becomes `41`. */
  factors?: string | readonly string[];
  /** Columns of directions in degrees. A model's summary then suggests their sine and cosine. Default: those named `aspect`. */
  angles?: string | readonly string[];
  /** The units of some columns, as in `{ height: "m", ba: "ft2/acre" }`. No value is converted. Default: none. */
  units?: Units;
  /** A workbook's sheet, by name or by position from 0. Default: the first visible sheet that holds a table. */
  sheet?: string | number;
  /** The layer of a GeoPackage, geodatabase, KML, GPX or zip file, by name or by position from 0. Default: the only one. */
  layer?: string | number;
  /** Stops the reading of a layer, or a download, with an `AbortError`. Default: none. */
  signal?: AbortSignal;
  /** The text's encoding, such as `"windows-1250"`. Default: what the file declares, else UTF-8, else Windows-1252. */
  encoding?: string;
  /** The character between values; `" "` stands for any run of spaces. Default: comma, semicolon, tab, `|` or spaces, as found. */
  separator?: string;
  /** How many rows the header has, from 1 to 3, counting units but not titles. Default: as found, with a warning if over 1. */
  headerRows?: number;
  /**
   * The decimal mark. The other one then marks thousands. It also turns a JSON or dbf text field of numbers into
   * numbers. Default: as found.
   */
  decimal?: "." | ",";
  /**
   * More values that mean "missing", such as `-9999` or `"n.d."`, besides blanks, `NA`, `NaN` and `#N/A`.
   * An empty list leaves only blanks, so that `NA` can be a class.
   */
  missing?: string | number | readonly (string | number)[];
}

export const readTableRules: Rules<ReadTableOptions> = {
  id: is.text,
  ...kindRules,
  sheet: is.either(is.text, is.integer(0)),
  layer: is.either(is.text, is.integer(0)),
  signal: workRules.signal,
  encoding: is.rule(`the name of an encoding, such as "utf-8" or "windows-1252"`, isEncoding),
  separator: is.rule(
    `one character, such as ";" or "\\t"`,
    (value) => typeof value === "string" && /^[^"\r\n\w]$/.test(value),
  ),
  headerRows: is.integer(1, MOST_HEADER_ROWS),
  decimal: is.oneOf([".", ","]),
  missing: is.oneOrList(is.rule("text or a number", (value) => typeof value === "string" || Number.isFinite(value))),
};
