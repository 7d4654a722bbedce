// Goes around the two public methods that Vitest's commands call: `start`, and `collect` for `list`.

import type { Vitest } from "vitest/node";
import { isError } from "../../diagnostics/diagnostic.js";
import { printDiagnostics } from "../../diagnostics/format.js";
import { needsWholeTree } from "../match-tests.js";
import { ERROR_EXIT_CODE, emptyShardWarning, type Settings } from "../settings.js";
import { checkLoaded, checkRun, listCollected, matchOf, unreachedFiles } from "./check-run.js";
import { configureWorkers } from "./configure.js";
import { applyShard } from "./shard.js";

type Filters = string[] | undefined;

const applied = new WeakSet<Vitest>();

/** False if tests ran by a way that goes around us. Merging reports runs none. */
export function isApplied(vitest: Vitest): boolean {
  return (
    applied.has(vitest) ||
    Boolean(vitest.config.mergeReports) ||
    vitest.state.getFiles().length === 0
  );
}

/** Sets a run up, and tells whether it is a shard that gets no file. */
async function prepare(
  vitest: Vitest,
  settings: Settings,
  filters: Filters,
  collect: Vitest["collect"],
): Promise<boolean> {
  applied.add(vitest);
  configureWorkers(vitest, settings, []);
  if (needsWholeTree(settings.filterTexts)) {
    // What does not load now fails again in the run, if it is in this shard.
    const [{ exitCode }, { shard: own }] = [process, vitest.config];
    delete vitest.config.shard;
    await collect(filters, { staticParse: false });
    configureWorkers(vitest, settings, matchOf(vitest, settings).pasted);
    vitest.state.filesMap.clear();
    [process.exitCode, vitest.config.shard] = [exitCode, own];
  }
  const { shard } = settings;
  if (!shard) return false;
  const files = await vitest.getRelevantTestSpecifications(filters);
  const isEmpty = await applyShard(vitest, shard, files);
  if (isEmpty && settings.filterTexts.length === 0) printDiagnostics([emptyShardWarning(shard)]);
  return isEmpty;
}

/** Prints the verdict on run_test, and tells whether it is an error. */
async function reportChecks(
  vitest: Vitest,
  settings: Settings,
  filters: Filters,
): Promise<boolean> {
  // A run that stopped at a failure has not seen all its files.
  const hasBailed = Boolean(vitest.config.bail) && vitest.state.getCountOfFailedTests() > 0;
  if (hasBailed) return false;
  const ofFilters =
    settings.filterTexts.length > 0 ? await checkRun(vitest, settings, filters) : [];
  const diagnostics = [...unreachedFiles(vitest, settings), ...ofFilters];
  printDiagnostics(diagnostics);
  const hasErrors = diagnostics.some(isError);
  // A file that did not load may hold the wanted test, so Vitest's own code comes first.
  if (hasErrors && !vitest.config.watch) process.exitCode ||= ERROR_EXIT_CODE;
  return hasErrors;
}

/** In watch mode, each later run gets its verdict from the files as they then are. */
export function checkReruns(vitest: Vitest, settings: Settings): void {
  if (settings.filterTexts.length === 0) return;
  let isRerun = false;
  vitest.config.reporters.push({
    onWatcherRerun() {
      isRerun = true;
    },
    onWatcherStart() {
      if (isRerun) printDiagnostics(checkLoaded(vitest, settings));
    },
  });
}

export function wrapCommands(vitest: Vitest, settings: Settings): void {
  const start = vitest.start.bind(vitest);
  const collect = vitest.collect.bind(vitest);

  const list: Vitest["start"] = async (filters) => {
    applied.add(vitest);
    vitest.config.watch = false;
    delete vitest.config.shard;
    const result = await collect(filters, { staticParse: false });
    listCollected(vitest, settings);
    return result;
  };

  vitest.start = async (filters) => {
    if (settings.isListing) return list(filters);
    const isEmptyShard = await prepare(vitest, settings, filters, collect);
    const result = await start(filters).catch((thrown) => {
      // Vitest 5 ends a shard without files this way, once it has written its reports.
      if (!isEmptyShard || thrown?.code !== "VITEST_FILES_NOT_FOUND") throw thrown;
      return { testModules: [], unhandledErrors: [] };
    });
    const hasErrors = await reportChecks(vitest, settings, filters);
    // A rerun is of the few files that an edit touches, which are not to be split again.
    if (vitest.config.watch) delete vitest.config.shard;
    if (!settings.config.result_code && !hasErrors) {
      process.once("exit", () => {
        process.exitCode = 0;
      });
    }
    return result;
  };

  vitest.collect = async (filters, options) => {
    await prepare(vitest, settings, filters, collect);
    // Vitest 5 lists from the source text by default, where no worker selects or shuffles.
    const needsWorkers = settings.filterTexts.length > 0 || settings.seed !== 0;
    const result = await collect(
      filters,
      needsWorkers ? { ...options, staticParse: false } : options,
    );
    await reportChecks(vitest, settings, filters);
    return result;
  };
}
