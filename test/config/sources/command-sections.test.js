import { Ajv } from "ajv";
import { load } from "js-yaml";
import { defineTable, formatDiagnostics, resolve } from "runparams";
import { explain, jsonSchema } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { findings } from "../../support/tables.js";

const table = defineTable({
  name: "my",
  envPrefix: "MY_",
  profileParameter: "profile",
  defaultCommand: "deploy",
  files: { commandSections: true, expand: "all" },
  parameters: {
    profile: { type: "string" },
    timeout: { type: "long" },
    order: { type: "string", repeatable: true, merge: true },
    tls: { parameters: { port: { type: "long" } } },
  },
  commands: {
    init: { standalone: true },
    deploy: {
      aliases: ["d"],
      parameters: { tag: { type: "string" }, token: { type: "string", secret: true } },
    },
    db: { commands: { migrate: { parameters: { steps: { type: "long" } } }, seed: {} } },
  },
});
const isValid = new Ajv({ strict: false }).compile(jsonSchema(table));

async function read(line, yaml, { using = table, env = {}, ...files } = {}) {
  const cwd = folder({ ".myrc.yaml": yaml, ...files });
  const result = await resolve(using, { argv: line.split(" ").filter(Boolean), env, cwd });
  return { result, cwd, text: formatDiagnostics(findings(result)).replaceAll(`${cwd}/`, "") };
}

const SECTIONS =
  "timeout: 1\ndeploy: { timeout: 2, tls: { port: 3 } }\ndb:\n  timeout: 4\n  migrate: { timeout: 5, steps: 6 }";

test.each([
  ["deploy", { timeout: 2, tls: { port: 3 } }],
  ["d", { timeout: 2, tls: { port: 3 } }],
  ["", { timeout: 2, tls: { port: 3 } }],
  ["db migrate", { timeout: 5, steps: 6, tls: {} }],
  ["db seed", { timeout: 4, tls: {} }],
  ["db seed --timeout=7", { timeout: 7, tls: {} }],
])("`%s` gets the settings of its own sections", async (line, config) => {
  const { result, text } = await read(line, SECTIONS);
  expect({ config: result.config, text }).toEqual({ config: { order: [], ...config }, text: "" });
  expect(isValid(load(SECTIONS))).toBe(true);
});

test("a profile overrides sections, a deeper section overrides the others, and any section the plain keys", async () => {
  const fileOf = (name) => {
    const part = (prefix) => ({
      order: `${prefix}plain`,
      db: { order: `${prefix}db`, migrate: { order: `${prefix}migrate` } },
    });
    return { ...part(`${name}-`), profiles: { ci: part(`${name}-ci-`) } };
  };
  const top = JSON.stringify({ extends: "./base.json", ...fileOf("top") });
  const { result } = await read("db migrate --profile=ci", top, {
    "base.json": JSON.stringify(fileOf("base")),
  });
  const parts = ["plain", "db", "migrate", "ci-plain", "ci-db", "ci-migrate"];
  const order = parts.flatMap((part) => [`base-${part}`, `top-${part}`]);
  expect(result.config.order).toEqual(order);
  expect(isValid(JSON.parse(top))).toBe(true);
});

test("a section can select the profile", async () => {
  const yaml = "deploy: { profile: ci }\nprofiles: { ci: { timeout: 1 } }";
  expect((await read("deploy", yaml)).result.config.timeout).toBe(1);
  expect((await read("db seed", yaml)).result.config.timeout).toBeUndefined();
});

test("explain names the section", async () => {
  const { result, cwd } = await read("db migrate", SECTIONS);
  expect(explain(table, result, { cwd })).toMatch(
    /^timeout +5 +\.myrc\.yaml:5 db\.migrate\.timeout: 5\n +overrides .*:4 db\.timeout: 4\n/m,
  );
});

test.each([
  ["db: { timeout: soon }", 'db.timeout: "soon" is not a whole number'],
  ["db: { steps: many }", 'db.steps: "many"'],
  ["db: { migrate: { stepz: 1 } }", 'unknown key "db.migrate.stepz"\n  Did you mean steps?'],
  ["db: { migrat: { steps: 1 } }", "Did you mean migrate?"],
  ["db: { tag: a }", '"tag" is not a parameter of db'],
  ["db: { extends: ./a.json }", '"db.extends" is not allowed in a section'],
  ["db: 5", 'the section "db" must be an object'],
])("%s is an error for that command, and a warning for the others", async (yaml, message) => {
  const [own, other] = [await read("db migrate", yaml), await read("deploy", yaml)];
  expect({ own: own.result.status, other: other.result.status }).toEqual({
    own: "error",
    other: "ok",
  });
  for (const { text } of [own, other]) expect(text).toContain(message);
  // The schema does not parse strings.
  expect(isValid(load(yaml.replace(/soon|many/, "true")))).toBe(false);
});

test("the section of a standalone command gets a warning", async () => {
  expect((await read("deploy", "init: { timeout: 1 }")).text).toMatch(
    /^warning: .*reads no config file/,
  );
});

test("another command's section needs no variables, and its secrets are masked", async () => {
  const yaml = `order: \${KEY}\ndeploy: { token: "\${KEY}", tag: "\${UNSET}" }`;
  const { result, text } = await read("db seed", yaml, { env: { KEY: "hunter2" } });
  expect(text).toBe("");
  expect(explain(table, result)).not.toContain("hunter2");
});

test("kept keys come only from the sections that apply, and a mistyped section gets a warning", async () => {
  const using = { ...table, files: { commandSections: true, unknownKeys: "keep" } };
  const yaml = "a: 1\ndeploy: { a: 2 }\ndb: { a: 3 }\ndeplyo: { timeout: 1 }";
  const { result, text } = await read("deploy", yaml, { using });
  expect(result.unknown).toEqual({ a: 2, deplyo: { timeout: 1 } });
  expect(text).toContain("Did you mean deploy?");
});

test("without the option, a command's name is an unknown key", async () => {
  const { text } = await read("deploy", "deploy: { timeout: 1 }", {
    using: { ...table, files: {} },
  });
  expect(text).toContain('unknown key "deploy"');
});

const text = { type: "string" };

test.each([
  [{ parameters: { dryRun: text }, commands: { "dry-run": {} } }, "same config key as dryRun"],
  [{ parameters: { db: { parameters: { url: text } } }, commands: { db: {} } }, "as db.url"],
  [{ commands: { a: { parameters: { b: text } }, b: {} } }, "table.commands.b has the same"],
  [
    { commands: { a: { commands: { b: { parameters: { b: text } } } } } },
    "commands.a.commands.b has",
  ],
  [{ parameters: {} }, "table.files.commandSections requires commands"],
])("%j is invalid with sections", (fields, message) => {
  expect(() => defineTable({ name: "my", files: { commandSections: true }, ...fields })).toThrow(
    message,
  );
});
