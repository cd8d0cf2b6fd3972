export { Formula, formula, type FormulaInput } from "./formula";
