import { once } from "node:events";
import http from "node:http";

// Whatever proxy this computer has must not get the requests of a test, or of a program that it starts.
for (const name of Object.keys(process.env)) if (/^(https?|all|no)_proxy$/i.test(name)) delete process.env[name];

/**
 * Serves files, given by path, on loopback and in this process. `misbehave(request, response, turn)` may answer first,
 * and then returns true. `log` lists the requests, with the range of each that was answered as it should be.
 */
export async function serve(context, files, misbehave = () => false) {
  const log = [];
  const server = http.createServer((request, response) => {
    const entry = { url: request.url, headers: request.headers, range: undefined };
    if (misbehave(request, response, log.push(entry))) return;
    const bytes = files[request.url.split("?")[0]];
    if (!bytes) return void response.writeHead(404).end();
    const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? "") ?? [];
    const [start, end] = (entry.range = first ? [+first, Math.min(+last + 1, bytes.length)] : [0, bytes.length]);
    if (first && start >= bytes.length) return void response.writeHead(416).end();
    if (first) response.setHeader("content-range", `bytes ${start}-${end - 1}/${bytes.length}`);
    response.writeHead(first ? 206 : 200, { "content-length": end - start }).end(bytes.subarray(start, end));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, log };
}
