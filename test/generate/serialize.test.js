import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parse, resolve } from "runparams";
import { toArgv, toEnv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { awkwardText } from "../support/arbitraries.js";
import { folder } from "../support/folders.js";
import { runs } from "../support/runs.js";
import { newerRows, resolveIn, SYNTAXES, tableOf } from "../support/tables.js";

const texts = fc.array(awkwardText, { maxLength: 2 });
const paths = awkwardText.filter((text) => !/[\b\f\n\r\t]/.test(text));
const files = fc.record(
  {
    loud: fc.nat(9),
    wait: fc.constantFrom(0, 2.5, "1m1s"),
    dir: paths,
    define: fc.dictionary(fc.constantFrom("a", "b.c"), awkwardText),
    load: fc.array(paths, { maxLength: 2 }),
    names: texts,
    cache: fc.constantFrom(false, "x"),
    port: fc.integer({ min: 1 }),
    db: fc.record({ maxSize: fc.integer() }),
    words: texts,
  },
  { requiredKeys: [] },
);

describe.each(SYNTAXES)("in the %s syntax", (syntax) => {
  const table = tableOf({}, { syntax, commands: { go: { parameters: newerRows } } });

  test.each([
    ["toArgv", (result) => ({ argv: toArgv(table, result) })],
    ["toEnv", (result) => ({ argv: ["go"], env: toEnv(table, result) })],
  ])("%s parses back to the same config, or throws", async (_, write) => {
    const cwd = folder();
    let written = 0;
    await fc.assert(
      fc.asyncProperty(files, async (data) => {
        writeFileSync(join(cwd, ".myrc.json"), JSON.stringify(data));
        const result = await resolve(table, { argv: ["go"], env: {}, cwd });
        // That syntax has no negation, so a file cannot say it either.
        fc.pre(syntax !== "single-dash" || data.cache !== false);
        let options;
        try {
          options = write(result);
        } catch (thrown) {
          expect(thrown.code).toBe("inexpressible");
          return;
        }
        expect(parse(table, { ...options, cwd: "/elsewhere" })).toMatchObject({
          command: "go",
          config: result.config,
        });
        written++;
      }),
      { numRuns: runs(1000) },
    );
    expect(written).toBeGreaterThan(runs(300) / 30);
  });
});

test("toEnv gives a child the same config, with the parent's variables still in place", async () => {
  const table = tableOf({
    apiKey: { type: "string", envFromFile: true },
    tag: { type: "string", separator: ",", merge: true },
    color: { type: "boolean", default: true },
    db: { parameters: { maxSize: { type: "long" } } },
  });
  const cwd = folder({ key: "from a file" });
  const variables = [
    ["MY_API_KEY", "a"],
    ["MY_APIKEY", "b"],
    ["MY_API_KEY_FILE", "key"],
    ["MY_APIKEY_FILE", "key"],
    ["MY_TAG", "x,y"],
    ["MY_COLOR", "no"],
    ["MY_DB_MAX_SIZE", "1"],
    ["MY_DB_MAXSIZE", "2"],
  ];
  const flags = ["--api-key=c", "--tag=z", "--color", "--db.max-size=3"];
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(fc.subarray(variables), fc.subarray(flags), async (entries, argv) => {
      const env = Object.fromEntries(entries);
      const parent = await resolve(table, { argv, env, cwd });
      if (parent.status !== "ok") return;
      const child = await resolve(table, {
        argv: [],
        env: { ...env, ...toEnv(table, parent) },
        cwd,
      });
      expect(child).toMatchObject({ status: "ok", config: parent.config });
      compared++;
    }),
  );
  expect(compared).toBeGreaterThan(0);
});

test("a negation is written as one", () => {
  const table = tableOf(newerRows);
  const result = parse(table, { argv: ["--no-wait", "-vv", "--", "-x"] });
  expect(toArgv(table, result)).toEqual(["--loud=2", "--no-wait", "--", "-x"]);
  expect(toEnv(table, result)).toEqual({ MY_LOUD: "2", MY_WAIT: "0", MY_WORDS: "-x" });
});

test("toArgv needs no profile, and does not split an item", async () => {
  const text = { type: "string" };
  const table = tableOf(
    { reporter: text, profile: text, list: { ...text, separator: "," } },
    { profileParameter: "profile" },
  );
  const result = await resolveIn(table, {
    ".myrc.yaml": "profiles: { ci: { reporter: a } }",
    argv: ["--profile=ci"],
  });
  expect(toArgv(table, result)).toEqual(["--reporter=a"]);
  expect(toEnv(table, result)).toEqual({ MY_REPORTER: "a" });
  const whole = await resolveIn(table, { ".myrc.yaml": "list: ['a,b']" });
  expect(() => toArgv(table, whole)).toThrow("only be set in a config file");
});
