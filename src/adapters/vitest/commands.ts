// Wraps the two methods that Vitest's commands call: `start`, and `collect` for `vitest list`.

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

/** False if tests ran without going through our wrappers. Merging reports runs no tests. */
export function isApplied(vitest: Vitest): boolean {
  return (
    applied.has(vitest) ||
    Boolean(vitest.config.mergeReports) ||
    vitest.state.getFiles().length === 0
  );
}

/** Returns true if this shard has no files. */
async function prepare(
  vitest: Vitest,
  settings: Settings,
  filters: Filters,
  collect: Vitest["collect"],
): Promise<boolean> {
  applied.add(vitest);
  configureWorkers(vitest, settings, []);
  if (needsWholeTree(settings.filterTexts)) {
    // A file that fails to load here fails again in the run, if it is in this shard.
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

/** Returns true if there was an error. */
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
  // A file that failed to load may contain the test, so Vitest's exit code takes priority.
  if (hasErrors && !vitest.config.watch) process.exitCode ||= ERROR_EXIT_CODE;
  return hasErrors;
}

/** In watch mode, checks the filters again after each rerun. */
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
      // Vitest 5 throws this for an empty shard, after it has written its reports.
      if (!isEmptyShard || thrown?.code !== "VITEST_FILES_NOT_FOUND") throw thrown;
      return { testModules: [], unhandledErrors: [] };
    });
    const hasErrors = await reportChecks(vitest, settings, filters);
    // A rerun covers only the files affected by an edit, so it must not be sharded again.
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
    // By default Vitest 5 lists tests by parsing the source, without running our workers.
    const needsWorkers = settings.filterTexts.length > 0 || settings.seed !== 0;
    const result = await collect(
      filters,
      needsWorkers ? { ...options, staticParse: false } : options,
    );
    await reportChecks(vitest, settings, filters);
    return result;
  };
}
