import assert from "node:assert/strict";
import { before, test } from "node:test";
import { liveKernel } from "./live-kernel";

const { show, ask } = liveKernel();

/** The code as each match would leave it. */
async function completed(marked) {
  const { matches, cursor_start: start, cursor_end: end } = await ask("complete_request", marked);
  const code = [...marked.replace("‸", "")];
  return matches.map((match) => code.slice(0, start).join("") + match + code.slice(end).join(""));
}
const help = async (marked) => (await ask("inspect_request", marked)).data["text/plain"];

before(() =>
  show(`
    const sites = new DataFrame({ wetns: [1, 2], "wet days": [3, 4], "2020": [5, 6], "it's": [7, 8], "élév.m": [1, 2] });
    const scene = { tile: createRaster({ transform: [0, 1, 0, 1, 0, -1], width: 1, height: 1, bands: { brtns: [1] } }) };
    const records = [{ slope: 1 }], lists = { aspect: [1] };
    const model = lm("y ~ cover").fit({ y: [1, 2, 4], cover: [1, 2, 3] });
    const stems = points({ x: [1], y: [1], girth: [1] }, { x: "x", y: "y" });
    const wary = { get trap() { throw new Error("a getter was run") } };`),
);

test("a formula completes columns and bands", async () => {
  assert.deepEqual(await completed(`knn("y ~ br‸")`), [`knn("y ~ brtns")`]);
  assert.deepEqual(await completed(`const f = 'y ~ log(sl‸) + x'`), [`const f = 'y ~ log(slope) + x'`]);
  assert.deepEqual(await completed(`lm("ASP‸`), [`lm("aspect`]);
  assert.deepEqual(await completed(`"🌲"; lm("y ~ élév.‸")`), [`"🌲"; lm("y ~ élév.m")`]);
  assert.deepEqual(await completed("lm(`${1} ~ br‸`)"), ["lm(`${1} ~ brtns`)"]);
  assert.deepEqual(await completed(`lm("y ~ nothing‸")`), []);
  const offered = (await ask("complete_request", `lm("y ~ ‸")`)).matches;
  assert.deepEqual(
    ["wetns", "cover", "girth", "trap", "tile"].map((name) => offered.includes(name)),
    [true, true, true, false, false],
  );
});

test("names are back-quoted and escaped where they must be", async () => {
  assert.deepEqual(await completed(`lm("y ~ wet‸")`), [`lm("y ~ wetns")`, 'lm("y ~ `wet days`")']);
  assert.deepEqual(await completed('lm("y ~ `wet d‸`")'), ['lm("y ~ `wet days`")']);
  assert.deepEqual(await completed('lm("`wet days` ~ 20‸")'), ['lm("`wet days` ~ `2020`")']);
  assert.deepEqual(await completed(`lm('y ~ it‸')`), ["lm('y ~ `it\\'s`')"]);
  assert.deepEqual(await completed("lm(`y ~ 20‸`)"), ["lm(`y ~ \\`2020\\``)"]);
});

test("other strings complete their allowed words, or else plain column names", async () => {
  assert.deepEqual(await completed(`knn("y ~ x", { method: "maha‸" })`), [`knn("y ~ x", { method: "mahalanobis" })`]);
  assert.deepEqual(await completed(`sites.column("wet d‸")`), [`sites.column("wet days")`]);
});

test("code completes variables, members and options", async () => {
  assert.deepEqual(await completed("simulateLa‸"), ["simulateLandscape"]);
  assert.deepEqual(await completed("scene.tile.heig‸"), ["scene.tile.height"]);
  assert.deepEqual(await completed(`knn("y ~ x", { nComp‸ })`), [`knn("y ~ x", { nComponents })`]);
});

test("Shift-Tab gives a function's meaning, type and options, also from between its brackets", async () => {
  const text = await help("knn‸");
  assert.match(text, /^\w.*neighbour[^]*\n\n.*knn.*\([^]*\n\nOptions:\n/);
  assert.match(text, /^ {2}k +\w[^]{1,200}Default:?\s+1/m);
  for (const marked of [`knn(‸`, `knn("y ~ ‸x")`, `knn("y ~ x", ‸)`, `knn("y ~ x", ‸`])
    assert.match(await help(marked), /Options:\n {2}\w/);
  assert.match(await help(`knn("y ~ x", { pV‸al: 0.1 })`), /0\.05/);
  assert.equal((await ask("inspect_request", "1 + ‸")).found, false);
});

test("plot offers the options for what it is given", async () => {
  const options = async (marked) => (await ask("complete_request", marked)).matches;
  const has = (names) => ["x", "rgb", "bins"].filter((name) => names.includes(name));
  assert.deepEqual(has(await options("plot(sites, {‸})")), ["x"]);
  assert.deepEqual(has(await options("plot(scene.tile, { ‸ })")), ["rgb"]);
  assert.deepEqual(has(await options(`plot(sites.wetns, { x: "a", ‸ })`)), ["bins"]);
  assert.match(await help("plot(sites, {‸})"), /^ {2}trend /m);
  assert.doesNotMatch(await help("plot(sites, {‸})"), /rgb/);
});

test("a completion replaces the whole word", async () => {
  assert.deepEqual(await completed("simulateLa‸xx()"), ["simulateLandscape()"]);
  assert.deepEqual(await completed("sites.in‸"), ["sites.index", "sites.innerJoin"]);
  assert.deepEqual(await completed(`knn("y ~ br‸xx + a")`), [`knn("y ~ brtns + a")`]);
  assert.deepEqual(await completed(`knn("y ~ x", { method: "ma‸hal" })`), [`knn("y ~ x", { method: "mahalanobis" })`]);
});

test("the verbs' expressions complete columns and bands", async () => {
  for (const marked of [
    `sites.filter("a > 1 & br‸")`,
    `sites.mutate({ a: "log(br‸)" })`,
    `sites.arrange("a", "desc(br‸)")`,
    `tally(a, b, { sum: { c: "2 * br‸" } })`,
  ])
    assert.deepEqual(await completed(marked), [marked.replace("‸", "tns")]);
});
