import path from "node:path";
import type { Description } from "../../common/description";
import { counted, listOf, quote } from "../../common/wording";
import { mergedChanges } from "../../raster/folder/align";
import type { RasterAccount } from "../../raster/folder/load-rasters";
import { gridText } from "../../raster/grids";
import type { Raster } from "../../raster/raster";
import type { HoldoutOptions } from "./holdout";
import type { Located } from "./locate";
import type { Fate } from "./sample-bands";

/** What `readInputs` did. */
export interface Account {
  isSimulated: boolean;
  /** For each row that was read. */
  fates: Fate[];
  located?: Located;
  places?: string;
  idColumn?: string;
  /** Whether its values repeat. */
  repeats: boolean;
  /** The columns that were read from the rasters, and the predictors that were not. */
  extracted: string[];
  tabled: string[];
  rasters?: RasterAccount;
  /** How many of the plots that are used lie where nothing is mapped. */
  offMap: number;
  mask?: string;
  zones?: string;
  /** The sampling design in words, if one was given. */
  design?: string;
  /** The paths and URLs that were read, without any secrets. */
  files: string[];
  /** The options that were set, other than those files. */
  settings: [name: string, value: unknown][];
}

export const FATES: Record<Exclude<Fate, "used">, string> = {
  outside: "outside the rasters",
  onNoData: "on cells with no data",
  unplaced: "without coordinates",
  noResponse: "without a response",
  noPredictor: "without a predictor",
};

/** Such as "2,925 outside the rasters, 4 without a response". */
export function leftOutText(fates: readonly Fate[]): string {
  return Object.entries(FATES)
    .map(([fate, text]) => [fates.filter((each) => each === fate).length, text] as const)
    .flatMap(([count, text]) => (count ? `${count.toLocaleString("en")} ${text}` : []))
    .join(", ");
}

/** Such as `"dem" resampled by mean, to the grid of "forest"`. */
export function alignmentText({ rasters }: Account): string | undefined {
  const changes = mergedChanges(rasters?.layers.flatMap((layer) => layer.changes) ?? []).map(
    ({ bands, method, guessed }) =>
      `${listOf(bands)} ${method === "extent" ? "cut or padded" : `resampled by ${method}`}${guessed ? " (in case the values are class codes)" : ""}`,
  );
  return changes.length ? `${changes.join("; ")}, to the grid of ${quote(rasters!.alignedTo)}` : undefined;
}

/** Completes "Each plot was predicted…". */
export function holdoutText({ groups, like }: HoldoutOptions): string {
  const others =
    typeof groups === "string" ? ` or the rows of the same ${quote(groups)}` : groups ? " or its group" : "";
  return `without its own measurements${others}${like ? ", and at the distances from other plots at which the map's cells are predicted" : ""}`;
}

export function describeAccount(
  account: Account,
  used: number,
  predictors: Raster,
  holdout: HoldoutOptions,
): Description {
  const { fates, idColumn, repeats, extracted, tabled, rasters, offMap } = account;
  const pieced = rasters?.layers.filter(({ files }) => files.length > 1) ?? [];
  const facts: [string, string | false | 0 | undefined][] = [
    ["Left out", leftOutText(fates)],
    ["IDs", idColumn && `Column ${quote(idColumn)}${repeats ? ", in which some repeat" : ""}`],
    ["Coordinates", account.places ?? "None"],
    ["Off the map", offMap && `${counted(offMap, "plot")}, which are still used`],
    ["From the rasters", listOf(extracted, 30)],
    ["From the table", listOf(tabled, 30)],
    ["Grid", gridText(predictors)],
    ["Joined", pieced.map(({ name, files }) => `${quote(name)} from ${counted(files.length, "piece")}`).join(", ")],
    ["Aligned", alignmentText(account)],
    [
      "Not used",
      listOf(rasters?.unused.filter((name) => !account.files.some((file) => path.basename(file) === name)) ?? []),
    ],
    ["Mask", account.mask],
    ["Zones", account.zones],
    ["Design", account.design && `The plots are ${account.design}`],
    ["Validation", `Each plot is predicted ${holdoutText(holdout)}`],
  ];
  const plots = counted(fates.length, `${account.isSimulated ? "simulated " : ""}${repeats ? "row" : "plot"}`);
  return {
    title: `${used < fates.length ? `${used.toLocaleString("en")} of ` : ""}${plots}, and ${counted(predictors.bands.length, "band")}`,
    blocks: [{ kind: "facts", facts: facts.flatMap(([name, value]) => (value ? [[name, value] as const] : [])) }],
  };
}
