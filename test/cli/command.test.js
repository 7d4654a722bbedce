import { describe, expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { CLI, cli, command, run } from "../support/processes.js";
import { parameters } from "../support/tables.js";

const words = (line) => line.split(" ");
const TABLE = JSON.stringify({ name: "my", envPrefix: "MY_", exitCode: 64, parameters });
const json = async (line, options) => JSON.parse((await command(words(line), options)).stdout);

test("the built command prints the config", () => {
  expect(JSON.parse(cli(["--log_l=all"]).stdout).log_level).toBe("all");
  expect(cli(["--log=all"])).toMatchObject({
    code: 200,
    stdout: "",
    stderr: expect.stringContaining("--log_format, --log_level, --log_sink or --logger"),
  });
  expect(
    JSON.parse(cli([], { env: { BOOST_TEST_RUN_FILTERS: "io:!@slow" } }).stdout).run_test,
  ).toEqual([
    { action: "select", path: [["io"]] },
    { action: "disable", label: "slow" },
  ]);
  expect(cli(["--help=rand"])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^random\n/),
  });
  expect(cli(["--table", "nope"])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^error: --table/),
  });
});

test.each([
  ["--help", /Commands:[\s\S]*--log_level/],
  ["--table ttb --help", /Commands:[\s\S]*-outputLevel/],
  ["--table ttb --help=sort", /^sort\n/],
  ["--table boost-test --table ttb --help=outputLevel", /^outputLevel\n/],
  ["--table ttb --table boost-test -?", /-sort[\s\S]*--random/],
  ["schema --help", /^Usage: runparams schema(?![\s\S]*--log_level)/],
  ["exec --help", /^Usage: runparams exec(?![\s\S]*--tree)[\s\S]*--log_level/],
  ["run --help", /^Usage: runparams run[\s\S]*--retries[\s\S]*--log_level/],
  ["run --help=timeout", /BOOST_TEST_TIMEOUT/],
  ["--version", /^runparams \d.*\nboost-test 1\.81\n$/],
  ["--table ttb --version", /^runparams \d.*\n$/],
])("%s works even if the config file is broken", async (line, text) => {
  expect(
    await command(words(line), { cwd: folder({ ".boost-testrc": "{", ".ttbrc": "{" }) }),
  ).toEqual({ code: 0, stdout: expect.stringMatching(text), stderr: "" });
});

test.each([
  ["--table", "requires a value"],
  ["--print xml", "json, env, shell, powershell or argv"],
  ["--print env --print argv", "given twice"],
  ["explain --print env", "Expected json"],
  ["--no-files=yes", "does not take a value"],
  ["--shard 1/2", "only be used with select"],
  ["explian", "Did you mean explain?"],
  ["--log_l=all exec -- x", "must come before"],
  ["exec", "requires a program"],
  ["exec ./tests", "only flags are allowed before --"],
  ["select --shard 5/4 -- x", "I/N"],
  ["select", "requires a test tree"],
  ["select -- ./tests -t a", "Move it before --"],
  ["select -- valgrind ./tests --run_t=a", "Move it before --"],
  ["select --table ttb --tree t.json", "parameter of the type filters"],
  ["schema --log_level=all", "does not take"],
  ["completion csh", "bash, zsh, fish or powershell"],
  ["--table ttb --table ttb", "both define selectTestFunc"],
])("%s is a usage error", async (line, text) => {
  const cwd = folder({ "t.json": '{"name":"r"}' });
  expect(await command(words(line), { cwd })).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(text),
  });
});

test("an abbreviated option is passed to the table, and gets a hint", async () => {
  expect(await command(words("--tab ttb"))).toMatchObject({
    code: 200,
    stderr: expect.stringContaining("Did you mean the option --table?"),
  });
});

test("options can appear anywhere before --, and select the files", async () => {
  const cwd = folder({
    ".env": "BOOST_TEST_RANDOM=2",
    "x.env": "BOOST_TEST_RANDOM=3",
    "c.yaml": "random: 4",
  });
  const random = async (line) => (await json(line, { cwd })).random;
  expect(await random("-p")).toBe(2);
  expect(await random("-p --no-files")).toBe(0);
  expect(await random("--env-file=x.env -p")).toBe(3);
  expect(await random("--no-files --config-file c.yaml")).toBe(4);
  expect(await random("-- --no-files")).toBe(2);
  expect(
    (await json("--program t explain --logger=JUNIT --print json")).config.logger[0].sink,
  ).toBe("t.xml");
});

test("a .env pipe is read, or reported if it was already consumed", () => {
  const { stdout, stderr } = run("sh", [
    "-c",
    `echo BOOST_TEST_RANDOM=5 | node '${CLI}' --env-file /dev/stdin --print env`,
  ]);
  expect(stdout + stderr).toMatch(/RANDOM=5|this pipe is empty/);
});

describe("a table file", () => {
  test.each([
    ["t.json", TABLE],
    ["t.yaml", "name: my\nparameters:\n  retries:\n    type: unsigned\n    short: r"],
    ["t.mjs", `export default ${TABLE}`],
    [
      "t.cjs",
      "exports.table = { name: 'my', parameters: { retries: { short: 'r', type: { parse: Number } } } }",
    ],
  ])("%s is read", async (name, text) => {
    expect((await json(`-r 3 --table ${name}`, { cwd: folder({ [name]: text }) })).retries).toBe(3);
  });

  test("sets the exit code, and an option has priority over its flag of the same name", async () => {
    const cwd = folder({
      "t.json": TABLE,
      "p.yaml": "name: p\nparameters: { program: { type: string }, shard: { type: string } }",
    });
    expect((await command(words("--table t.json -r x"), { cwd })).code).toBe(64);
    expect(await json("--table p.yaml --program x --shard y", { cwd })).toEqual({ shard: "y" });
  });

  test.each([
    ["name: x\nparameters:\n  a:\n    type: strng", ':4: parameters.a.type must be "string"'],
    [
      "name: x\nparameters:\n  a:\n    type: string\n    defualt: x",
      ":5: parameters.a.defualt is not a known key\n  Did you mean default?",
    ],
    ["name: x\nparameters:\n  a:\n    type: enum", ':3: parameters.a is missing "values"'],
    [
      "name: x\nparameters:\n  a:\n    type: long\n    default: x",
      ":5: parameters.a.default must be a whole number",
    ],
    [
      "name: x\nparameters:\n  a:\n    type: json\n    schema: { type: nope }",
      ":5: parameters.a.schema is not a valid JSON Schema",
    ],
    [
      "name: x\nparameters:\n  a:\n    type: json\n    schema: { minimum: 2 }\n    default: 1",
      ":6: parameters.a.default must be >= 2",
    ],
    ["name: a b\nparameters: {}", ":1: name must be a name without spaces"],
    ["", ": the table must be an object"],
  ])("%j is rejected", async (text, message) => {
    const { code, stderr } = await command(words("--table t.yaml"), {
      cwd: folder({ "t.yaml": text }),
    });
    expect(code).toBe(2);
    expect(stderr.match(/^error/gm)).toHaveLength(1);
    expect(stderr).toContain(`t.yaml${message}`);
  });
});

describe("several tables", () => {
  const both = "--table boost-test --table ttb";
  const files = {
    "x.yaml": "name: x\nsyntax: single-dash\nparameters: { valX: { type: number } }",
    "t.json": TABLE,
  };

  test("share a command line and print one object", async () => {
    const line = `${both} --table x.yaml --log_level=test_suite -outputLevel ERROR --run_test=SuiteDo*,*MyTop* -valX 17.2 -s no -sort ALPHABETICAL`;
    const { stdout, stderr } = await command(words(line), { cwd: folder(files) });
    expect(JSON.parse(stdout)).toMatchObject({
      log_level: "test_suite",
      outputLevel: "ERROR",
      valX: 17.2,
      catch_system_errors: false,
      sort: "ALPHABETICAL",
    });
    expect(stderr).toBe("");
  });

  test("share a named config file", async () => {
    const cwd = folder({ "c.yaml": "random: 3\nloopTimeSec: 4", "d.yaml": "loopTime: 4" });
    expect(await json(`${both} --config-file c.yaml`, { cwd })).toMatchObject({
      random: 3,
      loopTimeSec: 4,
    });
    expect((await command(words(`${both} --config-file d.yaml`), { cwd })).stderr).toMatch(
      /^error.*\n {2}Did you mean loopTimeSec\?\n$/,
    );
  });

  test.each([
    [`${both} -outputLevle ERROR`, "Try: -outputLevel ERROR"],
    [`${both} --log_levle=all`, "Try: --log_level=all"],
    [`${both} --outputLevel=ERROR`, "Try: -outputLevel ERROR"],
    [`${both} --OUTPUT=x`, "--output_format or -outputLevel"],
    [`${both} -zzz 1`, "unknown flag"],
    ["--table boost-test --table t.json --ra=1", "--random or --ratio"],
  ])("%s is one error", async (line, text) => {
    const { code, stderr } = await command(words(line), { cwd: folder(files) });
    expect(code > 0).toBe(true);
    expect(stderr.match(/^(error|warning)/gm)).toEqual(["error"]);
    expect(stderr).toContain(text);
  });
});

describe("explain", () => {
  const options = () => ({
    cwd: folder({
      "t.json": TABLE,
      ".env": "\nMY_RETRIES=2\nMY_TOKEN=hunter2",
      ".myrc": "retries: 1\ntoken: hunter2",
    }),
    env: { MY_RETRIES: "3" },
  });

  test("lines up each value with its origin and what it overrode", async () => {
    const { stdout } = await command(
      words("explain --table t.json -r 0x4 --tag a --tag b"),
      options(),
    );
    expect(stdout).toContain(
      [
        "retries   4          argument -r 0x4",
        "                     overrides variable MY_RETRIES=3",
        "                     overrides .env:2 MY_RETRIES=2",
        "                     overrides .myrc:1 retries: 1",
        "reporter  dot        default",
      ].join("\n"),
    );
    expect(stdout).toContain(
      'tag       ["a","b"]  argument --tag a\n                     and argument --tag b',
    );
    expect(stdout).not.toContain("hunter2");
  });

  test("gives the same as JSON, with secrets masked", async () => {
    const result = await json("explain --table t.json --print json -- x", options());
    expect(Object.keys(result)).toEqual(["config", "rest", "origins", "warnings", "files"]);
    expect(result).toMatchObject({
      config: { retries: 3, token: "***" },
      rest: ["x"],
      origins: { token: { source: "env-file", line: 3 } },
    });
    expect(JSON.stringify(result)).not.toContain("hunter2");
  });
});

describe("select --tree", () => {
  const tree =
    'name: r\nchildren:\n- name: a\n  labels: [x]\n  owner: me\n- name: "b\\e\\n"\n  dependsOn: [c]\n- name: c';
  const select = (flags, text = tree) =>
    command(["select", "--tree", "t.yaml", ...flags], { cwd: folder({ "t.yaml": text }) });

  test.each([
    [[], "a\nc\nb\\u001b\\n\n"],
    [["-t", "@x"], "a\n"],
    [["--shard", "1/2"], "a\n"],
    [["--shard", "3/3"], ""],
    [["--list_labels"], "Available labels:\n  x\n  \n"],
    [["--list_content"], expect.stringMatching(/^a\*\n/)],
    [["--list_content=DOT"], expect.stringMatching(/^digraph/)],
  ])("%j", async (flags, stdout) =>
    expect(await select(flags)).toEqual({ code: 0, stdout, stderr: "" }),
  );

  test.each([
    [["-t", "zzz"], tree, 200, "matches nothing"],
    [[], "name: r\nchildren:\n- name: a\n- name: 5", 2, "t.yaml:4: children.1.name must be text"],
    [
      [],
      "name: r\nchildren:\n- name: a\n  depends_on: [b]",
      2,
      "t.yaml:4: children.0.depends_on is not a known key\n  Did you mean dependsOn?",
    ],
  ])("rejects %j with %j", async (flags, text, code, message) => {
    expect(await select(flags, text)).toEqual({
      code,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test.each(["t.json", "t.yaml"])("%s may have 200 levels and no more", async (name) => {
    const deep = (levels) =>
      `${'{"name":"s","children":['.repeat(levels)}{"name":"c","labels":["x"]}${"]}".repeat(levels)}`;
    const run = (levels) =>
      command(["select", "--tree", name], { cwd: folder({ [name]: deep(levels) }) });
    expect({ code: (await run(200)).code, stderr: (await run(201)).stderr }).toEqual({
      code: 0,
      stderr: expect.stringContaining("200 levels"),
    });
  });
});

test.each([
  ["18.20.4", 2],
  ["22.11.0", 2],
  ["22.12.0", 0],
])("on Node %s, the command exits with %i", (version, code) => {
  const script = `Object.defineProperty(process.versions, "node", { value: "${version}" }); require(process.argv[1]);`;
  const result = run(process.execPath, ["-e", script, CLI]);
  expect(result.code).toEqual(code);
  expect(result.stderr.includes("Install Node 20.19")).toEqual(code === 2);
});
