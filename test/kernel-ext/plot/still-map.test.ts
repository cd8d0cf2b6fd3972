import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { XMLValidator } from "fast-xml-parser";
import { checkPlots, points } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { plot } from "../../../kernel-ext/plot";
import { decodePng } from "../../../kernel-ext/plot/png";
import { stillMap } from "../../../kernel-ext/plot/still/still-map";
import { roundTicks } from "../../../kernel-ext/plot/ticks";
import { unescapeText } from "../../../kernel-ext/plot/text";
import { box, polygonsOf } from "../../dsl/geometry/shapes";
import { assertClose, holds } from "../../support/checks";
import { landscape, MARKUP, model, rasterOf } from "./examples";

const svgOf = (figure) => stillMap(figure.toJSON());
const wordsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, words]) => unescapeText(words));
const pixelsOf = (svg) => decodePng(Buffer.from(/base64,([^']*)/.exec(svg)[1], "base64"));
const heightOf = (svg, words) => Number(new RegExp(`y='([\\d.]+)'[^>]*>${words}<`).exec(svg)[1]);

test("a map's picture has its pixels, its title, and its classes from top to bottom beside their colours", () => {
  const type = { values: [2, 1, NaN], levels: { 1: "ash", 2: "fir" } };
  const svg = svgOf(plot(rasterOf({ type }), { title: MARKUP, legend: "Type", colors: ["red", "blue"] }));
  assert.equal(XMLValidator.validate(svg), true);
  assert.deepEqual([...pixelsOf(svg).data], [0, 0, 255, 255, 255, 0, 0, 255, 255, 255, 255, 255]);
  for (const words of [MARKUP, "Type", "Easting (m)", "1,010"]) assert.ok(wordsOf(svg).includes(words), words);
  assert.ok(heightOf(svg, "ash") < heightOf(svg, "fir"));
  assert.match(svg, /y1='0' y2='1'><stop offset='0' stop-color='#ff0000'/);
});

test("a scale of numbers rises, with each label at its value", () => {
  const svg = svgOf(plot(rasterOf({ a: range(9) }), { range: [0, 40], colors: ["red", "blue"] }));
  const [, top, length] = /y='([\d.]+)' width='13' height='([\d.]+)'/.exec(svg).map(Number);
  assertClose([heightOf(svg, "40"), heightOf(svg, "10")], [top + 4, top + 0.75 * length + 4], 1e-3);
  assert.match(svg, /y1='1' y2='0'><stop offset='0' stop-color='#ff0000'/);
});

test("a point lies on its pixel, and the ground keeps its shape at any size", () => {
  const figure = plot(rasterOf({ a: range(6) }), { points: points({ x: [1005], y: [1985] }), width: 900, height: 300 });
  const svg = svgOf(figure);
  const [, width, height] = /<image x='0' y='0' width='([\d.]+)' height='([\d.]+)'/.exec(svg).map(Number);
  const [, x, y] = /d='M(\d+),(\d+)h0'/.exec(svg).map((quarters) => quarters / 4);
  assertClose([width / height, x / width, y / height], [1.5, 1 / 6, 0.75], 0.005);
});

test("a picture holds no more pixels than it shows", () => {
  const wide = rasterOf({ a: range(4000) }, { width: 2000 });
  assert.equal(pixelsOf(svgOf(plot(wide, { maxSide: 2000 }))).width, 540);
});

test("every kind of map has a picture that names what it shows, and a chart has none", () => {
  const { truth, predictors, plots, stands } = landscape;
  const kinds = [
    [plot(truth, { points: plots, polygons: stands }), "biomass", "conifer"],
    [plot(predictors, { rgb: ["nir", "red", "green"] }), "nir, red, green as red, green and blue"],
    [plot(rasterOf({ none: [NaN, NaN, NaN], flat: [5, 5, 5] })), "No data", "flat"],
    [plot(rasterOf({ id: range(90) }, { width: 10 }), { categorical: true }), "90 labels in view, so colours repeat"],
    [plot(plots), "60 points"],
    [plot(plots, { color: "forestType" }), "conifer"],
    [plot(plots, { color: "height" }), "height", "20"],
    [plot(stands, { color: "age" }), "age", "100"],
    [plot(polygonsOf([box(0, 0, 9, 9)], 32611, { type: ["fir"] }), { color: "type" }), "fir"],
    [plot(checkPlots(plots)), "Plot locations", "This chart needs plotly.js."],
  ];
  for (const [figure, ...wanted] of kinds) {
    const svg = svgOf(figure);
    for (const words of wanted) assert.ok(wordsOf(svg).includes(words), words);
    assert.doesNotMatch(svg.replace(/base64,[^']*/g, ""), /NaN|undefined|Infinity/);
    assert.match(svg, /<image|<path d='M/);
  }
  assert.equal(svgOf(plot(model.accuracy())), undefined);
});

test("a change by hand shows in the picture, or leaves the figure to Plotly", () => {
  const figure = plot(rasterOf({ a: [1, 2, 3] }));
  figure.layout.title.text = "<b>R & D</b>";
  assert.ok(wordsOf(svgOf(figure)).includes("R & D"));
  figure.data[0].colorscale = "Jet";
  assert.equal(svgOf(figure), undefined);
});

test("ticks are few, lie between their limits, and read as their values", () => {
  holds(
    fc.property(
      fc.integer({ min: -1e6, max: 1e6 }),
      fc.integer({ min: 1, max: 1e6 }),
      fc.integer({ min: -12, max: 12 }),
      (from, span, power) => {
        const [low, high] = [from, from + span].map((value) => value * 10 ** power);
        const ticks = roundTicks(low, high, 8);
        assert.ok(ticks.length >= 3 && ticks.length <= 9);
        for (const [value, label] of ticks) {
          const share = (Number(label.replaceAll(",", "").replaceAll("−", "-")) - low) / (high - low);
          assertClose(share, (value - low) / (high - low), 1e-6);
          assert.ok(share > -1e-6 && share < 1 + 1e-6);
        }
      },
    ),
  );
});
