// The Mocha adapter, which Mocha loads through its `require` option.

import { fileURLToPath } from "node:url";
import { printDiagnostics } from "../../diagnostics/format.js";
import { compile } from "../../table/compile.js";
import { type SplitLine, splitLine } from "../flags.js";
import { isOlderThan, runnersRequire, versionFault } from "../runner.js";
import { readSettings, refuse } from "../settings.js";
import { runnerTable } from "../table.js";
import type { MochaClass } from "./api.js";
import { wrapWorkerRun } from "./parallel.js";
import { wrapRun } from "./run.js";

/** Mocha before 8 never calls `mochaHooks`, so this is the only chance to say so. */
const tooOld = isOlderThan("Mocha", "8") && versionFault("Mocha");
if (tooOld) refuse([tooOld]);

function runningMocha(): MochaClass {
  const exports = runnersRequire()("mocha");
  return exports.default ?? exports;
}

/** What Mocha makes of a line, with MOCHA_OPTIONS and its config files. */
function optionsFor(argv: string[]): Record<string, unknown> & { _: string[] } {
  const reader = `mocha/lib/cli/options.${isOlderThan("Mocha", "12") ? "js" : "cjs"}`;
  return runnersRequire()(reader).loadOptions(argv);
}

/** Our flags for the keys that Mocha found below the command line. */
function flagsIn(options: Record<string, unknown>, line: SplitLine): string[] {
  const table = compile(runnerTable);
  const words = table.rows
    .filter((row) => !line.rows.has(row))
    .flatMap(({ name }) => {
      const key = [name, name.replaceAll("_", "-")].find((each) => options[each] !== undefined);
      if (key === undefined) return [];
      return [options[key]]
        .flat()
        .map((value) =>
          value === true
            ? `--${key}`
            : `--${key}=${value === false && name === "random" ? 0 : value}`,
        );
    });
  return splitLine(table, words).ours;
}

/**
 * Mocha does not know our flags. Version 11 takes the file after a bare one for its value, and 12
 * takes a value for a file. So Mocha reads its line again without them, and that list is used.
 */
function restoreFiles({ prototype }: MochaClass, files: readonly string[]): void {
  const { ui } = prototype;
  // The constructor calls this, before the command has looked at the list.
  prototype.ui = function (name) {
    prototype.ui = ui;
    this.options.spec?.splice(0, Infinity, ...(files.length > 0 ? files : ["test"]));
    return ui.call(this, name);
  };
}

let hasStarted = false;

/**
 * Mocha calls this itself when its config has `require: "runparams/mocha"`. A program that embeds
 * Mocha awaits it before `new Mocha()`.
 */
export async function mochaHooks(): Promise<Record<string, never>> {
  // Watch mode calls it again.
  if (hasStarted) return {};
  hasStarted = true;
  if (process.env.MOCHA_WORKER_ID !== undefined) {
    wrapWorkerRun(runningMocha());
    return {};
  }
  const line = splitLine(compile(runnerTable), process.argv.slice(2));
  printDiagnostics(line.warnings);
  const isCommand =
    /mocha(\.js|[\\/]lib[\\/]cli[\\/]cli\.js)?$/.test(process.argv[1] ?? "") &&
    !versionFault("Mocha");
  const options = isCommand ? optionsFor(line.others) : { _: [] };
  const settings = await readSettings("Mocha", [...flagsIn(options, line), ...line.ours]);
  if (!settings) return {};
  if (line.mayHideFiles && isCommand) restoreFiles(runningMocha(), options._);
  wrapRun(runningMocha(), settings, fileURLToPath(import.meta.url));
  return {};
}
