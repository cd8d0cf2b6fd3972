// Arithmetic on rasters, as terra has it, in the words of `mutate`.
import ts from "@tslab/typescript-for-tslab";
import { spellName } from "../../dsl/expression/deparse";
import { Raster } from "../../dsl/raster/raster";
import { isNamed, methodCall, withoutBrackets, type Advice, type CheckedCell } from "./checked-cell";
import { liveValue, spelled } from "./columns";

/** The band that `image[4]`, `image.nir`, `image.select("nir")` or a raster of one band stands for. */
export function bandOf(node: ts.Node, cell: CheckedCell): { raster: string; name?: string } | undefined {
  const call = methodCall(node);
  const [owner, key] =
    call?.method === "select"
      ? [call.receiver, (node as ts.CallExpression).arguments[0]]
      : ts.isElementAccessExpression(node)
        ? [node.expression, node.argumentExpression]
        : ts.isPropertyAccessExpression(node)
          ? [node.expression, node.name]
          : [node];
  if (!isNamed(cell.typeOf(owner), "Raster")) return undefined;
  const [live, text] = [liveValue(owner, cell), key?.getText().replace(/^\[|\]$|["']/g, "")];
  if (text && !call && cell.typeOf(owner).getProperty(text)) return undefined;
  const bands = live instanceof Raster ? live.bands : [];
  const raster = owner.getText();
  if (text === undefined) return { raster, name: bands.length === 1 ? bands[0] : undefined };
  // Brackets count from 1 in R, and select from 0.
  if (/^\d+$/.test(text)) return { raster, name: bands[call ? Number(text) : Math.max(0, Number(text) - 1)] };
  return ts.isIdentifier(key!) && !ts.isPropertyAccessExpression(node) ? undefined : { raster, name: text };
}

function computesOnRaster(wrapped: ts.Node, cell: CheckedCell): boolean {
  const node = withoutBrackets(wrapped);
  const holds = (part: ts.Node): boolean => !!bandOf(withoutBrackets(part), cell) || computesOnRaster(part, cell);
  if (ts.isCallExpression(node)) return methodCall(node)?.receiver.getText() === "Math" && node.arguments.some(holds);
  if (!ts.isBinaryExpression(node)) return false;
  const [operator, sides] = [node.operatorToken.getText(), [node.left, node.right]];
  const has = (flags: ts.TypeFlags): boolean => sides.some((side) => cell.typeOf(side).flags & flags);
  if (operator === "&&" || operator === "||") return sides.some((side) => computesOnRaster(side, cell));
  if (/^[=!]==?$/.test(operator)) return has(ts.TypeFlags.NumberLike) && sides.some(holds);
  return /^([-+*/^&|]|\*\*|[<>]=?)$/.test(operator) && !has(ts.TypeFlags.StringLike) && sides.some(holds);
}

export function rasterOperator(node: ts.Node, cell: CheckedCell): Advice | undefined {
  if (ts.isParenthesizedExpression(node) || !computesOnRaster(node, cell)) return undefined;
  const bands: { raster: string; name?: string }[] = [];
  const expression = spelled(node, (part) => {
    const band = bandOf(part, cell);
    if (band) bands.push(band);
    return band && spellName(band.name ?? "band");
  });
  const text = "Operators do not work on rasters: mutate computes with bands by name.";
  const rasters = [...new Set(bands.map(({ raster }) => raster))];
  const isClear = bands.every((a) => a.name && bands.every((b) => a.name !== b.name || a.raster === b.raster));
  if (!isClear)
    return cell.advise(
      node,
      `${text} ${rasters[0]}.bands lists the names, and rename changes them. An example is image.mutate({ ndvi: "(nir - red) / (nir + red)" }).`,
    );
  const name = ts.isVariableDeclaration(node.parent) ? node.parent.name.getText() : "result";
  const source = rasters.length > 1 ? `stack([${rasters.join(", ")}])` : rasters[0];
  return cell.advise(node, text, `${source}.mutate({ ${name}: ${expression} }).select("${name}")`);
}
