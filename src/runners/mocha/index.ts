// The Mocha adapter, which Mocha loads through its `require` option.

import { printDiagnostics } from "../../resolve/terminal.js";
import { compile } from "../../table/compile.js";
import { runnersRequire } from "../running.js";
import { readSettings, refuse } from "../settings.js";
import { runnerTable } from "../table.js";
import { isOlderThan, versionFault } from "../version.js";
import type { MochaClass } from "./api.js";
import { splitLine } from "./flags.js";
import { wrapRun } from "./run.js";

/** Mocha before 8 never calls `mochaHooks`, so this is the only chance to say so. */
const tooOld = isOlderThan("Mocha", "8") && versionFault("Mocha");
if (tooOld) refuse([tooOld]);

function runningMocha(): MochaClass {
  const exports = runnersRequire()("mocha");
  return exports.default ?? exports;
}

/**
 * Mocha does not know our flags. Version 11 takes the file after a bare one for its value, and 12
 * takes a value for a file. So Mocha reads its line again without them, and that list is used.
 */
function restoreFiles({ prototype }: MochaClass, argv: string[]): void {
  const reader = `mocha/lib/cli/options.${isOlderThan("Mocha", "12") ? "js" : "cjs"}`;
  const files: string[] = runnersRequire()(reader).loadOptions(argv)._;
  const { ui } = prototype;
  // The constructor calls this, before the command has looked at the list.
  prototype.ui = function (name) {
    prototype.ui = ui;
    this.options.spec?.splice(0, Infinity, ...(files.length > 0 ? files : ["test"]));
    return ui.call(this, name);
  };
}

let hasStarted = false;

/** Mocha calls this itself when its config has `require: "runparams/mocha"`. */
export async function mochaHooks(): Promise<Record<string, never>> {
  // A parallel run's workers load this too, and watch mode calls it again.
  if (hasStarted || process.env.MOCHA_WORKER_ID !== undefined) return {};
  hasStarted = true;
  const line = splitLine(compile(runnerTable), process.argv.slice(2));
  printDiagnostics(line.warnings);
  const settings = await readSettings("Mocha", line.ours);
  if (!settings) return {};
  if (line.mayHideFiles) restoreFiles(runningMocha(), line.others);
  wrapRun(runningMocha(), settings);
  return {};
}
