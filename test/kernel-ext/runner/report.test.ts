import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { chromium } from "playwright-core";
import { accuracy, DataFrame } from "../../../dsl";
import { mimeBundles } from "../../../kernel-ext/display/bundle";
import { descriptionHtml } from "../../../kernel-ext/display/description-html";
import { plot } from "../../../kernel-ext/plot";
import { findChromium } from "../../../kernel-ext/plot/find-chromium";
import { highlight } from "../../../kernel-ext/runner/highlight";
import { markdownHtml } from "../../../kernel-ext/runner/markdown";
import { reportHtml } from "../../../kernel-ext/runner/report";
import { reportSaved } from "../../../kernel-ext/runner/report-saved";
import { holds, scratchFolder } from "../../support/checks";
import { needsProgram } from "../../support/programs";
import { rasterOf } from "../plot/examples";

const markdown = (source, more = {}, folder = ".") => markdownHtml({ source, ...more }, folder);

test("highlighting marks tokens and changes no character, even of broken code", () => {
  assert.equal(
    highlight(`const a = b.c("<", 1) // d`),
    '<span class="keyword">const</span> a = b.<span class="call">c</span>(<span class="string">&#34;&#60;&#34;</span>, ' +
      '<span class="number">1</span>)<span class="comment"> // d</span>',
  );
  const pieces = fc.constantFrom(
    ..."a ( ) { } ` ${ ' \" / /* /** */ // < > & const 1 . @ # \\ => ; \n".split(" "),
    " ",
  );
  holds(
    fc.property(fc.array(pieces, { maxLength: 20 }), (parts) => {
      const text = highlight(parts.join("")).replace(/<\/?span[^>]*>/g, "");
      assert.equal(
        text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
        parts.join(""),
      );
    }),
    500,
  );
});

test("Markdown is rendered, and of its HTML only what lays out text", () => {
  assert.match(markdown("| a |\n| - |\n| *b* |"), /<td><em>b<\/em><\/td>/);
  assert.match(
    markdown("<details><summary>Answer</summary>\n\nR<sup>2</sup>\n\n</details>"),
    /<details><summary>[^]*<sup>/,
  );
  for (const source of ["<script>a()</script>", "x <img src=x onerror=a()>", "x <code><img/src=x <img src=x></code>"])
    assert.doesNotMatch(markdown(source), /<(script|img)/);
  assert.equal(
    markdown("[a](javascript:a) [b](https://example.org)"),
    '<p>a <a href="https://example.org">b</a></p>\n',
  );
});

test("attached and local pictures are carried in the page, and others become links", () => {
  const folder = scratchFolder();
  fs.writeFileSync(path.join(folder, "a b.png"), "abc");
  assert.match(markdown("![x](a%20b.png)", {}, folder), /src="data:image\/png;base64,YWJj"/);
  const attachments = { "c.png": { "image/png": "YWJj" } };
  assert.match(markdown("![x](attachment:c.png)", { attachments }), /src="data:image\/png;base64,YWJj"/);
  assert.equal(markdown("![x](https://example.org/a.png)"), '<p><a href="https://example.org/a.png">x</a></p>\n');
});

test("users' text stays text everywhere in the report", () => {
  const text = "<blink>";
  const failure = { output_type: "error", ename: text, evalue: text, traceback: [`\x1b[31m${text}\x1b[0m`] };
  const outputs = [
    { output_type: "stream", name: "stdout", text },
    { output_type: "stream", name: "stderr", text },
    { output_type: "execute_result", data: { "text/plain": text } },
    { output_type: "display_data", data: { "text/plain": text, "image/png": "YWJj" } },
    failure,
  ];
  const cells = [
    { cell_type: "markdown", source: `# ${text}` },
    { cell_type: "raw", source: text },
    { cell_type: "code", source: `"${text}"`, outputs },
  ];
  const html = reportHtml({ cells: cells.map((cell) => ({ ...cell, metadata: {} })) }, `${text}.ipynb`, failure);
  assert.ok(!html.includes(text) && !html.includes("\x1b") && !html.includes("<script"));
  assert.equal(html.split("&#60;blink&#62;").length - 1, 12);
  assert.match(html, /href="#cell-2">The run stopped early[^]*1 cell gave warnings/);
});

test("a report words a result's headers and figures, and leaves a table's own names and numbers alone", async () => {
  const rows = Array.from({ length: 1200 }, (_, row) => ({ observed: 2019, predicted: 2019 + (row % 2) }));
  const shown = async (value) => {
    const [data] = await mimeBundles(value);
    return reportHtml({ cells: [code("a", [{ output_type: "display_data", data }])] }, "a.ipynb");
  };
  assert.match(await shown(accuracy(rows)), />R²<[^]*>Sample size<[^]*>–<[^]*>1,200</);
  assert.match(await shown(new DataFrame(rows)), />observed<[^]*>2019</);
});

const code = (source, outputs = [], tags = []) => ({
  cell_type: "code",
  source,
  outputs,
  execution_count: 1,
  metadata: { tags },
});
const prose = (source, tags = []) => ({ cell_type: "markdown", source, metadata: { tags } });

test("a quiet cell's warnings are left to the result, unless the run stopped before it", () => {
  const warned = code("a", [{ output_type: "stream", name: "stderr", text: "Mind this" }], ["quiet"]);
  assert.doesNotMatch(reportHtml({ cells: [warned] }, "a.ipynb"), /Mind this|gave warnings/);
  const notRun = { ...code("b", [], ["quiet"]), execution_count: null };
  assert.match(reportHtml({ cells: [warned, notRun] }, "a.ipynb"), /1 cell gave warnings[^]*Mind this/);
});

describe("the report in a browser", needsProgram("chromium"), () => {
  let browser;
  before(async () => (browser = await chromium.launch({ executablePath: findChromium() })));
  after(() => browser.close());

  async function open(cells, options) {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    await page.setContent(reportHtml({ cells }, "a.ipynb"));
    return page;
  }

  test("the tag contents puts the answer first, lists the details and folds the code, with no script", async () => {
    const printed = [{ output_type: "stream", name: "stdout", text: "42" }];
    const cells = (tags) => [
      code("setup"),
      code("answer", printed),
      prose("## A & `b`", tags),
      code("detail"),
      prose("### C"),
    ];
    const shown = (page) => page.locator(".code:visible").allTextContents();
    const lesson = await open(cells([]), { javaScriptEnabled: false });
    assert.deepEqual([await shown(lesson), await lesson.locator("nav").count()], [["setup", "answer", "detail"], 0]);

    const page = await open(cells(["contents"]), { javaScriptEnabled: false });
    assert.deepEqual([await shown(page), await page.locator("#cell-0").boundingBox()], [[], null]);
    assert.deepEqual(await page.locator(".answer + nav a").allTextContents(), ["A & b", "C"]);
    assert.equal(await page.locator(await page.locator("nav a").last().getAttribute("href")).textContent(), "C");
    await page.locator(".fold summary").click();
    assert.deepEqual(await shown(page), ["detail"]);
    await page.getByLabel("Show code").check();
    assert.deepEqual(await shown(page), ["setup", "answer", "detail"]);
  });

  test("the tag fold hides a section up to the next heading of its level, unless it holds a warning", async () => {
    const printed = (text, name = "stdout") => code("a", [{ output_type: "stream", name, text }]);
    const cells = [
      ...[prose("## A", ["fold"]), printed("1"), prose("### B"), printed("2")],
      ...[prose("## C"), printed("3"), prose("## D", ["fold"]), printed("4", "stderr")],
    ];
    const page = await open(cells, { javaScriptEnabled: false });
    const shown = () => page.locator("pre.output:visible").allTextContents();
    assert.deepEqual(await shown(), ["3", "4"]);
    await page.emulateMedia({ media: "print" });
    assert.deepEqual(await shown(), ["1", "2", "3", "4"]);
  });

  test("a long table of many responses wraps, and is searched and sorted beyond the rows in sight", async () => {
    const index = Array.from({ length: 2100 }, (_, row) => `<${row}>`);
    const sortKeys = index.map((_, row) => new Array(12).fill(row ? row - 1000 : NaN));
    const columns = sortKeys[0].map((_, at) => `a_rather_long_response_${at}`);
    const table = { kind: "table", columns, index, rows: sortKeys, searchable: { noun: "zone", sortKeys } };
    const data = { "text/html": descriptionHtml({ title: "", blocks: [table] }) };
    const page = await open([code("a", [{ output_type: "display_data", data }])]);
    const first = () => page.locator("tbody tr:not([hidden]) th").first().textContent();
    await page.getByRole("searchbox").fill("<2099");
    assert.equal(await first(), "<2099>");
    assert.equal(await page.locator(".rows").evaluate((box) => box.scrollWidth - box.clientWidth), 0);
    await page.locator("thead button").last().click();
    await page.locator("input[type=search]").fill("");
    assert.equal(await first(), "<1>");
  });

  test("a notebook that 0.1.0 saved becomes a report that draws offline", async () => {
    const report = await reportSaved(path.join(__dirname, "fixtures/saved-0.1.0.ipynb"), scratchFolder());
    const page = await browser.newPage({ offline: true });
    page.setDefaultTimeout(120_000);
    await page.goto(pathToFileURL(report).href);
    await page.locator(".standin-figure .hm image").waitFor();
    assert.equal(await page.locator("pre.output").innerText(), "Three made-up pixels");
  });

  test("maps stack on a phone, and fit the paper", async () => {
    const [data] = await mimeBundles(plot(rasterOf({ a: [1, 2, 3], b: [1, 2, 4], c: [1, 2, 5] })));
    const cells = [code("plot", [{ output_type: "display_data", data }])];
    const html = reportHtml({ cells }, "a.ipynb");
    assert.ok(html.length < 2.2e6 && !html.includes("<img"));
    const boxes = async (page) => {
      await page.waitForFunction(`document.querySelector(".standin-figure > div")?.style.transform`);
      return Promise.all((await page.locator(".nsewdrag").all()).map((panel) => panel.boundingBox()));
    };
    const phone = await open(cells, { viewport: { width: 390, height: 800 } });
    const [first, second] = await boxes(phone);
    assert.ok(first.x === second.x && first.width > 200 && first.x + first.width < 390);
    assert.equal(await phone.evaluate("document.documentElement.scrollWidth"), 390);

    const desk = await open(cells);
    await desk.emulateMedia({ media: "print" });
    const { x, width, y } = (await boxes(desk))[2];
    assert.ok(x + width < 700 && x > 400 && y === (await boxes(desk))[0].y);
  });
});
