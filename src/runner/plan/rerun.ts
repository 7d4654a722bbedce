// Plans a run of the cases in the record. The binaries, filters and shard of a config file do not
// apply to it. Those on the command line narrow it.

import { existsSync } from "node:fs";
import { error, warning } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { listOf, quoted } from "../../config/diagnostics/text.js";
import type { Filter } from "../../config/values/filter-syntax.js";
import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { compareStrings } from "../../system/collections.js";
import type { Binary } from "../binary.js";
import type { Source } from "../list/find.js";
import { NOT_FOUND, setupError } from "../process/exit.js";
import type { Settings } from "../settings.js";
import { selectedBy } from "./overrides/cases.js";
import {
  checkFilters,
  hasCases,
  matching,
  narrowed,
  withFilters,
  withOnlyFilters,
} from "./plan.js";
import type { RerunRecord, Tests, Unpassed } from "./record.js";

const isOpen = (tests: Tests): boolean => tests === "all" || tests.size > 0;

/** The sources that have something to rerun. `named` are those of the command line, if it has any. */
export function sourcesToRerun(
  record: RerunRecord,
  named: readonly Source[] | undefined,
  { report }: Settings,
): Map<Source, Tests> {
  const entries = record.entries();
  const again = "Run the tests without rerun_failed";
  if (entries.length === 0)
    setupError(
      "no-record",
      "rerun_failed: there is no record of a run from this directory",
      `${again} first.`,
    );
  if (named) {
    const files = named.map((source) => record.fileOf(source));
    const leftOut = entries.flatMap(
      ({ file, source, tests }) => (!files.includes(file) && isOpen(tests) && source?.name) || [],
    );
    if (leftOut[0])
      report([
        warning(
          "no-match",
          `rerun_failed: the command line leaves out the failures of ${listOf(leftOut, "and")}`,
        ),
      ]);
    // Nothing shows that a binary passes which has never run.
    const testsOf = (at: number): Tests =>
      entries.find(({ file }) => file === files[at])?.tests ?? "all";
    return new Map(
      named.flatMap((source, at) => (isOpen(testsOf(at)) ? [[source, testsOf(at)]] : [])),
    );
  }
  const open = entries.filter(({ tests }) => isOpen(tests));
  for (const { file, source } of open) {
    const forget = `To forget it, delete ${quoted(record.fileToForget(file))}.`;
    if (!source)
      setupError(
        "no-record",
        "rerun_failed: the record of a binary is damaged, or could not be written",
        `${again}. ${forget}`,
      );
    if (!existsSync(source.file))
      exitWith(NOT_FOUND, [
        error(
          "cannot-run",
          `rerun_failed: ${quoted(source.name)} has not passed, and does not exist`,
          `Build it, or name the other binaries. ${forget}`,
        ),
      ]);
  }
  open.sort((a, b) => compareStrings(a.source!.name, b.source!.name));
  return new Map(open.map(({ source, tests }) => [source!, tests]));
}

/** Selects exactly these cases and their dependencies, even if they are disabled by default. */
function withUnpassed(binary: Binary, unpassed: Unpassed, { config }: Settings): Binary {
  const usual = withFilters(binary, config.run_test);
  if (unpassed === "all") return usual;
  const [gone, companions] = [new Set(unpassed.cases), new Set(unpassed.companions)];
  const cases = binary.plan.tree.filter(
    ({ path, children }) => !children && (gone.delete(path) || companions.has(path)),
  );
  if (gone.size > 0) {
    const hint = "It may fail under another name, so run the binary without rerun_failed.";
    setupError(
      "no-match",
      `rerun_failed: ${binary.name} no longer has ${listOf([...gone], "and")}`,
      hint,
    );
  }
  const wanted = new Set(cases);
  if (usual.plan.cases.filter((node) => wanted.has(node)).length === wanted.size)
    return narrowed(usual, (node) => wanted.has(node));
  const filterOf = (node: Node): Filter => ({
    action: "select",
    path: ancestry(node)
      .slice(1)
      .map(({ name }) => [name]),
  });
  return withOnlyFilters(binary, cases.map(filterOf));
}

/** `singles` are the tests of a build that are one case each, and have not passed. */
export function planRerun(
  listed: readonly Binary[],
  unpassedOf: (binary: Binary) => Unpassed | undefined,
  settings: Settings,
  singles?: Binary,
): readonly Binary[] {
  const { config, origins } = settings;
  const filters = origins.run_test.source === "argv" ? config.run_test : [];
  checkFilters(listed, filters, settings);
  const planned = listed.flatMap((binary) => {
    const unpassed = unpassedOf(binary);
    const selected = selectedBy(binary.plan.tree, filters);
    return unpassed
      ? narrowed(withUnpassed(binary, unpassed, settings), ({ id }) => selected[id] === 1)
      : [];
  });
  if (singles && !filters.some(({ action }) => action === "select")) planned.push(singles);
  if (!planned.some(hasCases)) {
    const hint = "Remove the filters from the command line, or run without rerun_failed.";
    setupError("no-match", "rerun_failed: none of the cases that have not passed can run", hint);
  }
  return matching(
    planned.filter(hasCases),
    origins.match.source === "argv" ? config.match : undefined,
  );
}
