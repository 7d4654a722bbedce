// Plans a run of the cases that did not pass last time. The record selects them, so the binaries,
// filters and shard of a config file do not apply. Those on the command line narrow the rerun.

import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { exitWith } from "../../diagnostics/exit-error.js";
import { listOf } from "../../diagnostics/text.js";
import { caseLabel } from "../../run/results.js";
import { ancestry } from "../../select/cases.js";
import { seedOf } from "../../select/order.js";
import { plan } from "../../select/plan.js";
import { indexTree, type Node } from "../../select/tree.js";
import type { SpawnContext } from "../../system/programs.js";
import type { Filter } from "../../values/filter-syntax.js";
import type { Target } from "../binary.js";
import { SETUP_ERROR } from "../exit-codes.js";
import { selectedBy } from "../overrides/cases.js";
import { targetOf } from "../plans.js";
import type { ListedProgram } from "../programs.js";
import type { RunConfig } from "../run-table.js";
import { type FailedBinary, loadLastRun } from "./record.js";

export interface RunPlan {
  targets: Target[];
  /** The failures that this run leaves out, which stay in the record. */
  kept: FailedBinary[];
  warnings: Diagnostic[];
}

/** Exits if there is no record. Returns undefined if the last run did not finish. */
export function recordedFailures(context: SpawnContext): FailedBinary[] | undefined {
  const record = loadLastRun(context);
  if (record) return record.failures;
  const message = "rerun_failed: there is no record of a run from this directory";
  return exitWith(SETUP_ERROR, [
    error("no-record", message, "Run the tests without rerun_failed first."),
  ]);
}

/** Selects exactly these cases and their dependencies, even if they are disabled by default. */
function targetFor(
  program: ListedProgram,
  cases: readonly Node[],
  config: RunConfig,
  random: number,
): Target {
  const filters = cases.map(
    (node): Filter => ({
      action: "select",
      path: ancestry(node)
        .slice(1)
        .map(({ name }) => [name]),
    }),
  );
  const result = plan(program.binary.root, { run_test: filters, random }, {});
  if (result.status !== "ok") exitWith(SETUP_ERROR, result.diagnostics);
  return targetOf(program, result, filters, config);
}

export function planRerun(
  listed: readonly ListedProgram[],
  failures: readonly FailedBinary[],
  filters: readonly Filter[],
  config: RunConfig,
): RunPlan {
  const { targets, kept, warnings }: RunPlan = { targets: [], kept: [], warnings: [] };
  const random = seedOf(config.random);
  for (const { location, paths } of failures) {
    const program = listed.find((each) => each.location.file === location.file);
    if (!program) {
      kept.push({ location, paths });
      continue;
    }
    const tree = indexTree(program.binary.root);
    const missing = new Set(paths);
    const cases = tree.filter(({ path, children }) => !children && missing.delete(path));
    if (missing.size > 0)
      warnings.push(
        warning(
          "no-match",
          `rerun_failed: ${location.name} no longer has ${listOf([...missing], "and")}`,
        ),
      );
    const selected = selectedBy(tree, filters);
    const chosen = cases.filter(({ id }) => selected[id]);
    const others = cases.filter(({ id }) => !selected[id]);
    if (chosen.length > 0) targets.push(targetFor(program, chosen, config, random));
    if (others.length > 0) kept.push({ location, paths: others.map(({ path }) => path) });
  }
  const labels = kept.flatMap(({ location, paths }) =>
    paths.map((path) => caseLabel(location.name, path)),
  );
  if (labels.length > 0)
    warnings.push(
      warning("no-match", `rerun_failed: the command line leaves out ${listOf(labels, "and")}`),
    );
  if (targets.length > 0) return { targets, kept, warnings };
  const hint =
    "Remove the binaries and filters from the command line, or run without rerun_failed.";
  return exitWith(SETUP_ERROR, [
    error("no-match", "rerun_failed: none of the failed test cases can run", hint),
    ...warnings,
  ]);
}
