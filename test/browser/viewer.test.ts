import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createRaster, estimateZones, knn, plot, points, rasterize, simulateLandscape, view } from "../../kernel-ext";
import { decodePng } from "../../kernel-ext/plot/png";
import { scratchFolder } from "../support/checks";
import { needsProgram } from "../support/programs";
import { openBrowser } from "./jupyter";
import { checkCells, checkDonors, checkZone, factsIn, pointAt, search } from "./viewer";

test("a saved viewer", needsProgram("chromium", "gdallocationinfo"), async (t) => {
  const folder = scratchFolder();
  const { browser, page, outside } = await openBrowser(pathToFileURL(folder).href);
  t.after(() => browser.close());
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.setViewportSize({ width: 900, height: 600 });
  const viewer = page.locator(".standin-view");
  let count = 0;
  async function open(shown, ready = ".side") {
    const file = path.join(folder, `${count++}.html`);
    await shown.save(file);
    await page.goto(pathToFileURL(file).href);
    await page.locator(ready).first().waitFor();
  }
  async function colorAt(across, down) {
    await page.mouse.move(0, 0);
    const { width, height, data } = decodePng(await viewer.locator(".map").screenshot());
    return data.subarray(4 * (Math.floor(down * height) * width + Math.floor(across * width))).toString("hex", 0, 3);
  }

  const { plots, predictors, stands } = simulateLandscape({ size: 64, plots: 80 });
  const model = knn("height ~ red + nir + swir1").k(4).fit(plots);
  const file = path.join(folder, "map.tif");
  const map = await model.map(predictors, { out: file });
  const estimates = await estimateZones(model, predictors, stands);
  await open(view(map, { polygons: estimates }));

  await t.test("zooms to a cell and reads what the GeoTIFF holds", () => checkCells(viewer, file, "height (m)"));
  await t.test("finds a stand and reads its estimate anywhere in it", () =>
    checkZone(viewer, estimates, 7, "height (m)"),
  );
  await t.test("shows the donors that explain gives", () => checkDonors(viewer, model, predictors));

  await t.test("lights the cells that a plot fills", async () => {
    const id = Number(await viewer.locator(".link").first().textContent());
    const ids = await model.map(predictors, { layers: "id" });
    const ranks = await Promise.all(ids.bands.map((band) => ids.values(band)));
    const filled = ranks.flatMap((values) => [...values].filter((value) => value === id)).length;
    await viewer.locator(".link").first().click();
    assert.match(
      await viewer.locator(".selection .point").textContent(),
      new RegExp(`^Plot ${id}A donor to ${filled} cells`),
    );
    assert.match(await colorAt(0.45, 0.4), /^ff/);
  });

  await t.test("is linked to its page by events", async () => {
    await viewer.evaluate((host) => {
      document.addEventListener("standin-zone", ({ detail }) => (document.title = `zone ${detail}`));
      host.dispatchEvent(new CustomEvent("standin-select-zone", { detail: "7" }));
    });
    assert.equal(await viewer.locator(".selection .zone b").textContent(), "Zone 7");
    await pointAt(viewer, 0.5, 0.5, "click");
    assert.equal(await page.title(), "zone 7");
  });

  await t.test("shows estimates by themselves, also for zones that are a raster", async () => {
    const ofCells = await estimateZones(model, predictors, rasterize(stands, predictors));
    for (const each of [estimates, ofCells]) {
      await open(view(each));
      await checkZone(viewer, each, 7, "height (m)");
    }
  });

  await t.test("finds a point by a column of IDs, and shows users' text as text", async () => {
    await open(view(points({ x: [0, 50, 90], y: [0, 20, 70], site: ["2", "<img src=x>", "0"] }), { color: "site" }));
    await search(viewer, "2");
    assert.equal((await factsIn(viewer.locator(".selection"))).x, "0");
    await search(viewer, "<img");
    await pointAt(viewer, 0.5, 0.5);
    assert.equal((await factsIn(viewer.locator(".tip .point"))).site, "<img src=x>");
  });

  await t.test("paints the cell that it reads on a rotated grid, with switches, opacity and a swipe", async () => {
    const grid = { width: 2, height: 2, transform: [500_000, 80, 60, 5_000_000, 60, -80], crs: "EPSG:32610" };
    const layers = createRaster({ ...grid, bands: { a: [1, 2, 3, 4], b: [4, 3, 2, 1] } });
    const colors = ["ff0000", "00ff00", "0000ff", "000000"];
    await open(view(layers, { categorical: true, colors: colors.map((color) => `#${color}`) }));
    const check = async (across, down, band) => {
      await pointAt(viewer, across, down);
      const value = (await factsIn(viewer.locator(".tip")))[band];
      assert.equal(await colorAt(across, down), colors[value - 1]);
      return value;
    };
    assert.deepEqual(
      [await check(0.3, 0.45, "a"), await check(0.55, 0.3, "a"), await check(0.7, 0.55, "a")],
      ["1", "2", "4"],
    );
    const bar = viewer.locator(".scale-bar");
    const { width, height } = await viewer.locator(".map").boundingBox();
    const metres = ((await bar.boundingBox()).width * 280) / (Math.min(width, height) - 16);
    assert.equal(await bar.textContent(), `${Math.round(metres)} m`);
    await viewer.getByText("Swipe").click();
    await check(0.3, 0.45, "a");
    await check(0.7, 0.55, "b");
    await viewer.getByText("Swipe").click();
    await viewer.getByRole("checkbox", { name: "b" }).check();
    await check(0.3, 0.45, "b");
    await viewer.getByLabel("Opacity of b").fill("0");
    await check(0.3, 0.45, "a");
  });

  await t.test("a plot's hover gives the class that is drawn under the pointer", async () => {
    const values = Array.from({ length: 144 }, (_, cell) => (cell * 7 + Math.floor(cell / 12)) % 5);
    const raster = createRaster({ width: 12, height: 12, transform: [0, 10, 0, 120, 0, -10], bands: { kind: values } });
    await open(plot(raster, { categorical: true, maxSide: 4 }), ".hm image");
    const { x, y, width, height } = await page.locator(".hm image").boundingBox();
    for (const [across, down] of [
      [0.02, 0.02],
      [0.3, 0.72],
      [0.97, 0.52],
    ]) {
      await page.mouse.move(x + across * width, y + down * height);
      const [column, row] = [across, down].map((share) => 3 * Math.floor(4 * share) + 1);
      await page
        .getByText(`kind: ${values[12 * row + column]}sampled near x ${10 * column + 5}, y ${115 - 10 * row}`)
        .waitFor({ timeout: 20_000 });
    }
  });

  assert.deepEqual([outside, errors], [[], []]);
});
