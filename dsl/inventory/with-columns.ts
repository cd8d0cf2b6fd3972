import { OptionError } from "../common/errors";
import { listOf, quote } from "../common/wording";
import { membersOf } from "../formula/groups";
import type { NamedCells } from "../table/cells";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";
import { Points } from "../table/points";
import type { Table } from "../table/table";

/** A table once it has gained columns: `Points` stay points, and any other form becomes a DataFrame. */
export type WithColumns<Plots> = Plots extends Points ? Points : DataFrame;

/** The plots with more columns, keeping their index and coordinates. */
export function withColumns<Plots>(plots: Table, added: readonly NamedCells[]): WithColumns<Plots> {
  const frame = toFrame([...plots.columns, ...added], plots.ids);
  const { location } = plots;
  return (location ? new Points(frame, location.x, location.y, location.crs) : frame) as WithColumns<Plots>;
}

/** Refuses a new column's or group's name that is taken, or that would mix one group with another. */
export function checkNameIsFree(caller: string, name: string, taken: readonly string[], isGroup: boolean): void {
  const clashes = taken.filter((each) => each === name || (isGroup && each.startsWith(`${name}.`)));
  if (clashes.length)
    throw new OptionError(
      `${caller}: the name ${quote(name)} clashes with the column ${listOf(clashes, 3)}. Choose another name, or drop that first.`,
    );
  const host = taken.find((each) => name.startsWith(`${each}.`) && membersOf(each, taken).length);
  if (host)
    throw new OptionError(
      `${caller}: ${quote(name)} would be mistaken for a class of ${quote(host)}. Choose another name, such as ${quote(name.replaceAll(".", "_"))}.`,
    );
}
