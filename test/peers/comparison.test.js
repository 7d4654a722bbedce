// Runs what docs/comparison.md says of the peers.

import * as optique from "@optique/core";
import { cac } from "cac";
import { parseArgs as citty } from "citty";
import { Command, Option } from "commander15";
import convict from "convict";
import { expect, test } from "vitest";
import yargs from "yargs";
import { folder, project } from "../support/folders.js";
import { node } from "../support/processes.js";

const REPORTERS = ["dot", "tap"];

function commander(...argv) {
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  program.addOption(new Option("--reporter <name>").choices(REPORTERS));
  return program.parse(argv, { from: "user" });
}

const withYargs = (...argv) =>
  yargs(argv).option("reporter", { choices: REPORTERS }).strict().fail(false).exitProcess(false);

const { choice, integer, object, option, optional, or } = optique;
const parser = object({
  reporter: optional(option("--reporter", choice(REPORTERS))),
  retries: optional(option("--retries", integer())),
});
const optiqueSays = (...argv) => optique.formatMessage(optique.parse(parser, argv).error);

const withConvict = (...args) =>
  convict(
    {
      reporter: { format: REPORTERS, default: "dot", arg: "reporter" },
      retries: { format: "nat", default: 0, arg: "retries" },
    },
    { args, env: {} },
  );

/** c12 changes the process's variables, so it gets a process of its own. */
function c12(files, expression) {
  const script = `import { loadConfig, watchConfig } from "c12";
    console.log(JSON.stringify(${expression}));`;
  const cwd = project(undefined, { ...files, "load.js": script });
  const { stdout, stderr } = node(["load.js"], { cwd });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("no other library accepts a prefix of a flag", () => {
  expect(() => commander("--rep", "tap")).toThrow("unknown option");
  expect(() => withYargs("--rep", "tap").parseSync()).toThrow("Unknown argument");
  expect(withConvict("--rep", "tap").get("reporter")).toBe("dot");
  expect(optiqueSays("--rep", "tap")).toContain("Unexpected option");
});

test("commander and Optique stop at the first error, and yargs and convict report more", () => {
  expect(() => commander("--reporter=tpa", "--bad")).toThrow(/^(?!.*--bad).*tpa/s);
  expect(optiqueSays("--reporter=tpa", "--retries=x")).toMatch(/^(?!.*--retries).*tpa/s);
  expect(() => withYargs("--foo", "--bar", "--reporter=tpa").parseSync()).toThrow(
    /^Unknown arguments: foo, bar$/,
  );
  expect(() => withConvict("--reporter=tpa", "--retries=x").validate()).toThrow(/tpa.*retries/s);
});

test("commander and Optique suggest a similar flag, and yargs a similar command", () => {
  expect(() => commander("--reportr", "tap")).toThrow("Did you mean --reporter?");
  expect(optiqueSays("--reportr", "tap")).toMatch(/Did you mean.*--reporter/s);
  const withCommand = withYargs("buidl").command("build", "Builds").recommendCommands();
  expect(() => withCommand.parseSync()).toThrow("Did you mean build?");
});

test("commander reports the kind of a value's source", () => {
  expect(commander("--reporter=tap").getOptionValueSource("reporter")).toBe("cli");
});

test("yargs and convict read a file that is named", () => {
  const file = `${folder({ "c.json": '{ "reporter": "tap" }' })}/c.json`;
  expect(withYargs("--config", file).config().parseSync().reporter).toBe("tap");
  expect(withConvict().loadFile(file).get("reporter")).toBe("tap");
});

test("commander takes a help layout, and yargs a language", () => {
  const program = commander().configureHelp({ formatHelp: () => "mine" });
  expect(program.helpInformation()).toBe("mine");
  expect(() => withYargs("--foo").locale("de").parseSync()).toThrow("Unbekanntes Argument");
});

test("yargs and Optique complete by running the program", async () => {
  const completing = yargs().completion("completion", () => ["computed"]);
  expect(await completing.getCompletion([""])).toEqual(["computed"]);
  expect(optique.suggest(parser, ["--reporter", "t"])).toMatchObject([{ text: "tap" }]);
  for (const shell of [optique.bash, optique.pwsh, optique.nu])
    expect(shell.generateScript("tool", ["MARK"])).toContain("MARK");
});

test("Optique has alternatives, more value types, and values that are checked asynchronously", async () => {
  const either = or(
    object({ url: option("--url", optique.url()) }),
    object({ ip: option("--ip", optique.ip()), port: option("--port", optique.port()) }),
  );
  expect(optique.parse(either, ["--ip=::1", "--port=80"]).value).toEqual({ ip: "::1", port: 80 });
  expect(optique.parse(either, ["--ip=::1", "--url=file:///a"]).success).toBe(false);
  const parse = async (value) => ({ success: true, value });
  const slow = option("--x", {
    mode: "async",
    metavar: "X",
    placeholder: "",
    parse,
    format: String,
  });
  expect((await optique.parseAsync(slow, ["--x=a"])).value).toBe("a");
});

test("c12 reads TOML, JSON5 and profiles, lists its layers, and checks no key", () => {
  const files = {
    "app.config.toml": 'extends = "./base.json5"\nretrys = "x"\n["$env".ci]\nbail = true',
    "base.json5": "{ retries: 1 }",
  };
  const { config, layers } = c12(files, 'await loadConfig({ name: "app", envName: "ci" })');
  expect(config).toMatchObject({ retries: 1, retrys: "x", bail: true });
  expect(layers.at(-1)).toMatchObject({ config: { retries: 1 }, source: "./base.json5" });
});

test("c12 runs TypeScript by itself, and puts .env into the process and not the config", () => {
  const files = { "app.config.ts": "enum E { A }\nexport default { a: E.A };", ".env": "APP_B=2" };
  const both = '[(await loadConfig({ name: "app", dotenv: true })).config, process.env.APP_B]';
  expect(c12(files, both)).toEqual([{ a: 0 }, "2"]);
});

test("c12 watches its files", () => {
  const watched = `await watchConfig({ name: "app" }).then(async (watcher) => {
    await watcher.unwatch();
    return watcher.watchingFiles;
  })`;
  expect(c12({ "app.config.json": "{}" }, watched).join()).toContain("app.config.json");
});

test("cac and citty read only flags, and take no prefix", () => {
  const program = cac("tool");
  program
    .command("")
    .option("--reporter <name>", "")
    .action(() => {});
  expect(() => program.parse(["node", "tool", "--rep", "tap"])).toThrow("Unknown option");
  expect(citty(["--rep=tap"], { reporter: { type: "string" } }).reporter).toBeUndefined();
});
