// Danfo's methods that choose or order rows and columns build new lists, which would lose the columns' units and domains.
import type { DataFrame } from "#danfo";
import { columnHints } from "../../common/kinds";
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
    const hints = new Map(listsOf(frame).map((list, at) => [frame.columns[at], columnHints.get(list)]));
    if (method === "addColumn") hints.delete(args[0] as string);
    const result: unknown = original(...args);
    const changed = (result ?? frame) as DataFrame;
    if (isFrame(changed) && !heldData.has(changed))
      listsOf(changed).forEach((list, at) => {
        const { unit, domain } = hints.get(changed.columns[at]) ?? {};
        if ((unit || domain) && typeof list === "object")
          columnHints.set(list, { ...columnHints.get(list), unit, domain });
      });
    return result;
  });
