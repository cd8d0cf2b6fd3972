// Each chain runs here and in dplyr on the same seeded random tables, which have missing values in every column.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import fc from "fast-check";
import { collectWarnings } from "../../../../dsl/common/warn";
import { expr } from "../../../../dsl/expression/values";
import { DataFrame } from "../../../../dsl/table";
import { toFrame } from "../../../../dsl/table/frame";
import { needsProgram } from "../../../support/programs";

const COLUMNS = [
  ...[
    "x * k - y / 2",
    "k %% 3 + k %/% 2",
    "x > 5 & y < 0",
    "x > 5 | !live",
    "-x^2",
    "round(x, 1)",
    "round(x)",
    "round(y * 100, -1)",
  ],
  ...["ifelse(x > 5, y, k)", "ifelse(live, 'a', sp)", "ifelse(k > 2, NA, x)", "if_else(live, x, y, 0)"],
  ...[
    "case_when(x < 3 ~ 'low', k == 2 ~ sp, TRUE ~ 'rest')",
    "case_when(x < 3 ~ 1, y > 0 ~ y)",
    "coalesce(x, y, 0)",
    "na_if(k, 2)",
  ],
  ...[
    "is.na(x) + is.na(sp)",
    "sp %in% c('fir', 'oak')",
    "!k %in% c(1, NA)",
    "k %in% 2:4",
    "k %% 2 %in% 1",
    "k == '2'",
    "sp != 'fir'",
    "sp < 'oak'",
  ],
  ...[
    "pmin(x, y)",
    "pmax(x, y, 2, na.rm = TRUE)",
    "between(x, 2, 5)",
    "floor(y) + ceiling(x)",
    "as.integer(y)",
    "paste(sp, k, sep = '_')",
  ],
  ...[
    "cut(x, c(0, 2, 5, 99))",
    "cut(k, c(1, 2, 4), right = FALSE)",
    "cut(k, 1:4, include.lowest = TRUE)",
    "cut(k, 1:4, right = F, include.lowest = T)",
  ],
  ...[
    "cut(y, c(-Inf, 0, Inf), labels = c('down', 'up'))",
    "cut(x, seq(0, 10, 2.5), labels = FALSE)",
    "cut(x * 1000, c(0, 1000, 2345, 12250, 1e5))",
  ],
  ...[
    "cut(x, c(0.00001, 1.125, 2.0001, 2.0002, 12.25))",
    "cut(x, c(0, 1.125, 2.375, 12.25))",
    "factor(k, levels = c(3, 1), labels = c('c', 'a'))",
  ],
  ...[
    "toupper(substr(sp, 2, 3))",
    "grepl('i', coalesce(sp, 'z'))",
    "x - mean(x, na.rm = TRUE)",
    "row_number()",
    "cumsum(k)",
    "lag(sp)",
    "lead(x, 2)",
  ],
  ...["min_rank(desc(k))", "dense_rank(sp)"],
];

const SUMMARIES = [
  ...["sum", "mean", "median", "sd", "var", "min", "max", "n_distinct"].flatMap((name) => [
    `${name}(x)`,
    `${name}(y, na.rm = TRUE)`,
  ]),
  ...[
    "n()",
    "quantile(x, 0.9, na.rm = TRUE)",
    "IQR(x, na.rm = TRUE)",
    "weighted.mean(x, k)",
    "weighted.mean(x, k, na.rm = TRUE)",
    "cor(x, y)",
  ],
  ...[
    "first(sp)",
    "last(x)",
    "any(live)",
    "all(x > 1)",
    "n_distinct(sp)",
    "mean(live, na.rm = TRUE)",
    "sum(x * k, na.rm = TRUE) / n()",
  ],
  "sum((x - mean(x, na.rm = TRUE))^2, na.rm = TRUE)",
];

const named = (list) => Object.fromEntries(list.map((text, at) => [`v${at}`, text]));
const inR = (list) => list.map((text, at) => `v${at} = ${text}`).join(", ");

const CHAINS = [
  [`mutate(a, ${inR(COLUMNS)})`, (a) => a.mutate(named(COLUMNS))],
  [`mutate(group_by(a, sp, live), ${inR(COLUMNS)})`, (a) => a.mutate(named(COLUMNS), { by: ["sp", "live"] })],
  [
    "mutate(a, z = ifelse(x > 0, k, 'none'), c = cut(x, 3))",
    (a) => a.mutate("z = ifelse(x > 0, k, 'none'), c = cut(x, 3)"),
  ],
  [`summarise(a, ${inR(SUMMARIES)})`, (a) => a.summarise(named(SUMMARIES))],
  [
    `summarise(group_by(a, sp, k2 = k > 2), ${inR(SUMMARIES)})`,
    (a) => a.summarise(named(SUMMARIES), { by: ["sp", "k2 = k > 2"] }),
  ],
  [
    "a %>% group_by(sp, k) %>% summarise(n = n(), twice = 2 * n + first(k)) %>% mutate(p = n / sum(n))",
    (a) => a.groupBy("sp", "k").summarise({ n: "n()", twice: "2 * n + k" }).mutate({ p: "n / sum(n)" }),
  ],
  ["a %>% mutate(x = x + 1, z = x * 2, y = NULL)", (a) => a.mutate({ x: "x + 1", z: "x * 2", y: null })],
  ...["across(c(x, y), mean, na.rm = TRUE)", "across(x:y, list(low = min, gaps = ~ sum(is.na(.x))))"].map((text) => [
    `summarise(group_by(a, sp), ${text})`,
    (a) => a.summarise(text, { by: "sp" }),
  ]),
  ...["across(c(x, y), ~ .x - x)", "across(where(is.numeric), abs, .names = 'abs_{.col}')"].map((text) => [
    `mutate(a, ${text})`,
    (a) => a.mutate(text),
  ]),
  ["filter(a, x > 2 | live, k != 3)", (a) => a.filter("x > 2 | live", "k != 3")],
  ["filter(group_by(a, sp), x >= mean(x, na.rm = TRUE))", (a) => a.groupBy("sp").filter("x >= mean(x, na.rm = TRUE)")],
  ["filter(a, k %in% b$j)", (a, b) => a.filter("k %in% wanted", { wanted: b.j })],
  ["arrange(a, desc(sp), live, -k)", (a) => a.arrange("desc(sp), live", "-k")],
  ["arrange(a, y)", (a) => a.arrange("y")],
  [
    "a %>% mutate(s = cut(x * 3, c(0, 5, 10, 99))) %>% arrange(desc(s))",
    (a) => a.mutate("s = cut(x * 3, c(0, 5, 10, 99))").arrange("desc(s)"),
  ],
  ["count(a, s = cut(x * 3, c(0, 5, 10, 99)), live)", (a) => a.count("s = cut(x * 3, c(0, 5, 10, 99))", "live")],
  ["count(a, x)", (a) => a.count("x")],
  ["count(a, sp, wt = k, sort = TRUE)", (a) => a.count("sp", { wt: "k", sort: true })],
  ["distinct(a, k, sp)", (a) => a.distinct("k", "sp")],
  ["distinct(a, sp, .keep_all = TRUE)", (a) => a.distinct("sp", { keepAll: true })],
  ["distinct(select(a, sp, live))", (a) => a.select("sp", "live").distinct()],
  ["select(a, live, d = x, k:y, -sp)", (a) => a.select(["live", "d = x"], "k:y", "-sp")],
  ["select(a, -starts_with('s'), -c(x, y))", (a) => a.select("-starts_with('s')", "-c(x, y)")],
  ["rename(a, d = x)", (a) => a.rename("d = x")],
  ["slice_max(group_by(filter(a, !is.na(k)), sp), k, n = 2)", (a) => a.sliceMax("k", { n: 2, by: "sp" })],
  ["pivot_longer(a, c(x, y))", (a) => a.pivotLonger(["x", "y"])],
  [
    "pivot_longer(a, x:y, names_to = 'v', values_drop_na = TRUE)",
    (a) => a.pivotLonger({ cols: "x:y", namesTo: "v", valuesDropNa: true }),
  ],
  [
    "a %>% distinct(k, sp, .keep_all = TRUE) %>% pivot_wider(id_cols = k, names_from = sp, values_from = c(x, y), values_fill = 0)",
    (a) =>
      a
        .distinct("k", "sp", { keepAll: true })
        .pivotWider({ idCols: "k", namesFrom: "sp", valuesFrom: ["x", "y"], valuesFill: 0 }),
  ],
  [
    "pivot_wider(count(a, k, sp, live), names_from = c(sp, live), values_from = n)",
    (a) => a.count("k", "sp", "live").pivotWider({ namesFrom: ["sp", "live"], valuesFrom: "n" }),
  ],
  ...["left", "inner", "right", "full", "semi", "anti"].flatMap((kind) => [
    [`${kind}_join(a, b, by = c(k = 'j'))`, (a, b) => a[`${kind}Join`](b, { by: { k: "j" } })],
    [`${kind}_join(a, b, by = c('sp', k = 'j'))`, (a, b) => a[`${kind}Join`](b, ["sp", "k == j"])],
    [`${kind}_join(a, b)`, (a, b) => a[`${kind}Join`](b)],
  ]),
];

function randomTables(seed, rowCount) {
  const draw = (arbitrary, count, offset) => [
    ...fc.sample(arbitrary, { seed: seed + offset, numRuns: 1 }),
    ...fc.sample(fc.option(arbitrary, { freq: 8 }), { seed: seed * 100 + offset, numRuns: count - 1, unbiased: true }),
  ];
  const whole = (min, max) => fc.integer({ min, max });
  const species = (...names) => fc.constantFrom("fir", "oak", ...names);
  const a = [
    ["k", whole(1, 5)],
    ["sp", species("pine")],
    ["x", whole(0, 200).map((value) => value / 20)],
    ["y", whole(-999, 999).map((value) => value / 100)],
    ["live", fc.boolean()],
  ];
  const b = [
    ["j", whole(3, 7)],
    ["sp", species("ash")],
    ["x", whole(0, 3)],
  ];
  return [a, b].map((columns, side) =>
    columns.map(([name, arbitrary], at) => [name, draw(arbitrary, side ? 9 : rowCount, 10 * side + at)]),
  );
}

const SHOW = `
suppressMessages({ library(dplyr); library(tidyr) })
options(warn = -1, dplyr.summarise.inform = FALSE)
spell <- function(v) ifelse(is.na(v), "null", if (is.numeric(v)) sprintf('{"n":"%.17g"}', as.double(v)) else if (is.logical(v)) tolower(v) else sprintf('"%s"', v))
show <- function(t) cat("[", paste(sprintf('["%s",[%s]]', names(t), sapply(t, function(v) paste(spell(v), collapse = ","))), collapse = ","), "]\\n")
`;

test("the verbs equal dplyr's and tidyr's", needsProgram("Rscript"), () => {
  const cases = [5, 24, 120].map((rowCount, seed) => randomTables(seed + 1, rowCount));
  const tibble = (columns) => `tibble(${columns.map(([name, cells]) => `${name} = ${expr`${cells}`}`).join(", ")})`;
  const script = cases.flatMap(([a, b]) => [
    `a <- ${tibble(a)}`,
    `b <- ${tibble(b)}`,
    ...CHAINS.map(([r]) => `show(suppressMessages(${r}))`),
  ]);
  const lines = execFileSync("Rscript", ["-"], { input: SHOW + script.join("\n"), encoding: "utf8" })
    .trim()
    .split("\n");
  assert.equal(lines.length, cases.length * CHAINS.length);
  const faults = [];
  for (const [a, b] of cases)
    for (const [r, ours] of CHAINS) {
      const expected = JSON.parse(lines.shift(), (_, value) =>
        value?.n ? Number(value.n.replace("Inf", "Infinity")) : value,
      );
      const result = collectWarnings(
        () => {},
        () => ours(toFrame(a), toFrame(b)),
      );
      assert.ok(result instanceof DataFrame);
      assert.deepEqual(
        result.columns,
        expected.map(([name]) => name),
        r,
      );
      for (const [name, cells] of expected) {
        const got = result.column(name).values.map((cell) => (Number.isNaN(cell) ? null : cell));
        const isNear = (cell, row) =>
          cell === got[row] || (typeof cell === "number" && got[row] !== null && Math.abs(cell - got[row]) < 1e-10);
        if (got.length !== cells.length || !cells.every(isNear))
          faults.push(`${r.slice(0, 70)}: ${name}\n${got.slice(0, 24)}\n${cells.slice(0, 24)}`);
      }
    }
  assert.deepEqual(faults, []);
});
