// Danfo's methods that choose or order rows and columns build new lists, which would lose the columns' units.
import type { DataFrame } from "#danfo";
import { columnHints, markUnit } from "../../common/kinds";
import { isFrame } from "../describe-frame";
import { heldData } from "../held-columns";
import { framePrototype, mend } from "./parts";

const METHODS = [
  "addColumn",
  "copy",
  "drop",
  "dropNa",
  "iloc",
  "loc",
  "query",
  "resetIndex",
  "setIndex",
  "sortIndex",
  "sortValues",
];

const listsOf = (frame: DataFrame): readonly object[] =>
  heldData.get(frame)?.columns ?? (frame as unknown as { $dataIncolumnFormat?: object[] }).$dataIncolumnFormat ?? [];

for (const method of METHODS)
  mend(framePrototype, method, (frame: DataFrame, original, ...args: unknown[]) => {
    const units = new Map(listsOf(frame).map((list, at) => [frame.columns[at], columnHints.get(list)?.unit]));
    if (method === "addColumn") units.delete(args[0] as string);
    const result: unknown = original(...args);
    const changed = (result ?? frame) as DataFrame;
    if (isFrame(changed) && !heldData.has(changed))
      listsOf(changed).forEach((list, at) => {
        const unit = units.get(changed.columns[at]);
        if (unit && typeof list === "object") markUnit(list, unit);
      });
    return result;
  });
