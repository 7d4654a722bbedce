import { markdown } from "runparams/generate";
import { expect, test } from "vitest";
import { tableOf } from "../../support/tables.js";

test("a table's text is escaped", () => {
  const row = {
    type: "enum",
    values: ["a|b", "`c`"],
    default: "a|b",
    help: "<b>x</b> | *y* [z](u)\n# w",
    details: "- one\n\n1. two",
  };
  const text = markdown(tableOf({ odd_one: row }));
  expect(text).toContain(
    "| [`--odd-one`](#odd_one) | a\\|b | &lt;b&gt;x&lt;/b&gt; \\| \\*y\\* \\[z\\](u) \\# w |",
  );
  expect(text).toContain("\n\\- one\n\n1\\. two\n");
  expect(text).toContain("- Values: `a|b`, `` `c` ``");
});
