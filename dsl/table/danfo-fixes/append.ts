// Danfo's append takes another frame's columns by position, whatever they are called.
import type { DataFrame } from "#danfo";
import { OptionError } from "../../common/errors";
import { warn } from "../../common/warn";
import { listOf } from "../../common/wording";
import { frameContents, isFrame, isSeries } from "../describe-frame";
import { framePrototype, mend, rowsOf } from "./parts";

mend(framePrototype, "append", (frame: DataFrame, append, added: unknown, ...rest: unknown[]) => {
  if (!isFrame(added) && !isSeries(added)) return append(added, ...rest);
  const { names } = frameContents(frame);
  const theirs = isSeries(added) ? added.index.map(String) : frameContents(added).names;
  if (theirs.length !== names.length || theirs.every((name, at) => name === names[at])) return append(added, ...rest);
  const order = names.map((name) => theirs.indexOf(name));
  if (!order.includes(-1)) {
    const rows = isSeries(added) ? [added.values as unknown[]] : rowsOf(added);
    const ordered = rows.map((row) => order.map((at) => row[at]));
    return append(ordered.length ? ordered : added, ...rest);
  }
  const difference = `append: the table has the columns ${listOf(names)}, but the new rows have ${listOf(theirs)}.`;
  if (order.some((at, own) => at >= 0 && at !== own)) throw new OptionError(`${difference} Rename them to match.`);
  const areUnnamed = isSeries(added) || theirs.every((name, at) => name === String(at));
  if (!areUnnamed) warn(`${difference} They were matched by position.`);
  return append(added, ...rest);
});
