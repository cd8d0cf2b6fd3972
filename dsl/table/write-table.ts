import { checkOptions, checkValue, is } from "../common/options";
import { toTable, type TableInput } from "./table";
import { writeColumns } from "./write/write-columns";

/** How to write a table. */
export interface WriteTableOptions {
  /**
   * A name for the column of row IDs, or `false` to leave them out. Default: an index other than 0, 1, 2… goes in a
   * first column with no name, which `readTable`, and R with `row.names = 1`, read back as the index.
   */
  id?: string | false;
  /** Replaces a workbook of several sheets, all of which are then lost. Default false: that is an error. */
  overwrite?: boolean;
}

/**
 * Writes a table as `.csv`, `.tsv` or `.xlsx`, with numbers in full precision, or for a paper as `.md` or `.tex`. Text never becomes a spreadsheet
 * formula. `Points` gain columns for their coordinates. An existing file is replaced only when the new one is whole.
 * @example await writeTable(trees, "trees.xlsx")
 */
export async function writeTable(table: TableInput, path: string, options: WriteTableOptions = {}): Promise<void> {
  const rows = toTable(table, "writeTable");
  checkValue("writeTable", "the path", path, is.text);
  checkOptions("writeTable", options, {
    id: is.rule("a column's name, or false", (id) => id === false || is.text.test(id)),
    overwrite: is.boolean,
  });
  await writeColumns(rows, path, options);
}
