import { OptionError } from "../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { type WorkOptions, workRules } from "../common/work";
import type { OverviewOptions } from "../raster/jobs/job-options";
import { isPrecision, type Precision } from "./output-band";

/** Options of all that writes a map. */
export interface OutputOptions extends WorkOptions, OverviewOptions {
  /**
   * The GeoTIFF to write. Default: memory, or a temporary file when the map is large. The limit for memory is 128 MB.
   */
  out?: string;
  /** How numbers with fractions are stored. Default `"float32"`: about seven digits. */
  precision?: Precision;
}

export const outputRules: Rules<OutputOptions> = {
  ...workRules,
  out: is.text,
  precision: isPrecision,
  overviews: is.boolean,
};

/** Joins an optional path and the options after it. With no path, the options may stand in its place. */
export function withOutputPath<Options extends OutputOptions>(
  caller: string,
  out: string | Options | null | undefined,
  given: Options | undefined,
  rules: Rules<Options>,
): Options {
  if (is.object.test(out) && given === undefined) return withOutputPath(caller, undefined, out as Options, rules);
  const options = given ?? ({} as Options);
  checkOptions(caller, options, rules);
  if (out == null) return options;
  checkValue(caller, "the output path", out, is.text);
  if (options.out !== undefined)
    throw new OptionError(`${caller}: the output is given twice. Leave out the option "out".`);
  return { ...options, out };
}
