import { inspect } from "node:util";
import { mimeBundles } from "../display/bundle";
import type { Output } from "./outputs";

/** Text of several lines, such as a summary, is meant to be read, so it is shown without quotes. */
function plainText(value: unknown): string {
  return typeof value === "string" && value.includes("\n") ? value : inspect(value, { depth: 3, breakLength: 100 });
}

/** The messages that show a value. With an execution count, the first is that cell's result. */
export async function valueOutputs(value: unknown, executionCount?: number): Promise<Output[]> {
  const rich = await mimeBundles(value);
  const bundles = rich.length ? rich : [{ "text/plain": plainText(value) }];
  return bundles.map((data, position) =>
    position === 0 && executionCount !== undefined
      ? ["execute_result", { data, metadata: {}, execution_count: executionCount }]
      : ["display_data", { data, metadata: {} }],
  );
}
