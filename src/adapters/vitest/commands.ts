// Wraps the methods that run or list tests: `start` and `collect`, which Vitest's commands call, and
// those that a program calls after `createVitest`.

import type { TestSpecification, Vitest } from "vitest/node";
import { isError } from "../../config/diagnostics/diagnostic.js";
import { printDiagnostics } from "../../config/diagnostics/format.js";
import { ERROR_EXIT_CODE, emptyShardWarning, type Settings } from "../settings.js";
import { checkLoaded, checkRun, listCollected, unreachedFiles } from "./check-run.js";
import { configureWorkers } from "./configure.js";
import { applyShard } from "./shard.js";

type Filters = string[] | undefined;

/** The files that one call is about. */
interface Scope {
  /** Loads them, and runs no test. */
  collect(): Promise<TestRunResult>;
  files(): Promise<TestSpecification[]>;
}

type TestRunResult = Awaited<ReturnType<Vitest["start"]>>;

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
async function prepare(vitest: Vitest, settings: Settings, { files }: Scope): Promise<boolean> {
  applied.add(vitest);
  configureWorkers(vitest, settings);
  const { shard } = settings;
  if (!shard) return false;
  const isEmpty = await applyShard(vitest, shard, await files());
  if (isEmpty && settings.filterTexts.length === 0) printDiagnostics([emptyShardWarning(shard)]);
  return isEmpty;
}

/** Returns true if there was an error. */
async function reportChecks(
  vitest: Vitest,
  settings: Settings,
  { files }: Scope,
): Promise<boolean> {
  // A run that stopped at a failure has not seen all its files.
  const hasBailed = Boolean(vitest.config.bail) && vitest.state.getCountOfFailedTests() > 0;
  if (hasBailed) return false;
  const filterProblems =
    settings.filterTexts.length > 0 ? await checkRun(vitest, settings, files) : [];
  const diagnostics = [...unreachedFiles(vitest, settings), ...filterProblems];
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

  const runSpecifications = vitest.runTestSpecifications.bind(vitest);
  const scopeOf = (filters: Filters): Scope => ({
    collect: () => collect(filters, { staticParse: false }),
    files: () => vitest.getRelevantTestSpecifications(filters),
  });

  const list = async (scope: Scope): Promise<TestRunResult> => {
    applied.add(vitest);
    vitest.config.watch = false;
    delete vitest.config.shard;
    const result = await scope.collect();
    listCollected(vitest, settings);
    return result;
  };

  const run = async (
    scope: Scope,
    runTests: () => Promise<TestRunResult>,
  ): Promise<TestRunResult> => {
    if (settings.isListing) return list(scope);
    const isEmptyShard = await prepare(vitest, settings, scope);
    const result = await runTests().catch((thrown) => {
      // Vitest 5 throws this for an empty shard, after it has written its reports.
      if (!isEmptyShard || thrown?.code !== "VITEST_FILES_NOT_FOUND") throw thrown;
      return { testModules: [], unhandledErrors: [] };
    });
    const hasErrors = await reportChecks(vitest, settings, scope);
    // A rerun covers only the files affected by an edit, so it must not be sharded again.
    if (vitest.config.watch) delete vitest.config.shard;
    if (!settings.config.result_code && !hasErrors) {
      process.once("exit", () => {
        process.exitCode = 0;
      });
    }
    return result;
  };

  vitest.start = (filters) => run(scopeOf(filters), () => start(filters));

  vitest.runTestSpecifications = (files, allTestsRun) => {
    const scope = { collect: () => vitest.collectTests(files), files: async () => files };
    return run(scope, () => runSpecifications(files, allTestsRun));
  };

  const runTestFiles = vitest.runTestFiles.bind(vitest);
  vitest.runTestFiles = (paths, allTestsRun) =>
    run(scopeOf(paths), () => runTestFiles(paths, allTestsRun));

  // Watch mode and the editor's API start runs in other ways, which still get the filters.
  configureWorkers(vitest, settings);

  vitest.collect = async (filters, options) => {
    await prepare(vitest, settings, scopeOf(filters));
    // By default Vitest 5 lists tests by parsing the source, without running our workers.
    const needsWorkers = settings.filterTexts.length > 0 || settings.seed !== 0;
    const result = await collect(
      filters,
      needsWorkers ? { ...options, staticParse: false } : options,
    );
    await reportChecks(vitest, settings, scopeOf(filters));
    return result;
  };
}
