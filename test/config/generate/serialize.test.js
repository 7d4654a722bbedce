import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parse, resolve } from "runparams";
import { boostTest } from "runparams/boost";
import { toArgv, toEnv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { awkwardText } from "../../support/arbitraries.js";
import { addFiles, folder } from "../../support/folders.js";
import { runs } from "../../support/runs.js";
import { newerRows, resolveIn, SYNTAXES, tableOf } from "../../support/tables.js";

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
  expect(() => toArgv(table, whole)).toThrow("cannot be written");
});

describe("with the files and the parent's environment in place", () => {
  const word = fc.constantFrom("a", "b", "", "false", "a,b", " a", "[1]", "-x");
  const list = fc.array(word, { maxLength: 3 });
  const merge = fc.constantFrom(undefined, undefined, true, "highest-first");
  const negated = fc.constantFrom(undefined, false, []);
  /** A parameter, with the values that a config file can give it. */
  const kinds = fc.oneof(
    fc.tuple(
      fc.constant({ type: "string", default: "d" }),
      fc.array(word, { minLength: 3, maxLength: 3 }),
    ),
    fc.tuple(
      fc.constant({ type: "boolean" }),
      fc.array(fc.boolean(), { minLength: 3, maxLength: 3 }),
    ),
    fc.tuple(
      fc.record({
        type: fc.constant("string"),
        repeatable: fc.constant(true),
        separator: fc.constantFrom(undefined, ","),
        merge,
        negated,
      }),
      fc.array(list, { minLength: 3, maxLength: 3 }),
    ),
    fc.tuple(
      fc.record({ type: fc.constantFrom("map", "json"), merge }),
      fc.array(fc.dictionary(fc.constantFrom("k", "l"), word), { minLength: 3, maxLength: 3 }),
    ),
  );
  const PLACES = ["file", "profile", "env", "overrides"];
  const inputs = fc.array(fc.tuple(kinds, fc.subarray(PLACES, { maxLength: 3 })), {
    minLength: 1,
    maxLength: 2,
  });

  test.each([
    ["toArgv", (table, result) => ({ argv: toArgv(table, result), env: {} })],
    ["toEnv", (table, result) => ({ argv: [], env: toEnv(table, result) })],
  ])("%s gives the same config on random tables, or refuses", async (_, write) => {
    const cwd = folder();
    const counts = { written: 0, refused: 0 };
    const property = fc.asyncProperty(inputs, fc.boolean(), async (rows, isNamed) => {
      const given = Object.fromEntries(PLACES.map((place) => [place, {}]));
      for (const [index, [[, values], places]] of rows.entries())
        for (const [at, place] of places.entries()) given[place][`p${index}`] = values[at];
      const table = tableOf(
        {
          ...Object.fromEntries(rows.map(([[row]], index) => [`p${index}`, row])),
          config: { type: "path" },
        },
        { configParameter: "config" },
      );
      const data = JSON.stringify({ ...given.file, profiles: { ci: given.profile } });
      addFiles(cwd, { "c.json": data, ".myrc.json": isNamed ? "{}" : data });
      const env = Object.fromEntries(
        Object.entries(given.env).map(([name, value]) => [
          `MY_${name.toUpperCase()}`,
          typeof value === "string" ? value : JSON.stringify(value),
        ]),
      );
      const argv = isNamed ? ["--config=c.json"] : [];
      const parent = await resolve(table, {
        argv,
        env,
        cwd,
        profile: "ci",
        overrides: given.overrides,
      });
      let output;
      try {
        output = write(table, parent);
      } catch (thrown) {
        expect(thrown.code).toBe("inexpressible");
        counts.refused++;
        return;
      }
      const child = await resolve(table, {
        argv: output.argv,
        env: { ...env, ...output.env },
        cwd,
      });
      expect(child.config).toEqual(parent.config);
      expect(parse(table, output).config).toEqual(parent.config);
      counts.written++;
    });
    await fc.assert(property, { numRuns: runs(2000) });
    expect(counts.written).toBeGreaterThan(counts.refused);
  });

  const tags = { type: "string", separator: ",", negated: false };

  test.each([
    [{ ...tags }, "tags: [a, 'false']", [], ["--tags=a,false"]],
    [{ ...tags }, "tags: [a]", ["--tags="], ["--tags=,"]],
    [{ ...tags, merge: true }, "tags: [a]", ["--tags=b"], ["--no-tags", "--tags=a,b"]],
  ])("toArgv writes %j with %s and %j as %j", async (row, yaml, argv, written) => {
    const table = tableOf({ tags: row });
    expect(toArgv(table, await resolveIn(table, { ".myrc.yaml": yaml, argv }))).toEqual(written);
  });

  test("an empty item needs a JSON array, so only toEnv can write it", async () => {
    const table = tableOf({ tags });
    const result = await resolveIn(table, { ".myrc.yaml": "tags: [a, '']" });
    expect(toEnv(table, result)).toEqual({ MY_TAGS: '["a",""]' });
    expect(() => toArgv(table, result)).toThrow(
      expect.objectContaining({ code: "inexpressible", parameter: "tags" }),
    );
  });

  test("toEnv clears the NAME_FILE of a member that lost, and arguments that would win", async () => {
    const text = { type: "string" };
    const table = tableOf(
      { a: text, b: { ...text, envFromFile: true }, c: text },
      { exclusive: [{ names: ["a", "b"] }], argumentsVariable: "MY_OPTIONS" },
    );
    const env = { MY_B_FILE: "file", MY_OPTIONS: "--c=old" };
    const result = await resolveIn(table, { argv: ["--a=1", "--c=new"], env, file: "b" });
    expect(toEnv(table, result)).toEqual({ MY_A: "1", MY_C: "new", MY_B_FILE: "", MY_OPTIONS: "" });
  });

  test("the loggers that a rule changed are written as they are", async () => {
    const result = await resolveIn(boostTest, {
      argv: ["-l", "all"],
      ".boost-testrc": "logger: HRF",
    });
    expect(toEnv(boostTest, result).BOOST_TEST_LOGGER).toBe("HRF,all,stdout");
  });

  test("a config module does not run again", async () => {
    const table = tableOf({ n: { type: "long" } });
    globalThis.loads = 0;
    const result = await resolveIn(table, {
      ".myrc.mjs": "export default async () => ({ n: ++globalThis.loads })",
    });
    expect([toArgv(table, result), globalThis.loads]).toEqual([["--n=1"], 1]);
  });
});

test.each([toArgv, toEnv])(
  "%o takes a shallow copy of a result, and refuses a deep one",
  (write) => {
    const table = tableOf({ n: { type: "long" } });
    const result = parse(table, { argv: ["--n=1"] });
    expect(write(table, { ...result })).toEqual(write(table, result));
    expect(() => write(table, structuredClone(result))).toThrow(
      expect.objectContaining({ code: "inexpressible" }),
    );
  },
);
