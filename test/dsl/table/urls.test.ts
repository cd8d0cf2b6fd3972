import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { inspect } from "node:util";
import zlib from "node:zlib";
import { points, readPoints, readPolygons, readTable, writeTable } from "../../../dsl";
import { withLocalCopy } from "../../../dsl/files/remote/local-copy";
import { PATIENCE } from "../../../dsl/files/remote/request";
import { withWarnings } from "../../support/checks";
import { serve } from "../../support/server";
import { scratch } from "../raster/support";

PATIENCE.pauseMs = 1;
const at = scratch();
const plots = { east: [500010, 500020], north: [6200010, 6200020], kind: ["épicéa", "pin"] };
const signed = (origin, path) => `${origin.replace("//", "//ann:hunter2@")}${path}?sig=t0ken&as=x.json`;
const textFiles = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]));

test("a URL's path gives its format, and a Shapefile comes with its other files", async (context) => {
  await Promise.all(["a.csv", "a.xlsx"].map((name) => writeTable(plots, at(name))));
  const placed = points(plots, { x: "east", y: "north", crs: 32613 });
  await Promise.all(["a.shp", "a.geojson"].map((name) => placed.write(at(name))));
  const files = Object.fromEntries(fs.readdirSync(at()).map((name) => [`/${name}`, fs.readFileSync(at(name))]));
  const { origin, log } = await serve(context, files);
  for (const name of ["a.csv", "a.xlsx", "a.dbf"])
    assert.deepEqual((await readTable(signed(origin, `/${name}`))).values, placed.data.values, name);
  for (const name of ["a.shp", "a.geojson"]) {
    const { x, crs, data } = await readPoints(signed(origin, `/${name}`));
    assert.deepEqual([[...x], crs, data.values], [plots.east, "EPSG:32613", placed.data.values], name);
  }
  assert.ok(log.every(({ url }) => url.includes("sig=t0ken")));
});

test("a path with no extension is JSON if the server says so", async (context) => {
  const square = '{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}';
  const label = (_, response) => void response.setHeader("content-type", "application/geo+json");
  const { origin } = await serve(context, textFiles({ "/query": square }), label);
  assert.equal((await readPolygons(signed(origin, "/query"))).length, 1);
});

test("errors and warnings name the URL, without its secrets", async (context) => {
  const files = { "/bad.csv": "a,a\n1,2\n", "/short.csv": "a,b\n1,2\n3,4\n5\n", "/page.csv": "<!DOCTYPE html>\n<p>" };
  const { origin } = await serve(context, textFiles(files));
  for (const [path, cause] of [
    ["/bad.csv", /"a"/],
    ["/none.csv", /404/],
    ["/page.csv", /web page/],
  ]) {
    const error = await readTable(signed(origin, path)).catch((thrown) => thrown);
    assert.ok(error.message.includes(`"${origin}${path}"`), error.message);
    assert.match(error.message, cause);
    assert.doesNotMatch(inspect(error, { depth: 9, showHidden: true }), /hunter2|t0ken|standin-temporary/);
  }
  await assert.rejects(writeTable(plots, signed(origin, "/a.csv")), ({ stack }) => !/hunter2|t0ken/.test(stack));
  const { warnings } = await withWarnings(() => readTable(signed(origin, "/short.csv")));
  assert.ok(warnings[0].includes(`"${origin}/short.csv"`), warnings[0]);
});

test("a table that is cut off is fetched again, never read in part", async (context) => {
  const cut = (request, response, turn) =>
    turn === 1 && (response.write("a\n1\n2\n3\n4\n5\n", () => request.socket.destroy()), true);
  const { origin } = await serve(context, textFiles({ "/a.csv": "a\n1\n2\n" }), cut);
  assert.deepEqual((await readTable(`${origin}/a.csv`)).values, [[1], [2]]);
});

test("the size limit holds, whether the size is declared or not, and a signal stops the wait", async (context) => {
  const controller = new AbortController();
  const { origin } = await serve(context, {}, ({ url }, response) => {
    if (url === "/declared.csv") response.writeHead(200, { "content-length": 2 ** 29 }).write("a\n");
    else if (url === "/packed.csv")
      response.writeHead(200, { "content-encoding": "gzip" }).end(zlib.gzipSync(Buffer.alloc(2 ** 21)));
    else controller.abort();
    return true;
  });
  await assert.rejects(readTable(`${origin}/declared.csv`), /over the limit of 256 MB/);
  await assert.rejects(
    withLocalCopy(`${origin}/packed.csv`, { limit: 2 ** 20 }, assert.fail),
    /over the limit of 1 MB/,
  );
  await assert.rejects(readTable(`${origin}/slow.csv`, { signal: controller.signal }), { name: "AbortError" });
});

test("a chunked or compressed reply that is cut off is never taken for the table", async (context) => {
  const whole = Buffer.from(`a\n${Array.from({ length: 5000 }, (_, row) => row * row).join("\n")}\n`);
  const packed = { gzip: zlib.gzipSync(whole), deflate: zlib.deflateSync(whole), br: zlib.brotliCompressSync(whole) };
  const { origin } = await serve(context, {}, ({ url, socket }) => {
    const [, coding, framing, share] = url.split("/");
    const all = packed[coding] ?? whole;
    const body = all.subarray(0, all.length * share);
    const head = { chunked: "transfer-encoding: chunked\r\n", length: `content-length: ${body.length}\r\n`, bare: "" };
    socket.write(`HTTP/1.1 200 OK\r\nconnection: close\r\ncontent-encoding: ${coding}\r\n${head[framing]}\r\n`);
    if (framing === "chunked") socket.write(`${body.length.toString(16)}\r\n`);
    socket.write(body);
    return socket.end(framing === "chunked" ? `\r\n${share === "1" ? "0\r\n\r\n" : ""}` : "");
  });
  for (const kind of ["identity/chunked", "gzip/chunked", "gzip/length", "gzip/bare", "deflate/bare", "br/length"]) {
    assert.equal((await readTable(`${origin}/${kind}/1/a.csv`)).shape[0], 5000, kind);
    await assert.rejects(readTable(`${origin}/${kind}/0.5/a.csv`), /cut short|connection was lost/, kind);
  }
});

test("a reply that has more pages gives one warning, and a whole one gives none", async (context) => {
  const features = [{ type: "Feature", properties: { a: 1 }, geometry: { type: "Point", coordinates: [1, 2] } }];
  const links = [{ rel: "next", href: "items?offset=1" }];
  const files = {};
  const link = ({ url }, response) => void (url.includes("link") && response.setHeader("link", '<a>; rel="next"'));
  const { origin } = await serve(context, files, link);
  for (const [path, more, count] of [
    ["/query", { exceededTransferLimit: true }, 1],
    ["/query", { properties: { exceededTransferLimit: true } }, 1],
    ["/query", { exceededTransferLimit: false }, 0],
    ["/items", { links }, 1],
    ["/wfs.php", { numberMatched: 2 }, 1],
    ["/items", { links, numberMatched: 1 }, 0],
    ["/link", {}, 1],
    ["/link", { links }, 1],
  ]) {
    files[path] = Buffer.from(JSON.stringify({ type: "FeatureCollection", features, ...more }));
    const { result, warnings } = await withWarnings(() => readPoints(signed(origin, path)));
    assert.deepEqual([result.x, warnings.length], [[1], count], JSON.stringify(more));
    if (count) assert.ok(warnings[0].startsWith(`"${origin}${path}" holds only part of the table`));
  }
});

test("a password with an unescaped /, # or ? is refused, and not shown", async (context) => {
  const { origin, log } = await serve(context, {});
  for (const password of ["hunter/2", "hunter#2", "hunter?2"])
    await assert.rejects(readTable(`${origin.replace("//", `//ann:${password}@`)}/a.csv`), /^(?!.*hunter).*with %/s);
  assert.equal(log.length, 0);
});
