import { existsSync } from "node:fs";
import { join } from "node:path";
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
  const files = () => folder({ "report.xml": "", "subfolder/": "" });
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
