// Plans a run of the recorded failures. The record selects them, so the binaries, filters and shard
// of a config file do not apply. Those on the command line narrow the rerun.

import { error } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { listOf } from "../../config/diagnostics/text.js";
import type { Filter } from "../../config/values/filter-syntax.js";
import { type CaseOptions, ISOLATIONS } from "../../run/options.js";
import { isolatedGroups } from "../../run/schedule/groups.js";
import { ancestry } from "../../select/cases.js";
import { indexTree, type Node } from "../../select/tree.js";
import type { Target } from "../binary.js";
import { SETUP_ERROR } from "../exit-codes.js";
import { selectedBy } from "../overrides/cases.js";
import { planOne, planProgram, targetOf } from "../plans.js";
import type { ListedProgram } from "../programs.js";
import type { RunConfig } from "../run-table.js";
import type { BinaryRecord, RecordedGroup } from "./record.js";

/** Selects exactly these cases and their dependencies, even if they are disabled by default. */
function targetFor(program: ListedProgram, cases: readonly Node[], config: RunConfig): Target {
  const filters = cases.map(
    (node): Filter => ({
      action: "select",
      path: ancestry(node)
        .slice(1)
        .map(({ name }) => [name]),
    }),
  );
  const result = planProgram(program, {
    run_test: filters,
    random: config.random || program.test?.random,
  });
  if (result.status !== "ok") exitWith(SETUP_ERROR, result.diagnostics);
  return targetOf(program, result, filters, config);
}

/** A rerun that sets no isolation must not divide the groups in which the cases failed. */
function withRecordedIsolation(target: Target, groups: readonly RecordedGroup[]): Target {
  const isolations = new Map(
    groups.flatMap(({ isolation, paths }) => paths.map((path) => [path, isolation] as const)),
  );
  const distinct = new Set(target.plan.tree.map(target.optionsOf));
  const variants = new Map(
    Array.from(distinct, (options) => [
      options,
      ISOLATIONS.map((isolation) => ({ ...options, isolation })),
    ]),
  );
  const optionsOf = (node: Node): CaseOptions => {
    const options = target.optionsOf(node);
    const recorded = options.isolation === "batch" ? isolations.get(node.path) : undefined;
    return variants.get(options)!.find(({ isolation }) => isolation === recorded) ?? options;
  };
  return { ...target, optionsOf };
}

/** The failed cases, and the other cases of their groups: as recorded, or else as `usual` has them. */
function withGroups(
  failed: readonly string[],
  recorded: readonly RecordedGroup[],
  usual: Target | undefined,
): string[] {
  const current = (usual ? isolatedGroups(usual) : []).map(({ group }) =>
    group.map(({ path }) => path),
  );
  const ungrouped = new Set(failed);
  const groups = [...recorded.map(({ paths }) => paths), ...current].filter(
    (paths) => paths.filter((path) => ungrouped.delete(path)).length > 0,
  );
  return failed.concat(groups.flat());
}

/** `filters` are those of the command line, and `leftOut` the failures that they do not select. */
export function planRerun(
  program: ListedProgram,
  { paths, groups, unfinished }: BinaryRecord,
  filters: readonly Filter[],
  config: RunConfig,
): { target: Target | undefined; leftOut: string[] } {
  const tree = program.tree ?? indexTree(program.binary.root);
  const gone = new Set(paths);
  const failed = tree.filter(({ path, children }) => !children && gone.delete(path));
  if (gone.size > 0) {
    const message = `rerun_failed: ${program.location.name} no longer has ${listOf([...gone], "and")}`;
    const hint = "It may fail under another name, so run the binary without rerun_failed.";
    exitWith(SETUP_ERROR, [error("no-match", message, hint)]);
  }
  const selected = selectedBy(tree, filters);
  const pathsOf = (cases: readonly Node[]): string[] => cases.map(({ path }) => path);
  const leftOut = pathsOf(failed.filter(({ id }) => !selected[id]));
  const usual = planOne(program, config);
  const usualPaths = pathsOf(usual?.plan.cases ?? []);
  const chosen = withGroups(pathsOf(failed.filter(({ id }) => selected[id])), groups, usual);
  const wanted = new Set(unfinished[0] === undefined ? chosen : chosen.concat(usualPaths));
  const cases = tree.filter(
    ({ id, path, children }) => !children && selected[id] && wanted.has(path),
  );
  if (cases.length === 0) return { target: undefined, leftOut };
  const isUsual =
    cases.length === usualPaths.length && usualPaths.every((path) => wanted.has(path));
  const target = usual && isUsual ? usual : targetFor(program, cases, config);
  return { target: withRecordedIsolation(target, groups), leftOut };
}
