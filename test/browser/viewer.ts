// Uses a map viewer as a person does, wherever it is shown.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

/** The rows of a table in the viewer, as lists of text. */
export const rowsIn = (locator) =>
  locator.locator("tr").evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));

export const factsIn = async (locator) => Object.fromEntries(await rowsIn(locator));

/** Moves to a place in the map, given as shares of its width and height. */
export async function pointAt(viewer, across, down, action = "hover") {
  const map = viewer.locator(".map");
  const { width, height } = await map.boundingBox();
  await map[action]({ position: { x: across * width, y: down * height } });
}

export async function coordinatesIn(section) {
  const text = await section.locator(".muted").textContent();
  return /x (\S+), y (\S+)/
    .exec(text)
    .slice(1)
    .map((number) => Number(number.replaceAll(",", "")));
}

export async function search(viewer, text) {
  await viewer.getByRole("searchbox").fill("");
  await viewer.getByRole("searchbox").pressSequentially(`${text}\n`);
}

/** Zooms in until cells are large, and compares some with what GDAL reads from the file's first band. */
export async function checkCells(viewer, file, band) {
  for (let times = 0; times < 4; times++) await viewer.getByRole("button", { name: "Zoom in" }).click();
  const seen = new Set();
  for (const share of [0.3, 0.5, 0.7]) {
    await pointAt(viewer, share, share);
    const cell = viewer.locator(".tip .cell");
    const place = (await coordinatesIn(cell)).map(String);
    const held = execFileSync("gdallocationinfo", ["-valonly", "-geoloc", "-b", "1", file, ...place]);
    assert.equal(Math.fround(Number((await factsIn(cell))[band])), Math.fround(Number(held)));
    seen.add(place.join());
  }
  assert.equal(seen.size, 3);
  await viewer.getByText("Whole map").click();
}

/** Finds a zone by its ID, and reads its estimate all over it and other zones' around it. */
export async function checkZone(viewer, estimates, id, variable) {
  await search(viewer, id);
  assert.equal(await viewer.locator(".selection .zone b").textContent(), `Zone ${id}`);
  const { table } = estimates;
  const [zones, values] = [table["zone"].values, table["estimate"].values];
  let inside = 0;
  for (const across of [0.42, 0.5, 0.58])
    for (const down of [0.42, 0.5, 0.58]) {
      await pointAt(viewer, across, down);
      const zone = viewer.locator(".tip .zone");
      const found = Number((await zone.locator("b").textContent()).split(" ")[1]);
      assert.equal(Number((await factsIn(zone))[variable]), Number(values[zones.indexOf(found)].toPrecision(4)));
      inside += Number(found === id);
    }
  assert.ok(inside >= 5, `${inside} of 9`);
  await viewer.getByText("Whole map").click();
}

/** Clicks a cell, and compares its donors with those of `explain`. */
export async function checkDonors(viewer, model, predictors) {
  await viewer.getByRole("checkbox", { name: "Plots" }).uncheck();
  await pointAt(viewer, 0.45, 0.4, "click");
  const { neighbors } = await model.explain(await coordinatesIn(viewer.locator(".selection .cell")), predictors);
  const [, ...rows] = await rowsIn(viewer.locator(".donors"));
  const expected = neighbors.values.map(([, weight, value], rank) =>
    [neighbors.index[rank], `${(100 * weight).toFixed(2)}%`, value].map(String),
  );
  assert.deepEqual(rows, expected);
  assert.equal(await viewer.locator(".donor-line").count(), rows.length);
  await viewer.getByRole("checkbox", { name: "Plots" }).check();
}
