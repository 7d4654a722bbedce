import { parse, resolve } from "runparams";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { gnu, messagesOf, resolveIn, tableOf } from "../../support/tables.js";

const SOURCES = {
  argv: (name, text) => ({ argv: [`--${name}=${text}`] }),
  env: (name, text) => ({ env: { [`MY_${name.toUpperCase()}`]: text } }),
  "env-file": (name, text) => ({ files: { ".env": `MY_${name.toUpperCase()}=${text}` } }),
  "config-file": (name, text) => ({ files: { ".myrc.json": JSON.stringify({ [name]: text }) } }),
};

function from(...parts) {
  const { argv = [], env = {} } = Object.assign({}, ...parts);
  return resolve(gnu, {
    argv,
    env,
    cwd: folder(Object.assign({}, ...parts.map((part) => part.files))),
  });
}

const order = Object.keys(SOURCES);

describe.each(order.flatMap((high, index) => order.slice(index + 1).map((low) => [high, low])))(
  "%s overrides %s",
  (high, low) => {
    test.each([
      ["retries", "0", "5", 0],
      ["retries", "5", "0", 5],
      ["color", "no", "yes", false],
      ["color", "yes", "no", true],
      ["tag", "a", "b", ["a"]],
    ])("%s: %s over %s", async (name, winner, loser, value) => {
      const { config, origins, warnings } = await from(
        SOURCES[high](name, winner),
        SOURCES[low](name, loser),
      );
      expect(config[name]).toEqual(value);
      expect(warnings).toEqual([]);
      expect(origins[name]).toMatchObject({
        source: high,
        text: winner,
        overrode: [{ source: low, text: loser }],
      });
    });

    test("an invalid value is an error only if it takes effect", async () => {
      expect(await from(SOURCES[high]("retries", "1"), SOURCES[low]("retries", "x"))).toMatchObject(
        { status: "ok", warnings: [{ origin: { source: low } }] },
      );
      expect(await from(SOURCES[high]("retries", "x"), SOURCES[low]("retries", "1"))).toMatchObject(
        { diagnostics: [{ origin: { source: high } }] },
      );
    });
  },
);

test.each(order)("%s overrides the default", async (source) => {
  expect(await from(SOURCES[source]("color", "no"))).toMatchObject({
    config: { color: false },
    origins: { color: { source }, retries: { source: "default" } },
  });
});

const textsOf = (origins) => origins.map(({ text }) => text);

test("overrode lists the losers from the highest source down, and the later flag first", async () => {
  const { origins } = await resolveIn(gnu, {
    argv: ["--out=a", "--out=b", "--out=c"],
    env: { MY_OUT: "env" },
    ".env": "MY_OUT=file",
    ".myrc.yaml": "out: config",
  });
  expect(origins.out.text).toBe("c");
  expect(textsOf(origins.out.overrode)).toEqual(["b", "a", "env", "file", "config"]);
  expect(origins.out).not.toHaveProperty("also");
});

test("the flags of a list are all winners", () => {
  const { origins } = parse(gnu, { argv: ["--tag=a", "--tag=b"], env: {} });
  expect(origins.tag).toMatchObject({ text: "a", also: [{ text: "b" }], overrode: [] });
});

describe("in a syntax that allows no repeats", () => {
  const table = tableOf(
    { n: { type: "long" }, tag: { type: "string", repeatable: true, negated: [] } },
    { syntax: "boost" },
  );

  test("a repeat is one error, and the first flag is the one that is read", () => {
    expect(parse(table, { argv: ["--n=1", "--n=x"] }).diagnostics).toMatchObject([
      { origin: { text: "x" }, severity: "error" },
    ]);
    expect(messagesOf(parse(table, { argv: ["--n=x", "--n=1"] }))).toContain(
      '"x" is not a whole number',
    );
  });

  test("a flag overrides a variable", () => {
    expect(
      textsOf(parse(table, { argv: ["--n=1"], env: { MY_N: "2" } }).origins.n.overrode),
    ).toEqual(["2"]);
  });

  test("a negation overrides the earlier flags of a list", () => {
    const { config, origins } = parse(table, { argv: ["--tag=a", "--no_tag", "--tag=b"] });
    expect(config.tag).toEqual(["b"]);
    expect(textsOf(origins.tag.overrode)).toEqual(["a"]);
  });
});

test("the warning about an invalid loser names the winner", () => {
  const { warnings } = parse(gnu, { argv: ["--retries=1"], env: { MY_RETRIES: "x" } });
  expect(warnings).toMatchObject([
    { message: 'MY_RETRIES: "x" is not a whole number (not used, because --retries overrides it)' },
  ]);
});

test.each([
  [
    "n: x",
    [{ severity: "warning", message: expect.stringMatching(/not used, because .*profile/) }],
  ],
  ["n: 1", []],
  [`n: "\${ONLY_IN_CI}"`, []],
])("%s in a profile that is not selected is still checked", async (setting, warnings) => {
  const table = tableOf(
    { n: { type: "long" }, profile: { type: "string" } },
    { profileParameter: "profile", files: { expand: "all" } },
  );
  expect(
    await resolveIn(table, { ".myrc.yaml": `profiles: { ci: { ${setting} } }` }),
  ).toMatchObject({ warnings });
});

test("a deprecated parameter gets a warning", () => {
  const table = tableOf({ old: { type: "long", deprecated: "use new" } });
  expect(parse(table, { argv: ["--old=1"] }).warnings).toMatchObject([{ code: "deprecated" }]);
});

describe("an error in a merged value", () => {
  const db = { type: "object", properties: { port: { type: "integer" } }, required: ["port"] };
  const table = tableOf({
    x: { type: "json", merge: true, schema: { type: "object", properties: { db } } },
  });

  test.each([
    ["the source of the wrong key", '{"db":{"port":"a"}}', '{"db":{"host":"h"}}', "env"],
    ["the last source of the wrong key", '{"db":{"port":"a"}}', '{"db":{"port":"b"}}', "argv"],
    ["the source of an incomplete object", '{"db":{}}', '{"other":1}', "env"],
    [
      "the source of the key, not of a null that it replaced",
      '{"db":null}',
      '{"db":{"port":"a"}}',
      "argv",
    ],
    ["the source of a value of another type, once", '{"db":{"port":1}}', "1", "argv"],
  ])("points at %s", (_, lower, higher, source) => {
    expect(
      parse(table, { argv: [`--x=${higher}`], env: { MY_X: lower } }).diagnostics,
    ).toMatchObject([{ origin: { source } }]);
  });

  test("a part that could not be merged is the only error", () => {
    const argv = ['--x={"list":[],"db":{}}', "--x.list.0=1"];
    expect(parse(table, { argv }).diagnostics).toMatchObject([
      { message: expect.stringContaining("the list has no item") },
    ]);
  });
});
