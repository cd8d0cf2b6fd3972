// Prints the table of docs/methods.md, which sets the learned space beside plain distance and a forest, then its costs.
// Fails unless it beats plain distance on every table, and by 0.03 in R² on average.
// Usage: npm run learned -- [seed]
import assert from "node:assert/strict";
import { crossValidate, knn, randomForest } from "../../dsl";
import { range } from "../../dsl/common/columns";
import { Random } from "../../dsl/common/random";
import { mean } from "../../dsl/numeric/statistics";
import { realTables, scoresOf } from "./tables";

const seed = Number(process.argv[2] ?? 1);
const print = (name, figures) => console.log(`| ${name} | ${figures.map((each) => each.toFixed(3)).join(" | ")} |`);

function timeFit(name, specification, table) {
  const before = process.cpuUsage();
  specification.fit(table, { check: false, threads: 1 });
  const { user, system } = process.cpuUsage(before);
  console.log(`${name}: ${((user + system) / 1e6).toFixed(1)} s of CPU`);
}

async function main() {
  const tables = await realTables();
  console.log("| Data | `euclidean`, k = 5 | `learned`, k = 5 | `learned`, k = 15 | `randomForest()` |");
  console.log("| --- | --- | --- | --- | --- |");
  const rows = tables.map((each) => {
    const score = scoresOf(each, seed);
    const forest = crossValidate(randomForest(each.fx, { ntree: 500, seed }), each.table, each.folds, { check: false });
    const row = [score("euclidean", 5), score("learned", 5), score("learned", 15), forest.score];
    print(each.name, row);
    return row;
  });
  print(
    "Mean",
    range(4).map((j) => mean(rows.map((row) => row[j]))),
  );
  const gains = rows.map(([plain, learned]) => learned - plain);
  assert.ok(mean(gains) >= 0.03 && gains.every((gain) => gain > 0), String(gains));

  const { fx, table } = tables[3];
  timeFit("\nOregon, learned", knn(fx).method("learned"), table);
  timeFit("Oregon, 500 trees for each response", randomForest(fx, { ntree: 500 }), table);
  const random = new Random(seed);
  const many = Object.fromEntries(range(18).map((j) => [`p${j}`, range(100_000).map(() => random.normal())]));
  many.height = many.p0.map((value, row) => value + many.p1[row] ** 2 + random.normal());
  timeFit("100,000 simulated plots, learned", knn("height ~ .").method("learned"), many);
}

void main();
