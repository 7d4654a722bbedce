import { parse } from "runparams";
import { toArgv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { tableOf } from "../../support/tables.js";

const nodeArgs = { type: "string", short: "n", allowHyphenValues: true };

describe.each([
  ["gnu", "--node-args"],
  ["gnu", "-n"],
  ["yargs", "--nodeArgs"],
  ["boost", "--nodeArgs"],
  ["boost", "-n"],
  ["single-dash", "-nodeArgs"],
])("allowHyphenValues in the %s syntax, with %s", (syntax, flag) => {
  const table = tableOf(
    { nodeArgs, verbose: { type: "boolean" } },
    { syntax, commands: { run: {} } },
  );

  test.each(["--inspect", "-e", "--verbose", "--help", "--", "run"])(
    "takes %s as the value",
    (value) => {
      for (const argv of [
        [flag, value, "run"],
        ["run", flag, value],
      ]) {
        const result = parse(table, { argv });
        expect(result).toMatchObject({ command: "run", rest: [], warnings: [] });
        expect(result.config).toEqual({ nodeArgs: value });
        expect(parse(table, { argv: toArgv(table, result) }).config).toEqual(result.config);
      }
    },
  );

  test("still needs a value", () => {
    expect(parse(table, { argv: ["run", flag] }).diagnostics).toMatchObject([
      { code: "missing-value" },
    ]);
  });
});

test("of a variadic flag, only the first value may start with a dash", () => {
  const table = tableOf({
    nodeArgs: { ...nodeArgs, variadic: true },
    verbose: { type: "boolean" },
  });
  expect(parse(table, { argv: ["-n", "-a", "b", "--verbose"] }).config).toEqual({
    nodeArgs: ["-a", "b"],
    verbose: true,
  });
});

test.each([
  [{ type: "boolean" }, "needs no value"],
  [{ type: "count" }, "needs no value"],
  [{ type: "string", implicit: "a" }, "needs no value"],
  [{ type: "string", positional: true }, "has no flag"],
  [{ type: "string", sources: ["env"] }, 'without "argv"'],
])("allowHyphenValues on %j makes the table invalid", (spec, message) => {
  expect(() => tableOf({ a: { ...spec, allowHyphenValues: true } })).toThrow(message);
});
