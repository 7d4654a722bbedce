// The Mocha adapter, which Mocha loads through its `require` option.

import { fileURLToPath } from "node:url";
import { printDiagnostics } from "../../config/diagnostics/format.js";
import { compile } from "../../config/table/compile.js";
import { type SplitArgs, splitArgs } from "../flags.js";
import { isOlderThan, requireFromRunner, versionError } from "../runner.js";
import { exitWithErrors, readSettings } from "../settings.js";
import { adapterTable } from "../table.js";
import type { MochaClass } from "./api.js";
import { wrapWorkerRun } from "./parallel.js";
import { wrapRun } from "./run.js";

/** Mocha before version 8 never calls `mochaHooks`, so its version is checked at load time. */
const tooOld = isOlderThan("Mocha", "8") && versionError("Mocha");
if (tooOld) exitWithErrors([tooOld]);

function runningMocha(): MochaClass {
  const exports = requireFromRunner()("mocha");
  return exports.default ?? exports;
}

function optionsFor(argv: string[]): Record<string, unknown> & { _: string[] } {
  const reader = `mocha/lib/cli/options.${isOlderThan("Mocha", "12") ? "js" : "cjs"}`;
  return requireFromRunner()(reader).loadOptions(argv);
}

/** Converts our keys in Mocha's config files and MOCHA_OPTIONS to flags. */
function flagsIn(options: Record<string, unknown>, line: SplitArgs): string[] {
  const table = compile(adapterTable);
  const args = table.params
    .filter((param) => !line.params.has(param))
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
  return splitArgs(table, args).ours;
}

/**
 * Mocha does not know our flags: version 11 takes the file after a bare flag as its value, and 12
 * takes a flag's value as a file. This restores the files as they are without our flags.
 */
function restoreFiles({ prototype }: MochaClass, files: readonly string[]): void {
  const { ui } = prototype;
  // The constructor calls `ui` before Mocha reads the list of files.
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
  const line = splitArgs(compile(adapterTable), process.argv.slice(2));
  printDiagnostics(line.warnings);
  const isCommand =
    /mocha(\.js|[\\/]lib[\\/]cli[\\/]cli\.js)?$/.test(process.argv[1] ?? "") &&
    !versionError("Mocha");
  const options = isCommand ? optionsFor(line.others) : { _: [] };
  const settings = await readSettings("Mocha", [...flagsIn(options, line), ...line.ours]);
  if (!settings) return {};
  if (line.mayHideFiles && isCommand) restoreFiles(runningMocha(), options._);
  wrapRun(runningMocha(), settings, fileURLToPath(import.meta.url));
  return {};
}
