import { z } from "zod";
import { FileError } from "../../dsl/common/errors";
import { readWholeFile } from "../../dsl/files/read-whole-file";

const LARGEST_NOTEBOOK = 500 * 2 ** 20;

export type MimeData = Record<string, unknown>;

export type CellOutput =
  | { output_type: "stream"; name: string; text: string }
  | { output_type: "display_data"; data: MimeData; metadata: MimeData }
  | { output_type: "execute_result"; data: MimeData; metadata: MimeData; execution_count: number | null }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] };

export interface Cell {
  cell_type: "code" | "markdown" | "raw";
  id?: string;
  metadata: { tags?: string[] };
  source: string;
  attachments?: Record<string, Record<string, string>>;
  execution_count?: number | null;
  outputs?: CellOutput[];
}

/** A notebook in nbformat 4, with each text as one string. */
export interface Notebook {
  cells: Cell[];
  metadata: { kernelspec?: { language?: string }; language_info?: unknown; standin?: { checksum?: string } };
  nbformat: 4;
  nbformat_minor: number;
}

const text = z.union([z.string(), z.array(z.string()).transform((lines) => lines.join(""))]);
const object = z.record(z.unknown());
const mimeData = object.transform((data, context): MimeData => {
  const entries = Object.entries(data).map(([type, value]) => {
    const joined = /^application\/(.*\+)?json$/.test(type) ? value : text.safeParse(value).data;
    if (joined === undefined) context.addIssue({ code: "custom", path: [type], message: "Expected text" });
    return [type, joined];
  });
  return Object.fromEntries(entries);
});
const shown = { data: mimeData, metadata: object.default({}) };
const outputSchema = z.discriminatedUnion("output_type", [
  z.object({ output_type: z.literal("stream"), name: z.string(), text }),
  z.object({ output_type: z.literal("display_data"), ...shown }),
  z.object({ output_type: z.literal("execute_result"), ...shown, execution_count: z.number().nullable().catch(null) }),
  z.object({ output_type: z.literal("error"), ename: z.string(), evalue: z.string(), traceback: z.array(z.string()) }),
]);
const cellSchema = z.object({
  cell_type: z.enum(["code", "markdown", "raw"]),
  id: z.string().optional(),
  metadata: z
    .object({ tags: z.array(z.string()).optional() })
    .passthrough()
    .default({}),
  source: text,
  attachments: z.record(z.record(text)).optional(),
});
const notebookSchema = z.object({
  cells: z.array(cellSchema),
  metadata: z
    .object({ kernelspec: z.object({ language: z.string().optional() }).passthrough().optional() })
    .passthrough()
    .default({}),
  nbformat: z.literal(4),
  nbformat_minor: z.number().int().default(4),
});
const savedSchema = notebookSchema.extend({
  cells: z.array(
    cellSchema.extend({ execution_count: z.number().nullish(), outputs: z.array(outputSchema).optional() }),
  ),
});

export const isError = (output: CellOutput): output is Extract<CellOutput, { output_type: "error" }> =>
  output.output_type === "error";

export const hasTag = (cell: Cell, tag: string): boolean => cell.metadata.tags?.includes(tag) ?? false;

/** Whether a cell has code, and no sign of having run. */
export const isUnrun = ({ cell_type, source, execution_count, outputs }: Cell): boolean =>
  cell_type === "code" && source.trim() !== "" && !execution_count && !outputs?.length;

function parseJson(file: string, contents: string): unknown {
  try {
    return JSON.parse(contents);
  } catch (error) {
    throw new FileError(`"${file}" is not a Jupyter notebook (.ipynb): it is not JSON.`, { cause: error });
  }
}

async function readAs(schema: z.ZodType<Notebook, z.ZodTypeDef, unknown>, file: string): Promise<Notebook> {
  const contents = new TextDecoder().decode(await readWholeFile(file, LARGEST_NOTEBOOK));
  const { data, error } = schema.safeParse(parseJson(file, contents));
  if (error) {
    const [{ path, message }] = error.issues;
    throw new FileError(`"${file}" is not a Jupyter notebook of format 4 (${path.join(".") || "top"}: ${message}).`);
  }
  const language = data.metadata.kernelspec?.language ?? "typescript";
  if (!/^(type|java)script$/i.test(language))
    throw new FileError(`"${file}" is a notebook in ${language}, and standin runs TypeScript.`);
  return data;
}

/** Reads a notebook with the outputs that were saved in it. */
export const readSavedNotebook = (file: string): Promise<Notebook> => readAs(savedSchema, file);

/** Reads a notebook, leaving its old outputs behind. */
export async function readNotebook(file: string): Promise<Notebook> {
  const data = await readAs(notebookSchema, file);
  const cells = data.cells.map((cell, position): Cell => {
    // Cells have IDs from format 4.5, and must not before.
    const id = data.nbformat_minor >= 5 ? (cell.id ?? `cell-${position + 1}`) : undefined;
    return { ...cell, id, ...(cell.cell_type === "code" && { execution_count: null, outputs: [] }) };
  });
  return { ...data, cells };
}

const inLines = (whole: string): string[] => whole.match(/[^\n]*\n|[^\n]+/g) ?? [];

function storedOutput(output: CellOutput): object {
  if (output.output_type === "error") return output;
  if (output.output_type === "stream") return { ...output, text: inLines(output.text) };
  const data = Object.entries(output.data).map(([type, value]) => [
    type,
    type.startsWith("text/") ? inLines(String(value)) : value,
  ]);
  return { ...output, data: Object.fromEntries(data) };
}

/** The file's text, with text in lines as Jupyter writes it. */
export function notebookText(notebook: Notebook): string {
  const cells = notebook.cells.map((cell) => ({
    ...cell,
    outputs: cell.outputs?.map(storedOutput),
    source: inLines(cell.source),
  }));
  return `${JSON.stringify({ ...notebook, cells }, null, 1)}\n`;
}
