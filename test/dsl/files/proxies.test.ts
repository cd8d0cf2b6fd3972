import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";
import { inspect, promisify } from "node:util";
import { proxyFor } from "../../../dsl/files/remote/proxy";
import { readTable } from "../../../dsl/table";
import { scratchFolder } from "../../support/checks";
import { needsProgram } from "../../support/programs";
import { serve } from "../../support/server";

const basic = (login) => `Basic ${Buffer.from(login).toString("base64")}`;
const table = Buffer.from("a\n1\n");

async function listening(context, server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close().closeAllConnections());
  return server.address().port;
}

/** A proxy that wants a password, and connects to nothing but loopback. */
async function startProxy(context) {
  const log = [];
  const admits = ({ method, url, headers }) =>
    log.push(`${method} ${url}`) && headers["proxy-authorization"] === basic("ann:p@ss");
  const server = http.createServer((request, response) => {
    if (!admits(request)) return void response.writeHead(407).end();
    const { port, pathname, search } = new URL(request.url);
    http.get({ host: "127.0.0.1", port, path: pathname + search }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
  });
  server.on("connect", (request, socket) => {
    socket.on("error", () => {});
    if (!admits(request)) return void socket.end("HTTP/1.1 407 No\r\n\r\n");
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    socket.pipe(net.connect(Number(request.url.split(":")[1]), "127.0.0.1").on("error", () => {})).pipe(socket);
  });
  return { host: `127.0.0.1:${await listening(context, server)}`, log };
}

test("the variables choose a proxy as they do for curl", () => {
  const chosen = (url, env) => proxyFor(new URL(url), env)?.host;
  const env = { http_proxy: "lower:1", HTTP_PROXY: "upper:1", HTTPS_PROXY: "http://secure", ALL_PROXY: "all:1" };
  assert.equal(chosen("http://a.test", env), "lower:1");
  assert.equal(chosen("http://a.test", { ...env, http_proxy: "" }), "upper:1");
  assert.equal(chosen("https://a.test", env), "secure:1080");
  assert.equal(chosen("https://a.test", { ALL_PROXY: "all:80", http_proxy: "lower:1" }), "all");
  assert.equal(chosen("https://a.test", { http_proxy: "lower:1" }), undefined);
  for (const [NO_PROXY, direct, proxied] of [
    ["b.test, A.test", "a.test.", "ba.test"],
    [".a.test", "a.test", "a.test.b"],
    ["b.test *.a.test", "x.a.test:81", "c.test"],
    ["a.test:81", "a.test:81", "a.test"],
    ["10.1.0.0/16,0.1", "10.1.2.3", "10.2.0.1"],
    ["127.0.0.1", "127.0.0.1:81", "127.0.0.2"],
    ["::1", "[::1]", "[::2]"],
    ["[::1]:81,fd00::/8", "[fd12::1]", "[::1]"],
  ]) {
    assert.equal(chosen(`http://${direct}`, { ...env, NO_PROXY }), undefined, NO_PROXY);
    assert.equal(chosen(`http://${proxied}`, { ...env, NO_PROXY }), "lower:1", NO_PROXY);
  }
  assert.equal(chosen("http://a.test", { ...env, no_proxy: "*", NO_PROXY: "b.test" }), undefined);
  for (const http_proxy of ["socks5://ann:hunter2@p:1", "ann:hunter/2@p:1", "ann:1#hunter@p:1"])
    assert.throws(() => chosen("http://a.test", { http_proxy }), /^Error: http_proxy is not the address(?!.*hunter)/);
});

test("a request goes through the proxy, unless its host is excepted, even after a redirect", async (context) => {
  const [proxy, far] = [await startProxy(context), await serve(context, { "/a.csv": table })];
  const near = await serve(context, {}, (_, reply) => reply.writeHead(302, { location: `${far.origin}/a.csv` }).end());
  context.after(() => ["HTTP_PROXY", "no_proxy"].forEach((name) => delete process.env[name]));
  Object.assign(process.env, { HTTP_PROXY: `ann:p%40ss@${proxy.host}`, no_proxy: new URL(near.origin).host });
  assert.deepEqual((await readTable(`${near.origin}/a.csv`)).values, [[1]]);
  assert.deepEqual(proxy.log, [`GET ${far.origin}/a.csv`]);
  assert.equal(near.log[0].headers["proxy-authorization"], undefined);

  process.env.HTTP_PROXY = `http://ann:hunter2@${proxy.host}`;
  const error = await readTable(`${far.origin}/a.csv`).catch((thrown) => thrown);
  assert.match(error.message, /the proxy 127.0.0.1:\d+ wants a valid user name and password/);
  assert.doesNotMatch(inspect(error), /hunter2/);

  const closed = http.createServer();
  process.env.HTTP_PROXY = `127.0.0.1:${await listening(context, closed)}`;
  await once(closed.close(), "close");
  await assert.rejects(readTable(`${far.origin}/a.csv`), /the proxy .* cannot be reached \(ECONNREFUSED\)/);
});

test("https goes through one tunnel, and its certificate is checked", needsProgram("openssl"), async (context) => {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => path.join(scratchFolder(), name));
  const words = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext".split(" ");
  execFileSync("openssl", [...words, "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", cert], { stdio: "ignore" });
  const server = https.createServer({ key: fs.readFileSync(key), cert: fs.readFileSync(cert) }, (request, response) =>
    response.end(request.headers["proxy-authorization"] ? "a\n0\n" : table),
  );
  const [port, proxy] = [await listening(context, server), await startProxy(context)];
  const [url, https_proxy] = [`https://127.0.0.1:${port}/a.csv?sig=t0ken`, `http://ann:p%40ss@${proxy.host}`];
  const script = `const { readTable } = require("./dsl/table");
    readTable("${url}").then(() => readTable("${url}")).then(({ values }) => console.log(values.join()));`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["--require", "./test/support/load-typescript.cjs", "--eval", script],
    { cwd: path.resolve(__dirname, "../../.."), env: { ...process.env, https_proxy, NODE_EXTRA_CA_CERTS: cert } },
  );
  assert.deepEqual([stdout, proxy.log], ["1\n", [`CONNECT 127.0.0.1:${port}`]]);

  context.after(() => delete process.env.https_proxy);
  process.env.https_proxy = https_proxy;
  await assert.rejects(readTable(url), /no secure connection/);
  process.env.https_proxy = proxy.host;
  await assert.rejects(readTable(url), /HTTP 407/);
});
