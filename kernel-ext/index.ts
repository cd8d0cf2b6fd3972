import { showProgressInTerminal } from "./terminal/terminal-progress";

export * from "../dsl";
export * from "./plot";
export * from "./view";

showProgressInTerminal();
