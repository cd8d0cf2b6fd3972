// What the compiler can tell from a formula's literal text. Wherever it cannot be sure it accepts, and the check at
// run time decides. Recursion is in tail position and takes several pieces a step, to stay far from the compiler's limits.

type Space = " " | "\t" | "\n" | "\r" | "\u00a0";
type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
type Operators = ["+", "~", "-", "*", ":", "/", "^", ",", ")", "<", ">", "=", "!", "&", "|", "%"];

/** False for `string`, and for a template with a computed part. */
type IsLiteral<Text extends string> = Record<never, never> extends Record<Text, true> ? false : true;

type Trim<Text> = Text extends `${Space}${infer Rest}` ? Trim<Rest> : TrimEnd<Text>;
type TrimEnd<Text> = Text extends `${infer Rest} `
  ? TrimEnd<Rest>
  : Text extends `${infer Rest}\n`
    ? TrimEnd<Rest>
    : Text;

type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text;
type AfterLast<Text, Mark extends string> = Text extends `${string}${Mark}${infer Rest}` ? AfterLast<Rest, Mark> : Text;

/** The pieces between marks, as a union. */
type Split<
  Text,
  Mark extends string,
  Pieces = never,
> = Text extends `${infer A}${Mark}${infer B}${Mark}${infer C}${Mark}${infer D}${Mark}${infer Rest}`
  ? Split<Rest, Mark, Pieces | A | B | C | D>
  : Text extends `${infer A}${Mark}${infer Rest}`
    ? Split<Rest, Mark, Pieces | A>
    : Pieces | Text;

type SplitByEach<Text, Marks> = Marks extends [infer Mark extends string, ...infer Others]
  ? SplitByEach<Split<Text, Mark>, Others>
  : Text;

/** Constants, the `in` of `%in%`, and the names of arguments. */
type Keyword =
  | "pi"
  | "TRUE"
  | "FALSE"
  | "T"
  | "F"
  | "NA"
  | `NA_${string}_`
  | "NaN"
  | "Inf"
  | "in"
  | "na.rm"
  | "breaks"
  | "labels"
  | "levels"
  | "right"
  | "include.lowest"
  | "dig.lab"
  | "digits"
  | "probs"
  | "by"
  | "from"
  | "to"
  | "w"
  | "yes"
  | "no"
  | "missing"
  | "sep"
  | ".default";

/** The columns in text that has no quotes. Between operators, all that precedes a ( is a function's name, and `ba.` is left of a group. */
type PlainNames<Text> = Exclude<
  SplitByEach<AfterLast<SplitByEach<Text, Operators>, "(">, [" ", "\t", "\n", "\r", "\u00a0"]>,
  "" | `${string}.` | Keyword | `${Digit | `.${Digit}`}${string}`
>;

/** The columns that a formula names, back-quoted or not. Quoted text is skipped. */
type ColumnNames<Text, Names = never> =
  Before<Before<Before<Text, "`">, '"'>, "'"> extends infer Plain extends string
    ? Text extends `${Plain}${infer Mark}${infer Rest}`
      ? Rest extends `${infer Quoted}${Mark}${infer After}`
        ? ColumnNames<After, Names | PlainNames<Plain> | (Mark extends "`" ? Exclude<Quoted, `${string}.*`> : never)>
        : Names
      : Names | PlainNames<Plain>
    : never;

type KeysOf<Value> = Value extends unknown ? `${keyof Value & (string | number)}` : never;

/** A table's columns, or `string` where only the running program knows them. */
type KnownColumns<Table> = Table extends readonly (infer Row)[]
  ? KeysOf<Row>
  : Table extends { shape: number[]; index: unknown } | { crs: string | null } | { rowCount: number }
    ? string
    : KeysOf<Table>;

type Absent<Name, Columns extends string> = Name extends string
  ? Lowercase<Name> extends Lowercase<Columns>
    ? never
    : Name
  : never;

type MissingColumns<Text extends string, Columns extends string> = [Columns] extends [never]
  ? never
  : string extends Columns
    ? never
    : Text extends `${string}\\${string}`
      ? never
      : Absent<ColumnNames<Text>, Columns>;

type Complaint<Missing extends string> = [Missing] extends [never]
  ? unknown
  : { [Name in Missing as `no column ${Name} in the table`]: never };

/**
 * Adds nothing to a table that may suit the formula. For one that cannot, it asks for a property that says why. Rows
 * whose type is a type parameter cannot be checked: declare them by their columns.
 */
export type FitsFormula<Text extends string, Table> =
  IsLiteral<Text> extends true ? Complaint<MissingColumns<Text, KnownColumns<Table>>> : unknown;

type IsPlain<Text> = Text extends "" | `${string}${Operators[number] | Space | "(" | "`"}${string}` ? false : true;

type BareName<Text> = Text extends `\`${infer Name}\``
  ? Name extends `${string}${"`" | "\\" | ".*"}${string}`
    ? string
    : Name
  : IsPlain<Text> extends true
    ? Text
    : string;

/** R respaces any longer expression, so only a function of one name has a label that the compiler can know. */
type ResponseName<Text> = Text extends `factor(${infer Inner})`
  ? BareName<Trim<Inner>>
  : Text extends `${infer Callee}(${infer Inner})`
    ? [IsPlain<Callee>, IsPlain<Inner>, Callee extends "cbind" ? false : true] extends [true, true, true]
      ? Text
      : string
    : BareName<Text>;

type Responses<Left> = Left extends ""
  ? never
  : Left extends `cbind(${infer List})`
    ? Split<List, ",">
    : Split<Left, "+">;

/** The names of a formula's responses, or `string` where the compiler cannot know them all. */
export type ResponseNames<Text extends string> = Text extends `${infer Left}~${string}`
  ? IsLiteral<Left> extends true
    ? ResponseName<Trim<Responses<Trim<Left>>>> & string
    : string
  : string;
