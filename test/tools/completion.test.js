import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { defineTable } from "runparams";
import { completion } from "runparams/generate";
import { testToolBox } from "runparams/ttb";
import { describe, expect, test } from "vitest";
import { table as latte } from "../../fixtures/tools/runner.js";
import { folder } from "../support/folders.js";
import { command } from "../support/processes.js";
import { tableOf } from "../support/tables.js";
import { afterTab, fishOffers, oldBashOffers, powerShellWords } from "./shells.js";

const HELP = `it's "odd": $(touch pwned) \`touch pwned\` [x] \\ %s`;
const hostile = tableOf({
  mode: {
    type: "enum",
    short: "m",
    values: ["$(touch pwned)", "a b", "it's", "plain"],
    help: HELP,
  },
  kinds: { type: "enum", values: ["unit", "system"], separator: ",", help: HELP },
  sets: { type: "enum", values: ["one", "two"], variadic: true },
  dry_run: { type: "boolean", help: HELP },
});

// What is typed, and the word that it completes to.
const CASES = {
  runparams: [
    ["runparams exp", "explain"],
    ["runparams completion z", "zsh"],
    ["runparams run --retr", "--retries="],
    ["runparams run t --isolate su", "suite"],
    ["runparams run rep", "report.xml"],
    ["runparams --log_l", "--log_level="],
    ["runparams --no_col", "--no_color_output"],
    ["runparams --no-f", "--no-files"],
    ["runparams --table tt", "ttb"],
    ["runparams --log_level=w", "--log_level=warning"],
    ["runparams explain --log_l=w", "--log_l=warning"],
    ["runparams -l te", "test_suite"],
    ["runparams --help=ran", "--help=random"],
    ["runparams --logger=J", "--logger=JUNIT"],
    ["runparams --logger=HRF,all:JUNIT,w", "--logger=HRF,all:JUNIT,warning"],
    ["runparams --logger=JUNIT,,rep", "--logger=JUNIT,,report.xml"],
    ["runparams --log_sink=stde", "--log_sink=stderr"],
    ["runparams --log_sink=rep", "--log_sink=report.xml"],
    ["runparams --config-file sub", "subfolder/"],
    ["runparams exec -- rep", "report.xml"],
  ],
  ttb: [
    ["ttb -outp", "-outputLevel"],
    ["ttb -out S", "SILENT"],
    ["ttb -sort ", "ALPHABETICAL"],
  ],
  latte: [
    ["latte ini", "init"],
    ["latte -v cache cl", "clear"],
    ["latte cache clear --ol", "--older-than="],
    ["latte --config=cache new --f", "--force"],
    ["latte init x td", "tdd"],
    ["latte -g init --inv", "--invert"],
    ["latte --reporter=dot ini", "init"],
    ["latte -vr sub", "subfolder/"],
    ["latte run --no-t", "--no-timeout"],
    ["latte a.js --coverage.provider=i", "--coverage.provider=istanbul"],
    ["latte run sub", "subfolder/"],
    ["latte -r rep", "report.xml"],
    ["latte --help=cac", "--help=cache"],
  ],
  my: [
    ["my --sets one tw", "two"],
    ["my --no-d", "--no-dry-run"],
    ["my --mode pl", "plain"],
    ["my --kinds=unit,s", "--kinds=unit,system"],
    ["my -m a", "a b"],
    ["my --sets=one tw", "two"],
    ["my --mode=plain my", "my file"],
    ["my --mode --sets my", "my file"],
    ["my --mode=it", "--mode=it's"],
    ["my --mode=\\$", "--mode=$(touch pwned)"],
  ],
};

const SCRIPTS = {
  runparams: async (shell) => (await command(["completion", shell])).stdout,
  ttb: (shell) => completion(testToolBox, shell),
  latte: (shell) => completion(latte, shell),
  my: (shell) => completion(hostile, shell),
};

describe.each(Object.entries(CASES))("%s", (program, cases) => {
  const files = () => folder({ "report.xml": "", "subfolder/": "", "my file": "" });
  const typed = cases.map(([line]) => line);

  test.each(["bash", "zsh"])("completes in %s", async (shell) => {
    const cwd = files();
    const completed = afterTab(shell, await SCRIPTS[program](shell), typed, cwd).map((line) =>
      line.trimEnd(),
    );
    const escaped = (word) => word.replace(/[ '$()]/g, "\\$&");
    expect(completed).toEqual(
      cases.map(([line, word]) => line.slice(0, line.lastIndexOf(" ") + 1) + escaped(word)),
    );
    expect(existsSync(join(cwd, "pwned"))).toBe(false);
  });

  test("completes in PowerShell", async () => {
    const cwd = files();
    const own = typed.map((line) => line.replace("--mode=\\$", "'--mode=$"));
    expect(powerShellWords(await SCRIPTS[program]("powershell"), own, cwd)).toEqual(
      cases.map(([, word]) => word),
    );
    expect(existsSync(join(cwd, "pwned"))).toBe(false);
  });

  test("completes in fish", async () => {
    const cwd = files();
    const offers = fishOffers(await SCRIPTS[program]("fish"), typed, cwd);
    expect(offers.map(([first]) => first?.split("\t")[0])).toEqual(cases.map(([, word]) => word));
    expect(existsSync(join(cwd, "pwned"))).toBe(false);
  });
});

test("help texts are shown as they are, and never run", () => {
  const cwd = folder();
  expect(fishOffers(completion(hostile, "fish"), ["my --mo"], cwd)).toEqual([[`--mode=\t${HELP}`]]);
  expect(afterTab("zsh", completion(hostile, "zsh"), ["my --"], cwd)).toEqual(["my --"]);
  expect(existsSync(join(cwd, "pwned"))).toBe(false);
});

test.each(["bash", "zsh"])("%s completes right after the = sign", (shell) => {
  const table = tableOf({ only_one: { type: "enum", values: ["x"] } });
  expect(afterTab(shell, completion(table, shell), ["my --only-one="], folder())).toEqual([
    "my --only-one=x ",
  ]);
});

test("bash 3.2 gets only what follows the last = or :", async () => {
  const typed = ["--log_level=wa", "--logger=HRF,all:JU", "run --isolate=su", "--log_l", "-l te"];
  const offers = oldBashOffers(
    await SCRIPTS.runparams("bash"),
    typed.map((line) => `runparams ${line}`),
    folder(),
  );
  expect(offers).toEqual(["warning", "JUNIT", "suite", "--log_level=", "test_suite"]);
});

test.each([
  ['my "my f', 'my "my file" '],
  ["my 'my f", "my 'my file' "],
  ["my --mode 'it", "my --mode 'it'\\''s' "],
  ["my it\\'s/", "my it\\'s/a\\&b "],
  ["my ~/my", "my ~/my\\ file "],
])("bash and zsh complete %s to %s", (typed, line) => {
  const cwd = folder({ "my file": "", "it's/a&b": "" });
  for (const shell of ["bash", "zsh"])
    expect(afterTab(shell, completion(hostile, shell), [typed], cwd), shell).toEqual([line]);
});

test("fish completes inside quotes and in the home directory", () => {
  const typed = ['my "my f', "my --mode 'a", "my ~/my"];
  const offers = fishOffers(completion(hostile, "fish"), typed, folder({ "my file": "" }));
  expect(offers).toEqual([["my file"], ["a b"], ["~/my file"]]);
});

describe("lines that are built from any earlier arguments", () => {
  const table = defineTable({
    name: "my",
    parameters: {
      verbose: { type: "count", short: "v" },
      name: { type: "string", short: "n" },
      mode: { type: "enum", short: "m", values: ["dev", "prod"] },
      out: { type: "path", short: "o" },
    },
    commands: {
      build: { parameters: { kind: { type: "enum", positional: true, values: ["pack", "lib"] } } },
    },
  });
  const COMPLETE = [
    "-v",
    "-vv",
    "--mode=dev",
    "--mo dev",
    "-m dev",
    "-mdev",
    "-vm dev",
    "--name=a",
    "--name=",
    "--name build",
    "-vn build",
    "--name 'a b'",
    "--name=a:b",
    "--name=-m",
    "-o x",
  ];
  const flags = fc.array(fc.constantFrom(...COMPLETE), { maxLength: 3 });
  const ENDINGS = [
    ["", "bu", "build"],
    ["build", "p", "pack"],
    ["build", "-vm p", "prod"],
    ["", "--mode=p", "--mode=prod"],
    ["build", "-vvo rep", "report.xml"],
  ];
  const cases = fc
    .sample(fc.tuple(flags, flags, fc.constantFrom(...ENDINGS)), { seed: 1, numRuns: 60 })
    .map(([first, second, [command, typed, word]]) => [
      ["my", ...first, command, ...second, typed].filter(Boolean).join(" "),
      word,
    ]);
  const typed = cases.map(([line]) => line);
  const lastWords = {
    bash: (...args) => afterTab("bash", ...args).map((line) => line.trimEnd().split(" ").at(-1)),
    zsh: (...args) => afterTab("zsh", ...args).map((line) => line.trimEnd().split(" ").at(-1)),
    fish: (...args) => fishOffers(...args).map((offers) => offers.join().split("\t")[0]),
    powershell: powerShellWords,
  };

  test.each(Object.keys(lastWords))("complete in %s", (shell) => {
    const words = lastWords[shell](completion(table, shell), typed, folder({ "report.xml": "" }));
    expect(typed.map((line, at) => [line, words[at]])).toEqual(cases);
  });
});

test.each([
  ["my $HOME/un", "my $HOME/unit_tests "],
  ["my --mode=a > un", "my --mode=a > unit_tests "],
  ["my >un", "my >unit_tests "],
  ["my a@", "my a@b_tests "],
])("bash completes the file in %s", (typed, line) => {
  const cwd = folder({ unit_tests: "", "a@b_tests": "" });
  expect(afterTab("bash", completion(hostile, "bash"), [typed], cwd)).toEqual([line]);
});

test("fish completes a file after a variable", () => {
  const cwd = folder({ unit_tests: "" });
  expect(fishOffers(completion(hostile, "fish"), ["my $HOME/un"], cwd)).toEqual([
    ["$HOME/unit_tests"],
  ]);
});
