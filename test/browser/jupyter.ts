import path from "node:path";
import { chromium } from "playwright-core";
import { findChromium } from "../../kernel-ext/plot/find-chromium";
import { scratchFolder } from "../support/checks";

/** Variables that keep Jupyter's data, settings and connections in a new folder. */
export function jupyterEnvironment() {
  const folder = scratchFolder();
  return {
    JUPYTER_CONFIG_DIR: folder,
    JUPYTER_DATA_DIR: path.join(folder, "data"),
    JUPYTER_RUNTIME_DIR: path.join(folder, "runtime"),
    IPYTHONDIR: path.join(folder, "ipython"),
  };
}

/** A page in headless Chromium. `outside` gathers, and refuses, requests for anything that does not start with `home`. */
export async function openBrowser(home) {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath: findChromium(), args });
  const page = await browser.newPage({ viewport: { width: 1200, height: 1000 } });
  page.setDefaultTimeout(180_000);
  const outside = [];
  await page.route(
    (url) => !url.href.startsWith(home),
    (route) => (outside.push(route.request().url()), route.abort()),
  );
  return { browser, page, outside };
}
