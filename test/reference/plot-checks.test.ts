import assert from "node:assert/strict";
import { it } from "node:test";
import { checkPlots, knn, readPoints, readTable } from "../../dsl";
import { withWarnings } from "../support/checks";
import { needsShared, shared } from "../support/shared";

const FORMULA = "height ~ dem + brtns + wetns";

const cases: [file: string, formula: string, warning?: RegExp][] = [
  ["clean", FORMULA],
  ["fill-in-response", FORMULA, /"height" has -9999 in rows 3, 9 .*missing: -9999/],
  ["fill-in-predictor", FORMULA, /"dem" has -9999 in rows 3, 9 .*missing: -9999/],
  ["label-case", "species ~ dem + brtns + wetns", /"Birch" and "birch"; "Spruce" and "spruce"; "Pine" and "pine"/],
  ["unlabelled-totals", FORMULA, /^Row 60 /],
  ["summary-rows", FORMULA, /^Rows 60, 61, 62 /],
  ["remeasured-by-id", FORMULA, /groups: "plot_id"/],
  ["remeasured-in-place", "h ~ red + nir"],
];

for (const [file, fx, warning] of cases)
  it(`fitting ${file}.csv gives ${warning ? "one" : "no"} warning`, needsShared, async () => {
    const table = await readTable(shared("cases", "plots", `${file}.csv`));
    const { warnings } = await withWarnings(() => knn(fx).k(5).fit(table));
    assert.equal(warnings.length, warning ? 1 : 0, warnings.join("\n"));
    if (warning) assert.match(warnings[0], warning);
  });

it("a plot on a transect is not taken for a summary", needsShared, async () => {
  const table = await readTable(shared("cases", "meaning", "real-plot-as-summary.csv"));
  for (const fx of [undefined, "h ~ easting + northing"]) assert.deepEqual(checkPlots(table, fx).serious, []);
});

const real = {
  "moscow/plots.csv": ["Total_BA + PSME_BA ~ ELEVMEAN + HTMEAN + CCMEAN", "PSME_BA ~ . - ID"],
  "oregon/plots.csv": ["PSME_COV + ABAM_COV ~ ANNPRE + ANNTMP + DEM + TC1 + NBR", "TSHE_COV ~ ANNPRE + ANNTMP"],
  "montana/plots.csv": ["TopHt + CCover ~ elevm + slopem + tmb4m + ndvim"],
  "norway/plots.csv": ["biomass.ha ~ mean.canopy.ht"],
  "saskatchewan/sites.csv": ["ecoType ~ brtns + grnns + wetns + dem + slp + asp + hsd"],
  "british-columbia/x.csv": ["~ ."],
  "british-columbia/y.csv": ["p95 ~ cover"],
  "british-columbia/sample/sampled_reference.shp": [],
  "wyoming/plots.csv": ["CCLIVEPLT ~ LON_PUBLIC + LAT_PUBLIC"],
  "ontario/stands.dbf": [],
};

for (const [file, formulas] of Object.entries(real))
  it(`${file} raises no false alarm`, needsShared, async () => {
    const table = await (file.endsWith(".shp") ? readPoints : readTable)(shared("data", file));
    for (const fx of [undefined, ...formulas]) assert.deepEqual(checkPlots(table, fx).serious, [], fx);
  });

it("Saskatchewan's Shapefile has one real fault: soil textures in two cases", needsShared, async () => {
  const plots = await readPoints(shared("data", "saskatchewan", "plots", "Plots.shp"));
  assert.match(
    checkPlots(plots)
      .serious.map(({ message }) => message)
      .join("\n"),
    /^Column "EFFTEXTURE" .*"SiCL" and "SicL".*$/,
  );
  assert.deepEqual(checkPlots(plots.data.loc({ columns: ["ECOTYPE", "SLOPE"] }), "ECOTYPE ~ SLOPE").serious, []);
});

it("Saskatchewan's aspect of 999 on flat sites is serious once a formula reads it", needsShared, async () => {
  const sites = await readTable(shared("data", "saskatchewan", "sites.csv"));
  const [{ kind, column, rows }] = checkPlots(sites, "ecoType ~ slope + aspect").serious;
  assert.deepEqual([kind, column, rows.length], ["fillValue", "aspect", 16]);
});
