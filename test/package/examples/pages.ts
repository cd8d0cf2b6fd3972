// The manual's pages, and the examples on them.
import fs from "node:fs";
import path from "node:path";
import { projectRoot } from "../../kernel-ext/notebooks";

const inFolder = (folder) =>
  fs
    .readdirSync(path.join(projectRoot, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name}`);

/** Each page's text, by its path from the project's root. */
export const pages = new Map(
  ["README.md", ...inFolder("docs"), ...inFolder("docs/api")].map((page) => [
    page,
    fs.readFileSync(path.join(projectRoot, page), "utf8").replaceAll("\r\n", "\n"),
  ]),
);

export const lineAt = (text, index) => text.slice(0, index).split("\n").length;

/** What a link writes after # to reach a heading, as on GitHub. */
export const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** A page's fenced blocks, each with its `language`, its `code` and the `line` of its opening fence. */
export const blocksOf = (text) =>
  [...text.matchAll(/^ *```(.*?)\n(.*?)^ *```/gms)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    line: lineAt(text, index),
  }));

/**
 * A page's TypeScript, as programs that each have a list of cells. The page is one notebook, whose cells see and may
 * declare again the names of those above. A block with an import is a script by itself.
 */
export function programsOf(text) {
  const cells = blocksOf(text).filter(({ language }) => language === "ts");
  const scripts = cells.filter(({ code }) => /^import /m.test(code));
  return [
    { isScript: false, cells: cells.filter((cell) => !scripts.includes(cell)) },
    ...scripts.map((cell) => ({ isScript: true, cells: [cell] })),
  ].filter((program) => program.cells.length);
}

/** The lines of a page's shell blocks, without their comments. */
export const commandsOf = (text) =>
  blocksOf(text)
    .filter(({ language }) => language === "sh")
    .flatMap(({ code }) => code.replaceAll("\\\n", " ").split("\n"))
    .map((line) => line.replace(/(^|\s)#.*/, "").trim())
    .filter(Boolean);

/** A page's pictures, each with its `alt` text, its `file` from the project's root, and its `line`. */
export const picturesOf = (page) =>
  [...pages.get(page).matchAll(/!\[(.*?)\]\((.*?)\)/g)].map(({ 1: alt, 2: file, index }) => ({
    alt,
    file: path.posix.join(path.posix.dirname(page), file),
    line: lineAt(pages.get(page), index),
  }));
