import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { highlight } from "../../../kernel-ext/runner/highlight";
import { markdownHtml } from "../../../kernel-ext/runner/markdown";
import { reportHtml } from "../../../kernel-ext/runner/report";
import { holds, scratchFolder } from "../../support/checks";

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
  const html = reportHtml({ cells }, `${text}.ipynb`, failure);
  assert.ok(!html.includes(text) && !html.includes("\x1b") && !html.includes("<script"));
  assert.equal(html.split("&#60;blink&#62;").length - 1, 12);
  assert.match(html, /href="#cell-2">The run stopped early[^]*1 cell gave warnings/);
});
