import { defineOperation } from "../raster/operation";
import { gather, type Join, rowFinder } from "./join";

/** Gives each pixel the values of the row that it names, and counts those that name none as "unmatched". */
export const lookupOperation = defineOperation<{ join: Join; columns: Float64Array[] }>(
  __filename,
  "lookupOperation",
  ({ join, columns }, [keys]) => {
    const findRows = rowFinder(join);
    return async (window, count) => {
      const { rows, unmatched } = findRows((await keys.read(window))[0]);
      count("unmatched", unmatched);
      return columns.map((column) => gather(column, rows));
    };
  },
);
