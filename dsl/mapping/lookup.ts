import { defineOperation, recyclePixels } from "../raster/operation";
import { gather, type Join, rowFinder } from "./join";

/** Gives each pixel the values of the row that it names, and counts those that name none as "unmatched". */
export const lookupOperation = defineOperation<{ join: Join; columns: Float64Array[] }>(
  __filename,
  "lookupOperation",
  ({ join, columns }, [keys]) => {
    const findRows = rowFinder(join);
    return async (window, count) => {
      const bands = await keys.read(window);
      const { rows, unmatched } = findRows(bands[0]);
      recyclePixels(bands);
      count("unmatched", unmatched);
      return columns.map((column) => gather(column, rows));
    };
  },
);
