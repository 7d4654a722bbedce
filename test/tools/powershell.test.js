// PowerShell itself: what we print for it, and what it does to our arguments. It must be on PATH as pwsh.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, ROOT } from "../support/folders.js";
import { CLI, cli } from "../support/processes.js";
import { powerShell } from "./shells.js";

const HOSTILE = [
  "it's",
  "$(ni pwned)",
  '`$a "b" `',
  "’; ni pwned; ‘",
  "a\nb\r\t\x1b[31m",
  "é日😀",
  "'; ni pwned #",
  " ",
  "\\",
];

test("--print powershell sets each variable to its text, and runs nothing", () => {
  const parameters = Object.fromEntries(
    HOSTILE.map((_, index) => [`v${index}`, { type: "string" }]),
  );
  const settings = Object.fromEntries(HOSTILE.map((text, index) => [`v${index}`, text]));
  const cwd = folder({
    "t.json": JSON.stringify({ name: "my", envPrefix: "MY_", parameters }),
    ".myrc.json": JSON.stringify(settings),
  });
  const { stdout } = powerShell(
    `node '${CLI}' --table t.json --print powershell | Invoke-Expression
    node '${CLI}' --table t.json --no-files`,
    cwd,
  );
  expect(JSON.parse(stdout)).toEqual(settings);
  expect(existsSync(join(cwd, "pwned"))).toBe(false);
});

/** As the script that npm installs for a command. */
const shim = (target) => `& node ${target} $args`;

test.each([
  ["exec ./t", "PowerShell drops an unquoted --"],
  ["exec -- ./t --own", "PowerShell drops an unquoted --"],
  [
    "--logger=JUNIT,all,r.xml",
    /PowerShell turns commas into spaces.*Try: --logger=JUNIT,all,r.xml/s,
  ],
])("through npm's script, the error for %s names the cause", (line, message) => {
  const cwd = folder({
    "runparams.ps1": shim(`'${CLI}'`),
  });
  expect(powerShell(`./runparams.ps1 ${line}`, cwd).stderr).toMatch(message);
});

test("each npx line of the README gives the same arguments as in sh", () => {
  const cwd = folder({
    "npx.ps1": shim("words.js"),
    "words.js": "console.log(JSON.stringify(process.argv.slice(2)))",
  });
  const lines = Array.from(
    readFileSync(join(ROOT, "README.md"), "utf8").matchAll(/^npx (.*)/gm),
    ([, words]) => words,
  );
  expect(lines.length).toBeGreaterThan(2);
  for (const words of lines) {
    // cmd.exe would keep single quotes.
    expect(words).not.toContain("'");
    expect(powerShell(`./npx.ps1 ${words}`, cwd).stdout).toBe(
      cli(["exec", "--", "sh", "-c", `node words.js ${words}`], { cwd }).stdout,
    );
  }
});
