import { startBrowser } from "../plot/chromium";
import { viewPage } from "./page";

const WIDTH = 760;

/** A PNG of a viewer as it opens, from the HTML of a cell. It is drawn by Chromium. */
export async function viewScreenshot(html: string): Promise<Buffer> {
  const browser = startBrowser("png");
  const height = Number(/--height:(\d+)px/.exec(html)![1]);
  const opening = `(async () => {
    document.write(${JSON.stringify(viewPage(html, ""))});
    document.close();
    while (!document.querySelector(".standin-view").shadowRoot) await new Promise((resolve) => setTimeout(resolve, 20));
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  })()`;
  try {
    return await browser.screenshot(WIDTH, height, opening);
  } finally {
    await browser.close();
  }
}
