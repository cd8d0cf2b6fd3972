import type TypeScript from "@tslab/typescript-for-tslab";
import { addressParts, splitList, URL_START, withoutSecrets } from "../../dsl/common/secrets";
import { escapeHtml } from "../display/escape-html";
import type { Cell, Notebook } from "./notebook";

/** In running text, a URL ends at a space, a closing quote or a bracket of HTML, and before any closing punctuation. */
const URL_IN_TEXT = new RegExp(
  String.raw`${URL_START.source}(?:(?!'[,;+)\]])[^\s"<>\`\x1b])*[^\s"<>\`\x1b'.,;:)\]\\]`,
  "gi",
);
/** A field of a query that is a credential by its name, wherever it stands, as in `base + "?sig=..."`. */
const CREDENTIAL =
  /([?&][\w-]{0,30}(?:sig|signature|token|key|secret|password|auth|credential)=)(?!\$\{)[^\s"'<>`&)\\\p{Cc}]+/giu;
/** What a template computes is not in the notebook. */
const COMPUTED = /\$\{[^}]*\}/g;

const withoutCredentials = (text: string): string => text.replace(CREDENTIAL, "$1...");

/** Whether a secret is written out, unlike in `"...?sig=" + token`, and unlike the name of a page's section. */
function holdsSecret(url: string): boolean {
  const { login, query } = addressParts(url.replace(COMPUTED, "\0"));
  return (
    /[^\0:@]/.test(login.replace(/^[^:]*:/, "")) || /[^\0?&#]/.test(query.replace(/[^?&#]*=\0?(?=&|$)|^#[\w-]*$/g, ""))
  );
}

/** The URLs in a cell's strings, which show where each ends: as they are typed, and as the program has them. */
function urlsIn({ cell_type, source }: Cell): string[] {
  if (cell_type !== "code" || !URL_START.test(source)) return [];
  const ts = require("@tslab/typescript-for-tslab") as typeof TypeScript;
  const { parseCell } = require("../kernel/syntax") as typeof import("../kernel/syntax");
  const texts: string[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isStringLiteralLike(node)) texts.push(node.text);
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) texts.push(node.getText().slice(1, -1));
    ts.forEachChild(node, visit);
  };
  visit(parseCell(source));
  return texts.flatMap(splitList).filter((item) => URL_START.exec(item)?.index === 0 && holdsSecret(item));
}

/** The ways in which a program may print a text. */
function spellingsOf(text: string): string[] {
  const printed = [
    text,
    JSON.stringify(text).slice(1, -1),
    ...[/['\\]/g, /\\/g].map((marks) => text.replace(marks, "\\$&")),
  ];
  return [...printed, ...printed.map(escapeHtml)];
}

export interface SecretHider {
  /** A text that a run printed, without the secrets. */
  inText(text: string): string;
  /** Takes them out of the notebook's cells and outputs, before it is saved. */
  inNotebook(): void;
}

/** Hides the query and credentials of the URLs in a notebook, whose parameters must already be set. */
export function secretHider(notebook: Notebook): SecretHider {
  const typed = notebook.cells.flatMap(urlsIn);
  const urls = [...typed, ...typed.filter((url) => URL.canParse(url)).map((url) => new URL(url).href)];
  const known = urls
    .flatMap((url) => {
      const shown = spellingsOf(withoutSecrets(url));
      return spellingsOf(url).map((spelling, at) => [spelling, shown[at]]);
    })
    .sort(([a], [b]) => b.length - a.length);
  const withoutKnown = (text: string): string =>
    known.reduce((rest, [url, shown]) => rest.replaceAll(url, () => shown), text);
  const inText = (text: string): string =>
    withoutCredentials(
      withoutKnown(text).replace(URL_IN_TEXT, (url) => (holdsSecret(url) ? withoutSecrets(url) : url)),
    );
  // A link in the prose needs its query, as that of a video or a search does.
  const inProse = (text: string): string =>
    withoutCredentials(withoutKnown(text).replace(URL_IN_TEXT, (url) => withoutSecrets(url) + addressParts(url).query));
  // Pictures hold no text, and the scripts that draw figures must not be rewritten.
  const inOutput = (key: string, value: unknown): unknown => {
    if (typeof value !== "string" || /^image\/(png|jpeg|gif)$/.test(key)) return value;
    return value
      .split(/(<script\b[^]*?<\/script>)/)
      .map((part, at) => (at % 2 ? withoutKnown(part) : inText(part)))
      .join("");
  };
  return {
    inText,
    inNotebook() {
      for (const cell of notebook.cells) {
        cell.source = cell.cell_type === "code" ? inText(cell.source) : inProse(cell.source);
        // In place, as a run's failure is one of them.
        for (const output of cell.outputs ?? []) Object.assign(output, JSON.parse(JSON.stringify(output), inOutput));
      }
    },
  };
}
