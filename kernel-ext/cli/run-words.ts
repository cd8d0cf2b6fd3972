// What `standin run` is told without dashes. PowerShell drops the "--" of `npm start --`, and npm then keeps every
// word that starts with a dash, so name=value is the one form that arrives from every shell.
import fs from "node:fs";
import { OptionError } from "../../dsl/common/errors";
import { quote } from "../../dsl/common/wording";
import { typedSetting } from "../terminal/typed-options";

export interface RunFlags {
  parameter?: Map<string, string>;
  out?: string;
  static?: boolean;
}

const SETTING = /^\s*([\p{ID_Start}_$][\p{ID_Continue}$]*)\s*=(.*)$/su;

const isFile = (word: string): boolean => fs.existsSync(word) && fs.statSync(word).isFile();
const isSetting = (word: string): boolean => SETTING.test(word) && !isFile(word);
const isNotebook = (word: string): boolean => /\.ipynb$/i.test(word) || isFile(word);

/** Refuses a run that lacks an option because npm took it, which npm tells in its variables. */
export function refuseSwallowed(words: readonly string[], flags: RunFlags, env: NodeJS.ProcessEnv): void {
  const { npm_config_out: out, npm_config_static: isStatic, npm_config_parameter: parameter } = env;
  // Of `--out results`, npm passes the folder on as a word of its own.
  const folder = out === "true" ? words.find((word) => !isSetting(word) && !isNotebook(word)) : out;
  const lost: [option: string, instead: string][] = [];
  if (out && flags.out === undefined) lost.push(["--out", typedSetting(`out=${folder ?? "…"}`)]);
  if (isStatic && !flags.static) lost.push(["--static", "static=true"]);
  const settings = parameter?.split("\n\n").filter((word) => SETTING.test(word));
  if (settings?.length) lost.push(["--parameter", settings.map(typedSetting).join(" ")]);
  if (!lost.length) return;
  throw new OptionError(
    `npm kept ${lost.map(([option]) => option).join(" and ")} for itself, as no "--" reached it: PowerShell drops that. ` +
      `Write ${lost.map(([, instead]) => instead).join(" ")} instead, which works in every shell.`,
  );
}

function strayError(word: string): OptionError {
  return new OptionError(
    `${quote(word)} is neither a notebook nor name=value. Put double quotes around a setting that has spaces or ` +
      'commas, as in "formula=height ~ dem + ndvi".',
  );
}

/** The notebook, if one is named, and the flags with what the other words set. */
export function readRunWords(words: readonly string[], flags: RunFlags): RunFlags & { notebook?: string } {
  const others = words.filter((word) => !isSetting(word));
  // A first word that is no notebook is taken for one all the same, to be told that it cannot be read.
  const notebook = others.find((word) => isNotebook(word) || (word === words[0] && !word.includes("=")));
  const stray = others.find((_, position) => position !== others.indexOf(notebook!));
  if (stray !== undefined) throw strayError(stray);

  const settings = new Map(words.filter(isSetting).map((word) => SETTING.exec(word)!.slice(1) as [string, string]));
  const [out, isStatic] = [flags.out ?? settings.get("out"), settings.get("static") ?? "false"];
  // Beside --out, it is only the notebook's parameter.
  if (flags.out === undefined) settings.delete("out");
  settings.delete("static");
  if (!/^(true|false)$/i.test(isStatic)) throw new OptionError(`static must be true or false, not ${quote(isStatic)}.`);
  const parameter = new Map([...settings, ...(flags.parameter ?? [])]);
  return { notebook, parameter, out, static: flags.static || isStatic.toLowerCase() === "true" };
}

/** The notebook to run if none is named: the study makes a map, and the assessment tests maps that exist. */
export function packagedNotebookFor(parameters: ReadonlyMap<string, string> = new Map()): string {
  const forStudy = ["rasters", "formula"].filter((name) => parameters.has(name)).map((name) => `${name}=`);
  if (parameters.has("maps") && forStudy.length)
    throw new OptionError(
      `maps= cannot go with ${forStudy.join(" and ")}. To assess maps that already exist, give plots=, maps= and variable=. ` +
        "To make a map, give plots=, rasters= and formula=.",
    );
  // Without rasters, these can only be meant for the assessment, which then says what it lacks.
  const isAssessment = ["maps", "map", "variable"].some((name) => parameters.has(name)) && !forStudy.length;
  return isAssessment ? "assess.ipynb" : "study.ipynb";
}
