// Makes docs/reference.md from the doc comments of the built declarations, which are what `?name` shows.
import path from "node:path";
import ts from "typescript";
import { anchorOf, pages } from "../examples/pages";
import { OWNERS, SEVERAL_USES, TASKS } from "./tasks";

export const REFERENCE = "docs/reference.md";

const OPENING = `# Reference

This page lists every function and the main methods, by task. Each link leads to the page that explains it, and the [glossary](glossary.md) explains the terms.
In a notebook, \`?knn\` shows a function's options and an example, and \`?model.map\` shows a method's.

A name before a dot stands for a variable of your own: \`model.map\` is the method \`map\` of a fitted model. Points and polygons also have the methods of a \`table\`.

<!-- Made from the doc comments by \`npm run reference\`. Edit those, or test/package/reference/tasks.ts. -->`;

/** A full stop after "et al" ends no sentence. */
const firstSentence = (parts) =>
  ts
    .displayPartsToString(parts)
    .replace(/\s+/g, " ")
    .split(/(?<=(?<!\bet al)\.) /)[0];

/** A link to the section that `page` names, or that has the name in its heading, or that has it most often in code. */
function linkTo(name, page) {
  const [stem, anchor] = page.split("#");
  const file = path.posix.join("docs/api", `${stem}.md`);
  const word = name.split(".").at(-1);
  const sections = pages.get(file).split(/^#{2,} /m);
  const title = (section) => section.split("\n", 1)[0];
  const mentions = (text) => text.match(new RegExp(`\`(await )?(\\w+\\.)?${word}\`|\\b${word}\\(`, "g"))?.length ?? 0;
  const best =
    sections.find((section) => mentions(title(section))) ?? [...sections].sort((a, b) => mentions(b) - mentions(a))[0];
  const heading = anchor ?? (best === sections[0] ? "" : anchorOf(title(best)));
  return path.posix.relative("docs", file) + (heading && `#${heading}`);
}

/** The text of the page, from the result of `declared()`. */
export function referencePage({ types, exported, resolved }) {
  const symbols = new Map(exported.map(({ name }, position) => [name, resolved[position]]));
  const signaturesOf = (symbol) => types.getTypeOfSymbol(symbol).getCallSignatures();

  function symbolOf(name) {
    const [owner, method] = name.split(".");
    if (!method) return symbols.get(owner);
    const type = OWNERS[owner]
      ? types.getDeclaredTypeOfSymbol(symbols.get(OWNERS[owner]))
      : types.getTypeOfSymbol(symbols.get(owner));
    return type.getProperty(method);
  }

  /** One sentence, or one for each form of a function with several uses. */
  function purposeOf(name) {
    const symbol = symbolOf(name);
    if (!symbol) throw new Error(`tasks.ts lists ${name}, which is not public.`);
    const forms = SEVERAL_USES.includes(name) ? signaturesOf(symbol) : [];
    const sentences = [symbol, ...forms].map((form) => firstSentence(form.getDocumentationComment(types)));
    return [...new Set(sentences.filter(Boolean))].join("<br>").replaceAll("|", "\\|");
  }

  const unlisted = new Set([...symbols.keys()].filter((name) => /^[a-z]/.test(name)));
  const sections = Object.entries(TASKS).map(([task, namesByPage]) => {
    const rows = Object.entries(namesByPage).flatMap(([page, names]) =>
      names.split(/\s+/).map((name) => {
        unlisted.delete(name);
        return `| [\`${name}\`](${linkTo(name, page)}) | ${purposeOf(name)} |`;
      }),
    );
    return [`## ${task}`, "", "| Name | Purpose |", "| --- | --- |", ...rows].join("\n");
  });
  if (unlisted.size) throw new Error(`Add to a task in test/package/reference/tasks.ts: ${[...unlisted].join(", ")}.`);

  const errors = [...symbols.keys()]
    .filter((name) => name.endsWith("Error"))
    .map((name) => `| \`${name}\` | ${purposeOf(name)} |`);
  const catching = ["## Catch an error", "", "| Class | Meaning |", "| --- | --- |", ...errors].join("\n");
  return `${[OPENING, ...sections, catching].join("\n\n")}\n`;
}
