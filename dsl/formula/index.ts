export { type Formula, formula, type FormulaInput } from "./formula";
export { expr } from "../expression/values";
