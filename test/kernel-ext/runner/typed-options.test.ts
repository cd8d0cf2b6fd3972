import assert from "node:assert/strict";
import { after, it } from "node:test";
import { bareOption, option, setOptionSpeller, worded } from "../../../dsl/common/message";
import { asTyped } from "../../../kernel-ext/terminal/typed-options";

setOptionSpeller((settings) => asTyped(settings, ["crs", "x", "y", "missing", "separator", "groups"]));
after(() => setOptionSpeller(undefined));

it("spells advice as it is typed", () => {
  for (const [advice, typed] of [
    [option("crs"), "crs=…"],
    [option("x", "y"), "x=… y=…"],
    [option({ x: "Ost (m)", y: "lat" }), '"x=Ost (m)" y=lat'],
    [option({ missing: [-9999, -99.5] }), '"missing=-9999,-99.5"'],
    [option({ missing: ["a,b"] }), `"missing=['a,b']"`],
    [option({ x: String.raw`C:\a b` }), String.raw`"x=C:\a b"`],
    [option({ x: "US$" }), "'x=US$'"],
    [option({ separator: " " }), '"separator= "'],
    [bareOption({ groups: false }), "groups=false"],
    [option("crs", { refit: true }), "{ crs, refit: true }"],
  ])
    assert.equal(advice, typed);
});

it("leaves the user's text alone", () => {
  assert.equal(
    worded({ code: "no-crs", text: '"{ crs }" has none.', remedy: "crs" }),
    '"{ crs }" has none. Give crs=….',
  );
});
