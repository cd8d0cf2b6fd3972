import { quote, suggestion } from "../../common/wording";
import type { Call, Functions } from "../evaluator";
import { errorAt, type NodeOf } from "../syntax";
import { AGGREGATES } from "./aggregates";
import { CATEGORIES } from "./categories";
import { CONDITIONS } from "./conditions";
import { NUMBERS } from "./numbers";
import { TEXT } from "./text";
import { WINDOWS } from "./windows";

/** Every function of the language. Checking, evaluation and the suggestions in errors all read this table. */
export const FUNCTIONS: Functions = {
  I: { parameters: ["x"], apply: ({ given }, evaluator, asLabels) => evaluator.column(given.x, asLabels) },
  ...NUMBERS,
  ...CATEGORIES,
  ...CONDITIONS,
  ...AGGREGATES,
  ...WINDOWS,
  ...TEXT,
};

/** Matches a call's arguments to its function's parameters as R does: by name, and then by position. */
export function matchArguments(text: string, { name, operands, start, end }: NodeOf<"call">): Call {
  const { parameters } = FUNCTIONS[name];
  const names = parameters.map((parameter) => parameter.replace("?", ""));
  const call: Call = { given: {}, rest: [], start, end };
  for (const operand of operands) {
    if (operand.kind !== "named") continue;
    if (names.length === 1 && !names.includes(operand.name))
      throw errorAt(text, operand.sign, `"=" has no meaning here. To compare, write ==.`);
    if (!names.includes(operand.name)) {
      const advice = suggestion(
        operand.name,
        names.filter((each) => each !== "..."),
      );
      throw errorAt(text, operand, `${name}() has no argument ${quote(operand.name)}. ${advice} To compare, write ==.`);
    }
    if (call.given[operand.name]) throw errorAt(text, operand, `${operand.name} is given twice.`);
    call.given[operand.name] = operand.value;
  }
  const open = names.filter((each) => !call.given[each]);
  for (const operand of operands) {
    if (operand.kind === "named") continue;
    if (open[0] === "...") call.rest.push(operand);
    // Else mean(a, b) would take b for na.rm.
    else if (open.length && open[0] !== "na.rm") call.given[open.shift()!] = operand;
    else {
      const most = names.filter((each) => each !== "na.rm").length;
      const count = ["no arguments", "one argument"][most] ?? `at most ${most} arguments`;
      const advice = ["min", "max"].includes(name) ? ` To compare within each row, write p${name}().` : "";
      throw errorAt(text, operand, `${name}() takes ${count}.${advice}`);
    }
  }
  const lacking = open.find((each) => (each === "..." ? !call.rest.length && name !== "c" : parameters.includes(each)));
  if (lacking)
    throw errorAt(text, call, `${name}() needs ${lacking === "..." ? "an argument" : `its argument ${lacking}`}.`);
  return call;
}
