import ts from "@tslab/typescript-for-tslab";
import { escapeHtml } from "../display/escape-html";
import { parseCell } from "../kernel/syntax";

const span = (style: string | undefined, text: string): string =>
  style && text ? `<span class="${style}">${escapeHtml(text)}</span>` : escapeHtml(text);

function styleOf(token: ts.Node): string | undefined {
  const { kind, parent } = token;
  if (kind >= ts.SyntaxKind.FirstKeyword && kind <= ts.SyntaxKind.LastKeyword) return "keyword";
  if (ts.isNumericLiteral(token)) return "number";
  if (ts.isLiteralExpression(token) || ts.isTemplateLiteralToken(token)) return "string";
  const called = ts.isPropertyAccessExpression(parent) && parent.name === token ? parent : token;
  const isCalled = ts.isCallExpression(called.parent) && called.parent.expression === called;
  return isCalled ? "call" : undefined;
}

function tokens(node: ts.Node): ts.Node[] {
  if (ts.isJSDoc(node)) return [];
  return ts.isToken(node) ? [node] : node.getChildren().flatMap(tokens);
}

/** TypeScript as HTML, with its keywords, literals, calls and comments marked. */
export function highlight(code: string): string {
  let [html, position] = ["", 0];
  for (const token of tokens(parseCell(code))) {
    const start = Math.max(position, token.getStart());
    const between = code.slice(position, start);
    position = Math.max(start, token.end);
    html += span(between.trim() && "comment", between) + span(styleOf(token), code.slice(start, position));
  }
  return html;
}
