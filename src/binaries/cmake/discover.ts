// The script that Runparams.cmake runs, in the tests' working folder, to list one binary.

import { renameSync, writeFileSync } from "node:fs";
import arg from "arg";
import { error } from "../../diagnostics/diagnostic.js";
import { MISUSE, misuse, Stop, stop } from "../../diagnostics/stop.js";
import { causeOf, quoted } from "../../diagnostics/text.js";
import { printDiagnostics } from "../../resolve/terminal.js";
import { plan } from "../../select/plan.js";
import { indexTree } from "../../select/tree.js";
import { SETUP_ERROR } from "../exit.js";
import { ownSettings, withoutOwn } from "../own-settings.js";
import { binaryTree } from "../tree.js";
import { ctestFile } from "./tests.js";

async function discover(): Promise<void> {
  const options = arg({
    "--output": String,
    "--prefix": String,
    "--program": [String],
    "--extra": [String],
    "--property": [String],
  });
  const {
    "--program": program = [],
    "--extra": extra = [],
    "--property": properties = [],
  } = options;
  const command = [...program, ...extra];
  const place = { env: process.env, cwd: "." };
  const own = ownSettings(command, place).map(({ row }) => row.name);
  if (own.includes("run_test")) {
    misuse(
      "EXTRA_ARGS holds a filter, but each test has one of its own",
      "Remove it, and choose tests with ctest -R or -L.",
    );
  }
  const root = await binaryTree(withoutOwn(command, place, ["random"]), place);
  const whole = plan(root, {}, {});
  // A binary whose cases are all disabled has no plan, and still has cases to show.
  const isBroken =
    whole.status === "error" && whole.diagnostics.some(({ code }) => code !== "no-match");
  if (isBroken) stop(SETUP_ERROR, whole.diagnostics);
  const { tree, cases } = whole.status === "ok" ? whole : { tree: indexTree(root), cases: [] };
  if (!tree[0].hasCases)
    misuse(`${quoted(program.join(" "))} has no test case`, "Check that its tests are linked in.");
  const template = {
    prefix: options["--prefix"] ?? "",
    program,
    extra,
    properties,
    hasReportLevel: own.includes("report_level"),
  };
  // Another ctest may be reading the file, so it is replaced in one step.
  const output = options["--output"] ?? "";
  writeFileSync(`${output}.${process.pid}`, ctestFile(tree, new Set(cases), template));
  renameSync(`${output}.${process.pid}`, output);
}

discover().catch((thrown) => {
  printDiagnostics(
    thrown instanceof Stop ? thrown.diagnostics : [error("failure", causeOf(thrown))],
  );
  process.exit(MISUSE);
});
