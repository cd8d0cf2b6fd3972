export { type Formula, formula, type FormulaInput } from "./formula";
