// Doc comments are most of the text that declares JavaScript's and Node's own names, and only help needs them.
import ts from "@tslab/typescript-for-tslab";

const STANDARD_FILE = /\/(@types\/node\/.*|typescript-for-tslab\/lib\/lib\.[^/]*)\.d\.ts$/;
const DOC_COMMENT = /^[ \t]*\/\*\*[^]*?\*\//gm;

/** Has the compiler read those files without them, until the function that this returns is first called. */
export function deferComments(host: Pick<ts.System, "readFile"> & Pick<ts.WatchHost, "watchFile">): () => boolean {
  const { readFile, watchFile } = host;
  let stripped: Map<string, ts.FileWatcherCallback> | undefined = new Map();
  host.readFile = (file, encoding) => {
    const text = readFile(file, encoding);
    return stripped && STANDARD_FILE.test(file) ? text?.replace(DOC_COMMENT, "") : text;
  };
  host.watchFile = (file, onChange, ...rest) => {
    if (STANDARD_FILE.test(file)) stripped?.set(file, onChange);
    return watchFile(file, onChange, ...rest);
  };
  return () => {
    const files = stripped;
    stripped = undefined;
    files?.forEach((onChange, file) => onChange(file, ts.FileWatcherEventKind.Changed));
    return files !== undefined;
  };
}
