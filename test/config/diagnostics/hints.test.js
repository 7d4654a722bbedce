import { parse, resolveSync } from "runparams";
import { expect, test } from "vitest";
import { z } from "zod";
import { folder } from "../../support/folders.js";
import { tableOf } from "../../support/tables.js";

const firstError = (row, options) =>
  parse(tableOf({ a: row }), { argv: [], env: {}, ...options }).diagnostics[0];

function errorIn(text, row) {
  const table = tableOf({ a: row }, { files: { expand: "all" } });
  return resolveSync(table, { argv: [], env: {}, cwd: folder({ ".myrc.yaml": text }) })
    .diagnostics[0];
}

test.each([
  [{ type: "string", required: true }, {}, /MY_A[^:]*$/],
  [{ type: "string", required: true, example: "eu" }, {}, /For example: --a=eu$/],
  [{ type: "duration", required: true }, {}, /For example: --a=1.5s$/],
  [{ type: "long" }, { env: { MY_A: "x" } }, /^Expected a whole number\.$/],
])("the hint for %j has an example only if it explains something", (row, options, hint) => {
  expect(firstError(row, options).hint).toMatch(hint);
});

test("broken JSON for a validator is called that", () => {
  const row = { type: z.object({ b: z.number() }) };
  expect(firstError(row, { argv: ['--a={"b": 1'] }).message).toMatch(/JSON/);
});

test("quotes are suggested for a number where a string is expected, but not for false", () => {
  expect(errorIn("a: false", { type: "string" }).hint).not.toMatch(/quotes/);
  expect(errorIn("a: 1.10", { type: "string" }).hint).toBe("Put the value in quotes.");
});

test.each([`a: { host: \${H} }`, `a: [x, http://\${H:-b}/c]`])(
  "YAML's %s is told to quote the variable",
  (text) => {
    expect(errorIn(text, { type: "json" }).hint).toContain("quote");
  },
);
