import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { coefficientTests } from "../../dsl/accuracy/coefficients";
import { distanceAccuracyOf } from "../../dsl/accuracy/distance-accuracy";
import { fitLinear, fitLogistic } from "../../dsl/numeric/regression";
import { regressionSample } from "../dsl/numeric/samples";
import { assertClose } from "../support/checks";
import { needsProgram } from "../support/programs";

const needsR = needsProgram("Rscript");

/** The numbers that an R expression gives, with some vectors in scope. */
function askR(vectors, expression) {
  const script = Object.entries(vectors).map(([name, values]) => `${name} <- c(${[...values].join(",\n")})`);
  script.push(`cat(sprintf("%.17g", suppressWarnings({ ${expression} })))`);
  const text = execFileSync("Rscript", ["--vanilla", "-"], { input: `${script.join("\n")}\n`, encoding: "utf8" });
  return text.trim().split(" ").map(Number);
}

const estimated = (fit) =>
  coefficientTests(fit)
    .filter(({ estimate }) => !Number.isNaN(estimate))
    .flatMap((row) => Object.values(row));

const { x, y, classes } = regressionSample(3, 50, 3);
const [ones, a, b, c] = x;
const alias = a.map((value, row) => 2 * value - b[row]);

for (const [formula, matrix] of [
  ["a + b + alias + c", [ones, a, b, alias, c]],
  ["0 + a + b", [a, b]],
]) {
  test(`~ ${formula} equals R's lm`, needsR, () => {
    const fit = fitLinear(matrix, y);
    const { rSquared, adjustedRSquared, sigma, fStatistic, modelDf, residualDf, aic } = fit;
    const wanted = askR(
      { y, a, b, c, alias },
      `m <- lm(y ~ ${formula}); s <- summary(m)
       c(coef(m), t(coef(s)), s$r.squared, s$adj.r.squared, s$sigma, s$fstatistic, AIC(m), fitted(m))`,
    );
    const figures = [rSquared, adjustedRSquared, sigma, fStatistic, modelDf, residualDf, aic];
    assertClose([...fit.coefficients, ...estimated(fit), ...figures, ...fit.fitted], wanted, 1e-10);
  });

  test(`~ ${formula} equals R's glm`, needsR, () => {
    const fit = fitLogistic(matrix, classes);
    const wanted = askR(
      { y: classes, a, b, c, alias },
      `m <- glm(y ~ ${formula}, binomial)
       c(coef(m), t(coef(summary(m))), m$deviance, m$null.deviance, m$df.null, m$df.residual, m$aic, fitted(m))`,
    );
    const figures = [fit.deviance, fit.nullDeviance, fit.nullDf, fit.residualDf, fit.aic];
    assertClose([...fit.coefficients, ...estimated(fit), ...figures, ...fit.fitted], wanted, 1e-10);
    assert.deepEqual([fit.converged, fit.separated], [true, false]);
  });
}

test("the confidence bands of accuracy against distance equal R's", needsR, () => {
  const d = a.map((value) => value + 5);
  const band = (observed, predicted, link) => {
    const fit = distanceAccuracyOf({ variable: "v", ids: [...d.keys()], distances: d, observed, predicted }, { link });
    return fit.band([4, 6], { level: 0.9 }).values.flatMap((row) => row.slice(1));
  };
  const error = y.map((value) => value + 10);
  const levels = ["no", "yes"];
  const wanted = askR(
    { d, error, correct: classes },
    `new <- data.frame(d = c(4, 6)); p <- predict(glm(correct ~ d, binomial), new, se.fit = TRUE)
     c(t(predict(lm(error ~ d), new, interval = "confidence", level = 0.9)),
       t(plogis(p$fit + outer(p$se.fit, qnorm(c(0.5, 0.05, 0.95))))))`,
  );
  const linear = band({ values: error }, { values: error.map(() => 0) }, "linear");
  assertClose([...linear, ...band({ values: ones, levels }, { values: classes, levels }, "logit")], wanted, 1e-10);
});
