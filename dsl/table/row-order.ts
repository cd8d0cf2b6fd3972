import { OptionError } from "../common/errors";
import type { Series } from "./danfo";
import { isSeries } from "./describe-frame";
import type { Table } from "./table";

/** An option's values meet rows by position, so a Series of a frame that was sorted in between would meet the wrong rows. */
export function refuseOtherOrder(name: string, values: unknown, { ids }: Table): void {
  if (!isSeries(values)) return;
  const [{ index }, known] = [values as Series, new Set(ids)];
  const shared = index.filter((id) => known.has(id));
  if (index.some((id, row) => id !== row) && shared.length === ids.length && shared.some((id, row) => id !== ids[row]))
    throw new OptionError(
      `${name} has the table's row IDs in another order. Give a column's name, or its .values to match them by position.`,
    );
}
