import { adviceFor, option } from "../common/message";
import { quote, wordsInName } from "../common/wording";
import { spellName } from "../expression/deparse";
import type { Fault } from "./finding";
import { distinctOf } from "./numbers";
import type { Subject } from "./subject";

const wordsOf = (name: string): string => wordsInName(name.replace(/#/g, " no")).join(" ");

const PLOT = "(?:sub)?plot|plt|site|sample|point|station|parcela|parcelle|placette";
const NUMBER = "id|no|nr|num|number|code|key|cn|name|label";
const PLOT_NAME = new RegExp(`^(?:(?:${PLOT}) ?(?:${NUMBER})?|(?:${NUMBER}) ?(?:${PLOT})|id)$`);
const ID_NAME = new RegExp(
  `(?:^| )(?:id|[fou]id|fcid|objectid|cn)$|^id |^(?:stand|cluster|tract|block|unit|row|record) ?(?:${NUMBER})$|^(?:no|nr)$`,
);

/** Whether a column's name says that it names each row's plot, as `plot`, `plot_id` and `PLT_CN` do. */
export const namesPlots = (name: string): boolean => PLOT_NAME.test(wordsOf(name));

/** Whether a column's name says that it names something, as `stand_id` does. */
export const namesThings = (name: string): boolean => namesPlots(name) || ID_NAME.test(wordsOf(name));

/** Whether a column's numbers are names: by what it is called or, in any language, as they count the rows off. */
export function isIdColumn(subject: Subject, name: string): boolean {
  const numbers = subject.numbers(name);
  const mayCountOff =
    !!numbers && numbers.variety === numbers.sample.length && numbers.high - numbers.low < 1.25 * numbers.values.length;
  if (!numbers || !(namesThings(name) || mayCountOff) || !numbers.isWhole) return false;
  const { sorted } = numbers;
  const distinct = distinctOf(sorted).length;
  // "site" may be a site index, and "CN" a ratio of carbon to nitrogen. Their values recur.
  if (namesThings(name))
    return distinct >= 5 && (!/^site$|(?<!plt )cn$/.test(wordsOf(name)) || distinct >= 0.9 * sorted.length);
  if (distinct < Math.max(20, sorted.length) || sorted.at(-1)! - sorted[0] >= 1.25 * distinct) return false;
  if (name !== subject.table.names[0] && sorted[0] % 100 !== 1) return false;
  // The steps of a made-up series count off too, but something else then follows them.
  return !subject.used.some((other) => other !== name && follows(subject.numbers(other)?.values, numbers.values));
}

function follows(values: Float64Array | undefined, steps: Float64Array): boolean {
  if (!values) return false;
  let [n, a, b, aa, bb, ab] = [0, 0, 0, 0, 0, 0];
  values.forEach((x, row) => {
    const y = steps[row];
    if (!Number.isNaN(x + y)) [n, a, b, aa, bb, ab] = [n + 1, a + x, b + y, aa + x * x, bb + y * y, ab + x * y];
  });
  return (n * ab - a * b) ** 2 > 0.9 * (n * aa - a * a) * (n * bb - b * b);
}

/**
 * IDs that a model would take for amounts. `averages` says whether it averages its responses; without a model that is
 * unknown. `swept` are the predictors that the user did not name one by one.
 */
export function idsAsNumbers(subject: Subject, averages: boolean | undefined, swept: readonly string[]): Fault[] {
  const fault = (column: string, seriousness: Fault["seriousness"], message: string): Fault[] =>
    isIdColumn(subject, column) ? [{ kind: "idAsNumber", seriousness, column, rows: [], message }] : [];
  const bare = subject.responses.flatMap(({ columns: [name], expression }) =>
    expression === spellName(name) ? name : [],
  );
  const responses = [...new Set(averages === false ? [] : bare)].flatMap((name) =>
    fault(
      name,
      averages ? "serious" : "note",
      `The response ${quote(name)} looks like an ID, and ${averages ? "this model" : "any model but knn with k = 1"} averages ` +
        `it into numbers that are not the ID of any plot. For a map of IDs, use knn with k = 1, or write factor(${spellName(name)}).`,
    ),
  );
  const predictors = [...new Set(swept)].flatMap((name) =>
    fault(
      name,
      "serious",
      `Column ${quote(name)} looks like an ID, but counts as a numeric predictor. Leave it out` +
        `${subject.swept.includes(name) ? `, as in ~ . - ${spellName(name)}` : ""}, or ${adviceFor("reading-option", "read the file with")} ${option({ id: name })}.`,
    ),
  );
  return [...responses, ...predictors];
}
