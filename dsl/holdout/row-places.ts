import { DataError } from "../common/errors";
import { rowName } from "../table/column";
import type { Table } from "../table/table";

export function requireComplete(values: Float64Array, what: string, table: Table): Float64Array {
  const row = values.findIndex((value) => !Number.isFinite(value));
  if (row < 0) return values;
  throw new DataError(`Training ${rowName(table.ids, row)} lacks ${what}. Fill it in, or remove the row.`);
}
