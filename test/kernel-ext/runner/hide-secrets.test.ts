import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import fc from "fast-check";
import { addressParts, splitList, withoutSecrets } from "../../../dsl/common/secrets";
import { escapeHtml } from "../../../kernel-ext/display/escape-html";
import { secretHider } from "../../../kernel-ext/runner/hide-secrets";
import { holds } from "../../support/checks";

function hidden(source, outputs = [], cell_type = "code") {
  const notebook = { cells: [{ cell_type, source, outputs }] };
  secretHider(notebook).inNotebook();
  return notebook.cells[0];
}

test("a URL in a cell keeps its name, and loses a query or password of any characters", () => {
  const marks = fc.array(fc.constantFrom(..." ,'\"/#?@:&=%<\\é1"), { maxLength: 3 }).map((list) => list.join(""));
  const scheme = fc.constantFrom("http", "HTTPS", "ftp", "s3", "postgresql", "abfss");
  const property = fc.property(scheme, marks, marks, (start, inPassword, inQuery) => {
    fc.pre(!/@.*[?#]/.test(inPassword));
    const name = `${start}://127.0.0.1:81/a.tif`;
    const url = `${start}://ann:hunter${inPassword}hunter@127.0.0.1:81/a.tif?s=t0ken${inQuery}t0ken`;
    const cellOf = (text) => [
      `const list = ${JSON.stringify([text, `tile, ${text}`])};`,
      [{ text: `${text}\n` }, { data: { "text/html": `<td>${escapeHtml(text)}</td>` } }],
    ];
    const { source, outputs } = hidden(...cellOf(url));
    assert.deepEqual([source, outputs], cellOf(name));
    assert.doesNotMatch(JSON.stringify(hidden(cellOf(url)[0], [{ text: inspect([url]) }])), /hunter|t0ken/);
  });
  holds(property, 300);
});

test("comments, prose, pieces of a URL and URLs that were computed lose their secrets too", () => {
  assert.equal(hidden("// See http://ann:pw@127.0.0.1/a?s=1.").source, "// See http://127.0.0.1/a.");
  assert.equal(hidden('read(base + "?v=2&sig=t0ken")').source, 'read(base + "?v=2&sig=...")');
  assert.equal(hidden("read(`http://${host}/a?s=t0ken`)").source, "read(`http://${host}/a`)");
  assert.deepEqual(hidden("", [{ text: "'http://127.0.0.1/a?s=t0ken'" }]).outputs, [{ text: "'http://127.0.0.1/a'" }]);
  assert.equal(
    hidden("[a](http://ann:pw@127.0.0.1/a?v=1&token=t0ken)", [], "markdown").source,
    "[a](http://127.0.0.1/a?v=1&token=...)",
  );
});

test("what holds no secret stays as it is", () => {
  for (const source of [
    'read("http://127.0.0.1/a?sig=" + process.env.SIG)',
    "read(`http://ann:${password}@127.0.0.1/${late ? 1 : 2}.tif?sig=${sig}`)",
    "f('http://127.0.0.1/a',late?1:2) // http://127.0.0.1/manual#zones",
    'read("http://127.0.0.1:81/tiles@2x/a.tif")',
  ])
    assert.equal(hidden(source).source, source);
  const link = "[A talk](http://127.0.0.1/watch?v=1#t=2)";
  assert.equal(hidden(link, [], "markdown").source, link);
});

test("an address is taken apart once, and a list is not split within one", () => {
  assert.deepEqual(addressParts("http://ann:12/3@127.0.0.1/a@2.tif?to=a@b.org&s=1"), {
    name: "http://127.0.0.1/a@2.tif",
    login: "ann:12/3@",
    query: "?to=a@b.org&s=1",
  });
  assert.equal(withoutSecrets("http://localhost/a, ftp://ann:pw@localhost/b"), "http://localhost/a, ftp://localhost/b");
  for (const items of [
    ["tile", "http://localhost/a.tif?box=1,2,b.tif", "http://ann:p,w@localhost/a,b.tif", "c.tif"],
    ["a", "b"],
  ])
    for (const comma of [",", ", "]) assert.deepEqual(splitList(items.join(comma)), items);
});
