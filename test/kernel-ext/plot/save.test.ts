import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { points } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { plot } from "../../../kernel-ext/plot";
import { renderPictures, startBrowser } from "../../../kernel-ext/plot/chromium";
import { browserPlaces } from "../../../kernel-ext/plot/find-chromium";
import { decodePng } from "../../../kernel-ext/plot/png";
import { plotlyPath } from "../../../kernel-ext/plot/plotly";
import { forPaper } from "../../../kernel-ext/plot/resize";
import { unescapeText } from "../../../kernel-ext/plot/text";
import { scratchFolder, withWarnings } from "../../support/checks";
import { needsProgram } from "../../support/programs";
import { MARKUP, rasterOf } from "./examples";

const folder = scratchFolder();
const map = rasterOf({ a: [0, 5, 10, 10, NaN, 0] });
const colors = ["blue", "red"];

function colorAt({ width, height, data }, across, down) {
  const start = 4 * (Math.floor(down * height) * width + Math.floor(across * width));
  return [...data.subarray(start, start + 4)];
}

async function withEnvironment(changes, work) {
  const before = process.env;
  process.env = { ...before, ...changes };
  try {
    await work();
  } finally {
    process.env = before;
  }
}

const noBrowser = { PATH: folder, STANDIN_CHROMIUM: "" };
const findsOnlyOnPath = { skip: process.platform !== "linux" };

test("a bare PNG is the map and its points, clear where there is no data", async () => {
  const file = path.join(folder, "new folder", "bare.PNG");
  await plot(map, { colors, points: points({ x: [1025], y: [1985] }) }).save(file, { bare: true });
  const picture = decodePng(fs.readFileSync(file));
  assert.equal(picture.width / picture.height, 1.5);
  assert.deepEqual(
    [
      [0.1, 0.1],
      [0.5, 0.1],
      [0.9, 0.1],
      [0.5, 0.9],
      [5 / 6, 0.75],
    ].map((place) => colorAt(picture, ...place)),
    [
      [0, 0, 255, 255],
      [128, 0, 128, 255],
      [255, 0, 0, 255],
      [0, 0, 0, 0],
      [255, 255, 255, 255],
    ],
  );
});

test("a bare PNG has a panel for each band", async () => {
  const file = path.join(folder, "panels.png");
  await plot(rasterOf({ a: [2, 3, 4], b: [4, 3, 2] }), { colors, columns: 1 }).save(file, { bare: true });
  const picture = decodePng(fs.readFileSync(file));
  assert.deepEqual(
    [colorAt(picture, 0, 0), colorAt(picture, 0, 0.9)],
    [
      [0, 0, 255, 255],
      [255, 0, 0, 255],
    ],
  );
});

test("with no browser a raster's PNG is bare, and other pictures say what they need", findsOnlyOnPath, () =>
  withEnvironment(noBrowser, async () => {
    const file = path.join(folder, "fallback.png");
    const { warnings } = await withWarnings(() => plot(map).save(file));
    assert.match(warnings.join(), /no axes or legend/);
    const before = fs.readFileSync(file);
    await assert.rejects(plot([1, 2]).save(file), /FileError.*needs Chromium.*STANDIN_CHROMIUM/);
    assert.deepEqual(fs.readFileSync(file), before);
  }),
);

test("a browser that is missing, or is no browser, is named", async () => {
  const save = () => plot([1, 2]).save(path.join(folder, "never.svg"));
  await withEnvironment({ STANDIN_CHROMIUM: path.join(folder, "absent") }, () =>
    assert.rejects(save, /absent", which is not a program/),
  );
  await withEnvironment({ STANDIN_CHROMIUM: process.execPath }, () =>
    assert.rejects(save, /FileError.*could not draw.*ended with/),
  );
  assert.ok(!fs.existsSync(path.join(folder, "never.svg")));
});

test("browsers are sought in the usual places of macOS and Windows", () => {
  assert.ok(browserPlaces("darwin", {}).includes("/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"));
  const windows = browserPlaces("win32", { PATH: "C:\\a;C:\\b", "PROGRAMFILES(X86)": "C:\\P" });
  assert.ok(
    windows.includes("C:\\b\\chrome.exe") && windows.includes("C:\\P\\Microsoft\\Edge\\Application\\msedge.exe"),
  );
});

test("other formats and options are refused", async () => {
  await assert.rejects(plot(map).save(path.join(folder, "map.jpg")), /OptionError.*\.html, \.png or \.svg/);
  await assert.rejects(plot([1]).save(path.join(folder, "a.png"), { bare: true }), /PNG of a raster/);
  await assert.rejects(plot(map).save(path.join(folder, "a.png"), { res: 300 }), /Write \{ dpi: 300 \}/);
});

test("Chromium draws a PNG at twice the size, with changes to the layout", needsProgram("chromium"), async () => {
  const [file, figure] = [path.join(folder, "map.png"), plot(map, { colors, width: 400, height: 300 })];
  figure.layout.paper_bgcolor = "#00ff00";
  await figure.save(file);
  const picture = decodePng(fs.readFileSync(file));
  assert.deepEqual([picture.width, picture.height], [800, 600]);
  assert.deepEqual(
    [colorAt(picture, 0, 0), colorAt(picture, 0.25, 0.35)],
    [
      [0, 255, 0, 255],
      [0, 0, 255, 255],
    ],
  );
});

test("users' text stays text in every part of an SVG", needsProgram("chromium"), async () => {
  const label = "<b>$a$</b>%{x}";
  const figures = [
    [plot([1, 2], { title: MARKUP, xLabel: MARKUP, yLabel: MARKUP }), MARKUP, 3],
    [plot(rasterOf({ [label]: { values: [1, 1, 1], levels: { 1: label } } }), { legend: label }), label, 3],
    [plot.scatter({ [label]: [label], y: [1] }, { x: label, y: "y", color: label }), label, 4],
  ];
  const pictures = await renderPictures(
    figures.map(([figure]) => figure.toJSON()),
    "svg",
  );
  for (const [position, [, text, count]] of figures.entries()) {
    const shown = [...String(pictures[position]).matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, inner]) =>
      unescapeText(inner.replaceAll("&amp;", "&#38;")),
    );
    assert.doesNotMatch(String(pictures[position]), /&(?!amp;|#\d+;)/, "the SVG has no unknown entity");
    assert.equal(shown.filter((each) => each === text).length, count, shown.join("|"));
  }
});

test("a figure is saved at a size on paper, with the changes made to it", needsProgram("chromium"), async () => {
  const figure = plot([1, 2, 2]);
  figure.layout = { ...figure.layout, paper_bgcolor: "#00ff00" };
  const saved = async (name, options = {}) => {
    await figure.save(path.join(folder, name), { width: "85mm", height: "2in", ...options });
    return fs.readFileSync(path.join(folder, name));
  };
  const [pdf, png] = await Promise.all([saved("paper.pdf"), saved("paper.png", { dpi: 150 })]);
  const boxes = [...pdf.toString("latin1").matchAll(/MediaBox \[0 0 ([\d.]+) ([\d.]+)/g)];
  assert.deepEqual(
    boxes.map(([, ...sides]) => sides.map((side) => Math.round(side))),
    [[241, 144]],
  );
  const picture = decodePng(png);
  assert.deepEqual([picture.width, picture.height, colorAt(picture, 0, 0)], [502, 300, [0, 255, 0, 255]]);
  assert.equal(Math.round(png.readUInt32BE(png.indexOf("pHYs") + 4) * 0.0254), 150);
  await assert.rejects(saved("a.pdf", { width: 85 }), /length with its unit/);
});

const MEASURE = `async (figure) => {
  const sheet = document.body.appendChild(document.createElement("div"));
  await Plotly.newPlot(sheet, figure);
  const boxes = [...sheet.querySelectorAll(".xtick text, .ytick text, [class$=tick] text, .legendtext")].map((text) => text.getBoundingClientRect());
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  const overlaps = boxes.filter((a, at) => boxes.slice(at + 1).some((b) => meet(a, b))).length;
  const scrollbar = Number(sheet.querySelector(".scrollbar")?.getAttribute("height") ?? 0);
  const { _size, yaxis } = sheet._fullLayout;
  return JSON.stringify({ overlaps, scrollbar, share: _size.w / figure.layout.width, top: yaxis.range[1] });
}`;

test("no labels overlap and no legend scrolls, on a screen or at 85 mm", needsProgram("chromium"), async () => {
  const rows = range(54);
  const table = {
    east: rows.map((row) => 5_190_000 + 900 * row),
    kind: rows.map((row) => `k${row % 27}`),
    side: rows.map((row) => row % 2),
  };
  const figures = [
    plot.histogram(table, { x: Array(8).fill("east") }),
    plot(table, { x: "east", y: "east", color: "kind" }),
    plot(
      rasterOf(Object.fromEntries([..."abcde"].map((name) => [name, range(9)])), {
        transform: [472600, 900, 0, 6359600, 0, -900],
      }),
    ),
    plot.box(table, { x: "side", y: "east", facet: "side" }),
  ].map((figure) => figure.toJSON());
  const printed = figures.map((json) => forPaper(json, { width: 321, height: 321 }, true).json);
  const browser = startBrowser("png");
  try {
    await browser.evaluate(`${fs.readFileSync(plotlyPath(), "utf8")};undefined`);
    const found = [];
    for (const json of [...figures, ...printed])
      found.push(JSON.parse(await browser.evaluate(`(${MEASURE})(${JSON.stringify(json)})`)));
    assert.deepEqual(
      found.map(({ overlaps, scrollbar }) => overlaps + scrollbar),
      Array(8).fill(0),
    );
    assert.ok(found[5].share > 0.7, "a legend leaves the panel most of the width");
    assert.ok(found[3].top > 5_230_000, "facets find their range");
  } finally {
    await browser.close();
  }
});
