import { FormulaError } from "../common/errors";
import { quote } from "../common/wording";
import { errorAt, FORMULA_LIMITS, type Node, type Operator, type Span } from "./syntax";
import { tokenize, type Token } from "./tokens";

export const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];

/** R's operators, from the loosest to the tightest. `^` is tighter still, and groups from the right. */
const LEVELS: readonly { symbols: readonly string[]; prefix?: true }[] = [
  { symbols: ["|"] },
  { symbols: ["&"] },
  { symbols: ["!"], prefix: true },
  { symbols: COMPARISONS },
  { symbols: ["+", "-"] },
  { symbols: ["*", "/"] },
  { symbols: ["%%", "%/%", "%in%"] },
  { symbols: [":"] },
  { symbols: ["+", "-"], prefix: true },
];

const CONSTANTS = new Map([
  ["NA", NaN],
  ["NA_real_", NaN],
  ["NA_character_", NaN],
  ["NaN", NaN],
  ["Inf", Infinity],
]);

/** Python's and SQL's operators. */
const WORDS = new Map([
  ["and", "&"],
  ["or", "|"],
  ["in", "%in% c(...)"],
  ["between", "between(x, 5, 10)"],
  ["not", "! before the condition, as in !(x %in% c(1, 2))"],
  ["is", "is.na(x) or =="],
  ["if", "ifelse(test, yes, no)"],
]);

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;
  /** Among a formula's terms, `NA` and `Inf` can only be columns. */
  private isAmongTerms = false;
  private isInAcross = false;

  constructor(private readonly text: string) {
    if (text.length > FORMULA_LIMITS.length)
      throw new FormulaError(
        `the formula is longer than the limit of ${FORMULA_LIMITS.length.toLocaleString("en")} characters. ` +
          `To use all the other columns, write "y ~ .".`,
      );
    this.tokens = tokenize(text);
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  formula(): { left?: Node; right: Node } {
    this.isAmongTerms = true;
    const left = this.accept(["~"]) ? undefined : this.expression();
    if (left && this.next.kind === "end")
      throw errorAt(
        this.text,
        left,
        `a formula needs a ~ between its responses and its predictors, as in "y ~ a + b".`,
      );
    if (left && this.next.kind === "symbol" && this.next.symbol === "=" && !this.text.includes("~"))
      throw errorAt(this.text, this.next, `a formula has a ~ in place of this "=", as in "y ~ a + b".`);
    if (left && !this.accept(["~"])) throw this.unexpected();
    return { left, right: this.rest() };
  }

  /** An expression that runs to the end of the text. */
  rest(): Node {
    const node = this.expression();
    if (this.next.kind !== "end") throw this.unexpected();
    return node;
  }

  /** Arguments that run to the end of the text. */
  list(): Node[] {
    const nodes = [this.argument()];
    while (this.accept([","])) nodes.push(this.argument());
    if (this.next.kind !== "end") throw this.unexpected();
    return nodes;
  }

  /** An expression, or `name = expression`. A case of `case_when` is a chain of two, joined by its `~`. */
  private argument(isCase = false): Node {
    const [first, sign] = this.tokens.slice(this.position, this.position + 2);
    if (first.kind === "name" && sign.kind === "symbol" && sign.symbol === "=") {
      this.position += 2;
      let value = this.expressionOrFunction();
      if (value.kind === "name" && /^(na[._]rm|right|include\.lowest)$/.test(first.name) && /^[TF]$/.test(value.name))
        value = { kind: "constant", value: value.name === "T", start: value.start, end: value.end };
      return { kind: "named", name: first.name, sign, value, start: first.start, end: value.end };
    }
    const node = this.expressionOrFunction();
    if (!isCase) return node;
    const tilde = this.accept(["~"]);
    if (!tilde) throw errorAt(this.text, node, `each case needs a ~ and its value, as in dbh < 10 ~ "small".`);
    return chain([node, this.expression()], [tilde]);
  }

  /** Within `across`, `~ .x * 2` is a function. */
  private expressionOrFunction(): Node {
    const tilde = this.isInAcross && this.accept(["~"]);
    const operand = this.expression();
    return tilde ? { kind: "prefix", symbol: "~", operand, start: tilde.start, end: operand.end } : operand;
  }

  private call({ name, start }: Span & { name: string }, opening: Span): Node {
    if (name === "if") throw errorAt(this.text, { start, end: opening.end }, "write ifelse(test, yes, no).");
    const operands: Node[] = [];
    const { isAmongTerms, isInAcross, next } = this;
    this.isInAcross = name === "across" || (isInAcross && (name === "list" || name === "c"));
    this.isAmongTerms = false;
    if (next.kind !== "symbol" || next.symbol !== ")")
      do operands.push(this.nested(opening, () => this.argument(name === "case_when")));
      while (this.accept([","]));
    this.isAmongTerms = isAmongTerms;
    this.isInAcross = isInAcross;
    return { kind: "call", name, operands, start, end: this.close(opening) };
  }

  private accept(symbols: readonly string[]): Operator | undefined {
    const token = this.next;
    if (token.kind !== "symbol" || !symbols.includes(token.symbol)) return undefined;
    this.position++;
    return token;
  }

  private nested<T>(opening: Span, parse: () => T): T {
    if (++this.depth > FORMULA_LIMITS.nesting)
      throw errorAt(
        this.text,
        opening,
        `the formula is nested deeper than the limit of ${FORMULA_LIMITS.nesting} levels.`,
      );
    const result = parse();
    this.depth--;
    return result;
  }

  private expression(level = 0): Node {
    if (level === LEVELS.length) return this.power();
    const { symbols, prefix } = LEVELS[level];
    if (prefix) {
      const sign = this.accept(symbols);
      if (!sign) return this.expression(level + 1);
      const operand = this.nested(sign, () => this.expression(level));
      return { kind: "prefix", symbol: sign.symbol, operand, start: sign.start, end: operand.end };
    }
    const operands = [this.expression(level + 1)];
    const operators: Operator[] = [];
    for (let operator; (operator = this.accept(symbols));) {
      if (symbols === COMPARISONS && operators.length)
        throw errorAt(this.text, operator, "comparisons do not chain. Join them with &, as in a < x & x < b.");
      if (operators.at(-1)?.symbol === "%in%" || (operator.symbol === ":" && operators.length && !this.isAmongTerms))
        throw errorAt(this.text, operator, "put brackets around what comes before this.");
      operators.push(operator);
      operands.push(this.expression(level + 1));
    }
    return operators.length ? chain(operands, operators) : operands[0];
  }

  private power(): Node {
    const base = this.primary();
    const operator = this.accept(["^"]);
    if (!operator) return base;
    return chain([base, this.nested(operator, () => this.expression(LEVELS.length - 1))], [operator]);
  }

  private primary(): Node {
    const token = this.next;
    if (token.kind === "name" || token.kind === "constant") {
      this.position++;
      const opening = token.kind === "name" && this.accept(["("]);
      if (opening) return this.call(token, opening);
      const value = this.isAmongTerms ? undefined : CONSTANTS.get(this.text.slice(token.start, token.end));
      return value === undefined ? token : { kind: "constant", value, start: token.start, end: token.end };
    }
    if (this.accept(["."])) return { kind: "dot", start: token.start, end: token.end };
    if (this.accept(["("])) {
      const inner = this.nested(token, () => this.expression());
      return { kind: "group", inner, start: token.start, end: this.close(token) };
    }
    const found = token.kind === "end" ? "the formula ends" : `there is ${quote(token.symbol)}`;
    throw errorAt(this.text, token, `${found} where a name or a number should be.`);
  }

  private close(opening: Span): number {
    const closing = this.accept([")"]);
    if (closing) return closing.end;
    const token = this.next;
    const isUnclosed = token.kind === "end" || (token.kind === "symbol" && token.symbol === "~");
    throw isUnclosed ? errorAt(this.text, opening, "this ( is never closed.") : this.unexpected();
  }

  /** The error for a token that cannot follow a finished expression. */
  private unexpected(): FormulaError {
    const token = this.next;
    const messages: Record<string, string> = {
      "~": "a formula has only one ~.",
      ")": "this ) closes nothing.",
      "=": `"=" has no meaning here. To compare, write ==.`,
      ",": "join terms with +, not with a comma.",
    };
    const word = token.kind === "name" && WORDS.get(token.name.toLowerCase());
    if (word) return errorAt(this.text, token, `in place of this word, write ${word}.`);
    const lacksOperator = "an operator such as + is missing before this. Put back-quotes around a name with spaces.";
    return errorAt(this.text, token, (token.kind === "symbol" && messages[token.symbol]) || lacksOperator);
  }
}

function chain(operands: Node[], operators: Operator[]): Node {
  return { kind: "chain", operands, operators, start: operands[0].start, end: operands.at(-1)!.end };
}

/** The two sides of a formula, by R's rules of precedence. What they mean is checked in `sides.ts`. */
export function parseFormula(text: string): { left?: Node; right: Node } {
  return new Parser(text).formula();
}

/** Expressions with commas between them, as a verb takes them: `a, desc(b)` or `ba = BA * TPA`. */
export function parseList(text: string): Node[] {
  return new Parser(text).list();
}

/** One variable's expression, such as `log(dem + 1)`. */
export function parseExpression(text: string): Node {
  return new Parser(text).rest();
}
