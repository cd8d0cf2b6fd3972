import type { DataFrame } from "#danfo";
import { range } from "../../common/columns";
import { asList, checkValue, is } from "../../common/options";
import { unusedName } from "../cells";
import { frameContents, isFrame } from "../describe-frame";
import { groupRows } from "./keys";
import { newFrame, positionOf, rowsOf } from "./parts";

/**
 * Joins two DataFrames where the columns `on` are equal, as R's merge does. `how` says whose unmatched rows are kept.
 * The result has a new index, and a name that both sides use gains `_1` on the right.
 * @example merge({ left: trees, right: plots.data, on: ["plotID"], how: "left" })
 */
export function merge({
  left,
  right,
  on,
  how,
}: {
  left: Pick<DataFrame, "columns" | "index" | "shape">;
  right: Pick<DataFrame, "columns" | "index" | "shape">;
  on: string[];
  how: "outer" | "inner" | "left" | "right";
}): DataFrame {
  checkValue("merge", "how", how, is.oneOf(["inner", "left", "right", "outer"]));
  checkValue("merge", "on", on, is.present);
  const keyNames = asList(on);
  const [a, b] = Object.entries({ left, right }).map(([side, given]) => {
    checkValue("merge", side, given, is.rule("a DataFrame", isFrame));
    const frame = given as DataFrame;
    const { names } = frameContents(frame);
    const keys = keyNames.map((name) => positionOf(frame, name, `merge: the ${side} table`));
    const others = range(names.length).filter((column) => !keys.includes(column));
    return { names: others.map((column) => names[column]), others, groups: groupRows(rowsOf(frame), keys) };
  });
  const identities = {
    inner: [...a.groups.keys()].filter((identity) => b.groups.has(identity)),
    left: [...a.groups.keys()],
    right: [...b.groups.keys()],
    outer: [...new Set([...a.groups.keys(), ...b.groups.keys()])],
  }[how];
  const rows = identities.flatMap((identity) => {
    const { key } = a.groups.get(identity) ?? b.groups.get(identity)!;
    const [lefts, rights] = [a, b].map(
      ({ groups, others }) =>
        groups.get(identity)?.rows.map((row) => others.map((column) => row[column])) ?? [others.map(() => NaN)],
    );
    return lefts.flatMap((first) => rights.map((second) => [...key, ...first, ...second]));
  });
  const taken = new Set([...a.names, ...b.names, ...keyNames]);
  const renamed = b.names.map((name) => (a.names.includes(name) ? unusedName(name, taken, "_") : name));
  return newFrame(rows, [...keyNames, ...a.names, ...renamed]);
}
