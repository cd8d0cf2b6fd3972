// A notebook shows a result's columns by the names that code uses. A report's reader gets words, and separators in numbers.
import { escapeHtml } from "./escape-html";
import { withSeparators } from "../../dsl/common/description-text";

const HEADINGS = new Map(
  Object.entries({
    variable: "Variable",
    class: "Class",
    model: "Model",
    method: "Method",
    term: "Term",
    zone: "Zone",
    n: "Sample size",
    r2: "R²",
    rmse: "RMSE",
    rmsePercent: "RMSE (% of mean)",
    mae: "Mean absolute error",
    slope: "Slope",
    bias: "Bias",
    biasPercent: "Bias (% of mean)",
    overall: "Overall accuracy",
    kappa: "Kappa",
    usersAccuracy: "User's accuracy",
    producersAccuracy: "Producer's accuracy",
    predicted: "Predicted",
    observed: "Observed",
    score: "Score",
    difference: "Difference",
    significant: "Significant",
    estimate: "Estimate",
    estimator: "Estimator",
    lower: "Lower limit",
    upper: "Upper limit",
    stdError: "Standard error",
    statistic: "Test statistic",
    pValue: "p-value",
    total: "Total",
    totalStdError: "Standard error of the total",
    hectares: "Area (ha)",
    acres: "Area (acres)",
    area: "Area",
    areaUnit: "Unit of area",
    unit: "Unit",
    totalUnit: "Unit of the total",
    covered: "Share with data",
    mapMean: "Map mean",
  }),
);

const WORDS = new Map(Object.entries({ NaN: "–", null: "–", true: "yes", false: "no" }));

export const plainHeading = (name: string): string => HEADINGS.get(name) ?? name;

/** Only a column with a known name is sure to hold amounts, and not years or IDs. */
export const plainFigure = (text: string, column: string, isNumeric: boolean): string =>
  WORDS.get(text) ?? (isNumeric && HEADINGS.has(column) && column !== "variable" ? withSeparators(text) : text);

/** The attribute of a table's cell that holds what a report shows in its place. */
export const plainAttribute = (text: string, plain: string): string =>
  plain === text ? "" : ` data-plain="${escapeHtml(plain)}"`;

/** Some HTML from `descriptionHtml`, as a report shows it. */
export const withPlainFigures = (html: string): string => html.replace(/ data-plain="([^"]*)">[^<]*/g, ">$1");
