// Lists or checks all files of a run together, which a worker cannot do.

import type { RunnerTestFile } from "vitest";
import type { TestSpecification, Vitest } from "vitest/node";
import type { Diagnostic } from "../../config/diagnostics/diagnostic.js";
import { listOf } from "../../config/diagnostics/text.js";
import { checkSelection, checkWorkers, planMismatch } from "../check-selection.js";
import { printListing } from "../listing.js";
import { type Match, matchTests } from "../match-tests.js";
import { emptyShardWarning, type Settings } from "../settings.js";
import type { RunnerUnit } from "../units.js";
import { outlineOf, sentUnits } from "./tasks.js";

/** Sorted by file name, because files finish in a different order in each run. */
function unitsOf(vitest: Vitest): RunnerUnit[] {
  const keyOf = (file: RunnerTestFile): string => `${file.filepath}\0${file.projectName}`;
  const files = vitest.state.getFiles().toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  return files.flatMap((file) => sentUnits(file) ?? outlineOf(file).units);
}

/** Prints the listing of the collected files, and the errors of those that did not load. */
export function listCollected(vitest: Vitest, settings: Settings): void {
  printListing(unitsOf(vitest), settings);
  const errors = vitest.state.getUnhandledErrors();
  if (errors.length > 0) process.exitCode = 1;
  for (const error of errors) vitest.logger.printError(error);
  for (const module of vitest.state.getTestModules()) {
    for (const error of module.errors())
      vitest.logger.printError(error, { project: module.project });
  }
}

/** A custom pool may start its workers without the project's `test.runner`. */
export function unreachedFiles(vitest: Vitest, { filterTexts, seed }: Settings): Diagnostic[] {
  if (filterTexts.length === 0 && seed === 0) return [];
  const unreached = vitest.state
    .getFiles()
    .filter((file) => !file.meta.typecheck && file.result?.state === "pass" && !sentUnits(file));
  const pools = listOf([...new Set(unreached.map(({ pool }) => String(pool)))], "and");
  const what = `runparams could not select or shuffle tests in the pool ${pools} for these files`;
  return planMismatch(
    unreached.map(({ name }) => name),
    what,
    "Use another pool, or exclude the project that uses it.",
  );
}

function matchOf(vitest: Vitest, { filterTexts }: Settings): Match {
  return matchTests(unitsOf(vitest), filterTexts);
}

export function checkLoaded(vitest: Vitest, settings: Settings): Diagnostic[] {
  const match = matchOf(vitest, settings);
  return [...checkSelection(match, settings), ...checkWorkers(match)];
}

/** Loads the files of the other shards, and runs none of their tests. */
async function collectOthers(
  vitest: Vitest,
  specifications: readonly TestSpecification[],
): Promise<void> {
  const others = specifications.filter(({ testModule }) => !testModule);
  if (others.length === 0) return;
  // Errors in those files are reported by their own shards.
  const { exitCode } = process;
  delete vitest.config.shard;
  await vitest.collectTests(others);
  process.exitCode = exitCode;
}

function runsNothing({ tree, enabled }: Match): boolean {
  return !tree.some(({ id, unit, children }) => enabled[id] && !children && !unit.excludedBy);
}

/**
 * A filter that matches nothing in this shard may match in another, so the other shards' files are
 * loaded too. Otherwise a mistyped filter would pass in every shard.
 */
export async function checkRun(
  vitest: Vitest,
  settings: Settings,
  files: () => Promise<TestSpecification[]>,
): Promise<Diagnostic[]> {
  const { shard } = vitest.config;
  const diagnostics = checkLoaded(vitest, settings);
  if (!shard) return diagnostics;
  const isEmpty = runsNothing(matchOf(vitest, settings));
  if (!isEmpty && diagnostics.length === 0) return [];
  await collectOthers(vitest, await files());
  const inAllShards = checkLoaded(vitest, settings);
  return isEmpty ? [...inAllShards, emptyShardWarning(settings.shard ?? shard)] : inAllShards;
}
