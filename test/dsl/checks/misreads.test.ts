// Inputs that could give a plausible wrong number. Each must give the right value, or a message with the remedy.
import assert from "node:assert/strict";
import { test } from "node:test";
import { utils, write, CFB } from "@e965/xlsx";
import fc from "fast-check";
import {
  checkPlots,
  DataFrame,
  extractPoints,
  knn,
  lm,
  points,
  readInputs,
  readPoints,
  readRaster,
  readTable,
  Series,
  tally,
} from "../../../dsl";
import { degreesOf, pointsIn } from "../../../dsl/table/coordinate-text";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { column } from "../../support/frames";
import { needsShared, shared } from "../../support/shared";
import { fileOf, newPath, read } from "../table/files";

const series = (count, valueAt) => Array.from({ length: count }, (_, i) => valueAt(i));
const warningsOf = async (work) => (await withWarnings(work)).warnings.join("\n");
const meaning = (name) => shared("cases", "meaning", name);
const xy = ({ x, y, crs }, row = 0) => [x[row], y[row], crs];

const plots = { plot: [0, 1, 2, 3] };
const trees = series(24, (i) => ({ plot: i % 4, dbh: 10 + 1.3 * i, ht: 8 + ((i * 7) % 19) }));
const tallying = (list, options = {}) =>
  warningsOf(() => tally(plots, list, { key: "plot", sum: { v: "dbh * ht" }, ...options }));

test("tally warns of fill values that it sums", async () => {
  const filled = trees.map((tree, i) => (i === 5 ? { ...tree, ht: 999 } : tree));
  assert.match(await tallying(filled), /"ht" has 999 in row 5 .*missing: 999/);
  for (const options of [
    { where: "ht < 900" },
    { sum: { d: "dbh" } },
    { sum: { h: "ht * (ht != 999)" } },
    { check: false },
  ])
    assert.equal(await tallying(filled, options), "");
});

test("tally warns of trees that were pasted twice, and not of trees that are alike", async () => {
  assert.match(await tallying([...trees, ...trees]), /listed twice or more on 4 plots/);
  assert.match(await tallying(trees.flatMap((tree) => [tree, tree, tree])), /on 4 plots/);
  assert.match(await tallying([...trees, ...trees.filter(({ plot }) => plot === 2)]), /on 1 plot \(2\)/);
  assert.equal(await tallying([...trees, trees[0], trees[1]]), "");
  assert.equal(await tallying(series(40, (i) => ({ plot: i % 4, dbh: 10, ht: 5 }))), "");
});

const sites = series(40, (i) => ({
  elev: 300 + ((i * 37) % 41) * 15,
  aspect: (i * 97) % 360,
  VV: -9 + Math.sin(i),
  VH: -15 + Math.cos(3 * i),
  h: 12 + ((i * 11) % 17) + i / 100,
})).map((row) => ({ ...row, "VV-VH": row.VV - row.VH, radians: row.aspect / 57.3 }));
const fitting = (fx, rows = sites) => warningsOf(() => lm(fx).fit(rows));

test("fit warns of a value that decides its figures", async () => {
  const withHeight = (h) => sites.map((row, i) => (i === 7 ? { ...row, h } : row));
  assert.match(await fitting("h ~ elev", withHeight(1830)), /"h" has 1,?830 in row 7 .*misplaced decimal point/);
  assert.equal(checkPlots(withHeight(1830), "h ~ elev").findings.length, 1);
  assert.equal(await fitting("h ~ elev", withHeight(55)), "");
  assert.equal(await fitting("log(h) ~ elev", withHeight(1830)), "");
});

test("a slip in a formula gives the line to type", async () => {
  for (const [fx, meant] of [
    ["h ~ elev + elev^2", "h ~ elev + I(elev^2)"],
    ["h ~ cos(aspect) + log(elev)^2", "h ~ cos(aspect * pi / 180) + I(log(elev)^2)"],
    ["h ~ I(cos(45 - aspect) + 1)", "h ~ I(cos((45 - aspect) * pi / 180) + 1)"],
    ["h ~ elev + VV-VH", "h ~ elev + `VV-VH`"],
  ]) {
    assert.equal((await fitting(fx)).split("You probably mean: ")[1], meant);
    assert.equal(await fitting(meant), "");
  }
  for (const fx of ["h ~ (elev + VV)^2", "h ~ cos(radians)", "h ~ I(VV-VH)", "h ~ VV + VH"])
    assert.equal(await fitting(fx), "", fx);
});

test("each row is placed by its own UTM zone, once", async () => {
  const truth = points({ lon: [-120.5, -120.2, -119.8, -119.4], lat: [50, 50.1, 50.2, 50.3] });
  const [west, east] = [truth.toCrs(32610), truth.toCrs(32611)];
  const own = (axis) => [...west[axis].slice(0, 2), ...east[axis].slice(2)];
  for (const zones of [{ zone: [10, 10, 11, 11] }, { UTM_Zone: ["10U", "10U", "11U", "11U"] }]) {
    const table = { ...zones, x: own("x"), y: own("y") };
    const { result, warnings } = await withWarnings(() => points(table, { crs: 32610 }));
    assertClose([result.x, result.y], [west.x, west.y], 1e-7);
    assert.match(warnings[0], /zones 10, 11, so each row was reprojected/);
    assert.match(await warningsOf(() => points(table)), /zones 10, 11.*\{ crs \}/);
    const file = newPath("csv");
    await result.write(file);
    assertClose((await readPoints(file, { crs: 32610 })).x, west.x, 1e-7);
    assert.deepEqual(points({ ...zones, x: west.x, y: west.y }, { crs: 32610 }).x, west.x);
  }
  const managed = { zone: [10, 10, 11, 11], x: [505000, 504000, 501000, 500000], y: west.y };
  assert.equal(await warningsOf(() => points(managed, { crs: 32610 })), "");
});

test("degrees may have minutes and seconds", () => {
  for (const text of [
    `116°58'12"W`,
    "W 116 58.2",
    "-116:58:12",
    "116d58m12sW",
    "116° 58′ 12,0″ w",
    "116.97W",
    "116-58-12W",
    "-116.97°",
  ])
    assertClose(degreesOf(text, 0), -116.97, 1e-12, text);
  assert.deepEqual([degreesOf("50d30m00s", 1), degreesOf("-0°30'", 1), degreesOf("50 30 S", 1)], [50.5, -0.5, -50.5]);
  for (const text of ["50°30'N", "116°75'W", "116.5°30'", "-116°E", "116°O", "500 100", "west"])
    assert.equal(degreesOf(text, 0), undefined, text);
  assert.deepEqual(xy(points({ x: ["116°30'W"], y: ["50°15'N"] })), [-116.5, 50.25, "EPSG:4326"]);
  const text = fc
    .array(fc.constantFrom(..."0159°'\" .,-:NSEWdms(){}", "POINT ", "SRID=4326;"))
    .map((parts) => parts.join(""));
  holds(
    fc.property(text, (each) => Number.isFinite((degreesOf(each, 0) ?? 0) + (pointsIn([each])?.x[0] ?? 0))),
    1000,
  );
});

test("a column may hold points as WKT or GeoJSON", () => {
  assert.deepEqual(xy(points({ geom: ["POINT Z (-116.5 50 900)"] })), [-116.5, 50, "EPSG:4326"]);
  assert.deepEqual(xy(points({ geom: ["SRID=26910;POINT(500000 5600000)"] })), [500000, 5600000, "EPSG:26910"]);
  assert.deepEqual(xy(points({ geom: ["POINT (500000 5600000)"] })), [500000, 5600000, null]);
  assert.deepEqual(xy(points({ ".geo": ['{"type":"Point","coordinates":[1,2]}'] })), [1, 2, "EPSG:4326"]);
  assert.throws(() => points({ WKT: ["POINT (1 2)", "LINESTRING (1 2, 3 4)"] }), /"WKT" has "LINESTRING.* row 1/);
});

test("a buffer is in metres on points that were made from named columns of degrees", () => {
  const table = sites.map((row, i) => ({ ...row, LON_PUBLIC: -110 + i / 500, LAT_PUBLIC: 44 }));
  const named = { x: "LON_PUBLIC", y: "LAT_PUBLIC" };
  const accuracy = (options) => knn("h ~ elev").k(3).fit(points(table, options)).accuracy({ buffer: 500 }).summary();
  assert.equal(accuracy(named), accuracy({ ...named, crs: 4326 }));
});

test("a point among whole numbers and semicolons may mark thousands", async () => {
  const text = "plot;stems\n1;1.250\n2;850\n";
  assert.match(await warningsOf(() => read(text)), /"1.250" in column "stems".*decimal: ","/);
  assert.deepEqual((await read(text, { decimal: "," })).values, [
    [1, 1250],
    [2, 850],
  ]);
  for (const clear of ["a;b\n1.5;1.250\n2;850\n", "a,b\n1,1.250\n2,850\n", "a;b\n1;1.250\n2;1850\n"])
    assert.equal(await warningsOf(() => read(clear)), "");
});

test("a row of dashes under the names is a row of units", async () => {
  const { result, warnings } = await withWarnings(() => read("plot,ndvi,kind\n-,[-],\n1,0.5,a\n2,0.6,b\n"));
  assert.deepEqual(
    [result.columns, result.values],
    [
      ["plot", "ndvi", "kind"],
      [
        [1, 0.5, "a"],
        [2, 0.6, "b"],
      ],
    ],
  );
  assert.match(warnings[0], /line 2 .* was skipped/);
});

test("formulas that a library stored as 0 are missing, but computed zeros stay", async () => {
  const readWith = (calculation) => {
    const book = utils.book_new(
      utils.aoa_to_sheet([
        ["a", "b"],
        [1, 16],
        [2, { t: "n", v: 0, f: "A3-2" }],
      ]),
      "s",
    );
    const zip = CFB.read(write(book, { type: "buffer", bookType: "xlsx" }), { type: "buffer" });
    const part = CFB.find(zip, "/xl/workbook.xml");
    part.content = Buffer.from(
      Buffer.from(part.content).toString().replace("</workbook>", `${calculation}</workbook>`),
    );
    return withWarnings(() => read(CFB.write(zip, { type: "buffer", fileType: "zip" }), {}, "xlsx"));
  };
  const { result, warnings } = await readWith('<calcPr calcId="124519" fullCalcOnLoad="1"/>');
  assert.deepEqual(result.values[1], [2, NaN]);
  assert.match(warnings[0], /1 formula with no saved result/);
  assert.deepEqual((await readWith('<calcPr calcId="191029"/>')).result.values[1], [2, 0]);
});

test("dates are as written in any time zone", async (t) => {
  const { TZ } = process.env;
  t.after(() => (TZ === undefined ? delete process.env.TZ : (process.env.TZ = TZ)));
  const table = await readTable(fileOf("id,date\na,2020-01-01\nb,\nc,2021-12-31T23:30:00Z\nd,7/4/2019\n"));
  for (const zone of ["America/Los_Angeles", "Pacific/Auckland"]) {
    process.env.TZ = zone;
    assert.deepEqual(table.column("date").dt.year().values, [2020, NaN, 2021, 2019]);
    assert.deepEqual(table.column("date").dt.dayOfMonth().values, [1, NaN, 31, 4]);
  }
});

test("append matches columns by name", () => {
  const frame = new DataFrame({ a: [1], b: [2] });
  assert.deepEqual(frame.append(new DataFrame({ b: [4], a: [3] }), [1]).values[1], [3, 4]);
  assert.deepEqual(frame.append(new Series([4, 3], { index: ["b", "a"] }), [1]).values[1], [3, 4]);
  assert.deepEqual(frame.append(new DataFrame([[3, 4]]), [1]).values[1], [3, 4]);
  assert.throws(() => frame.append(new DataFrame({ b: [4], c: [3] }), [1]), /Rename them/);
});

test("the shared cases of trees, coordinates, tables and formulas", needsShared, async () => {
  const treePlots = await readTable(shared("cases", "plots", "tree-plots.csv"));
  for (const [name, missing] of [
    ["trees-999.csv", 999],
    ["trees-9999.csv", -9999],
  ]) {
    const volumes = (options) =>
      withWarnings(async () =>
        tally(treePlots, await readTable(shared("cases", "plots", name), options), {
          key: "plot_id",
          sum: { v: "dbh^2*ht*0.0008" },
        }),
      );
    assert.match((await volumes({})).warnings[0], new RegExp(`missing: ${missing}`));
    assert.equal((await volumes({ missing })).result.column("v").mean().toFixed(1), "342.2");
  }
  const sampled = async (name, options) =>
    (
      await withWarnings(async () =>
        extractPoints(await readRaster(meaning(`${name}.tif`)), await readPoints(meaning(`${name}.csv`), options)),
      )
    ).result.data.values.map((row) => row.at(-1));
  assert.deepEqual((await sampled("two-zones", { crs: 26910 })).slice(0, 4), [3335, 2836, 4021, 4823]);
  assert.deepEqual(await sampled("east-360", {}), [34, 77]);
  const { result: inputs } = await withWarnings(() =>
    readInputs({
      plots: meaning("two-zones.csv"),
      rasters: meaning("two-zones.tif"),
      formula: "height ~ .",
      crs: 26910,
    }),
  );
  assert.deepEqual(column(inputs.plots.data, inputs.plots.data.columns.at(-1)).slice(0, 4), [3335, 2836, 4021, 4823]);
  for (const [name, latitude] of [
    ["earth-engine", 50.5],
    ["wkt", 50.5],
    ["dms", 50.5025],
  ])
    assertClose(xy(await readPoints(meaning(`${name}.csv`))).slice(0, 2), [-116.97, latitude]);
  const study = { plots: meaning("wkt.csv"), rasters: meaning("east-360.tif"), formula: "h ~ ." };
  assert.equal(await warningsOf(() => readInputs(study)), "");
  assert.match(await warningsOf(() => readTable(meaning("thousands.csv"))), /decimal: ","/);
  assert.match(await warningsOf(() => readTable(meaning("zero-formulas.xlsx"))), /3 formulas with no saved result/);
  const slips = await readTable(meaning("slips.csv"));
  for (const fx of ["height ~ elev + elev^2", "site ~ cos(aspect)", "agb ~ elev + VV-VH"])
    assert.match(await fitting(fx, slips), /You probably mean/);
});
