import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { DataFrame, readRaster, Series } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { mimeBundles } from "../../../kernel-ext/display/bundle";
import { descriptionHtml } from "../../../kernel-ext/display/description-html";
import { plot } from "../../../kernel-ext/plot";
import { PLOTLY_MIME } from "../../../kernel-ext/plot/plotly";
import { decodePng } from "../../../kernel-ext/plot/png";
import { scratchFolder } from "../../support/checks";
import { landscape, MARKUP, model, rasterOf } from "../plot/examples";

const htmlOf = async (value) => (await mimeBundles(value))[0]["text/html"];

test("a long frame shows its head, tail and shape, with numbers aligned", async () => {
  const [bundle] = await mimeBundles(
    new DataFrame({ size: range(100).map((row) => row / 4), kind: range(100).map(() => "fir") }),
  );
  const numbers = [...bundle["text/html"].matchAll(/<td class="number">([^<]*)/g)].map(([, text]) => text);
  assert.equal(numbers.join(" "), "0.00 0.25 0.50 0.75 1.00 … 23.75 24.00 24.25 24.50 24.75");
  assert.match(bundle["text/html"], /<td>fir<\/td>/);
  for (const text of Object.values(bundle)) assert.match(text, /100 rows × 2 columns/);
  assert.match(await htmlOf(new Series([1, 2])), /Series of 2 rows/);
});

test("other values are left to the kernel", async () => {
  for (const value of [undefined, null, 1, "text", [1], { a: 1 }]) assert.deepEqual(await mimeBundles(value), []);
});

test("a report is followed by its picture, and a model is not", async () => {
  const report = model.accuracy();
  const [own, picture] = await mimeBundles(report);
  assert.deepEqual([Object.keys(own), own["text/plain"]], [["text/html", "text/plain"], report.summary()]);
  assert.deepEqual(picture[PLOTLY_MIME].layout, plot(report).layout);
  for (const value of [model, landscape.plots]) assert.equal((await mimeBundles(value)).length, 1);
});

test("a raster shows its grid and a picture of each band", async () => {
  const html = await htmlOf(rasterOf({ a: [1, 2, 3, 4, 5, NaN], b: range(6) }));
  const pictures = [...html.matchAll(/base64,([^"]*)/g)].map(([, text]) => decodePng(Buffer.from(text, "base64")));
  assert.deepEqual(
    pictures.map(({ width, height, data }) => [width, height, data.at(-1)]),
    [
      [3, 2, 0],
      [3, 2, 255],
    ],
  );
  assert.match(html, /3 × 2 cells.*EPSG:32611.*1 to 5/);
});

test("previews say when they leave out bands", async () => {
  const bands = Object.fromEntries(range(14).map((band) => [`b${band}`, range(6)]));
  assert.match(await htmlOf(rasterOf(bands)), /The first 12 of 14 bands/);
});

test("a raster whose file has gone still shows its grid", async () => {
  const file = path.join(scratchFolder(), "gone.tif");
  await rasterOf({ a: range(6) }).write(file);
  const raster = await readRaster(file);
  fs.rmSync(file);
  assert.match(await htmlOf(raster), /3 × 2 cells.*No preview\..*gone\.tif/);
});

test("a figure of a million noisy pixels is small in a notebook, and holds no plotly.js", async () => {
  const random = new Random(1);
  const noise = rasterOf({ a: new Float64Array(1e6).map(() => random.next()) }, { width: 1000 });
  const [bundle] = await mimeBundles(plot(noise));
  assert.deepEqual(Object.keys(bundle), ["text/html", "text/plain"]);
  assert.ok(JSON.stringify(bundle, null, 1).length < 0.7e6);
});

test("a chart or a small map is also Plotly's JSON, in plain lists that any version reads", async () => {
  const x = range(5000).map((row) => 5_600_000 + row / 7);
  const [chart] = await mimeBundles(plot.scatter(x, x));
  assert.deepEqual([chart[PLOTLY_MIME].data[0].x, chart[PLOTLY_MIME].config.showSendToCloud], [x, false]);
  const [map] = await mimeBundles(plot(rasterOf({ a: range(900) }, { width: 30 })));
  assert.deepEqual(map[PLOTLY_MIME].data[0].z.flat(), range(900));
});

test("users' text stays text in every part of a display", async () => {
  const table = {
    kind: "table",
    title: MARKUP,
    corner: MARKUP,
    columns: [MARKUP],
    index: [MARKUP],
    rows: [[MARKUP]],
    footer: MARKUP,
  };
  const blocks = [table, { kind: "facts", title: MARKUP, facts: [[MARKUP, MARKUP]] }, { kind: "note", text: MARKUP }];
  const html = descriptionHtml({ title: MARKUP, blocks });
  assert.equal(html.split("&#60;b&#62;a&#60;/b&#62; $x$ %{y} R&#38;D; &#60;/script&#62;").length - 1, 11);
  assert.match(html, /^<div class="[^"]*tex2jax_ignore mathjax_ignore/);
  assert.doesNotMatch(await htmlOf(rasterOf({ '"><i>': [1, 2, 3] })), /<i>/);
});
