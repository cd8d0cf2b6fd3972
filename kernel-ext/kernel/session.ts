import { setOptionSpeller } from "../../dsl/common/message";
import { resetWarnings } from "../../dsl/common/warn";
import { setWorkHost } from "../../dsl/common/work";
import { dropClaims } from "../../dsl/files/claim-output";
import { asTyped } from "../terminal/typed-options";
import { ProgressBars } from "../terminal/progress-bars";
import { Audiences } from "./audiences";
import { isCounted, type Request, type ToSockets } from "./bridge";
import { Cells } from "./cells";
import { completeness } from "./completeness";
import { complete } from "./completion";
import { documentation } from "./documentation";
import { Interrupts } from "./interrupts";
import { Outputs, type Output } from "./outputs";
import { valueOutputs } from "./show-value";
import type { Failure } from "./traceback";
import type { Content } from "./wire";

/** A piece of code to run. */
interface Job {
  code: string;
  /** Names it in tracebacks. */
  label: string;
  outputs: Outputs;
  isAside: boolean;
  show(value: unknown): Promise<Output[]>;
}

/** How a piece of code ended: what shows its value, or its failure. */
type Outcome = { shown: Output[]; failure?: undefined } | { failure: Failure };

const nowhere = (): void => {};

/** Answers requests on the thread that runs cells, one at a time. */
export class Session {
  private readonly interrupts: Interrupts;
  private readonly cells: Cells;
  private readonly audiences = new Audiences();
  private readonly bars = new ProgressBars({
    draw: (bar) => this.audiences.running?.draw(bar),
    erase: () => this.audiences.running?.erase(),
  });
  private executionCount = 0;
  private runCount = 0;

  constructor(
    slots: Int32Array,
    private readonly post: (message: ToSockets) => void,
  ) {
    this.interrupts = new Interrupts(slots);
    this.cells = new Cells(slots, this.interrupts, (...values) => values.forEach((value) => this.display(value)));
    // Deep enough to reach from inside the library to the user's line.
    Error.stackTraceLimit = 50;
    this.capture("stdout");
    this.capture("stderr");
    // Where `tslab.display`, for HTML, Markdown and pictures of the user's own, sends what it is given.
    require("tslab/dist/jupyter").lastWriteDisplayData = (content: Content, update?: boolean): void =>
      this.audiences.find()?.add(update ? "update_display_data" : "display_data", content);
    setWorkHost({
      hold: () => this.interrupts.watchWork(),
      watch: (task) => {
        const [bar, work] = [this.bars.watch(task), this.interrupts.watchWork()];
        return {
          update: bar.update,
          interrupted: work.interrupted,
          end: () => [bar, work].forEach(({ end }) => end()),
        };
      },
    });
  }

  /** The content of the reply. */
  async answer(request: Request): Promise<Content> {
    const isExecution = request.header.msg_type === "execute_request";
    let content: Content;
    try {
      // Awaited, never returned: adopting a promise takes a pending callback, which a stop by force would drop.
      content = isExecution ? await this.execute(request) : { status: "ok", ...this.assist(request) };
    } catch (error) {
      content = { status: "error", ...this.cells.explain(error) };
    }
    return isExecution ? { ...content, execution_count: this.executionCount } : content;
  }

  /** Compiles a typical cell without running it. */
  rehearse(): void {
    this.cells.rehearse();
  }

  interrupt(): void {
    this.interrupts.answer();
  }

  /** Shows an error that nothing caught, as in a timer. It does not end the kernel. */
  reportStray(error: unknown): void {
    this.audiences.find(error)?.add(...this.strayOutput(error));
  }

  private async execute({ header, content }: Request): Promise<Content> {
    const [code, silent, counted] = [String(content.code ?? ""), Boolean(content.silent), isCounted(content)];
    const count = counted ? ++this.executionCount : this.executionCount;
    // `standin run` names the options that its user gives on the command line.
    setOptionSpeller((settings) => asTyped(settings, (content.standin_parameters ?? []) as string[]));
    const outputs = new Outputs(silent ? nowhere : this.post, header);
    if (!silent)
      this.post({ kind: "publish", type: "execute_input", content: { code, execution_count: count }, cause: header });

    const show = async (value: unknown): Promise<Output[]> =>
      value === undefined || silent ? [] : valueOutputs(value, count);
    const label = counted ? `cell ${count}` : "unnumbered code";
    const outcome = await this.run({ code, label, outputs, isAside: !counted, show });
    if (outcome.failure) {
      outputs.add("error", outcome.failure);
      return { status: "error", ...outcome.failure };
    }
    for (const output of outcome.shown) outputs.add(...output);

    const answers: [string, Content][] = [];
    for (const [name, expression] of Object.entries(content.user_expressions ?? {}))
      answers.push([name, await this.evaluate(String(expression), new Outputs(nowhere, header))]);
    return { status: "ok", payload: [], user_expressions: Object.fromEntries(answers) };
  }

  /** One of a request's `user_expressions`. */
  private async evaluate(expression: string, outputs: Outputs): Promise<Content> {
    // Without brackets, `{ k: 1 }` would be a block.
    const code = `(${expression.replace(/;\s*$/, "")}\n)`;
    const outcome = await this.run({ code, label: "expression", outputs, isAside: true, show: valueOutputs });
    return outcome.failure ? { status: "error", ...outcome.failure } : { status: "ok", ...outcome.shown[0][1] };
  }

  private async run({ code, label, outputs, isAside, show }: Job): Promise<Outcome> {
    const script = `<cell-${this.runCount++}>`;
    this.audiences.begin(outputs, script, isAside);
    try {
      return await this.interrupts.during(async () => {
        const shown = await show((await this.cells.run(code, label, script)).value);
        await outputs.settled();
        return { shown };
      });
    } catch (error) {
      const failure = this.cells.fail(error);
      // A write that was stopped by force would otherwise hold its output for good.
      dropClaims();
      if (!this.interrupts.pending) await this.interrupts.during(() => outputs.settled()).catch(() => {});
      return { failure };
    } finally {
      // A stop by force skips the `finally` blocks that would have undone these.
      resetWarnings();
      this.bars.clear();
      outputs.close();
      this.audiences.end();
    }
  }

  /** Completion and documentation. The protocol counts in code points, and JavaScript in UTF-16 units. */
  private assist({ header, content }: Request): Content {
    const code = String(content.code);
    if (header.msg_type === "is_complete_request") return completeness(code);
    const cursor = [...code].slice(0, content.cursor_pos as number).join("").length;
    if (header.msg_type === "inspect_request") {
      const text = documentation(this.cells, code, cursor);
      return { found: text !== undefined, data: text === undefined ? {} : { "text/plain": text }, metadata: {} };
    }
    const { matches, start, end } = complete(this.cells, code, cursor);
    const codePoints = (position: number): number => [...code.slice(0, position)].length;
    return { matches, cursor_start: codePoints(start), cursor_end: codePoints(end), metadata: {} };
  }

  private display(value: unknown): void {
    const isPromise = typeof (value as PromiseLike<unknown> | null)?.then === "function";
    const shown = isPromise ? Promise.resolve(value).then((result) => valueOutputs(result)) : valueOutputs(value);
    this.audiences.find()?.addLater(shown.catch((error) => [this.strayOutput(error)]));
  }

  private strayOutput(error: unknown): Output {
    return ["stream", { name: "stderr", text: `${this.cells.explain(error).traceback.join("\n")}\n` }];
  }

  private capture(name: "stdout" | "stderr"): void {
    const decoder = new TextDecoder();
    // Jupyter may have been started from a terminal, but this output does not go there.
    process[name].isTTY = false;
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true });
      this.audiences.find()?.add("stream", { name, text });
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }
}
