// A list as `configParameter`, and an enum as `profileParameter`.

import { basename } from "node:path";
import { formatDiagnostics, parse, resolve } from "runparams";
import { toEnv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { cli } from "../../support/processes.js";
import { findings, tableOf } from "../../support/tables.js";

describe("several config files", () => {
  const tableWith = (fields) =>
    tableOf(
      {
        config: {
          type: "path",
          short: "c",
          repeatable: true,
          separator: ",",
          negated: false,
          ...fields,
        },
        tags: { type: "string", repeatable: true, merge: true },
      },
      { configParameter: "config" },
    );
  const files = {
    ".myrc.yaml": "tags: found",
    "a.yaml": "tags: a",
    "b.yaml": "tags: b",
    "child.yaml": "extends: ./a.yaml\ntags: child",
  };

  test.each([
    [{ line: "-c a.yaml -c b.yaml" }, "a b"],
    [{ line: "-c b.yaml,a.yaml" }, "b a"],
    [{ line: "-c a.yaml -c b.yaml -c child.yaml" }, "b a child"],
    [{ line: "-c a.yaml --no-config -c b.yaml" }, "b"],
    [{ line: "-c a.yaml --no-config" }, ""],
    [{ env: { MY_CONFIG: "a.yaml,b.yaml" } }, "a b"],
    [{ env: { MY_CONFIG: "a.yaml" }, line: "-c b.yaml" }, "b"],
    [{ env: { MY_CONFIG: "a.yaml" }, line: "-c b.yaml", fields: { merge: true } }, "a b"],
    [{ configFile: ["a.yaml", "b.yaml"] }, "b a"],
    [{ configFile: ["a.yaml"], line: "-c b.yaml" }, "b"],
    [{ configFile: [] }, ""],
    [{ fields: { default: ["a.yaml", "missing.yaml", "b.yaml"] } }, "a b"],
    [{ fields: { default: ["missing.yaml"] } }, "found"],
  ])("%j reads, from the lowest priority: %s", async ({ line, fields, ...options }, order) => {
    const argv = line?.split(" ") ?? [];
    const result = await resolve(tableWith(fields), {
      argv,
      env: {},
      cwd: folder(files),
      ...options,
    });
    expect({ order: result.config.tags.join(" "), warnings: result.warnings }).toEqual({
      order,
      warnings: [],
    });
  });

  test("each named file must exist", async () => {
    const argv = ["-c", "missing.yaml", "-c", "a.yaml"];
    const { diagnostics } = await resolve(tableWith(), { argv, env: {}, cwd: folder(files) });
    expect(diagnostics).toMatchObject([{ code: "missing-file" }]);
  });

  test("of the command's --config-file options, the later one wins", () => {
    const cwd = folder({ "a.yaml": "random: 1\nlog_level: all", "b.yaml": "random: 2" });
    const { stdout } = cli(
      ["explain", "--print=json", "--config-file=a.yaml", "--config-file", "b.yaml"],
      { cwd },
    );
    const { config, files: read } = JSON.parse(stdout);
    expect(config).toMatchObject({ random: 2, log_level: "all" });
    expect(read.map((file) => basename(file))).toEqual(["b.yaml", "a.yaml"]);
  });
});

describe("an enum that selects the profile", () => {
  const stage = {
    type: "enum",
    values: ["test", "production"],
    synonyms: { prod: "production" },
    env: "NODE_ENV",
  };
  const table = tableOf({ stage, port: { type: "long" } }, { profileParameter: "stage" });
  const PROFILES = { ".myrc.yaml": "port: 1\nprofiles:\n  production: { port: 2 }" };
  const read = (NODE_ENV, files = PROFILES) =>
    resolve(table, { argv: [], env: { NODE_ENV }, cwd: folder(files) });

  test.each([
    ["test", PROFILES, { stage: "test", port: 1 }],
    ["test", {}, { stage: "test" }],
    ["prod", PROFILES, { stage: "production", port: 2 }],
  ])("accepts %s whether or not a file has that profile", async (value, files, config) => {
    const result = await read(value, files);
    expect({ config: result.config, warnings: result.warnings }).toEqual({ config, warnings: [] });
    expect(parse(table, { argv: [], env: toEnv(table, result) }).config).toEqual(config);
  });

  test("has the value of the option profile, which overrides the variable", async () => {
    const options = { argv: [], env: { NODE_ENV: "test" }, cwd: folder(PROFILES) };
    const result = await resolve(table, { ...options, profile: "production" });
    expect(result.config).toEqual({ stage: "production", port: 2 });
    expect(result.origins.stage.overrode).toMatchObject([{ variable: "NODE_ENV" }]);
  });

  test("gives one error for another value", async () => {
    expect((await read("staging")).diagnostics).toMatchObject([{ code: "invalid-value" }]);
  });

  test("refuses a profile whose name is a mistyped value", async () => {
    const result = await read("production", {
      ".myrc.yaml": "profiles:\n  prodution: { port: 2 }",
    });
    expect(formatDiagnostics(findings(result))).toMatch(
      /^error: .*:2: profiles\.prodution: this profile is never used/,
    );
  });

  test("cannot have booleans", () => {
    expect(() =>
      tableOf({ stage: { type: "enum", values: [true, "a"] } }, { profileParameter: "stage" }),
    ).toThrow("table.profileParameter names an enum with true or false");
  });
});

test.each([
  [{ env: { NODE_ENV: "test" } }, "base"],
  [{ env: { NODE_ENV: "ci" } }, "ci"],
  [{ argv: ["--env=other"] }, "base"],
  [{ profile: "other", configFile: false }, undefined],
])("with unknownProfiles: ignore, %j gives %s", async (options, out) => {
  const table = tableOf(
    { env: { type: "string", env: "NODE_ENV" }, out: { type: "string" } },
    { profileParameter: "env", files: { unknownProfiles: "ignore" } },
  );
  const cwd = folder({ ".myrc": "out: base\nprofiles: { ci: { out: ci } }" });
  const { config, warnings } = await resolve(table, { argv: [], env: {}, cwd, ...options });
  expect([config.out, warnings]).toEqual([out, []]);
});
