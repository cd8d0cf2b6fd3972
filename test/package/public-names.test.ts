import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import ts from "typescript";
import { declared } from "./declarations";

const checker = declared();
const isOurs = (symbol) =>
  symbol.declarations?.every((declaration) => /dist\/(dsl|kernel-ext)\//.test(declaration.getSourceFile().fileName));

it("exports exactly the names that were promised", () => {
  const promised = fs.readFileSync(path.join(__dirname, "public-names.txt"), "utf8").trim().split("\n");
  const values = new Set(Object.keys(require("../..")));
  const names = checker.exported.map(({ name }) => (values.delete(name) ? name : `type ${name}`));
  assert.deepEqual(names.sort(), promised);
  assert.deepEqual([...values], []);
});

describe("the declarations", () => {
  const { types, resolved } = checker;
  const membersOf = (symbol) =>
    symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)
      ? types
          .getDeclaredTypeOfSymbol(symbol)
          .getProperties()
          .filter(
            (member) =>
              !(ts.getCombinedModifierFlags(member.declarations[0]) & ts.ModifierFlags.NonPublicAccessibilityModifier),
          )
      : [];
  const everything = resolved.filter(isOurs).flatMap((symbol) => [
    ...(symbol.flags & ts.SymbolFlags.Value ? [[symbol.name, symbol]] : []),
    ...membersOf(symbol)
      .filter(isOurs)
      .map((member) => [`${symbol.name}.${member.name}`, member]),
  ]);

  it("document every function, member and option", () => {
    const silent = everything.filter(
      ([name, symbol]) => !symbol.getDocumentationComment(types).length && !/(\.toString|Error\.name)$/.test(name),
    );
    assert.deepEqual(
      silent.map(([name]) => name),
      [],
    );
  });

  it("give every function an example, for the notebook's help", () => {
    const functions = resolved.filter(
      (symbol) => symbol.flags & ts.SymbolFlags.Value && types.getTypeOfSymbol(symbol).getCallSignatures().length,
    );
    assert.ok(functions.length > 50);
    assert.deepEqual(
      functions
        .filter((symbol) => !symbol.getJsDocTags().some(({ name }) => name === "example"))
        .map(({ name }) => name),
      [],
    );
  });

  it("say any nowhere", () => {
    const loose = everything.filter(([, symbol]) =>
      /\bany\b/.test(
        symbol.declarations
          .map((node) => node.getText())
          .join()
          .replace(/\/\*.*?\*\//gs, ""),
      ),
    );
    assert.deepEqual(
      loose.map(([name]) => name),
      [],
    );
  });
});
