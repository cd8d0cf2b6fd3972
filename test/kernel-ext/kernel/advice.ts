import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, test } from "node:test";
import ts from "@tslab/typescript-for-tslab";
import fc from "fast-check";
import { CheckedCell } from "../../../kernel-ext/advice/checked-cell";
import { statementRanges } from "../../../kernel-ext/advice/source-text";
import { translate } from "../../../kernel-ext/advice/translate";
import { liveKernel } from "./live-kernel";

const { folder, run, show } = liveKernel();

before(() => {
  fs.writeFileSync(path.join(folder, "trees.csv"), "DIA,HT\n1,2\n");
  return show(`
    const trees = new DataFrame({ DIA: [10, 9, 2], HT: [1, 2, 3], SPCD: ["a", "b", "a"] }), girths = [10, 9], dbh = 4;
    const image = createRaster({ transform: [0, 1, 0, 1, 0, -1], width: 1, height: 1, bands: { red: [1] } });
    let reps = 3;`);
});

/** A cell that holds only TypeScript's own names, for the rules that read text. */
function emptyCell() {
  const program = ts.createProgram([], { noLib: true, types: [] });
  return new CheckedCell(program, ts.createSourceFile("cell.ts", "", ts.ScriptTarget.Latest), 0, "", {});
}

test("R and Python are shown in TypeScript", () => {
  const cell = emptyCell();
  for (const [typed, shown] of [
    [`df <- read.csv("a#b.csv", header = TRUE) # it's here`, `const df = await readTable("a#b.csv") // it's here`],
    ["x <- d^2", "const x = d ** 2"],
    ["mean(df$DIA, na.rm = TRUE)", "df.DIA.mean()"],
    ["c(TRUE, NA, 2L)", "[true, NaN, 2]"],
    ["1:10", "Array.from({ length: 10 }, (_, i) => 1 + i)"],
    ["seq(0, 1, by = 0.25)", "Array.from({ length: 5 }, (_, i) => i * 0.25)"],
    ["for (i in 1:n) { print(i) }", "for (let i = 1; i <= n; i++) { display(i) }"],
    ["df[df$a > 1, ]", `df.filter("a > 1")`],
    [`df[1:2, c("a", "b")]`, `df.iloc({ rows: ["0:2"] }).select(["a", "b"])`],
    [
      `df %>% filter(a > 5, b == "x") |>\n  group_by(b) %>% summarise(m = mean(a))`,
      `df.filter("a > 5 & b == 'x'").groupBy("b").summarise({ m: "mean(a)" })`,
    ],
    [`read.csv("a.csv") %>% head(3)`, `(await readTable("a.csv")).head(3)`],
    ["df.mutate({ ba: DIA * 2 })", `df.mutate({ ba: "DIA * 2" })`],
    ["knn(y ~ a + log(b), k = 5)", `knn("y ~ a + log(b)", { k: 5 })`],
    [`plot(y ~ x, data = df, main = "a")`, `plot(df, { x: "x", y: "y", title: "a" })`],
    ["plot(df$a, df$b)", "plot.scatter(df.a, df.b)"],
    ["lm(y ~ ., data = df)", `lm("y ~ .").fit(df)`],
    ["ggplot(df, aes(a, b, fill = c)) + geom_boxplot()", `plot.box(df, { x: "a", y: "b", color: "c" })`],
    [`terra::rast("a.tif")`, `await readRaster("a.tif")`],
    [`df = pd.read_csv("a.csv")`, `const df = await readTable("a.csv")`],
    [`df[df["a"] > 1]`, `df.filter("a > 1")`],
    ["for k in ks:\n  print(f'{k:.1f}')", "for (const k of ks) {\n  display(`${k.toFixed(1)}`)\n}"],
    ["[k * 2 for k in ks if not k]", "[...ks.filter((k) => !k).map((k) => k * 2)]"],
  ])
    assert.equal(translate(typed, cell)?.code, shown);
});

test("TypeScript that resembles R is left alone", () => {
  const cell = emptyCell();
  for (const code of [
    "a ? 1:2",
    "f({ 1:2 })",
    "if (a<-5) f()",
    "function f(a = 1) {}",
    "f((a = 1) => a)",
    "f('x <- c(TRUE) # $a')",
    "f(~a, a ^ b)",
    "a[b > 1 ? 0 : 1]",
  ])
    assert.equal(translate(code, cell), undefined, code);
});

test("any text is split and translated without an error", () => {
  const cell = emptyCell();
  const pieces = "( ) [ ] { } , \" ' ` # $ ~ : = <- %>% \n x df 1 c seq filter ggplot aes for in table . rename".split(
    " ",
  );
  const text = fc.array(fc.constantFrom(" ", ...pieces), { maxLength: 20 }).map((parts) => parts.join(""));
  const survives = (code) => {
    for (const [start, end] of statementRanges(code))
      assert.notDeepEqual(translate(code.slice(start, end), cell)?.says, []);
  };
  fc.assert(fc.property(text, survives), { seed: 1, numRuns: 1000 });
});

test("an error shows the line to type, and that line runs", async () => {
  for (const [typed, fix] of [
    ["reps <- 5", "reps = 5"],
    ["fresh = 5\nfresh + 1", "const fresh = 5"],
    ["nrow(trees)", "trees.shape[0]"],
    [`readTable("trees.csv").shape`, `(await readTable("trees.csv")).shape`],
    [`const read = readTable("trees.csv"); read.head()`, `const read = await readTable("trees.csv"); read.head()`],
    [`plot(readTable("trees.csv"))`, `plot(await readTable("trees.csv"))`],
    [`sumary(trees)`, `summary(trees)`],
    [`image.selct("red")`, `image.select("red")`],
    ["trees.DIA.value_counts()", "trees.DIA.valueCounts()"],
    [`knn("y ~ x", { k = 5 })`, `knn("y ~ x", { k: 5 })`],
    [`knn("y ~ x", { method: "gowr" })`, `knn("y ~ x", { method: "gower" })`],
    [`plot(trees, { x: "DIA", y: "HT", xlab: "a" })`, `plot(trees, { x: "DIA", y: "HT", xLabel: "a" })`],
    [`plot(image, { colors: "virdis" })`, `plot(image, { colors: "viridis" })`],
    ["stack(image)", "stack([image])"],
    [`trees.filter("HT > 1").DIA * 2`, `trees.filter("HT > 1").DIA.mul(2)`],
    ["trees.DIA > 5", "trees.DIA.gt(5)"],
    ["trees.DIA * trees.HT + 1", "trees.DIA.mul(trees.HT).add(1)"],
    ["trees.query(trees.DIA.gt(5) && trees.HT.ge(2))", "trees.query(trees.DIA.gt(5).and(trees.HT.ge(2)))"],
    [`await read_csv("trees.csv")`, `await readTable("trees.csv")`],
    [`hist(trees.DIA, { breaks: 3, prob: true })`, `plot.histogram(trees.DIA, { bins: 3 }) /* without prob */`],
    ["sum(trees.DIA > 5)", `trees.summarise("sum(DIA > 5, na.rm = TRUE)").iat(0, 0)`],
    ["hist(log(trees$DIA))", `plot.histogram(trees.mutate({ result: "log(DIA)" }).result)`],
    [`trees.semiJoin(trees, by = "HT")`, `trees.semiJoin(trees, { by: "HT" })`],
    [`trees.loc[trees.DIA > 5, "HT"]`, `trees.filter("DIA > 5").select("HT")`],
    ["xtabs(~ SPCD + HT, trees)", `crosstab(trees, "SPCD", "HT")`],
    ["quantile(trees$HT, probs = 0.9, na.rm = TRUE)", "quantile(trees.HT, 0.9)"],
    [`await importData("trees.csv")`, `await readTable("trees.csv")`],
    [`trees.groupby(["SPCD"]).HT.sum()`, `trees.groupBy(["SPCD"]).summarise({ sum: "sum(HT, na.rm = TRUE)" })`],
    [`knn("HT ~ DIA").fit(trees).predict({ DIA: 3 })`, `knn("HT ~ DIA").fit(trees).predict([{ DIA: 3 }])`],
    [`trees.plot.hist({ x: "HT" })`, `plot.hist(trees, { x: "HT" })`],
    ["unique(trees)", "trees.distinct()"],
    ["table(cut(trees$DIA, 2))", `trees.count("cut(DIA, 2)")`],
    ["subset(image, c(1))", "image.select([0])"],
    ["const own = trees; dim(own)", "const own = trees; own.shape"],
    ["sapply(1:2, function(k) k)", "(Array.from({ length: 2 }, (_, i) => 1 + i)).map((k) => k)"],
    ["sqrt(mean((trees$DIA - trees$HT)^2))", "accuracy(trees.DIA, trees.HT).rmse"],
    [`median(trees.head(2).HT)`, `trees.head(2).HT.median()`],
    ["tapply(trees$HT, trees$SPCD, max)", `trees.summarise({ HT: "max(HT, na.rm = TRUE)" }, { by: ["SPCD"] })`],
    [`merge(trees, trees, { "by.x": "HT", "by.y": "HT" })`, `trees.innerJoin(trees, { by: { HT: "HT" } })`],
    [`trees.group_by("SPCD").slice_max("HT")`, `trees.groupBy("SPCD").sliceMax("HT")`],
    [`trees.groupBy("SPCD").HT.max()`, `trees.groupBy("SPCD").summarise({ max: "max(HT, na.rm = TRUE)" })`],
    [`trees.mean("DIA")`, "trees.DIA.mean()"],
    ["trees.dia.mean()", "trees.DIA.mean()"],
    [`trees.plot.box({ y: "HT" })`, `plot.box(trees, { y: "HT" })`],
    ["for (const row of trees) row.HT", "for (const row of (trees.toJSON() as any[])) row.HT"],
    ["quantile(trees.DIA, { probs: [0.5] })", "quantile(trees.DIA, [0.5])"],
    [`knn("HT ~ DIA", { data: trees, k: 1 })`, `knn("HT ~ DIA", { k: 1 }).fit(trees)`],
    [`focal(image, 3, "max")`, `focal(image, { w: 3, fun: "max" })`],
    ["Math.log(image) * image[1]", `image.mutate({ result: "log(red) * red" }).select("result")`],
    ["crop(image, [0, 1, 0, 1])", "crop(image, { xmin: 0, xmax: 1, ymin: 0, ymax: 1 })"],
    [String.raw`"D:\new\tile.tif"`, `"D:/new/tile.tif"`],
  ]) {
    const { reply } = await run(typed);
    assert.equal(reply.evalue?.split("Write:\n    ")[1], fix, `${typed}\n${reply.evalue}`);
    assert.equal(reply.traceback.filter((line) => line.includes("Error")).length, 1, typed);
    assert.doesNotMatch(await show(fix), /Warning/);
  }
  assert.match((await run("Math.log(trees.DIA)")).reply.evalue, /trees\.mutate\(\{ result: "log\(DIA\)" \}\)/);
  assert.match((await run("library(dplyr)")).reply.evalue, /loaded already/);
  assert.match((await run("plot(5)")).text, /^CompileError: plot: the first argument must be a raster or .*a table/);
});

test("code that could be meant runs, with a warning", async () => {
  const text = await show(`const area = 0.5 * dbh^2
    girths.sort(); [...trees.DIA.values].sort()
    for (const k in [1, 3, 5]) k
    girths[-1]; area`);
  assert.deepEqual(text.match(/(?<=Write:\n {4}).*/g), [
    "const area = 0.5 * dbh ** 2",
    "girths.sort((a, b) => a - b); [...trees.DIA.values].sort()",
    "girths.sort(); [...trees.DIA.values].sort((a, b) => a - b)",
    "for (const k of [1, 3, 5]) k",
    "girths.at(-1); area",
  ]);
  assert.match(text, /^Warning: Line 1: [^]*\n0$/);
});

test("a declaration can use the value that an earlier cell gave its name", async () => {
  await show("const kept = trees, count = 1");
  for (const rows of ["2", "1"]) assert.equal(await show("const kept = kept.slice(1); kept.nrow"), rows);
  assert.equal(await show("const count = `${count + 1}`, both = { count }; both"), "{ count: '2' }");
  assert.match((await run("count.toFixed()")).text, /type 'string'/);
  assert.match((await run("const kept = kept.group_by('HT')")).text, /const kept = kept\.groupBy\('HT'\)/);
  for (const code of ["{ const kept = kept.head() }", "const unseen = unseen + 1"])
    assert.match((await run(code)).text, /cannot use its own name/);
  assert.match((await run("const cor = cor(girths, girths)")).text, /const cor = standin\.cor\(/);
});

test("what would show something else than was meant says so", async () => {
  for (const [code, said] of [
    [`trees.select("DIA", "HT").mean()`, /each row[^]*mean\(\{ axis: 0 \}\)/],
    [`trees.filter("SPCD == 'A'")`, /SPCD is never "A"\. Did you mean "a"/],
    [
      `const { plots } = simulateLandscape(); plot(learningCurve(knn("height ~ nir"), plots, { sizes: [25, 50] }))`,
      /^Figure/,
    ],
    [`accuracy(trees.rename("predicted = DIA").predicted, trees.HT)`, /observed values come first/],
    [`trees.mutate({ a: "na_if(HT, 1)" }).filter("a == max(a)")`, /missing in every row/],
    ["Object.keys(trees)", /trees\.columns/],
    ["trees.head", /trees\.head\(\)/],
    ["trees.HT.max", /trees\.HT\.max\(\)/],
    ["trees.count()", /trees\.nrow/],
    ["trees.iloc[1]", /trees\.slice\(1, 2\)/],
    ["trees.height", /no column "height"\. It has "DIA"/],
    ["image.summary()", /summary\(image\)/],
    [`knn("HT ~ DIA").k(1).fit(trees).neighbors()`, /ids: [^]*row numbers/],
  ])
    assert.match(await show(code), said);
  assert.match((await run(`plot(image, { facet: "red" })`)).text, /a panel for each band/);
  assert.match((await run(`plot(image, { facet: "red" } as {})`)).text, /a panel for each band/);
  assert.match((await run("await trees.sample(0.7)")).text, /Write sample\(2\)/);
  const sound = `trees.groupBy("SPCD").count(); image.width * 2; "a" + image; if (trees.nope) trees.nope.sum(); 1`;
  assert.equal(await show(sound), "1");
});

test("right code gets no warning", async () => {
  const code = String.raw`for (const i in girths) girths[i];
    [...trees.SPCD.values].sort(); Float64Array.of(1).sort(); "Trees: " + trees.DIA; trees.DIA === undefined;
    ["A:\nB", "k:\t5", "D:\\new\\tile.tif", "Wrote:\nmap.tif", String.raw${"`"}D:\new\tile.tif${"`"}];
    const bits = 0xff ^ dbh;
    [bits, trees.DIA && trees.DIA.mean() > 2, trees.shape[0] * 2, dbh < -5]`;
  assert.equal(await show(code), "[ 251, true, 6, false ]");
});

test("words may come from lists and objects, and are still checked", async () => {
  await show(`const methods = ["raw", "gowr"], settings = { weights: "inverse", k: 2 };
    const near = knn("HT ~ DIA", settings).fit(trees);
    for (const method of ["raw", "gower"]) knn("HT ~ DIA", { ...settings, method }).method(method);
    for (const colors of ["greens"]) plot(image, { colors });
    const tuneLater = () => tune(knn("HT ~ DIA"), trees, { method: methods })`);
  assert.match((await run("near.nope")).text, /does not exist on type 'KnnModel/);
  assert.match((await run(`methods.map((method) => knn("y ~ x", { method }))`)).text, /Did you mean "gower"/);
  const { text } = await run(`knn("y ~ x", { method: methods[0] }); dbh.nope`);
  assert.match(text, /^CompileError: Property 'nope'.*\n.*\n.*\n {46}\^{4}$/);
});

test("help shows purpose, options and example, and ls lists the variables", async () => {
  const text = await show("?knn");
  assert.match(text, /^Specifies[^]*\nOptions:\n[^]*\nExample:\n {2}.*knn\(/);
  for (const code of ["knn?", "help(knn)", "help('knn')", "void 0; help(knn)"]) assert.equal(await show(code), text);
  assert.match(await show("?predict"), /Options:/);
  assert.match(await show("?dim"), /\.shape/);
  assert.match(await show("help()"), /readTable/);
  assert.match(await show("ls()"), /^trees +DataFrame of 3 rows and 3 columns$/m);
  assert.equal(await show("[ls().includes('dbh'), ls().includes('knn')]"), "[ true, false ]");
  await show("const help = (n) => n + 1, ls = 2");
  assert.equal(await show("help(ls)"), "3");
});

test("an R user's charts compile, or name our option", async () => {
  await show(`{
    plot(trees.DIA, trees.HT), plot(trees, "DIA", "HT"), plot("HT ~ DIA", trees, { log: "xy", xRange: [1, 20] });
    plot.boxplot(trees, "HT ~ SPCD", { facet: "SPCD" }), plot.hist(girths, { bins: [0, 20] }), plot.bar(trees, "SPCD");
    const figure = plot.line(trees, { x: "DIA", y: "HT" });
    figure.layout = { ...figure.layout, title: { text: "a" } };
    figure.data = [];
  }`);
  assert.match((await run(`plot(trees, "HT ~ DIA", { xlim: [0, 9] })`)).text, /xRange/);
  assert.match((await run(`plot.hist(girths, { breaks: 5 })`)).text, /bins/);
  assert.match((await run(`plot(trees, { x: "DIA", y: "HT", abline: true })`)).text, /trend: true/);
});
