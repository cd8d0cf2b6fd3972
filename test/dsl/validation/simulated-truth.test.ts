// A small case of each trial that `npm run optimism` repeats over many landscapes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { mapErrors, optimismWithLike } from "../../optimism/clustered";
import { withWarnings } from "../../support/checks";

test("with clustered plots, leave-one-out understates the map's error, and spatial validation does not", async () => {
  const { result: errors } = await withWarnings(() => mapErrors(1));
  const { truth, leaveOneOut, inside, outside } = errors;
  assert.ok(leaveOneOut < 0.8 * truth, `${leaveOneOut} against ${truth}`);
  for (const scheme of ["buffered", "blocks", "grouped"]) assert.ok(errors[scheme] > truth, scheme);
  assert.ok(outside > inside, "the error is larger outside the area of applicability");
});

test("like comes near the true R² of 30 clusters, where leave-one-out does not", async () => {
  const [plain, buffered, folded] = await optimismWithLike([1, 2, 3]);
  assert.ok(plain > 0.15 && Math.abs(buffered) < 0.06 && Math.abs(folded) < 0.06, String([plain, buffered, folded]));
});
