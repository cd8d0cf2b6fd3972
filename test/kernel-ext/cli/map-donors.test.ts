import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { createRaster, knn, points, readRaster } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { scratchFolder, withWarnings } from "../../support/checks";
import { column, GRID } from "../../support/frames";
import { standin } from "./map-support";

test("standin map keeps to a saved model's donors in every window, and counts as a table does", async () => {
  const [cwd, random, width, height] = [scratchFolder(), new Random(1), 700, 6];
  const cells = range(width * height).map((cell) => ({
    x: 500_015 + 30 * (cell % width),
    y: 6_199_985 - 30 * Math.floor(cell / width),
    a: random.below(1000),
    zone: random.below(3),
    volume: cell,
  }));
  const plots = points(random.shuffle([...cells]).slice(0, 150), { crs: GRID.crs });
  const model = knn("volume ~ a", { k: 3, within: "zone", maxDistance: 700 }).fit(plots, { check: false });
  await model.save(path.join(cwd, "near.model"));
  const bands = Object.fromEntries(["a", "zone"].map((name) => [name, cells.map((cell) => cell[name])]));
  await createRaster({ ...GRID, width, height, bands }).write(path.join(cwd, "tile.tif"));

  const { status, stderr } = standin(["map", "near.model", "tile.tif", "--out", "out.tif"], { cwd });
  assert.equal(status, 0, stderr);
  const { result, warnings } = await withWarnings(() => column(model.predict(cells), "volume"));
  assert.deepEqual([...(await (await readRaster(path.join(cwd, "out.tif"))).values())], result.map(Math.fround));
  assert.equal(warnings.length, 2);
  for (const warning of warnings) assert.ok(stderr.includes(warning.replace(" rows", " cells")), stderr);
});
