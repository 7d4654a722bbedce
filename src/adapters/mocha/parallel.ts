// Parallel mode. Each worker filters and shuffles its file, and writes its list of tests to a
// temporary directory. The main process then checks the whole run against those lists.

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Diagnostic } from "../../config/diagnostics/diagnostic.js";
import { glibcRandom, shuffle } from "../../select/order.js";
import { compareStrings } from "../../system/collections.js";
import { checkSelection, checkWorkers, planMismatch } from "../check-selection.js";
import { matchTests } from "../match-tests.js";
import { emptyShardWarning, type Settings } from "../settings.js";
import { type RunnerUnit, seedFor } from "../units.js";
import type { Mocha, MochaClass } from "./api.js";
import { applyMatch, nameOf, outlineOf, shardFilter } from "./selection.js";

interface WorkerOptions {
  filterTexts: string[];
  seed: number;
  /** The files of this shard. Other files are only loaded to see what the filters match. */
  shardFiles: string[];
  dir: string;
}

interface WorkerReport {
  file: string;
  units: RunnerUnit[];
}

export function wrapWorkerRun({ prototype }: MochaClass): void {
  const { run } = prototype;
  let count = 0;
  prototype.run = function (done) {
    const workerOptions = this.options.runparams as WorkerOptions | undefined;
    const [file] = this.files;
    if (!workerOptions || file === undefined) return run.call(this, done);
    const select = (): void => {
      const outline = outlineOf(this);
      const match = matchTests(outline.units, workerOptions.filterTexts);
      const seed = workerOptions.seed && seedFor(nameOf(file), workerOptions.seed);
      const isInShard = workerOptions.shardFiles.includes(file);
      applyMatch(this, outline, match, { ...workerOptions, seed }, () => isInShard);
      for (const { id, unit, children } of isInShard ? match.tree : [])
        if (!children) unit.isLeftOut = !match.enabled[id];
      const reports: WorkerReport = { file, units: outline.units };
      writeFileSync(join(workerOptions.dir, `${process.pid}-${count++}`), JSON.stringify(reports));
    };
    if (this.options.delay) this.suite.prependOnceListener("run", select);
    else select();
    return run.call(this, done);
  };
}

/** Returns the function that checks the run when it ends. */
export function configureWorkers(
  mocha: Mocha,
  settings: Settings,
  adapter: string,
): (failures: number) => Diagnostic[] {
  const { filterTexts, seed, shard } = settings;
  const shardFiles = shard ? mocha.files.filter(shardFilter(mocha.files, shard)) : mocha.files;
  const files = filterTexts.length > 0 ? [...mocha.files] : [...shardFiles];
  if (seed !== 0) shuffle(files.sort(compareStrings), 0, files.length, glibcRandom(seed));
  const dir = mkdtempSync(join(tmpdir(), "runparams-"));
  const cleanUp = (): void => rmSync(dir, { recursive: true, force: true });
  process.once("exit", cleanUp);
  const { options } = mocha;
  mocha.files = files;
  options.runparams = { filterTexts, seed, shardFiles, dir } satisfies WorkerOptions;
  // Workers need the adapter even if a program loaded it without the `require` option.
  options.require = [...new Set([...(options.require ?? []), adapter])];

  return (failures) => {
    const reports = readdirSync(dir).map(
      (name): WorkerReport => JSON.parse(readFileSync(join(dir, name), "utf8")),
    );
    process.off("exit", cleanUp);
    cleanUp();
    const missing = files.filter((file) => !reports.some((each) => each.file === file));
    // A file that did not load, or a run that bailed, has failed already.
    if (missing.length > 0)
      return failures > 0
        ? []
        : planMismatch(
            missing.map(nameOf),
            "runparams could not select tests in Mocha's workers for these files",
          );
    const match = matchTests(
      reports.sort((a, b) => compareStrings(a.file, b.file)).flatMap(({ units }) => units),
      filterTexts,
    );
    const isEmpty = !match.tree.some(({ unit }) => unit.isLeftOut === false && !unit.excludedBy);
    return [
      ...checkSelection(match, settings),
      ...checkWorkers(match),
      ...(shard && isEmpty ? [emptyShardWarning(shard)] : []),
    ];
  };
}
