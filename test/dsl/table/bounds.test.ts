import assert from "node:assert/strict";
import { test } from "node:test";
import { createRaster, knn, readTable } from "../../../dsl";
import { warn } from "../../../dsl/common/warn";
import { withWarnings } from "../../support/checks";
import { outcomesUnderCaps } from "./capped";
import { fileOf } from "./files";

test("GeoJSON of 4 million vertices is read within a heap of 256 MB", () => {
  const ring = Array.from({ length: 1000 }, (_, corner) => [corner % 90, corner % 7]);
  const feature = JSON.stringify({ type: "Feature", geometry: { type: "Polygon", coordinates: [ring] } });
  const file = fileOf(`{"type":"FeatureCollection","features":[${Array(4000).fill(feature)}]}`, "geojson");
  const piece = `assert.equal((await readPolygons(${JSON.stringify(file)})).shapes.coordinates.length, 8e6)`;
  assert.deepEqual(outcomesUnderCaps(["table"], [piece]), ["accepted"]);
});

test("a very long message keeps its start and its advice", async () => {
  const { message } = await readTable(`${"a".repeat(9000)}.csv`).catch((error) => error);
  assert.ok(message.startsWith("Cannot read") && message.length < 1000, message);
  const { warnings } = await withWarnings(() => warn(`Rows ${"1, ".repeat(9000)}repeat. Remove them.`));
  assert.match(warnings[0], /^Rows 1, .{1000,1450} Remove them\.$/);
});

test("a map warns if no cell has a prediction", async () => {
  const model = knn("y ~ a + b", { k: 1 }).fit({ y: [1, 2, 3, 4], a: [1, 2, 3, 4], b: [2, 1, 4, 3] });
  const warningsOf = async (b) => {
    const raster = createRaster({ transform: [0, 1, 0, 0, 0, -1], width: 2, height: 1, bands: { a: [NaN, 2], b } });
    return (await withWarnings(async () => (await model.map(raster)).values())).warnings;
  };
  assert.match((await warningsOf([2, NaN])).join("\n"), /^No cell of the map has a prediction.*$/);
  assert.deepEqual(await warningsOf([2, 3]), []);
});
