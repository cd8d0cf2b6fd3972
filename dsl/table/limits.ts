import { DataError } from "../common/errors";

/** The largest table, and the largest file of one. */
export const TABLE_LIMITS = { rows: 5_000_000, columns: 20_000, cells: 50_000_000, bytes: 256 * 2 ** 20 };

/** Refuses a table that is too large, before it is built. `what` begins the message. */
export function checkTableSize(what: string, rows: number, columns: number): void {
  const sizes = { rows, columns, cells: rows * columns };
  for (const unit of ["rows", "columns", "cells"] as const)
    if (sizes[unit] > TABLE_LIMITS[unit])
      throw new DataError(
        `${what} has more than ${TABLE_LIMITS[unit].toLocaleString("en")} ${unit}, which is the limit for a table. ` +
          `Keep only the rows and columns that you need.`,
      );
}
