import type { Converter, ConvertResult } from "tslab/dist/converter";
import { warn } from "../../dsl/common/warn";
import type { CheckedCell } from "../advice/checked-cell";
import { cellScript, HOOKS, type CellHooks } from "./cell-script";
import { createCompiler, preludeDeclarations } from "./compiler";
import { help, helpTopic, listVariables } from "./help";
import { interruption, type Interrupts } from "./interrupts";
import { adaptRequire } from "./modules";
import { adviceText, reviewCell } from "./review-cell";
import { compileFailure, CompileError, runtimeFailure, type Failure, type KnownCell } from "./traceback";

const TYPICAL_CELL = `const plots = await readTable("plots.csv");
const model = knn("volume ~ red + nir", { k: 5 }).fit(plots);
for (const k of [1, 2].map((n) => n * 2)) if (k > 1) console.log(\`k = \${k}\`);
model.predictIndependent().head();`;

/** Until a cell's first `await`, Node itself ends it at a SIGINT. */
const isStopBySignal = (error: unknown): boolean =>
  (error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";

/** Adds the likely method to JavaScript's complaint that a frame or column lacks one. */
function withMethodAdvice(failure: Failure, cell: CheckedCell): Failure {
  const name = failure.ename === "TypeError" && /\.(\w+) is not a function/.exec(failure.evalue)?.[1];
  const advice =
    name && (require("../advice/explain") as typeof import("../advice/explain")).explainMissingMethod(name, cell);
  if (!advice) return failure;
  const [added, [first, ...rest]] = [`. ${adviceText(advice)}`, failure.traceback];
  return { ...failure, evalue: failure.evalue + added, traceback: [first + added, ...rest] };
}

/** Compiles and runs cells with tslab's converter and executor, and keeps their variables and types. */
export class Cells {
  readonly compiler = createCompiler();
  /** The types of the variables, as the text of a declaration file. */
  declarations = preludeDeclarations(this.compiler);
  readonly variables: Record<string, unknown>;
  private readonly preloaded: Record<string, unknown>;
  private readonly known = new Map<string, KnownCell>();
  private readonly hooks: CellHooks;
  private readonly execute: (code: string) => Promise<boolean>;
  private running:
    | { label: string; name: string; code: string; cell?: KnownCell; declarations?: string; checked?: CheckedCell }
    | undefined;
  private thrown: unknown;
  /** Where the top-level statement that is running starts. */
  private position = 0;

  constructor(slots: Int32Array, interrupts: Interrupts, display: (...values: unknown[]) => void) {
    const { createExecutor } = require("tslab/dist/executor") as typeof import("tslab/dist/executor");
    const { converter } = this.compiler;
    const node: Converter = { ...converter, convert: (_, code) => this.convert(code) };
    const executor = createExecutor(
      process.cwd(),
      { node, browser: node, close: converter.close },
      {
        log: () => {},
        error: (error, ...rest) => (rest.length ? console.error(error, ...rest) : (this.thrown = error)),
      },
    );
    this.execute = executor.execute;
    adaptRequire();
    const standin: object = require("../index");
    this.preloaded = {
      ...standin,
      standin,
      display,
      help: (topic: unknown) => display(help(this, topic)),
      ls: () => listVariables(this.variables, this.preloaded),
    };
    this.variables = { ...this.preloaded };
    const followers: (() => void)[] = [];
    this.hooks = {
      slots,
      variables: this.variables,
      value: undefined,
      start: () => interrupts.enterUserCode(),
      reach: (position) => {
        this.position = position;
        for (const follow of followers) follow();
      },
      follow: (name, update) => followers.push(() => update(this.variables[name])),
      link: (name, get) => {
        const set = (value: unknown): unknown => Object.defineProperty(this.variables, name, { value, writable: true });
        Object.defineProperty(this.variables, name, { get, set, configurable: true, enumerable: true });
      },
      check: () => interrupts.check(),
      wait: (value) => interrupts.wait(value),
    };
    Object.defineProperty(globalThis, HOOKS, { value: this.hooks });
  }

  /** Runs a cell and gives its last value. `label` names it in tracebacks, and `name` in stack traces. */
  async run(code: string, label: string, name: string): Promise<{ value: unknown }> {
    const running: typeof this.running = (this.running = { label, name, code });
    this.position = 0;
    this.hooks.value = undefined;
    const topic = helpTopic(code, this.variables.help === this.preloaded.help);
    if (topic !== undefined) return { value: help(this, topic) };
    if (!(await this.execute(code))) throw isStopBySignal(this.thrown) ? interruption() : this.thrown;
    // An interrupt may have ended this cell, and others may have run since.
    if (running !== this.running) return { value: undefined };
    this.declarations = running.declarations ?? this.declarations;
    running.declarations = undefined;
    return { value: this.hooks.value };
  }

  /** Ends a cell that failed. What it declared before the failing statement stays usable. */
  fail(error: unknown): Failure {
    const { label, code, cell, declarations, checked } = this.running!;
    this.running = undefined;
    if (error instanceof CompileError) return compileFailure(error, { label, code });
    const finished = code.slice(0, this.position);
    if (declarations !== undefined && this.position)
      this.declarations = reviewCell(this, finished).declOutput ?? declarations;
    const failure = runtimeFailure(error, this.known, cell && { cell, line: finished.split("\n").length - 1 });
    return checked ? withMethodAdvice(failure, checked) : failure;
  }

  rehearse(): void {
    reviewCell(this, TYPICAL_CELL);
    cellScript(TYPICAL_CELL, Object.keys(this.variables), "");
  }

  /** For an error that belongs to no running statement. */
  explain(error: unknown): Failure {
    return runtimeFailure(error, this.known);
  }

  private convert(code: string): ConvertResult {
    const converted = reviewCell(this, code);
    if (converted.diagnostics.length) throw new CompileError(converted.diagnostics);
    for (const text of converted.warnings) warn(text);
    const { label, name } = this.running!;
    const { script, lineOf } = cellScript(code, Object.keys(this.variables), name);
    const cell = { label, code, lineOf };
    this.known.set(name, cell);
    Object.assign(this.running!, { cell, declarations: converted.declOutput, checked: converted.cell });
    return { diagnostics: [], sideOutputs: converted.sideOutputs, output: script, hasToplevelAwait: true };
  }
}
