// Reading declarations is most of a kernel's start, so the compiler begins without the parts that few cells need.
import ts from "@tslab/typescript-for-tslab";
import { isInLibrary } from "./modules";

type Host = Pick<ts.System, "readFile"> & Pick<ts.WatchHost, "watchFile">;

/** Each function puts a part back, and says whether it was still missing. */
export interface Abridged {
  libraryComments(): boolean;
  /** The doc comments of JavaScript's and Node's own names. */
  standardComments(): boolean;
  /** Those of Node's modules that no global refers to, and that only an import can reach. */
  nodeModules(): boolean;
}

const STANDARD_FILE = /\/(@types\/node\/.*|undici-types\/[^/]*|typescript-for-tslab\/lib\/lib\.[^/]*)\.d\.ts$/;
const DOC_COMMENT = /^[ \t]*\/\*\*[^]*?\*\//gm;
const MODULE_REFERENCE =
  /^\/\/\/ <reference path="(assert|child_process|cluster|constants|dgram|diagnostics_channel|domain|http2|https|inspector|os|readline|repl|test|v8|zlib)\b.*/gm;

function leaveOut(host: Host, part: RegExp, isChosen: (file: string) => boolean): () => boolean {
  const { readFile, watchFile } = host;
  let shortened: Map<string, ts.FileWatcherCallback> | undefined = new Map();
  host.readFile = (file, encoding) => {
    const text = readFile(file, encoding);
    return shortened && isChosen(file) ? text?.replace(part, "") : text;
  };
  host.watchFile = (file, onChange, ...rest) => {
    if (isChosen(file)) shortened?.set(file, onChange);
    return watchFile(file, onChange, ...rest);
  };
  return () => {
    const files = shortened;
    shortened = undefined;
    files?.forEach((onChange, file) => onChange(file, ts.FileWatcherEventKind.Changed));
    return files !== undefined;
  };
}

export function abridgeTypes(host: Host): Abridged {
  return {
    libraryComments: leaveOut(host, DOC_COMMENT, isInLibrary),
    standardComments: leaveOut(host, DOC_COMMENT, (file) => STANDARD_FILE.test(file)),
    nodeModules: leaveOut(host, MODULE_REFERENCE, (file) => /\/@types\/node\/(ts[\d.]+\/)?index\.d\.ts$/.test(file)),
  };
}
