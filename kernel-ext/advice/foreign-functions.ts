import { Polygons } from "../../dsl/table/polygons";
import { inTable, type ForeignCall, type Translation, type Written } from "./foreign-call";
import { quoted } from "./source-text";

type Row = [names: string, translation: Translation];

const PRELOADED = "All of standin is loaded already, so leave this line out.";
/** How to go through a table's rows. */
export const ROWS = "df.toJSON() gives a list with an object for each row. To compute a column, use mutate.";
const LABELS = ["title", "xLabel", "yLabel"];
const isRaster = (c: ForeignCall): boolean => c.kind === "raster";
const isTable = (c: ForeignCall): boolean => c.kind === "table";
const isList = (c: ForeignCall): boolean => Array.isArray(c.cell.valueOf(c.x)) || /^(\[|c\()/.test(c.x);
const column = (c: ForeignCall): string => /(\w+)["'\]]*$/.exec(c.x)?.[1] ?? "x";
const owner = (c: ForeignCall): string => /^\w*/.exec(c.x)![0];

/** A function of the expression language, applied to the column that is the first argument. */
const inMutate = (name: string, c: ForeignCall): string =>
  `${owner(c)}.mutate({ result: ${quoted(`${name}(${[column(c), ...c.rest].join(", ")})`)} }).result`;

/** The aggregates of the expression language, by the names of a Series' methods. */
const AGGREGATES: Record<string, string> = {
  mean: "mean",
  median: "median",
  std: "sd",
  var: "var",
  sum: "sum",
  min: "min",
  max: "max",
};

/** A function of the expression language, applied to arguments that use the columns of one table. */
function summarised(name: string, c: ForeignCall): string | undefined {
  const [table] = c.tablesUsed;
  return table && `${table}.summarise(${inTable(table, `${name}(${c.all}, na.rm = TRUE)`)}).iat(0, 0)`;
}

/** R's `aggregate` and `tapply`, and terra's `aggregate`. */
function aggregated(c: ForeignCall): Written {
  const name = (c.get("FUN", "fun") ?? c.positional[2] ?? "mean").replace(/["']/g, "");
  if (isRaster(c))
    return `matchResolution(${c.x}, ${c.get("fact") ?? c.y} * ${c.x}.transform[1], { method: "${name}" })`;
  const isFormula = c.x.includes("~");
  const [value, keys] = isFormula
    ? c.x.replace(/^[("']|[)"']$/g, "").split("~")
    : [column(c), c.get("by", "INDEX") ?? c.y];
  if (!/^[\w.]+$/.test(name) || !(isFormula || c.isColumn) || !/^\w+$/.test(value.trim()))
    return { note: 'Summarise by group, as in df.summarise({ height: "mean(HT)" }, { by: "SPCD" }).' };
  const summary = `${value.trim()}: "${name}(${value.trim()}${name === "length" ? "" : ", na.rm = TRUE"})"`;
  const by = JSON.stringify(keys.match(/\w+(?![\w$.(]|\s*=)/g));
  return `${isFormula ? (c.get("data") ?? c.y) : owner(c)}.summarise({ ${summary} }, { by: ${by} })`;
}

/** The way to save each kind of value. */
function saved(c: ForeignCall): Written {
  const path = c.get("file", "filename") ?? c.y;
  if (isRaster(c) || (isTable(c) && !c.isFrame(c.x))) return `await ${c.x}.write(${path})`;
  if (c.kind === "model") return `await ${c.x}.save(${path})`;
  if (c.kind !== "table" && c.kind !== "report") return undefined;
  return `await writeTable(${c.x}${c.kind === "report" ? ".table" : ""}, ${path})`;
}

function split(c: ForeignCall): string {
  const test = c.get("test_size", "testSize");
  const share = c.get("p", "prop", "train_size") ?? (test ? `1 - ${test}` : /^0?\.\d+$/.test(c.y) ? c.y : "0.75");
  return isTable(c)
    ? `${c.table}.iloc({ rows: partition(${c.table}.index, { p: ${share} })[0] }) /* the training rows */`
    : `partition(${c.x}, { p: ${share} })`;
}

/** R's positions, such as `1:3` or `c(3, 2)`, as a list that counts from 0. */
export function fromZero(code: string): string {
  const [, from, to] = /^(\d+):(\d+)$/.exec(code) ?? [];
  if (to) return sequence(before(from), before(to));
  return /^(c\(|\[)?[\d, ]+[)\]]?$/.test(code) ? code.replace(/\d+/g, before).replace(/^c\((.*)\)$/, "[$1]") : code;
}

function statisticOf(method: string, c: ForeignCall): string {
  const [aggregate, [table, other]] = [AGGREGATES[method], c.tablesUsed];
  if (c.kindOf(c.x.replace(/^values\((\w+)\)$/, "$1")) === "raster")
    return `await ${aggregate ? "summary" : "frequency"}(${c.x.replace(/^values\((.*)\)$/, "$1")})`;
  if (/[<>=]/.test(c.x) && c.kindOf(/\w+(?=\)? *[<>=!])/.exec(c.x)?.[0]) === "raster")
    return `await frequency(${c.positional[0].replace(/values\((\w+)\)/, "$1")})`;
  const [, incomplete] = /^is\.na\((\w+)\)$/.exec(c.x) ?? [];
  if (c.kindOf(incomplete) === "table")
    return `${incomplete}.summarise("across(everything(), ~ ${aggregate}(is.na(.x)))")`;
  if (isTable(c) && aggregate) return `${c.table}.summarise("across(where(is.numeric), ${aggregate}, na.rm = TRUE)")`;
  if (aggregate && table && !other && !c.isColumn && !/\[[^"']|\.\w+\(/.test(c.x.replaceAll("is.na(", "")))
    return summarised(aggregate, c)!;
  return `${isTable(c) ? c.table : c.series}.${method}()`;
}

const statistic = (names: string, method: string): Row => [names, (c) => statisticOf(method, c)];

/** R's and pandas's `merge`. */
export function merged(c: ForeignCall, given?: string): string {
  if (isRaster(c)) return `mosaic([${c.all}])`;
  const [left, right] = [
    c.get("by.x", "left_on", "leftOn", "byX", "left"),
    c.get("by.y", "right_on", "rightOn", "byY", "right"),
  ];
  const by = left && right ? `{ ${left.slice(1, -1)}: ${right} }` : (c.get("by", "on") ?? c.positional[2]);
  const how = c.get("how")?.slice(1, -1).replace("outer", "full");
  const kind = given ?? how ?? (c.has("all") ? "full" : c.has("all.x") ? "left" : c.has("all.y") ? "right" : "inner");
  return `${c.x}.${kind}Join(${c.y}${by ? `, { by: ${by} }` : ""})`;
}

function sorted(c: ForeignCall): string {
  const isDown =
    c.has("decreasing", "reverse", "descending", "desc") ||
    /^f/i.test(c.get("ascending") ?? "") ||
    /^["']desc/.test(c.positional[2] ?? "");
  if (c.x.startsWith("table(")) return `${c.x}.arrange("${isDown ? "desc(n)" : "n"}")`;
  if (c.isColumn || isList(c) || !(c.rest.length || c.named.has("by")))
    return `${c.series}.sortValues(${isDown ? "{ ascending: false }" : ""})`;
  const keys = c.names(c.get("by") ?? c.y);
  return `${c.x}.arrange(${isDown ? keys.replace(/["']([^"']+)["']/g, '"desc($1)"') : keys})`;
}

function sampled(c: ForeignCall, share = c.get("prop", "frac")): string {
  const count = share ? `Math.round(${share} * ${c.table}.nrow)` : (c.rest[0] ?? c.get("n", "size") ?? "");
  return `await ${isTable(c) || share ? c.table : isRaster(c) ? c.x : c.series}.sample(${count}${c.options("seed")})`;
}

const math = (name: string, ours = name): Row => [
  `${name} np.${name} math.${name}`,
  (c) => (c.isColumn ? inMutate(name, c) : isList(c) ? `${c.x}.map(Math.${ours})` : `Math.${ours}(${c.all})`),
];

const join = (kind: string): Row => [
  `${kind}_join`,
  (c) => {
    const by = (c.get("by") ?? c.positional[2])?.replace(
      /^(?:c|join_by)\((.*?)\s*==?\s*(.*)\)$/,
      (_, a, b) => `{ ${a}: ${quoted(b)} }`,
    );
    return `${c.x}.${kind}Join(${c.y}${by ? `, { by: ${by} }` : ""})`;
  },
];

/** `y ~ x` with `data`, as the options of a chart. */
function chart(name: string, c: ForeignCall): string {
  const labels = c.options(...LABELS, "horizontal", "log");
  const counted = /^table\((\w+)[$.](\w+)\)$/.exec(c.x);
  if (counted) return `plot.${name}(${counted[1]}, "${counted[2]}"${labels})`;
  if (c.x.includes("~"))
    return `plot.${name}(${c.get("data") ?? c.y}, ${quoted(c.x.replace(/^\((.*)\)$/, "$1").replace(/\w+\$/g, ""))}${labels})`.replace(
      "(y, ",
      `(${/(\w+)\$/.exec(c.x)?.[1] ?? "table"}, `,
    );
  return `plot.${name}(${c.all || c.x}${c.options("x", "y", "color", ...LABELS, "horizontal", "log")})`;
}

/** dplyr's verbs. They serve also for our methods of these names, when their expressions lack quotes. */
export const VERBS = byName<Translation>([
  [
    "filter subset",
    (c) => {
      if (isRaster(c))
        return /^\d+$/.test(c.y)
          ? `${c.x}.select(${before(c.y)})`
          : /[<>=]/.test(c.y)
            ? `mask(${c.x}, ${c.x}.mutate({ keep: ${quoted(`ifelse(${c.y.replace(/^["']|["']$/g, "")}, 1, NA)`)} }).select("keep"))`
            : `${c.x}.select(${fromZero(c.y)})`;
      const columns = c.get("select");
      return `${c.x}${c.rest.length ? `.filter(${quoted(c.rest.join(" & "))})` : ""}${columns ? `.select(${c.names(columns)})` : ""}`;
    },
  ],
  ["mutate transform", (c) => `${c.x}.mutate(${c.expressions})`],
  ["summarise summarize", (c) => `${c.x}.summarise(${c.expressions})`],
  ["select", (c) => `${c.x}.select(${c.columns})`],
  ["arrange", (c) => `${c.x}.arrange(${c.columns})`],
  ["count", (c) => `${c.x}.count(${c.rest.length ? c.columns + c.options("sort") : ""})`],
  ["distinct", (c) => `${c.x}.distinct(${c.rest.length ? c.columns : ""})`],
  ["group_by groupBy", (c) => `${c.x}.groupBy(${c.columns})`],
]);

/** Functions of R, its packages and Python. A row applies only if the notebook has no function of that name. */
export const FUNCTIONS = byName<Translation>([
  ...VERBS,
  // The session
  ["library install.packages suppressMessages", PRELOADED],
  ["set.seed np.random.seed random.seed", "Each random step takes its own seed, as in { seed: 42 }. The default is 1."],
  ["print cat message writeLines", (c) => `${c.rest.length ? "console.log" : "display"}(${c.all})`],
  ["View", (c) => `display(${c.x})`],
  ["getwd os.getcwd", () => "process.cwd()"],
  ["setwd os.chdir", (c) => `process.chdir(${c.x})`],
  ["list.files dir os.listdir", (c) => `require("node:fs").readdirSync(${c.all || '"."'})`],
  ["file.exists os.path.exists", (c) => `require("node:fs").existsSync(${c.x})`],
  ["file.path os.path.join", (c) => `require("node:path").join(${c.all})`],
  ["Sys.time time.time", () => "Date.now()"],
  ["class type", (c) => `${c.x}.constructor.name`],
  ["stop", (c) => `throw new Error(${c.x})`],
  ["rm del", "Variables cannot be removed. Declare the name again to replace its value."],
  // Files
  [
    "read.csv read.csv2 read.table read.delim read_csv read_tsv read_excel read.xlsx read.dbf fread readCSV readCsv " +
      "readExcel pd.read_csv pd.read_excel pd.read_table dfd.readCSV",
    (c) => `await readTable(${c.x}${c.options("separator", "decimal", "missing", "sheet", "id")})`,
  ],
  [
    "write.csv write.table write_csv write.xlsx fwrite writeCSV writeCsv write.csv2 write_xlsx",
    (c) => `await writeTable(${c.x}, ${c.get("file") ?? c.y})`,
  ],
  ["saveRDS save saveModel joblib.dump", saved],
  ["readRDS load readModel joblib.load", (c) => `await loadModel(${c.x})`],
  // Lists and text
  [
    "c np.array",
    (c) =>
      c.positional.length > 1 && isRaster(c)
        ? `stack([${c.all}])`
        : c.named.size
          ? c.options().slice(2)
          : /^\[.*\]$/s.test(c.all)
            ? c.all
            : `[${c.all}]`,
  ],
  ["list dict", (c) => (c.named.size ? c.options().slice(2) : `[${c.all}]`)],
  ["length len", (c) => (isTable(c) ? `${c.table}.shape[0]` : `${c.x}.${c.isColumn ? "size" : "length"}`)],
  [
    "seq",
    (c) =>
      sequence(
        c.rest.length || c.named.has("to") ? (c.get("from") ?? c.x) : "1",
        c.get("to") ?? c.positional[1] ?? c.x,
        c.get("by") ?? c.positional[2],
      ),
  ],
  ["seq_len", (c) => sequence("1", c.x)],
  ["seq_along", (c) => `[...${c.x}.keys()]`],
  [
    "range np.arange",
    (c) =>
      c.isColumn || isList(c)
        ? `[${c.series}.min(), ${c.series}.max()]`
        : sequence(c.rest.length ? c.x : "0", before(c.positional[1] ?? c.x), c.positional[2]),
  ],
  ["rep", (c) => `Array(${c.get("times") ?? c.y}).fill(${c.x}).flat()`],
  ["rev reversed", (c) => `[...${c.x}].reverse()`],
  ["sort sorted np.sort", sorted],
  ["order np.argsort", (c) => (c.isColumn ? `${owner(c)}.arrange("${column(c)}")` : `${c.series}.argSort()`)],
  [
    "sapply lapply vapply map map_dbl",
    (c) =>
      !isTable(c)
        ? `${c.x}.map(${c.y})`
        : /^(class|typeof)$/.test(c.y)
          ? `${c.table}.ctypes`
          : `${c.x}.summarise(${quoted(`across(everything(), ${c.y.replace(/^function *\((\w+)\)(.*)/s, (_, name, body) => `~${body.replace(new RegExp(`\\b${name}\\b`, "g"), ".x")}`)}${c.has("na.rm") ? ", na.rm = TRUE" : ""})`)})`,
  ],
  ["transmute", (c) => `${c.x}.mutate(${c.expressions}).select(${JSON.stringify([...c.named.keys()])})`],
  [
    "percentile np.percentile",
    (c) => `quantile(${c.x}, ${c.y.replace(/[\d.]+/g, (percent) => String(Number(percent) / 100))})`,
  ],
  ["paste", (c) => `[${c.all}].flat().join(${c.get("sep", "collapse") ?? '" "'})`],
  ["paste0", (c) => `[${c.all}].flat().join("")`],
  ["sprintf format formatC", "Put values into text with back quotes, as in `RMSE ${rmse.toFixed(2)}`."],
  ["toupper", (c) => `${c.x}.toUpperCase()`],
  ["tolower", (c) => `${c.x}.toLowerCase()`],
  ["nchar", (c) => `${c.x}.length`],
  ["as.numeric as.integer float int", (c) => (c.isColumn ? `${c.x}.asType("float32")` : `Number(${c.x})`)],
  ["as.character", (c) => (c.isColumn ? `${c.x}.asType("string")` : `String(${c.x})`)],
  [
    "factor as.factor",
    'Write factor() inside a formula, as in "y ~ factor(SPCD)", or read the table with { factors: ["SPCD"] }.',
  ],
  // Numbers
  ...["sqrt", "log", "log10", "log2", "exp", "abs", "floor", "sin", "cos", "tan"].map((name) => math(name)),
  math("ceiling", "ceil"),
  [
    "round np.round",
    (c) =>
      c.isColumn || isTable(c)
        ? `${c.table}.round(${c.rest[0] ?? c.get("digits") ?? 0})`
        : `Number(${c.x}.toFixed(${c.rest[0] ?? c.get("digits") ?? 0}))`,
  ],
  statistic("mean colMeans np.mean np.nanmean", "mean"),
  statistic("median np.median", "median"),
  statistic("sd std np.std", "std"),
  statistic("var variance np.var", "var"),
  statistic("sum colSums np.sum", "sum"),
  ["min np.min", (c) => (c.rest.length ? `Math.min(${c.all})` : statisticOf("min", c))],
  ["max np.max", (c) => (c.rest.length ? `Math.max(${c.all})` : statisticOf("max", c))],
  statistic("cumsum np.cumsum", "cumSum"),
  statistic("which.max np.argmax", "argMax"),
  statistic("which.min np.argmin", "argMin"),
  ["unique levels np.unique", (c) => (isTable(c) ? `${c.x}.distinct()` : statisticOf("unique", c))],
  statistic("n_distinct nlevels", "nUnique"),
  statistic("is.na np.isnan pd.isna", "isNa"),
  ["np.quantile", (c) => `quantile(${c.all})`],
  ["cor.test np.corrcoef corr", (c) => `cor(${c.all})`],
  ["cut pd.cut", (c) => inMutate("cut", c)],
  [
    "ifelse if_else case_when np.where pmin pmax",
    `It works inside an expression, as in df.mutate({ size: "ifelse(DIA > 9, 'large', 'small')" }). For one value, write test ? yes : no.`,
  ],
  ["runif rnorm", "Math.random() gives one uniform number, and simulateLandscape() gives a simulated forest."],
  // Tables
  [
    "data.frame tibble as.data.frame as_tibble pd.DataFrame",
    (c) => (isRaster(c) ? `await ${c.x}.toTable()` : `new DataFrame(${c.named.size ? c.options().slice(2) : c.x})`),
  ],
  ["nrow", (c) => (isRaster(c) ? `${c.x}.height` : `${c.table}.shape[0]`)],
  ["ncol", (c) => (isRaster(c) ? `${c.x}.width` : `${c.table}.shape[1]`)],
  ["dim", (c) => (isRaster(c) ? `[${c.x}.height, ${c.x}.width, ${c.x}.bands.length]` : `${c.table}.shape`)],
  ["names colnames", (c) => (isRaster(c) ? `${c.x}.bands` : `${c.table}.columns`)],
  ["rownames row.names", (c) => `${c.table}.index`],
  ["head slice_head", (c) => `${c.table}.head(${c.rest[0] ?? c.get("n") ?? ""})`],
  ["tail slice_tail", (c) => `${c.table}.tail(${c.rest[0] ?? c.get("n") ?? ""})`],
  ["str glimpse describe skim info stats fivenum", (c) => `summary(${c.x})`],
  [
    "table pd.crosstab",
    (c) =>
      /^\w+\(/.test(c.x) && c.tablesUsed.length === 1
        ? `${c.tablesUsed[0]}.count(${c.positional.map((each) => inTable(c.tablesUsed[0], each)).join(", ")})`
        : isRaster(c)
          ? `await frequency(${c.x})`
          : c.positional.length === 2 && !c.x.includes("~")
            ? `crosstab(${c.x}, ${c.y})`
            : c.isColumn
              ? `${owner(c)}.count(${JSON.stringify(c.positional.map((each) => /(\w+)["'\]]*$/.exec(each)?.[1]))})`
              : `${c.series}.valueCounts()`,
  ],
  [
    "xtabs",
    (c) => {
      const [weight, keys] = c.x.split("~").map((side) => side.match(/\w+/g) ?? []);
      const table = c.get("data") ?? c.y;
      const wt = weight.length ? `, { wt: "${weight[0]}" }` : "";
      return keys?.length === 2
        ? `crosstab(${table}, "${keys[0]}", "${keys[1]}"${wt})`
        : keys && `${table}.count(${JSON.stringify(keys)}${wt})`;
    },
  ],
  ["aggregate tapply by ave", aggregated],
  ["prop.table proportions", `Count and then divide, as in df.count("SPCD").mutate({ share: "n / sum(n)" }).`],
  [
    "apply rowSums rowMeans",
    `Compute by row with mutate({ total: "a + b" }), and by column with summarise("across(everything(), mean)").`,
  ],
  [
    "which",
    (c) =>
      c.tablesUsed.length === 1
        ? `${c.tablesUsed[0]}.filter(${inTable(c.tablesUsed[0], c.positional[0])}).index`
        : undefined,
  ],
  ["with", (c) => `${c.x}.pull(${quoted(c.y)})`],
  [
    "duplicated",
    (c) => (c.isColumn ? `${owner(c)}.count("${column(c)}").filter("n > 1")` : `${c.x}.nrow - ${c.x}.distinct().nrow`),
  ],
  ...["IQR", "weighted.mean", "any", "all"].map((name): Row => [name, (c) => summarised(name, c)]),
  [
    "scale",
    (c) =>
      c.isColumn
        ? `${owner(c)}.mutate({ z: "(${column(c)} - mean(${column(c)}, na.rm = TRUE)) / sd(${column(c)}, na.rm = TRUE)" })`
        : `${c.x}.mutate("across(where(is.numeric), ~ (.x - mean(.x)) / sd(.x))")`,
  ],
  ["top_n", (c) => `${c.x}.sliceMax(${quoted(c.get("wt") ?? c.positional[2] ?? "x")}, { n: ${c.get("n") ?? c.y} })`],
  ["kable knitr.kable xtable", (c) => `console.log(${c.x}.toMarkdown())`],
  ["attach", "Columns are named in a verb's expression, or after their table, as in df.DIA."],
  ["na.omit drop_na complete.cases", (c) => `${c.table}.dropNa()`],
  ["sample sample_n slice_sample", sampled],
  ["sample_frac sampleFrac", (c) => sampled(c, c.rest[0] ?? c.get("size"))],
  ["rbind bind_rows", (c) => `concat([${c.all}])`],
  ["cbind bind_cols", (c) => `concat({ dfList: [${c.all}], axis: 1 })`],
  ["pd.concat", (c) => `concat({ dfList: ${isList(c) ? c.x : `[${c.all}]`}, axis: ${c.get("axis") ?? 0} })`],
  ["t", (c) => `${c.table}.transpose()`],
  ["pull", (c) => `${c.x}.pull(${quoted(c.y)})`],
  ["rename", (c) => `${c.table}.rename({ ${[...c.named].map(([to, from]) => `${from}: ${quoted(to)}`).join(", ")} })`],
  ["slice_max", (c) => `${c.x}.sliceMax(${quoted(c.get("order_by") ?? c.y)}${c.options("n")})`],
  ["slice_min", (c) => `${c.x}.sliceMin(${quoted(c.get("order_by") ?? c.y)}${c.options("n")})`],
  ["ungroup", (c) => `${c.x}.ungroup()`],
  ...["left", "inner", "right", "full", "semi", "anti"].map(join),
  ["pd.merge", merged],
  [
    "pivot_wider spread dcast",
    (c) =>
      `${c.x}.pivotWider({ namesFrom: ${c.names(c.get("names_from") ?? "name")}, valuesFrom: ${c.names(c.get("values_from") ?? "value")} })`,
  ],
  [
    "pivot_longer gather melt pd.melt",
    (c) => `${c.x}.pivotLonger(${c.names(c.get("cols") ?? c.y)}${c.options("namesTo", "valuesTo")})`,
  ],
  // Charts
  [
    "hist histogram plt.hist sns.histplot",
    (c) => `plot.histogram(${c.all || c.x}${c.options("x", "bins", ...LABELS)})`,
  ],
  ["boxplot plt.boxplot sns.boxplot", (c) => chart("box", c)],
  ["barplot plt.bar sns.barplot", (c) => chart("bar", c)],
  ["plt.scatter plt.plot scatter", (c) => `plot.scatter(${c.all}${c.options(...LABELS)})`],
  ["pairs corrplot heatmap sns.heatmap", (c) => `plot(cor(${c.x.replace(/^cor\((.*)\)$/, "$1")}))`],
  [
    "abline geom_smooth geom_abline",
    "Give the chart { trend: true } for a fitted line, or { identity: true } for the 1:1 line.",
  ],
  [
    "density geom_density kde",
    (c) => `plot.histogram(${c.x}, { ${c.named.has("x") ? `x: ${c.get("x")}, ` : ""}share: true })`,
  ],
  ["qplot", (c) => `plot(${c.get("data") ?? "table"}, ${c.positional.map(quoted).join(", ")})`],
  ["pie", (c) => chart("bar", c)],
  ["image levelplot spplot imshow plt.imshow", (c) => `plot(${c.x})`],
  [
    "legend title xlab ylab plt.title plt.xlabel plt.ylabel",
    'Labels are options of the chart, as in { title: "Heights", xLabel: "m" }. A color gets its legend by itself.',
  ],
  ["lines", 'Draw lines with plot.line(df, { x: "year", y: "height" }).'],
  ["par facet_wrap plt.subplots", 'Give the chart { facet: "column" } for a panel for each group.'],
  ["plt.show dev.off", "A cell shows its last value, so leave this line out."],
  [
    "ggsave png pdf plt.savefig",
    (c) => ({ note: `A figure saves itself, as in await plot(df, { x: "a", y: "b" }).save(${c.x}).` }),
  ],
  // terra and sf
  ["rast raster brick rasterio.open", (c) => `await readRaster(${c.x})`],
  ["vect st_read read_sf readOGR shapefile gpd.read_file", (c) => `await readPolygons(${c.x}) /* or readPoints */`],
  ["writeRaster st_write write_sf writeVector", (c) => `await ${c.x}.write(${c.get("filename") ?? c.y})`],
  [
    "st_as_sf SpatialPoints toPoints",
    (c) => {
      const [x, y] = c.get("coords", "geom")?.match(/["'][^"']+["']/g) ?? [];
      if (y) c.named.set("x", x!).set("y", y);
      return `points(${c.x}${c.options("x", "y", "crs")})`;
    },
  ],
  ["st_transform spTransform", (c) => `${c.x}.toCrs(${c.get("crs") ?? c.y})`],
  ["st_crs crs projection", (c) => `${c.x}.crs`],
  ["st_coordinates crds", (c) => `[${c.x}.x, ${c.x}.y]`],
  ["st_drop_geometry", (c) => `${c.x}.data`],
  [
    "project projectRaster reproject resample to_crs warp",
    (c) =>
      isTable(c)
        ? `${c.x}.toCrs(${c.get("crs", "epsg") ?? c.y})`
        : c.kindOf(c.y) === "raster" || /^[a-z]\w+$/.test(c.y)
          ? `matchExtent(${c.x}, ${c.y}${c.options("method")})`
          : /^\d{1,3}$/.test(c.y)
            ? `matchResolution(${c.x}, ${c.y})`
            : {
                note: "A raster is reprojected onto the grid of another, with matchExtent(raster, reference). Points and polygons have toCrs, and are matched to a raster's CRS without it.",
              },
  ],
  ["disagg disaggregate", (c) => `matchResolution(${c.x}, ${c.x}.transform[1] / ${c.get("fact") ?? c.y})`],
  ...["slope", "aspect", "hillshade"].map((name): Row => [name, (c) => `terrain(${c.x}, { layers: "${name}" })`]),
  ["ndvi NDVI", 'Name the bands, as in image.mutate({ ndvi: "(nir - red) / (nir + red)" }), or use calcIndices.'],
  [
    "clip",
    (c) =>
      c.rest.length === 1
        ? `mask(crop(${c.x}, ${c.y}), ${c.y})`
        : { note: 'Limit values as in mutate({ height: "pmin(pmax(height, 0), 40)" }).' },
  ],
  [
    "st_area expanse area",
    (c) =>
      isRaster(c)
        ? `await zonal(${c.x})`
        : { note: `await zonal(raster, ${c.x}) gives the area of each polygon's cells.` },
  ],
  [
    "st_buffer buffer",
    "There are no buffers. For the mean within a distance of each point, write extractPoints(raster, points, { radius: 20 }).",
  ],
  ["mapview leaflet explore", (c) => `await view(${c.x})`],
  [
    "extract getSampleValues",
    (c) =>
      c.cell.valueOf(c.y) instanceof Polygons
        ? `await zonal(${c.x}, ${c.y})`
        : `await extractPoints(${c.x}, ${c.y}${c.named.has("buffer") ? `, { radius: ${c.get("buffer")} }` : c.options("radius", "method")})`,
  ],
  ["exact_extract zonal_stats zonalStats", (c) => `await zonal(${c.x}, ${c.y})`],
  ["global cellStats minmax", (c) => `await summary(${c.x})`],
  ["layerCor", (c) => `await cor(${c.x})`],
  [
    "st_join st_intersection st_filter intersect st_within st_intersects over sjoin gpd.sjoin",
    (c) => `spatialJoin(${c.x}, ${c.y})`,
  ],
  ["freq", (c) => `await frequency(${c.x})`],
  ["values getValues", (c) => `await ${c.x}.values()`],
  ["res resolution cellSize pixelSize xres", (c) => `[${c.x}.transform[1], -${c.x}.transform[5]]`],
  [
    "ext extent st_bbox bbox bounds",
    "A raster shows its extent when it is a cell's last value, and its grid is in transform, width and height.",
  ],
  ["nlyr nlayers nbands nBands", (c) => `${c.x}.bands.length`],
  ["ncell", (c) => `${c.x}.width * ${c.x}.height`],
  [
    "app calc lapp classify reclassify reclass ifel clamp subst overlay",
    'Compute bands by name, as in image.mutate({ tall: "ifelse(height > 20, 1, 0)", size: "cut(height, c(0, 10, 20, Inf))" }).',
  ],
  [
    "plotRGB",
    (c) => {
      const bands = [..."rgb"].map((name, at) => c.get(name) ?? c.rest[at] ?? String(at + 1));
      return `plot(${c.x}, { rgb: [${bands.map((band) => (/^\d+$/.test(band) ? before(band) : band)).join(", ")}] })`;
    },
  ],
  ["spatSample sampleRandom", (c) => `await ${c.x}.sample(${c.get("size") ?? c.y})`],
  ["focalMultiBand", (c) => `focal(${c.x}${c.options()})`],
  // Models
  [
    "yai KNeighborsRegressor KNeighborsClassifier",
    (c) => `knn("y1 + y2 ~ x1 + x2"${c.options("method", "k")}).fit(table)`,
  ],
  [
    "ranger RandomForestRegressor RandomForestClassifier",
    (c) =>
      `randomForest(${c.x.includes("~") ? c.positional[0] : '"y ~ x1 + x2"'}${c.options("ntree", "mtry", "seed")}).fit(${c.get("data") ?? "table"})`,
  ],
  [
    "glm",
    (c) =>
      `${/binomial/.test(c.get("family") ?? c.all) ? "logit" : "lm"}(${c.positional[0]}).fit(${c.get("data") ?? "table"})`,
  ],
  ["as.formula", (c) => `formula(${c.x})`],
  [
    "predict",
    (c) =>
      isRaster(c)
        ? `await ${c.y}.map(${c.x})`
        : `${c.x}.${c.rest.length || c.named.size ? `predict(${c.get("newdata") ?? c.y})` : "predictIndependent()"}`,
  ],
  ["fitted", (c) => `${c.x}.predict(${c.x}.data)`],
  ["residuals resid", (c) => `${c.x}${c.kind === "report" ? "" : ".accuracy()"}.residuals.residual`],
  [
    "t.test wilcox.test chisq.test shapiro.test anova aov AIC BIC",
    'There are no such tests here. lm("y ~ factor(group)").fit(df) gives differences with their standard errors, and compare([a, b], df) compares models on held-out plots.',
  ],
  ["kmeans KMeans", "getSample(raster, { n: 100, strata: 5 }) divides a raster into strata by k-means."],
  ["coef coefficients", (c) => `${c.x}.coefficients`],
  ["newtargets", (c) => `${c.x}.neighbors(${c.y})`],
  ["foruse", (c) => `${c.x}.neighbors()`],
  [
    "rmsd.yai grmsd confusionMatrix evaluate",
    (c) => (c.kind === "model" ? `${c.x}.accuracy()` : c.kind === "report" ? `${c.x}.confusion` : `accuracy(${c.all})`),
  ],
  ...Object.entries({
    rmse: "rmse RMSE rmsd mean_squared_error",
    r2: "r2 R2 r2_score rsq rSquared",
    mae: "mae MAE",
    bias: "bias",
  }).map(([figure, names]): Row => [
    names,
    (c) => `${c.kind === "model" ? `${c.x}.accuracy()` : c.kind === "report" ? c.x : `accuracy(${c.all})`}.${figure}`,
  ]),
  ["importance feature_importances_ featureImportance varImp varImpPlot yaiVarImp", (c) => `${c.x}.importance()`],
  ["compare.yai", (c) => `compare([${c.all}].map((model) => model.specification), table)`],
  ["AsciiGridImpute predictTrgs", (c) => `await ${c.x}.map(raster, { out: "map.tif" })`],
  ["varSelection", () => 'selectPredictors(knn("y ~ ."), table)'],
  [
    "cross_val_score train trainControl cv",
    (c) =>
      c.kind === "model"
        ? `crossValidate(${c.x}.specification, ${c.x}.data, { folds: ${c.get("cv", "folds", "k") ?? 10} })`
        : { note: 'Validate as in crossValidate(knn("y ~ ."), table, { folds: 10 }).' },
  ],
  ["train_test_split createDataPartition initial_split trainTestSplit split", split],
  [
    "createFolds KFold",
    (c) => `partition(${c.x}, { type: "kfold", kfold: ${c.get("k", "n_splits") ?? c.rest[0] ?? 5} })`,
  ],
  ["vif", () => 'varianceInflation("y ~ x1 + x2", table)'],
  ["whatsMax", (c) => `dominant(${c.x}, "ba")`],
]);

/** Methods of pandas that Danfo lacks under any similar name. The receiver is the first argument. */
export const METHODS = byName<Translation>([
  ["sort_values sortBy orderBy order_by", sorted],
  ["merge", merged],
  ["to_csv to_excel toCsv to_file save write export writeCsv writeCSV", saved],
  ["unique", (c) => (c.isFrame(c.x) ? `${c.x}.distinct(${c.rest.join(", ")})` : undefined)],
  ["fit", (c) => (c.kind === "model" ? `${c.x}.specification.fit(${c.y})` : undefined)],
  ["where", VERBS.get("filter")!],
  ["isin isIn", (c) => (c.isColumn ? `${owner(c)}.filter(expr\`${column(c)} %in% \${${c.y}}\`)` : undefined)],
  ["between", (c) => (c.isColumn ? `${c.x}.ge(${c.y}).and(${c.x}.le(${c.positional[2]}))` : undefined)],
  ["notna notnull notNa notNull", (c) => `${c.x}.isNa().eq(false)`],
  [
    "iterrows itertuples forEach toArray toRecords to_dict",
    (c) => (isTable(c) ? { note: ROWS.replace("df", c.table) } : undefined),
  ],
  [
    "pivot pivot_table pivotTable unstack",
    'Summarise by both keys and then spread one, as in df.summarise({ ht: "mean(HT)" }, { by: ["a", "b"] }).pivotWider({ namesFrom: "b", valuesFrom: "ht" }).',
  ],
  ["band getBand layer", (c) => (isRaster(c) ? `${c.x}.select(${/^\d+$/.test(c.y) ? before(c.y) : c.y})` : undefined)],
  [
    "add subtract multiply divide mul sub div gt lt",
    (c) =>
      isRaster(c)
        ? { note: 'Compute with bands by name, as in stack([a, b]).mutate({ change: "after - before" }).' }
        : undefined,
  ],
  ["show", (c) => c.x],
  ["assign", (c) => `${c.x}.mutate(${c.expressions})`],
  ["isnull isNull isNA isMissing", (c) => `${c.x}.isNa()`],
  ["tolist to_list to_numpy", (c) => `${c.x}.values`],
  ["drop_duplicates", (c) => `${c.x}.distinct(${(c.get("subset") ?? c.rest[0])?.concat(", { keepAll: true }") ?? ""})`],
  ["transmute", FUNCTIONS.get("transmute")!],
  ["corr cor", (c) => `${isRaster(c) ? "await " : ""}cor(${c.all})`],
  ["quantile", (c) => `${isRaster(c) ? "await " : ""}quantile(${c.all})`],
  ["crosstab", (c) => `crosstab(${c.all})`],
  ["toDataFrame toFrame asTable to_dataframe", (c) => (isRaster(c) ? `await ${c.x}.toTable()` : `${c.x}.data`)],
  ["hist", (c) => `plot.histogram(${c.x}${c.options("bins")})`],
  ["nlargest", (c) => `${c.x}.arrange("desc(${(c.positional[2] ?? '"x"').slice(1, -1)})").head(${c.y})`],
]);

export function byName<Value = Translation>(rows: [string, Value][]): Map<string, Value> {
  return new Map(rows.flatMap(([names, translation]) => names.split(" ").map((name) => [name, translation])));
}

/** The whole number before another. */
function before(code: string): string {
  return Number.isNaN(Number(code)) ? `${code} - 1` : String(Number(code) - 1);
}

/** The code for the numbers from one to another, with both ends. */
export function sequence(from: string, to: string, step = Number(to) < Number(from) ? "-1" : "1"): string {
  const count = Math.floor((Number(to) - Number(from)) / Number(step) + 1e-9) + 1;
  const byOnes = from === "1" ? to : `${to} - ${from} + 1`.replace(" - 1 - 0 + 1", "");
  const length = Number.isNaN(count) ? (step === "1" ? byOnes : `(${to} - ${from}) / ${step} + 1`) : count;
  return `Array.from({ length: ${length} }, (_, i) => ${from === "0" ? "" : `${from} + `}i${step === "1" ? "" : ` * ${step}`})`;
}

/** The row for a function. A name that no row has may still say that it reads or writes a file. */
export function translationOf(name: string): Translation | undefined {
  const plain = (each: string): string => each.replace(/[._]/g, "").toLowerCase();
  const alike = name.length > 4 ? [...FUNCTIONS.keys()].find((each) => plain(each) === plain(name)) : undefined;
  const found = FUNCTIONS.get(name) ?? FUNCTIONS.get(alike ?? "");
  if (found) return found;
  if (/^(write|save|export)[\w.]+$/.test(name)) return saved;
  if (!/^(read|load|open|import)[\w.]*$/.test(name)) return undefined;
  return (c) => {
    const reader = Object.entries({
      readRaster: /\.(tiff?|img|vrt).$/i,
      vect: /\.(shp|gpkg|geojson).$/i,
      readTable: /\.(csv|tsv|txt|xlsx?|dbf).$/i,
    }).find(([, pattern]) => pattern.test(c.x))?.[0];
    return reader === "vect" ? `await readPolygons(${c.x}) /* or readPoints */` : reader && `await ${reader}(${c.x})`;
  };
}
