import assert from "node:assert/strict";
import { test } from "node:test";
import { read } from "./files";

const readJson = (text, options = {}) => read(text, options, "json");
const wanted = {
  columns: ["z", "2020"],
  index: [0, 1],
  values: [
    ["u", 1.5],
    ["v", NaN],
  ],
};

const layouts = {
  records: '[{"z":"u","2020":1.5},{"z":"v"}]',
  columns: '{"z":["u","v"],"2020":[1.5,null]}',
  "rows under a header": '[["z","2020"],["u",1.5],["v","NA"]]',
  "one record on each line": '{"z":"u","2020":1.5}\n{"z":"v","2020":NaN}\n',
  "records in a wrapper": '{"count":2,"rows":[{"z":"u","2020":1.5},{"z":"v","2020":null}]}',
  "pandas' columns": '{"z":{"0":"u","1":"v"},"2020":{"0":1.5,"1":null}}',
  "pandas' split": '{"columns":["z","2020"],"index":[0,1],"data":[["u",1.5],["v",null]]}',
  "numbers all in quotes": '\ufeff[{" z ":" u","2020":"1.5"},{" z ":"v","2020":""}]',
};
for (const [name, text] of Object.entries(layouts))
  test(`JSON as ${name} keeps the columns' order`, async () => assert.deepEqual(await readJson(text), wanted));

test("JSON keeps long IDs, quoted digits and nested values as text", async () => {
  const { values } = await readJson('[{"id":12345678901234567,"class":"13","x":0.12345678901234567,"tags":["NaN {"]}]');
  assert.deepEqual(values, [["12345678901234567", "13", Number("0.12345678901234567"), '["NaN {"]']]);
});

test("jsonlite's row names become the index", async () => {
  assert.deepEqual(await readJson('[{"a":1,"_row":"p1"}]'), { columns: ["a"], index: ["p1"], values: [[1]] });
});

test("JSON that is not a table is refused", async () => {
  await assert.rejects(readJson('[{"a":1,"a":2}]'), /more than one column named "a"/);
  await assert.rejects(readJson('[{"a":1},]'), /not valid JSON/);
  await assert.rejects(readJson('{"a":[1,2],"b":[1]}'), /one length/);
  await assert.rejects(readJson("[1,2]"), /must be a record/);
  await assert.rejects(readJson("3"), /not a table/);
  await assert.rejects(readJson("[".repeat(1e5)), /nested deeper/);
});
