// Compares a call's arguments with its parameters, to say which one is wrong. The compiler lists every overload instead.
import ts from "@tslab/typescript-for-tslab";
import { listOf, nearestName, quote } from "../../dsl/common/wording";
import { MAP_FACET_ADVICE, plotOptionAdvice } from "../plot/foreign-options";
import { alternatives, isNamed, type Advice, type CheckedCell } from "./checked-cell";
import { isColumn } from "./columns";
import { NEEDLESS, OPTION_NAMES } from "./foreign-call";
import { missingAwait } from "./traps";

type Call = ts.CallExpression | ts.NewExpression;

/** How a call fits one signature. */
export interface Fit {
  signature: ts.Signature;
  /** How many arguments fit, counting from the first. */
  fitting: number;
  fault?: Advice;
  /** Values that fit, but whose type the compiler has widened: `string` for a word, or a list for a pair. */
  widened: ts.Node[];
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  ...{ string: "text in quotes", number: "a number", true: "true", false: "false", TableInput: "a table" },
  ...{
    AnyFrame: "a table",
    Table: "a table",
    Raster: "a raster",
    DataFrame: "a table",
    Series: "a column",
    Points: "points",
    Polygons: "polygons",
  },
  ...{ Model: "a fitted model", KnnModel: "a fitted knn model", Specification: "a model that is not yet fitted" },
  ...{ Extent: "{ xmin, xmax, ymin, ymax }", Formula: "a formula" },
  KnnSpecification: "a knn model that is not yet fitted",
};

const choices = (type: ts.Type, { checker }: CheckedCell): ts.Type[] =>
  alternatives(type).flatMap((each) => alternatives(checker.getBaseConstraintOfType(each) ?? each));

const wordsOf = (types: ts.Type[]): string[] => types.flatMap((type) => (type.isStringLiteral() ? type.value : []));

const isListType = (type: ts.Type, { checker }: CheckedCell): boolean =>
  checker.isArrayType(type) || checker.isTupleType(type);

/** Whether a type is a plain record, such as options, and not a class or a list. */
const isRecord = (type: ts.Type, cell: CheckedCell): boolean =>
  type.isIntersection()
    ? type.types.every((part) => isRecord(part, cell))
    : Boolean(type.flags & ts.TypeFlags.Object) &&
      !isListType(type, cell) &&
      !((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) &&
      !type.getCallSignatures().length &&
      !type.getNumberIndexType();

/** The options that a parameter takes. */
export const optionsOf = (type: ts.Type, cell: CheckedCell): ts.Symbol[] =>
  choices(type, cell).flatMap((each) => (isRecord(each, cell) ? each.getProperties() : []));

export function described(types: readonly ts.Type[], cell: CheckedCell): string {
  const all = types.flatMap((type) => (type.aliasSymbol?.name === "TableInput" ? [type] : choices(type, cell)));
  const names = all
    .filter((type) => !type.isStringLiteral())
    .map((type) => {
      const name = cell.checker.typeToString(type).replace(/<.*/, "");
      if (TYPE_NAMES[name] || type.isNumberLiteral()) return TYPE_NAMES[name] ?? "a number";
      if (isListType(type, cell) || name === "ArrayLike") return "a list";
      return type.getCallSignatures().length
        ? "a function"
        : /Options|^(\{|Readonly|Record|Omit|Pick)/.test(name)
          ? "an object in braces"
          : name;
    });
  const words = wordsOf(all).length ? [`one of ${listOf(wordsOf(all), 20)}`] : [];
  const kinds = [...new Set([...words, ...names])];
  // A long list is mostly the names of results' types.
  const plain = kinds.filter((kind) => !/^[A-Z]/.test(kind));
  return (kinds.length - plain.length > 3 ? [...plain, "a result such as a report"] : kinds).join(" or ");
}

/** Whether a value fits, if any text may be a word and any list may be a pair. The library checks both when it runs. */
function fitsWidely(given: ts.Type, wanted: ts.Type, cell: CheckedCell, depth = 0): boolean {
  const { checker } = cell;
  if (checker.isTypeAssignableTo(given, wanted)) return true;
  if (depth > 3) return false;
  const fits = (a: ts.Type, b: ts.Type): boolean => fitsWidely(a, b, cell, depth + 1);
  return alternatives(given).every((source) =>
    choices(wanted, cell).some((target) => {
      if (checker.isTypeAssignableTo(source, target)) return true;
      if (source.flags & ts.TypeFlags.String) return target.isStringLiteral();
      if (isListType(source, cell))
        return isListType(target, cell) && fits(source.getNumberIndexType()!, target.getNumberIndexType()!);
      if (!isRecord(source, cell) || !isRecord(target, cell)) return false;
      const isComplete = target
        .getProperties()
        .every(({ name, flags }) => flags & ts.SymbolFlags.Optional || source.getProperty(name));
      return (
        isComplete &&
        source.getProperties().every((member) => {
          const type = memberType(target, member.name, cell);
          return type && fits(checker.getTypeOfSymbol(member), type);
        })
      );
    }),
  );
}

function memberType(type: ts.Type, name: string, { checker }: CheckedCell): ts.Type | undefined {
  const member = type.getProperty(name);
  return member ? checker.getTypeOfSymbol(member) : type.getStringIndexType();
}

/** The option that an unknown one stands for. */
function meantOption(name: string, options: string[]): string | undefined {
  const ours = Object.hasOwn(OPTION_NAMES, name) ? OPTION_NAMES[name] : name;
  return options.includes(ours) ? ours : (nearestName(name, options) ?? options.find((each) => each === `${ours}s`));
}

function fitOf(call: Call, signature: ts.Signature, cell: CheckedCell): Fit {
  const { checker } = cell;
  const caller = call.expression.getText().replace(/^(?!plot\.\w+$)[^]*\./, "");
  const widened: ts.Node[] = [];

  function optionsFault(literal: ts.ObjectLiteralExpression, records: ts.Type[]): Advice | undefined {
    const names = [...new Set(records.flatMap((record) => record.getProperties().map(({ name }) => name)))];
    for (const property of literal.properties) {
      if (ts.isSpreadAssignment(property)) {
        const type = cell.typeOf(property.expression);
        const isWide = (record: ts.Type): boolean =>
          fitsWidely(type, record, cell) && !checker.isTypeAssignableTo(type, record);
        if (records.some(isWide)) widened.push(property.expression);
        continue;
      }
      if (ts.isComputedPropertyName(property.name)) continue;
      const name = property.name.text;
      const types = records.flatMap((record) => memberType(record, name, cell) ?? []);
      if (!types.length) {
        const advice =
          names.includes("fontSize") &&
          (name === "facet" && names.includes("legend") ? MAP_FACET_ADVICE : plotOptionAdvice(name));
        if (advice) return cell.advise(property.name, `${caller} has no option ${quote(name)}. ${advice}`);
        const meant = meantOption(name, names);
        if (!meant && NEEDLESS.test(name) && !(name === "header" && property.getText().endsWith("false"))) {
          const others = literal.properties.filter((each) => each !== property).map((each) => each.getText());
          return cell.advise(
            literal,
            `${caller} needs no option ${quote(name)}.`,
            others.length ? `{ ${others.join(", ")} }` : "{}",
          );
        }
        const text = `${caller} has no option ${quote(name)}. ${meant ? `Did you mean ${quote(meant)}?` : `Choose from ${listOf(names, 40)}.`}`;
        return cell.advise(
          property.name,
          text,
          meant && (ts.isPropertyAssignment(property) ? meant : `${meant}: ${name}`),
        );
      }
      const value = ts.isPropertyAssignment(property)
        ? property.initializer
        : ts.isShorthandPropertyAssignment(property) && property.name;
      const fault = value && valueFault(value, types, name);
      if (fault) return fault;
    }
    if (literal.properties.some(ts.isSpreadAssignment)) return undefined;
    const isGiven = (name: string): boolean =>
      literal.properties.some((property) => property.name?.getText().replace(/["']/g, "") === name);
    const missing = records.map((record) =>
      record.getProperties().find(({ name, flags }) => !(flags & ts.SymbolFlags.Optional) && !isGiven(name)),
    );
    return missing.every(Boolean)
      ? cell.advise(literal, `${caller} needs the option ${quote(missing[0]!.name)}.`)
      : undefined;
  }

  function valueFault(node: ts.Node, wanted: ts.Type[], name: string): Advice | undefined {
    const kinds = wanted.flatMap((type) => choices(type, cell));
    const [records, lists] = [
      kinds.filter((type) => isRecord(type, cell)),
      kinds.filter((type) => checker.isArrayType(type)),
    ];
    const type = cell.typeOf(node);
    if (
      ts.isObjectLiteralExpression(node) &&
      records.some((record) => record.getProperties().length || record.getStringIndexType())
    )
      return optionsFault(node, records);
    if (ts.isArrayLiteralExpression(node) && lists.length) {
      const items = lists.map((list) => list.getNumberIndexType()!);
      return node.elements.map((item) => valueFault(item, items, `each of ${name}`)).find(Boolean);
    }
    if (ts.isFunctionLike(node) && kinds.some((kind) => kind.getCallSignatures().length)) return undefined;
    const isSeries = type.flags & ts.TypeFlags.Any && isColumn(node, cell);
    const takesSeries = (kind: ts.Type): boolean =>
      isNamed(kind, "Series") ||
      Boolean(kind.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) ||
      Boolean(kind.getProperty("shape") && !kind.getProperty("bands"));
    if (
      isSeries ? kinds.some(takesSeries) : [...wanted, ...kinds].some((each) => checker.isTypeAssignableTo(type, each))
    )
      return undefined;
    if (!isSeries && wanted.some((each) => fitsWidely(type, each, cell))) return void widened.push(node);
    // A generic type, such as a formula's or a model's, is left to the compiler.
    const hasMembersOf = (kind: ts.Type): boolean =>
      Boolean(
        (kind as ts.TypeReference).target &&
        checker.getTypeArguments(kind as ts.TypeReference).some((each) => each.isTypeParameter()),
      ) && kind.getProperties().every((member) => type.getProperty(member.name));
    if (signature.typeParameters && kinds.some((kind) => !isListType(kind, cell) && hasMembersOf(kind)))
      return undefined;
    if (
      wanted.flatMap(alternatives).some((each) => each.flags & ts.TypeFlags.Conditional) &&
      type.flags & ts.TypeFlags.StringLike
    )
      return undefined;
    const words = wordsOf([...kinds, ...lists.flatMap((list) => choices(list.getNumberIndexType()!, cell))]);
    const near = type.isStringLiteral() ? nearestName(type.value, words) : undefined;
    const unknown =
      isRecord(type, cell) &&
      records.length &&
      type.getProperties().find((member) => !records.some((record) => memberType(record, member.name, cell)));
    const meant =
      unknown &&
      meantOption(
        unknown.name,
        records.flatMap((record) => record.getProperties().map((each) => each.name)),
      );
    if (meant)
      return cell.advise(node, `${caller} has no option ${quote(unknown.name)}. Did you mean ${quote(meant)}?`);
    const given = type.isStringLiteral()
      ? quote(type.value)
      : isSeries
        ? "a column"
        : ts.isLiteralExpression(node)
          ? node.getText()
          : described([type], cell);
    const text = `${caller}: ${name} must be ${described(wanted, cell)}, not ${given}.${near ? ` Did you mean ${quote(near)}?` : ""}`;
    return (
      missingAwait(node, cell) ??
      cell.advise(
        node,
        text,
        ts.isShorthandPropertyAssignment(node.parent) ? undefined : near ? quote(near) : repaired(node, type, kinds),
      )
    );
  }

  /** Values that were given by position, as R allows, under the names of the options that take them. */
  function unnamedOptions(given: readonly ts.Expression[], wanted: ts.Type): Advice | undefined {
    const options = optionsOf(wanted, cell).filter(({ name }) => !/^(signal|onProgress|threads)$/.test(name));
    const isValue = (node: ts.Node): boolean => ts.isLiteralExpression(node) || ts.isArrayLiteralExpression(node);
    const last = given.at(-1)!;
    const values = ts.isObjectLiteralExpression(last) ? given.slice(0, -1) : given;
    if (!options.length || !values.length || !values.every(isValue)) return undefined;
    const names: (string | undefined)[] = [];
    for (const node of values) {
      const takes = (option: ts.Symbol): boolean =>
        !names.includes(option.name) && checker.isTypeAssignableTo(cell.typeOf(node), checker.getTypeOfSymbol(option));
      const takesWords = (option: ts.Symbol): boolean =>
        wordsOf(choices(checker.getTypeOfSymbol(option), cell)).length > 0;
      const fitting = options.filter(
        (option) =>
          takes(option) ||
          (ts.isArrayLiteralExpression(node) && fitsWidely(cell.typeOf(node), checker.getTypeOfSymbol(option), cell)),
      );
      const out = /\.tiff?.$/.test(node.getText()) ? fitting.find(({ name }) => name === "out") : undefined;
      // Only a function's first options are likely to be given by position.
      names.push((out ?? fitting.find(takesWords) ?? fitting.find((each) => options.indexOf(each) < 4))?.name);
    }
    const text = `${caller} takes its options by name, in braces. They are ${listOf(
      options.map(({ name }) => name),
      12,
    )}.`;
    if (!names.every(Boolean)) return cell.advise(given[0], text);
    const fields = [
      ...values.map((node, at) => `${names[at]}: ${node.getText()}`),
      ...(ts.isObjectLiteralExpression(last) ? last.properties.map((each) => each.getText()) : []),
    ].join(", ");
    const before = cell.file.text.slice(call.getStart(), given[0].getStart());
    return { ...cell.advise(given[0], text), fix: cell.advise(call, text, `${before}{ ${fields} })`).fix };
  }

  /** The usual slips: a number in quotes, a column for its name, a model that is fitted or not, and a name for a plain value. */
  function repaired(node: ts.Node, type: ts.Type, kinds: ts.Type[]): string | undefined {
    const wants = (pattern: RegExp): boolean => kinds.some((kind) => pattern.test(checker.typeToString(kind)));
    if (type.isStringLiteral() && /^[\d.]+$/.test(type.value) && wants(/^number$/)) return type.value;
    if (type.getProperty("specification") && wants(/^\w*Specification/)) return `${node.getText()}.specification`;
    if (type.getProperty("fit") && wants(/^\w*Model\b/)) return `${node.getText()}.fit(table)`;
    const [only, other] = ts.isObjectLiteralExpression(node) ? node.properties : [];
    if (only && !other && ts.isPropertyAssignment(only)) {
      const [inner, isLast] = [only.initializer, node === call.arguments?.at(-1)];
      const position = call.arguments!.length - 1;
      const types = cell
        .typeOf(call.expression)
        .getCallSignatures()
        .flatMap((each) => parameterType(each, position, cell) ?? []);
      if (isLast && types.some((each) => fitsWidely(cell.typeOf(inner), each, cell))) return inner.getText();
    }
    return wants(/^string$/) ? columnAccessName(node) : undefined;
  }

  const { parameters } = signature;
  const declarations = parameters.map(
    ({ valueDeclaration }) => valueDeclaration as ts.ParameterDeclaration | undefined,
  );
  const usage = `${caller}(${parameters.map(({ name }) => name.replace(/^__\d+$/, "options")).join(", ")})`;
  const args = call.arguments ?? [];
  const firstType = parameterType(signature, 0, cell);
  const list = firstType && alternatives(firstType).find((each) => checker.isArrayType(each));
  const item = list && !declarations[0]?.dotDotDotToken && list.getNumberIndexType();
  const isTooMany = args.length > parameters.length;
  if (
    item &&
    args.length &&
    args.every(
      (each) =>
        checker.isTypeAssignableTo(cell.typeOf(each), item) &&
        (isTooMany || (list === firstType && !checker.isTypeAssignableTo(cell.typeOf(each), firstType))),
    )
  ) {
    const fix = `${call.expression.getText()}([${args.map((each) => each.getText()).join(", ")}])`;
    return {
      signature,
      fitting: 0,
      widened,
      fault: cell.advise(call, `${caller} takes a list, in square brackets.`, fix),
    };
  }
  for (const [fitting, argument] of args.entries()) {
    if (ts.isSpreadElement(argument)) return { signature, fitting: args.length, widened };
    const fault =
      !parameters[fitting] && !declarations.at(-1)?.dotDotDotToken
        ? cell.advise(argument, `${caller} was given too many arguments. It is called as ${usage}.`)
        : valueFault(
            argument,
            [parameterType(signature, fitting, cell)!],
            (parameters[fitting] ?? parameters.at(-1)).name.replace(/^(__\d+|options)$/, "the options"),
          );
    // Options of the right kind, with one mistake in them, are nearer than an argument of another kind.
    const isOptions = fault && fault.start > argument.getStart() && parameters[fitting]?.name === "options";
    const named =
      fault &&
      !fault.fix &&
      fitting === parameters.length - 1 &&
      unnamedOptions(args.slice(fitting), parameterType(signature, fitting, cell)!);
    if (fault) return { signature, fitting: fitting + (isOptions ? 0.5 : 0), fault: named || fault, widened };
  }
  const next = declarations[args.length];
  const isShort = next && !checker.isOptionalParameter(next) && !next.dotDotDotToken;
  return {
    signature,
    fitting: args.length,
    widened,
    fault: isShort ? cell.advise(call, `${caller} needs more arguments. It is called as ${usage}.`) : undefined,
  };
}

/** `"DIA"` for `df.DIA`. */
const columnAccessName = (node: ts.Node): string | undefined =>
  ts.isPropertyAccessExpression(node) ? quote(node.name.text) : undefined;

export function parameterType(
  { parameters }: ts.Signature,
  position: number,
  { checker }: CheckedCell,
): ts.Type | undefined {
  const last = parameters.at(-1);
  const isRest =
    position >= parameters.length - 1 &&
    (last?.valueDeclaration as ts.ParameterDeclaration | undefined)?.dotDotDotToken;
  if (isRest) return checker.getTypeOfSymbol(last!).getNumberIndexType() ?? checker.getTypeOfSymbol(last!);
  return parameters[position] && checker.getTypeOfSymbol(parameters[position]);
}

/** How a call fits each of its function's signatures, the best first. */
export function fitsOf(call: Call, cell: CheckedCell): Fit[] {
  const type = cell.typeOf(call.expression);
  return (ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures())
    .map((signature) => fitOf(call, signature, cell))
    .sort((a, b) => Number(Boolean(a.fault)) - Number(Boolean(b.fault)) || b.fitting - a.fitting);
}
