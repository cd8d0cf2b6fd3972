import { Raster } from "../../dsl/raster/raster";
import { isFrame } from "../../dsl/table/describe-frame";
import type { ForeignCall } from "./foreign-call";
import { quoted } from "./source-text";

/** The TypeScript for a call, or a sentence where there is none. */
export type Translation = ((call: ForeignCall) => string) | string;
type Row = [names: string, translation: Translation];

const PRELOADED = "All of standin is loaded already, so leave this line out.";
const LABELS = ["title", "xLabel", "yLabel"];
const isRaster = (c: ForeignCall): boolean => c.cell.valueOf(c.x) instanceof Raster;
const isTable = (c: ForeignCall): boolean => isFrame(c.cell.valueOf(c.x)) || c.table !== c.x;
const isList = (c: ForeignCall): boolean => Array.isArray(c.cell.valueOf(c.x)) || /^(\[|c\()/.test(c.x);
const first = (c: ForeignCall, ...names: string[]): string | undefined =>
  names.map((name) => c.named.get(name)).find(Boolean);
const column = (c: ForeignCall): string => /(\w+)["'\]]*$/.exec(c.x)?.[1] ?? "x";
const owner = (c: ForeignCall): string => /^\w*/.exec(c.x)![0];

/** A function of the expression language, applied to the column that is the first argument. */
const inMutate = (name: string, c: ForeignCall): string =>
  `${owner(c)}.mutate({ result: ${quoted(`${name}(${[column(c), ...c.rest].join(", ")})`)} })`;

const statistic = (names: string, method: string): Row => [
  names,
  (c) => (isRaster(c) ? `await summary(${c.x})` : `${isTable(c) ? c.table : c.series}.${method}()`),
];

const math = (name: string, ours = name): Row => [
  `${name} np.${name} math.${name}`,
  (c) => (c.isColumn ? inMutate(name, c) : isList(c) ? `${c.x}.map(Math.${ours})` : `Math.${ours}(${c.all})`),
];

const join = (kind: string): Row => [
  `${kind}_join`,
  (c) => {
    const by = first(c, "by")?.replace(/^(?:c|join_by)\((.*?)\s*==?\s*(.*)\)$/, (_, a, b) => `{ ${a}: ${quoted(b)} }`);
    return `${c.x}.${kind}Join(${c.y}${by ? `, { by: ${by} }` : ""})`;
  },
];

/** `y ~ x` with `data`, as the options of a chart. */
function chart(name: string, c: ForeignCall): string {
  const [y, x] = c.x.replace(/^\((.*)\)$/, "$1").split(/\s*~\s*/);
  if (x) return `plot.${name}(${first(c, "data") ?? c.y}, { x: ${quoted(x)}, y: ${quoted(y)} })`;
  return c.isColumn
    ? `plot.${name}(${owner(c)}, { y: "${column(c)}" })`
    : `plot.${name}(${c.x}, { x: "group", y: "value" })`;
}

/** dplyr's verbs. They serve also for our methods of these names, when their expressions lack quotes. */
export const VERBS = byName([
  ["filter subset", (c) => `${c.x}.filter(${quoted(c.rest.join(" & "))})`],
  ["mutate transform", (c) => `${c.x}.mutate(${c.expressions})`],
  ["summarise summarize", (c) => `${c.x}.summarise(${c.expressions})`],
  ["select", (c) => `${c.x}.select(${c.columns})`],
  ["arrange", (c) => `${c.x}.arrange(${c.columns})`],
  ["count", (c) => `${c.x}.count(${c.rest.length ? c.columns : ""})`],
  ["distinct", (c) => `${c.x}.distinct(${c.rest.length ? c.columns : ""})`],
  ["group_by groupBy", (c) => `${c.x}.groupBy(${c.columns})`],
]);

/** Functions of R, its packages and Python. A row applies only if the notebook has no function of that name. */
export const FUNCTIONS = byName([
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
    "write.csv write.table write_csv write.xlsx fwrite writeCSV",
    (c) => `await writeTable(${c.x}, ${first(c, "file") ?? c.y})`,
  ],
  ["saveRDS joblib.dump", (c) => `await ${c.x}.save(${first(c, "file") ?? c.y})`],
  ["readRDS joblib.load", (c) => `await loadModel(${c.x})`],
  // Lists and text
  ["c np.array", (c) => (c.named.size ? c.options().slice(2) : /^\[.*\]$/s.test(c.all) ? c.all : `[${c.all}]`)],
  ["list dict", (c) => (c.named.size ? c.options().slice(2) : `[${c.all}]`)],
  ["length len", (c) => (isTable(c) ? `${c.table}.shape[0]` : `${c.x}.${c.isColumn ? "size" : "length"}`)],
  [
    "seq",
    (c) =>
      sequence(
        c.rest.length || c.named.has("to") ? (first(c, "from") ?? c.x) : "1",
        first(c, "to") ?? c.positional[1] ?? c.x,
        first(c, "by") ?? c.positional[2],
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
  ["rep", (c) => `Array(${first(c, "times") ?? c.y}).fill(${c.x}).flat()`],
  ["rev reversed", (c) => `[...${c.x}].reverse()`],
  ["sort sorted np.sort", (c) => `${c.series}.sortValues()`],
  ["order np.argsort", (c) => (c.isColumn ? `${owner(c)}.arrange("${column(c)}")` : `${c.series}.argSort()`)],
  ["sapply lapply vapply map map_dbl", (c) => `${c.x}.map(${c.y})`],
  ["paste", (c) => `[${c.all}].flat().join(${first(c, "sep", "collapse") ?? '" "'})`],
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
        ? `${c.table}.round(${c.rest[0] ?? first(c, "digits") ?? 0})`
        : `Number(${c.x}.toFixed(${c.rest[0] ?? first(c, "digits") ?? 0}))`,
  ],
  statistic("mean colMeans np.mean np.nanmean", "mean"),
  statistic("median np.median", "median"),
  statistic("sd std np.std", "std"),
  statistic("var variance np.var", "var"),
  statistic("sum colSums np.sum", "sum"),
  ["min np.min", (c) => (c.rest.length ? `Math.min(${c.all})` : `${c.series}.min()`)],
  ["max np.max", (c) => (c.rest.length ? `Math.max(${c.all})` : `${c.series}.max()`)],
  statistic("cumsum np.cumsum", "cumSum"),
  statistic("which.max np.argmax", "argMax"),
  statistic("which.min np.argmin", "argMin"),
  statistic("unique levels np.unique", "unique"),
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
  ["head slice_head", (c) => `${c.table}.head(${c.rest[0] ?? first(c, "n") ?? ""})`],
  ["tail slice_tail", (c) => `${c.table}.tail(${c.rest[0] ?? first(c, "n") ?? ""})`],
  ["str glimpse describe skim", (c) => `summary(${c.x})`],
  [
    "table xtabs pd.crosstab",
    (c) =>
      c.positional.length === 2 && !c.x.includes("~")
        ? `crosstab(${c.x}, ${c.y})`
        : c.isColumn
          ? `${owner(c)}.count(${JSON.stringify(c.positional.map((each) => /(\w+)["'\]]*$/.exec(each)?.[1]))})`
          : `${c.series}.valueCounts()`,
  ],
  ["aggregate tapply", 'Summarise by group, as in df.summarise({ height: "mean(HT)" }, { by: "SPCD" }).'],
  ["na.omit drop_na complete.cases", (c) => `${c.table}.dropNa()`],
  [
    "sample sample_n slice_sample",
    (c) => `await ${isTable(c) ? c.table : c.series}.sample(${c.rest[0] ?? first(c, "n", "size") ?? ""})`,
  ],
  ["rbind bind_rows", (c) => `concat({ dfList: [${c.all}], axis: 0 })`],
  ["cbind bind_cols", (c) => `concat({ dfList: [${c.all}], axis: 1 })`],
  ["pd.concat", (c) => `concat({ dfList: ${c.x}, axis: ${first(c, "axis") ?? 0} })`],
  ["t", (c) => `${c.table}.transpose()`],
  ["pull", (c) => `${c.x}.pull(${quoted(c.y)})`],
  ["rename", (c) => `${c.table}.rename({ ${[...c.named].map(([to, from]) => `${from}: ${quoted(to)}`).join(", ")} })`],
  ["slice_max", (c) => `${c.x}.sliceMax(${quoted(first(c, "order_by") ?? c.y)}${c.options("n")})`],
  ["slice_min", (c) => `${c.x}.sliceMin(${quoted(first(c, "order_by") ?? c.y)}${c.options("n")})`],
  ["ungroup", (c) => `${c.x}.ungroup()`],
  ...["left", "inner", "right", "full", "semi", "anti"].map(join),
  ["pd.merge", (c) => `${c.x}.innerJoin(${c.y}, { by: ${first(c, "on") ?? '"key"'} })`],
  [
    "pivot_wider spread dcast",
    (c) =>
      `${c.x}.pivotWider({ namesFrom: ${c.names(first(c, "names_from") ?? "name")}, valuesFrom: ${c.names(first(c, "values_from") ?? "value")} })`,
  ],
  [
    "pivot_longer gather melt pd.melt",
    (c) => `${c.x}.pivotLonger(${c.names(first(c, "cols") ?? c.y)}${c.options("namesTo", "valuesTo")})`,
  ],
  // Charts
  ["hist histogram plt.hist sns.histplot", (c) => `plot.histogram(${c.x}${c.options("bins", ...LABELS)})`],
  ["boxplot plt.boxplot sns.boxplot", (c) => chart("box", c)],
  ["barplot plt.bar sns.barplot", (c) => chart("bar", c)],
  ["plt.scatter plt.plot scatter", (c) => `plot.scatter(${c.all}${c.options(...LABELS)})`],
  ["pairs corrplot sns.heatmap", (c) => `plot(cor(${c.x.replace(/^cor\((.*)\)$/, "$1")}))`],
  [
    "abline geom_smooth geom_abline",
    "Give the chart { trend: true } for a fitted line, or { identity: true } for the 1:1 line.",
  ],
  ["lines", 'Draw lines with plot.line(df, { x: "year", y: "height" }).'],
  ["par facet_wrap plt.subplots", 'Give the chart { facet: "column" } for a panel for each group.'],
  ["plt.show dev.off", "A cell shows its last value, so leave this line out."],
  ["ggsave png pdf plt.savefig", (c) => `await figure.save(${c.x})`],
  // terra and sf
  ["rast raster brick rasterio.open", (c) => `await readRaster(${c.x})`],
  ["vect st_read read_sf readOGR shapefile gpd.read_file", (c) => `await readPolygons(${c.x}) /* or readPoints */`],
  ["writeRaster st_write write_sf writeVector", (c) => `await ${c.x}.write(${first(c, "filename") ?? c.y})`],
  ["st_as_sf", (c) => `points(${c.x}${c.options("crs")})`],
  ["st_transform spTransform", (c) => `${c.x}.toCrs(${first(c, "crs") ?? c.y})`],
  ["st_crs crs", (c) => `${c.x}.crs`],
  ["st_coordinates crds", (c) => `[${c.x}.x, ${c.x}.y]`],
  ["st_drop_geometry", (c) => `${c.x}.data`],
  ["project projectRaster resample", (c) => `matchExtent(${c.x}, ${c.y})`],
  ["extract getSampleValues", (c) => `await extractPoints(${c.x}, ${c.y})`],
  ["exact_extract", (c) => `await zonal(${c.x}, ${c.y})`],
  ["global cellStats minmax", (c) => `await summary(${c.x})`],
  ["layerCor", (c) => `await cor(${c.x})`],
  ["st_join st_within st_intersects over sjoin gpd.sjoin", (c) => `spatialJoin(${c.x}, ${c.y})`],
  ["freq", (c) => `await frequency(${c.x})`],
  ["values getValues", (c) => `await ${c.x}.values()`],
  ["res", (c) => `[${c.x}.transform[1], -${c.x}.transform[5]]`],
  [
    "ext extent st_bbox",
    "A raster shows its extent when it is a cell's last value, and its grid is in transform, width and height.",
  ],
  ["nlyr nlayers", (c) => `${c.x}.bands.length`],
  ["ncell", (c) => `${c.x}.width * ${c.x}.height`],
  [
    "app calc lapp classify reclassify ifel",
    'Compute bands by name, as in image.mutate({ tall: "ifelse(height > 20, 1, 0)" }).',
  ],
  ["plotRGB", (c) => `plot(${c.x}, { rgb: [0, 1, 2] })`],
  ["spatSample sampleRandom", (c) => `await ${c.x}.sample(${first(c, "size") ?? c.y})`],
  ["focalMultiBand", (c) => `focal(${c.x}${c.options()})`],
  // Models
  [
    "yai KNeighborsRegressor KNeighborsClassifier",
    (c) => `knn("y1 + y2 ~ x1 + x2"${c.options("method", "k")}).fit(table)`,
  ],
  [
    "ranger RandomForestRegressor RandomForestClassifier",
    (c) =>
      `randomForest(${c.x.includes("~") ? c.positional[0] : '"y ~ x1 + x2"'}${c.options("ntree", "mtry", "seed")}).fit(${first(c, "data") ?? "table"})`,
  ],
  [
    "glm",
    (c) =>
      `${/binomial/.test(first(c, "family") ?? c.all) ? "logit" : "lm"}(${c.positional[0]}).fit(${first(c, "data") ?? "table"})`,
  ],
  ["as.formula", (c) => `formula(${c.x})`],
  [
    "predict",
    (c) =>
      isRaster(c)
        ? `await ${c.y}.map(${c.x})`
        : `${c.x}.${c.rest.length || c.named.size ? `predict(${first(c, "newdata") ?? c.y})` : "predictIndependent()"}`,
  ],
  ["fitted", (c) => `${c.x}.predict(${c.x}.data)`],
  ["coef coefficients", (c) => `${c.x}.coefficients`],
  ["newtargets", (c) => `${c.x}.neighbors(${c.y})`],
  ["foruse", (c) => `${c.x}.neighbors()`],
  ["rmsd rmsd.yai grmsd confusionMatrix", (c) => `${c.x}.accuracy()`],
  ["rmse RMSE r2_score mean_squared_error", (c) => `accuracy(${c.all})`],
  ["importance varImp varImpPlot yaiVarImp", (c) => `${c.x}.importance()`],
  ["compare.yai", (c) => `compare([${c.all}].map((model) => model.specification), table)`],
  ["AsciiGridImpute predictTrgs", (c) => `await ${c.x}.map(raster, { out: "map.tif" })`],
  ["varSelection", () => 'selectPredictors(knn("y ~ ."), table)'],
  ["cross_val_score train trainControl", () => 'crossValidate(knn("y ~ ."), table, { folds: 10 })'],
  ["train_test_split createDataPartition createFolds", (c) => `partition(${c.x})`],
  ["vif", () => 'varianceInflation("y ~ x1 + x2", table)'],
  ["whatsMax", (c) => `dominant(${c.x}, "ba")`],
]);

/** Methods of pandas that Danfo lacks under any similar name. The receiver is the first argument. */
export const METHODS = byName([
  [
    "sort_values",
    (c) =>
      `${c.x}.arrange(${first(c, "ascending") === "False" ? `"desc(${(first(c, "by") ?? c.y).slice(1, -1)})"` : (first(c, "by") ?? c.y)})`,
  ],
  ["to_csv to_excel toCsv", (c) => `await writeTable(${c.x}, ${c.y})`],
  ["to_file", (c) => `await ${c.x}.write(${c.y})`],
  ["assign", (c) => `${c.x}.mutate(${c.expressions})`],
  ["isnull", (c) => `${c.x}.isNa()`],
  ["tolist to_list to_numpy", (c) => `${c.x}.values`],
  ["drop_duplicates", (c) => `${c.x}.distinct()`],
  ["corr cor", (c) => `${isRaster(c) ? "await " : ""}cor(${c.all})`],
  ["quantile", (c) => `${isRaster(c) ? "await " : ""}quantile(${c.all})`],
  ["crosstab", (c) => `crosstab(${c.all})`],
  ["toDataFrame toFrame asTable to_dataframe", (c) => (isRaster(c) ? `await ${c.x}.toTable()` : `${c.x}.data`)],
  ["hist", (c) => `plot.histogram(${c.x}${c.options("bins")})`],
  ["nlargest", (c) => `${c.x}.arrange("desc(${(c.positional[2] ?? '"x"').slice(1, -1)})").head(${c.y})`],
]);

function byName(rows: [string, Translation][]): Map<string, Translation> {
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
