import fs from "node:fs";
import path from "node:path";
import { Marked } from "marked";
import { escapeHtml } from "../display/escape-html";
import { highlight } from "./highlight";
import type { Cell } from "./notebook";

/** Tags that lay text out and can do nothing else. Any other HTML is shown as it was typed. */
const HARMLESS_TAG = /(<\/?(?:details|summary|sub|sup|br|hr|b|i|u|em|strong|code|kbd|small|p)\s*\/?>)/i;
const UNSAFE_LINK = /^(?!https?:|mailto:)[^/?#]*:/i;

function harmlessHtml(html: string): string {
  const parts = html.replace(/<!--[^]*?-->/g, "").split(HARMLESS_TAG);
  return parts.map((part, position) => (position % 2 ? part : escapeHtml(part))).join("");
}

/** An attached or local picture as a data URL, so that the report needs no other file. */
function pictureUrl(href: string, attachments: Cell["attachments"], folder: string): string | undefined {
  if (href.startsWith("data:image/")) return href;
  try {
    const name = decodeURIComponent(href);
    if (name.startsWith("attachment:")) {
      const [[type, base64]] = Object.entries(attachments![name.slice("attachment:".length)]);
      return `data:${type};base64,${base64}`;
    }
    const type = /\.(png|jpe?g|gif|webp|svg)$/i.exec(name)?.[1].toLowerCase().replace("svg", "svg+xml");
    return type && `data:image/${type};base64,${fs.readFileSync(path.resolve(folder, name), "base64")}`;
  } catch {
    return undefined;
  }
}

/** A Markdown cell as HTML. `folder` is the notebook's, where its pictures lie. */
export function markdownHtml({ source, attachments }: Pick<Cell, "source" | "attachments">, folder: string): string {
  const link = (href: string, html: string): string =>
    UNSAFE_LINK.test(href) ? html : `<a href="${escapeHtml(href)}">${html}</a>`;
  const marked = new Marked({
    // Marked takes what follows a raw <script>, <pre> or <code> to be escaped already.
    walkTokens: (token) => void (token.type === "text" && (token.escaped = false)),
    renderer: {
      html: ({ text }) => harmlessHtml(text),
      code: ({ text, lang = "" }) =>
        `<pre class="code">${/^(ts|js|typescript|javascript)$/.test(lang) ? highlight(text) : escapeHtml(text)}</pre>`,
      link({ href, tokens }) {
        return link(href, this.parser.parseInline(tokens));
      },
      image({ href, text }) {
        const url = pictureUrl(href, attachments, folder);
        return url ? `<img src="${escapeHtml(url)}" alt="${escapeHtml(text)}">` : link(href, escapeHtml(text || href));
      },
    },
  });
  return marked.parse(source, { async: false });
}
