// A message is data. Its remedy is worded for whoever made the call: a notebook, a study or the command line.
import { CallScope } from "./call-scope";
import { quote } from "./wording";

/** Options with the values to give them, or only an option's name. */
export type Remedy = string | Readonly<Record<string, unknown>>;

export interface Message {
  /** Names this kind of message, for code that must recognise it. */
  code: string;
  /** The column that it concerns, if several may have this code. */
  about?: string;
  /** The function to name before the text. A study leaves it out, as its user did not call that function. */
  verb?: string;
  /** What is wrong. It is never rewritten, so it may quote the user's files and columns. */
  text: string;
  /** The options that put it right. */
  remedy?: Remedy;
  /** What to do, given the remedy as the user would type it. Default: "Give { remedy }.", if there is one. */
  advice?: string | ((remedy: string) => string);
  /** For a warning: whether the results are probably wrong, or it only informs. Default: in between. */
  severity?: "serious" | "note";
}

/** How a call that is made of other calls words their messages. */
export interface Wording {
  /** Its own names for their options. */
  names?: Readonly<Record<string, string>>;
  /** Its own advice in place of theirs, by code. */
  advice?: Readonly<Record<string, Message["advice"]>>;
  /** The columns that it read from rasters. */
  bands?: readonly string[];
  hidesVerbs?: boolean;
}

export const wording = new CallScope<Wording>();

export type Setting = readonly [name: string, value: unknown];
type Speller = (settings: readonly Setting[]) => string | undefined;

let spell: Speller | undefined;

/** Has options spelt as a command line takes them, wherever `speller` gives a spelling. */
export function setOptionSpeller(speller: Speller | undefined): void {
  spell = speller;
}

function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(", ")}]`;
  if (value?.constructor !== Object) return quote(value);
  const entries = Object.entries(value).map(
    ([name, own]) => `${/^[a-z_]\w*$/i.test(name) ? name : quote(name)}: ${valueText(own)}`,
  );
  return `{ ${entries.join(", ")} }`;
}

function spelt(remedies: readonly Remedy[], inCode: (settings: string) => string): string {
  const names = wording.current?.names;
  const settings = remedies
    .flatMap((remedy): Setting[] => (typeof remedy === "string" ? [[remedy, undefined]] : Object.entries(remedy)))
    .map(([name, value]): Setting => [names?.[name] ?? name, value]);
  const texts = settings.map(([name, value]) => (value === undefined ? name : `${name}: ${valueText(value)}`));
  return spell?.(settings) ?? inCode(texts.join(", "));
}

/** Options as the user would type them: `option({ missing: -9999 })` or `option("x", "y")`. */
export const option = (...remedies: Remedy[]): string => spelt(remedies, (settings) => `{ ${settings} }`);

/** The same without braces, except in a study, whose messages always mark its options. */
export const bareOption = (remedy: Remedy): string =>
  wording.current?.hidesVerbs ? option(remedy) : spelt([remedy], String);

/** Only the advice of a message, for a text that is put together from parts. */
export const adviceFor = (code: string, advice: string): string => worded({ code, text: "", advice });

/** A message as the current caller should read it. */
export function worded(message: string | Message): string {
  if (typeof message === "string") return message;
  const { code, verb, text, remedy } = message;
  const { advice: replaced, hidesVerbs } = wording.current ?? {};
  const advice = replaced?.[code] ?? message.advice ?? (remedy ? (options: string): string => `Give ${options}.` : "");
  const fact = !verb ? text : hidesVerbs ? text[0].toUpperCase() + text.slice(1) : `${verb}: ${text}`;
  return [fact, typeof advice === "string" ? advice : advice(remedy ? option(remedy) : "")].filter(Boolean).join(" ");
}
