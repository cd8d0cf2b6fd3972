// The scan of large files against the careful reader, which is the definition of what a file holds.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { columnHints } from "../../../dsl/common/kinds";
import { collectWarnings } from "../../../dsl/common/warn";
import { tally } from "../../../dsl/inventory";
import { readTable } from "../../../dsl/table";
import { frameOf } from "../../../dsl/table/frame";
import { heldData } from "../../../dsl/table/held-columns";
import { TABLE_LIMITS } from "../../../dsl/table/limits";
import { parseDelimited, scanDelimited } from "../../../dsl/table/read/delimited";
import { settleTable } from "../../../dsl/table/read/settle";
import { holds } from "../../support/checks";
import { contentsOf, fileOf } from "./files";

/** All that a user could see of a reading, or `undefined` if the reader declines in silence. */
function outcome(parse, text, options) {
  const warnings = [];
  const read = () => {
    const raw = parse("f", text, options.separator, options.headerRows);
    if (!raw) return assert.deepEqual(warnings, []);
    const table = settleTable("f", raw, options);
    const frame = frameOf(table);
    const hints = table.names.map((name) => columnHints.get(table.cells(name)));
    return { dtypes: frame.dtypes, ...contentsOf(frame), hints, warnings };
  };
  try {
    return collectWarnings((warning) => warnings.push(warning), read);
  } catch (error) {
    return { error: `${error.name}: ${error.message}`, warnings };
  }
}

/** Whether the scan took the text. */
function agrees(text, options = {}) {
  const scanned = outcome(scanDelimited, text, options);
  if (scanned) assert.deepEqual(scanned, outcome(parseDelimited, text, options));
  return !!scanned;
}

const oneOf = (words) => fc.constantFrom(...words.split("~"));
const mostly = (usual, rare, weight) => fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });
const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
const whole = fc.integer({ min: -20, max: 1200 }).map(String);
const threeDecimals = fc.integer({ min: 900, max: 1_100_000 }).map((value) => (value / 1000).toFixed(3));
const fraction = fc.tuple(fc.bigInt(-(10n ** 9n), 10n ** 9n), digits(12)).map((parts) => parts.join("."));
const pointed = [fraction, threeDecimals, fc.oneof(whole, threeDecimals), fc.double().map(String)];
const KINDS = [
  whole,
  ...pointed,
  ...pointed.map((kind) => kind.map((text) => text.replace(".", ","))),
  digits(3),
  fc.nat(5000).map(String),
  digits(9).map((text) => `0.00000000000000${text}`),
  fc.bigInt(2n ** 53n - 4n, 2n ** 53n + 4n).map(String),
  fc.bigInt(10n ** 13n, 10n ** 17n).map(String),
  oneOf("PICO~ABLA~Pine, lodgepole~Épicéa~E\u0301pice\u0301a~5\" top~ PICO~PI\u200bCO~'=a~4a"),
  oneOf("TRUE~false~NA"),
  oneOf("41.0~41~4.1e+01~-9999~-9999.0~-999.9~.5~1e-04"),
];
const ODD = oneOf(
  "~~NA~NA~NaN~#N/A~n.d.~-9999~-9999,00~-0~-0.0~0~007~+3~5.~-~.999~+1.234~1,234~1.234~1,234.5~1 234~−2~Inf~1e999~ 7 ~\xa0~\u200b~9007199254740993~true",
);
const DAMAGE = oneOf('"~""~\\"~ ~\n~\r~\r\n~\n\n~,~;~\t~\u200b~\ufeff~```~#');
const NAMES = ["plot", "aspect", "dbh", "sp"];

const column = fc.constantFrom(...KINDS).chain((kind) =>
  fc.record({
    cells: fc.array(mostly(kind, ODD, 8), { minLength: 8, maxLength: 8 }),
    isQuoted: fc.boolean(),
  }),
);
const files = fc
  .record({
    columns: fc.array(column, { minLength: 1, maxLength: 4 }),
    rows: fc.integer({ min: 1, max: 8 }),
    separator: oneOf(",~;~\t~|"),
    newline: oneOf("\n~\r\n"),
    title: mostly(fc.constant([]), fc.constantFrom(["Trees of 2024", ""], ["sep=;"], ["# a, b"]), 5),
    firstName: mostly(fc.constant("plot"), oneOf('~~""~"plot"~12~dbh'), 3),
    hasUnits: mostly(fc.constant(false), fc.constant(true), 6),
    lastLines: fc.constantFrom([], [""], ["", "", ""], [",", ""]),
    damage: mostly(fc.constant([]), fc.array(fc.tuple(fc.nat(), DAMAGE), { maxLength: 2 }), 2),
  })
  .map(({ columns, rows, separator, newline, title, firstName, hasUnits, lastLines, damage }) => {
    const spelt = (cell, isQuoted) =>
      isQuoted || cell.includes(separator) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
    const header = [[firstName, ...NAMES.slice(1)], ...(hasUnits ? [["m", "cm", "ft", "kg"]] : [])];
    const body = Array.from({ length: rows }, (_, row) => columns.map((each) => spelt(each.cells[row], each.isQuoted)));
    const lines = [...header, ...body].map((cells) => cells.slice(0, columns.length).join(separator));
    return damage.reduce(
      (text, [at, added]) => text.slice(0, at % text.length) + added + text.slice(at % text.length),
      [...title, ...lines, ...lastLines].join(newline),
    );
  });
const sometimes = (...values) => mostly(fc.constant(undefined), fc.constantFrom(...values), 3);
const options = fc.record({
  id: sometimes("plot"),
  factors: sometimes("plot", "aspect", []),
  angles: sometimes("plot", []),
  units: sometimes({ plot: "m" }),
  decimal: sometimes(".", ","),
  missing: sometimes(-9999, [], ["n.d.", 0], "-999.9", "1,234", "1.234", "007"),
  separator: sometimes(",", ";"),
  headerRows: sometimes(1, 2),
});

test("a scan gives the careful reader's values, types, IDs, warnings and errors, or declines", () => {
  const runs = Number(process.env.FUZZ_RUNS ?? 2000);
  let taken = 0;
  holds(
    fc.property(files, options, (text, chosen) => void (taken += Number(agrees(text, chosen)))),
    runs,
  );
  assert.ok(taken > runs / 2, `only ${taken} files were scanned`);
});

const treeList = (count, last = "") =>
  '"PLT_CN","CN","SP","DIA"\r\n' +
  Array.from({ length: count }, (_, row) => {
    const cells = [40404876010690 + (row >> 5), 1234567890123456789n + BigInt(row), row % 3 ? '"PICO"' : "", row / 10];
    return `${cells.join()}\r\n`;
  }).join("") +
  last;

test("what lies far below the lines that show the header counts too", () => {
  for (const last of ["", "007,1,NA,dead", '1,1,x,"1,5"']) assert.ok(agrees(treeList(12_000, last)));
  for (const last of ["1,2,3", "1,2,3,4,5", '1,2,"a\nb",4', '1,2,"a,4'])
    assert.equal(scanDelimited("f", treeList(12_000, last)), undefined);
});

test("a scan leaves a table that is past a limit to be refused", (context) => {
  const limits = { ...TABLE_LIMITS };
  context.after(() => Object.assign(TABLE_LIMITS, limits));
  const text = treeList(12_000, `1,2,"${",".repeat(500)}",4`);
  for (const lower of [{ rows: 12_000 }, { columns: 3 }, { cells: 48_400 }]) {
    Object.assign(TABLE_LIMITS, limits, lower);
    assert.equal(scanDelimited("f", text), undefined);
    assert.throws(() => parseDelimited("f", text), /the limit for a table/);
  }
});

test("a large file's numbers are held as arrays, and tally builds no rows", async () => {
  const trees = await readTable(fileOf(treeList(12_000)));
  const plots = { PLT_CN: Array.from({ length: 375 }, (_, plot) => 40404876010690 + plot) };
  const tallied = tally(plots, trees, { key: "PLT_CN", sum: { tenths: "round(DIA * 10)" } });
  assert.deepEqual(
    tallied.column("tenths").values,
    plots.PLT_CN.map((_, plot) => 32 * 32 * plot + 496),
  );
  assert.deepEqual(
    heldData.get(trees).columns.map((held) => held.values instanceof Float64Array),
    [true, false, false, true],
  );
});
