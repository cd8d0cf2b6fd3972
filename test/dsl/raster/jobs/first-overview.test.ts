import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { createRaster } from "../../../../dsl/raster/create-raster";
import { writeTogether } from "../../../../dsl/raster/jobs/write-together";
import { Raster } from "../../../../dsl/raster/raster";
import { type Recipe, recipeOf } from "../../../../dsl/raster/recipe/recipe";
import { wholeWindow } from "../../../../dsl/raster/windows";

const overviewsOf = (recipe: Recipe) =>
  Promise.all(
    recipe.channels[0].step.source!.overviews!.map((step) => new Raster(recipeOf(step)).read(wholeWindow(step.grid))),
  );

test("overviews made while writing equal those read back from the file", async (context) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "standin-overview-"));
  context.after(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [width, height] of [
    [2051, 259],
    [257, 1283],
    [770, 513],
  ]) {
    const cells = Float64Array.from({ length: width * height }, (_, cell) => (cell % 11 ? cell % 30011 : NaN));
    const whole = createRaster({
      width,
      height,
      transform: [0, 1, 0, 0, 0, -1],
      bands: { a: cells, b: cells.map((value) => value / 7) },
    });
    const recipes = (["int16", "float32"] as const).map((type, at): Recipe => {
      const { recipe } = at ? whole : whole.select("a");
      return { ...recipe, bands: recipe.bands.map((band) => ({ ...band, type })) };
    });
    const outputs = recipes.map((recipe, at) => ({ recipe, out: path.join(folder, `${width}-${at}.tif`) }));
    const written = await writeTogether(outputs, { task: "Writing", overviews: true });
    for (const [at, { recipe, out }] of outputs.entries()) {
      const expected = await overviewsOf((await new Raster(recipe).write(`${out}f`, { overviews: true })).recipe);
      assert.ok(expected.length > 1);
      assert.deepEqual(await overviewsOf(written[at]), expected);
    }
  }
});
