import { is, type Rules } from "../../common/options";

/** What `write` may replace in a file that holds several tables. */
export interface WriteFeaturesOptions {
  /**
   * The layer of a GeoPackage to add or replace. Its other layers, styles and rasters stay. Default: the layer named
   * after the file; if it is unclear which layer is meant, that is an error.
   */
  layer?: string;
  /** Replaces a whole workbook with all its sheets or, if no `layer` is given, a whole GeoPackage. Default false. */
  overwrite?: boolean;
}

export const writeFeaturesRules: Rules<WriteFeaturesOptions> = { layer: is.text, overwrite: is.boolean };
