import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { readTable } from "../../dsl";
import { plot } from "../../kernel-ext/plot";
import { standin, startProgram, writeNotebook } from "../kernel-ext/notebooks";
import { scratchFolder } from "../support/checks";
import { needsProgram } from "../support/programs";
import { countColors, jupyterEnvironment, openBrowser, savedFigures } from "./jupyter";
import { factsIn, rowsIn, search } from "./viewer";

test("the study", needsProgram("jupyter-nbconvert", "chromium"), async (t) => {
  const [cwd, env] = [scratchFolder(), jupyterEnvironment()];
  const urlOf = (file) => pathToFileURL(path.join(cwd, file)).href;
  async function nbconvert(...words) {
    const { status, stderr } = await startProgram("jupyter-nbconvert", words, { cwd, env }).ended;
    assert.equal(status, 0, stderr);
    assert.doesNotMatch(stderr, /invalid|validat/i);
  }
  const { status, stderr } = await standin(["run"], { cwd });
  assert.equal(status, 0, stderr);
  const figures = savedFigures(path.join(cwd, "out/study.ipynb"));
  const { browser, page, outside } = await openBrowser(urlOf("."));
  t.after(() => browser.close());

  const zones = await readTable(path.join(cwd, "out/zones.csv"));
  const heights = new Map(
    zones.values.flatMap(([zone, variable], row) =>
      variable === "height" ? [[String(zone), zones["estimate"].values[row]]] : [],
    ),
  );
  const [table, viewer] = [page.locator(".searchable"), page.locator(".standin-view")];
  const shownRows = () => rowsIn(table.locator("tbody"));
  /** How far the table of zones reaches beyond its box, and the page beyond the window. */
  const overflows = () =>
    page
      .locator("html, .searchable .rows")
      .evaluateAll((all) => all.map((each) => each.scrollWidth - each.clientWidth));

  await t.test("has a short report that draws offline, with headers in words", async () => {
    await page.setViewportSize({ width: 1280, height: 900 });
    await page.goto(urlOf("out/study.html"));
    await page.waitForFunction(`document.querySelectorAll(".standin-figure > div:only-child").length === 3`);
    await viewer.locator("canvas").first().waitFor();
    assert.ok((await page.locator("html").boundingBox()).height <= 5600);
    const headers = await page.locator("thead th").allTextContents();
    assert.ok(["User's accuracy", "Standard error", "R²"].every((text) => headers.includes(text)));
    assert.deepEqual(
      headers.filter((text) => /^[a-z]+[A-Z]\w*$/.test(text)),
      [],
    );
    assert.doesNotMatch((await page.locator("td").allTextContents()).join(), /NaN/);
    assert.deepEqual([outside, await overflows()], [[], [0, 0]]);
  });

  await t.test("finds a stand by its ID, and reads its estimate in the table and on the map", async () => {
    assert.equal((await shownRows()).length, heights.size);
    await table.getByRole("searchbox").fill("181");
    const found = table.locator("tbody tr:visible");
    assert.equal(await found.count(), 1);
    assert.ok(Math.abs(parseFloat(await found.locator("td").first().textContent()) - heights.get("181")) <= 0.05);
    await found.getByRole("button").click();
    const selected = viewer.locator(".selection .zone");
    assert.equal(await selected.locator("b").textContent(), "Zone 181");
    assert.equal(Number((await factsIn(selected))["height (m)"]), Number(heights.get("181").toPrecision(4)));
    await search(viewer, "205");
    assert.equal(await table.locator("[aria-current]:visible th").textContent(), "205");
  });

  await t.test("sorts the stands by an estimate, either way, and by ID", async () => {
    const ranked = [...heights].sort(([, a], [, b]) => a - b).map(([id]) => id);
    const idsAfter = async (name) => {
      await table.locator("thead").getByRole("button", { name }).click();
      return (await shownRows()).map(([id]) => id);
    };
    assert.deepEqual(await idsAfter("height"), ranked);
    assert.deepEqual(await idsAfter("height"), ranked.toReversed());
    assert.deepEqual(
      await idsAfter("Zone"),
      ranked.toSorted((a, b) => a - b),
    );
  });

  await t.test("folds the diagnostics but prints them, and cuts off no zone on a phone or on A4", async () => {
    const methods = page.getByText("We mapped height");
    await page.setViewportSize({ width: 360, height: 700 });
    await viewer.locator(".map").waitFor();
    assert.deepEqual([await methods.isVisible(), await overflows()], [false, [0, 0]]);
    await table.getByRole("searchbox").fill("181");
    await page.setViewportSize({ width: 703, height: 1000 });
    await page.emulateMedia({ media: "print" });
    assert.deepEqual([await methods.isVisible(), await overflows()], [true, [0, 0]]);
    assert.equal(await table.locator("tbody tr:visible").count(), heights.size);
    await page.emulateMedia({ media: "screen" });
    await page.locator(".section summary").getByText("Methods").click();
    assert.ok(await methods.isVisible());
  });

  await t.test("is a valid notebook, whose export by nbconvert shows the map with the network off", async () => {
    await nbconvert("--to", "html", "out/study.ipynb", "--output", "exported");
    await page.goto(urlOf("out/exported.html"));
    await page
      .getByText("This chart is not drawn")
      .nth(figures.length - 1)
      .waitFor();
    assert.ok((await countColors(viewer.locator(".map"))) > 100);
  });

  await t.test("nbconvert runs cells on the kernel, to the same figure", async () => {
    await standin(["install"], { cwd, env });
    const file = writeNotebook(path.join(cwd, "n.ipynb"), ["const values = [1, 2, 2]", "plot(values)"]);
    await nbconvert("--to", "notebook", "--execute", "--inplace", file);
    assert.deepEqual(savedFigures(file)[0].data, JSON.parse(JSON.stringify(plot([1, 2, 2]).data)));
  });
});
