import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { accuracy, createRaster, points, readRaster } from "../../../dsl";
import { Random } from "../../../dsl/common/random";
import { assertClose, scratchFolder } from "../../support/checks";
import { serve } from "../../support/server";

test("of a map at a URL, only the tiles that hold plots are fetched, each once", async (t) => {
  // Noise does not compress, so each of the 36 tiles is about as large as the others.
  const [side, random] = [6 * 256, new Random(1)];
  const height = Float32Array.from({ length: side ** 2 }, () => 10 + 20 * random.next());
  const grid = { transform: [500_000, 10, 0, 5_000_000, 0, -10], width: side, height: side, crs: "EPSG:32610" };
  const file = path.join(scratchFolder(), "map.tif");
  await createRaster({ ...grid, bands: { height } }).write(file);
  const bytes = fs.readFileSync(file);
  const { origin, log } = await serve(t, { "/map.tif": bytes });

  const corners = [
    [1, 2],
    [4, 4],
  ].map((tile) => tile.map((at) => 256 * at));
  const rows = corners.flatMap(([left, top]) =>
    Array.from({ length: 10 }, () => {
      const [column, row] = [left + random.below(256), top + random.below(256)];
      return { x: 500_005 + 10 * column, y: 4_999_995 - 10 * row, height: height[row * side + column] + 2 };
    }),
  );
  const map = await readRaster(`${origin}/map.tif`);
  const opening = log.length;
  const report = await accuracy(points(rows, { crs: grid.crs }), map);
  assertClose([report.bias, report.rmse], [-2, 2], 1e-9);

  const tilesIn = (requests) =>
    (36 * requests.reduce((sum, { range }) => sum + (range ? range[1] - range[0] : 0), 0)) / bytes.length;
  assert.ok(tilesIn(log.slice(0, opening)) < 1, "opening reads less than a tile");
  assert.equal(Math.round(tilesIn(log.slice(opening))), 2);
});
