// The script that Runparams.cmake runs, in the tests' working directory, to list one binary.

import { renameSync, writeFileSync } from "node:fs";
import { basename, delimiter, resolve } from "node:path";
import { parseArgs } from "node:util";
import { error, warning } from "../../config/diagnostics/diagnostic.js";
import {
  ExitError,
  exitWith,
  USAGE_EXIT_CODE,
  usageError,
} from "../../config/diagnostics/exit-error.js";
import { printDiagnostics } from "../../config/diagnostics/format.js";
import { errorSummary, quoted } from "../../config/diagnostics/text.js";
import { parse } from "../../config/resolve/parse.js";
import type { Filter } from "../../config/values/filter-syntax.js";
import { boostTest } from "../../presets/boost.js";
import { casesOfSkippedSuites } from "../../select/cases.js";
import { type Plan, plan } from "../../select/plan.js";
import { indexTree, type Node } from "../../select/tree.js";
import type { SpawnContext } from "../../system/programs.js";
import { filterFor } from "../binary.js";
import { listingInvocation, settingsInCommand } from "../list/command-settings.js";
import { listTree } from "../list/listing.js";
import { SETUP_ERROR } from "../process/exit.js";
import { ctestFile } from "./tests.js";

function filtersIn(text: string | undefined): Filter[] {
  const result = parse(boostTest, { argv: [], env: { BOOST_TEST_RUN_FILTERS: text || undefined } });
  if (result.status === "error") exitWith(SETUP_ERROR, result.diagnostics);
  return result.status === "ok" ? result.config.run_test : [];
}

/** The filter of each test that runs. A case that is skipped has one only to set its suite up. */
function testFilters(chosen: Plan, filters: readonly Filter[]): Map<Node, string> {
  return new Map([
    ...chosen.cases.map((node) => [node, node.path] as const),
    ...casesOfSkippedSuites(chosen).map(
      (node) => [node, filterFor({ plan: chosen, filters }, [node])] as const,
    ),
  ]);
}

type Options = Partial<
  Record<"list" | "filters" | "output" | "prefix" | "target", string> &
    Record<"program" | "extra" | "property", string[]>
>;

/** This script uses no package, so that it also works from an unpacked tarball. */
function readOptions(): Options {
  const one = { type: "string" } as const;
  const many = { type: "string", multiple: true } as const;
  const options = {
    list: one,
    filters: one,
    output: one,
    prefix: one,
    target: one,
    program: many,
    extra: many,
    property: many,
  };
  return parseArgs({ options }).values;
}

async function discover(): Promise<void> {
  const options = readOptions();
  const { extra = [], property: properties = [] } = options;
  // A launcher that is a generator expression can be empty.
  const words = options.program ?? [];
  const program = words.slice(words.findIndex(Boolean));
  const command = [...program, ...extra];
  const context = spawnContextFor(properties, { env: process.env, cwd: "." });
  const setByCommand = settingsInCommand(command, context).map(({ param }) => param.name);
  if (setByCommand.includes("run_test")) {
    usageError(
      "EXTRA_ARGS contains a filter, but each test has its own",
      "Remove it, and choose tests with ctest -R or -L.",
    );
  }
  const { root } = await listTree(listingInvocation(command, context));
  const filters = filtersIn(options.filters);
  const chosen = plan(root, { run_test: filters }, {});
  // A binary of which nothing is selected has no plan, and still has cases to show.
  const isBroken =
    chosen.status === "error" && chosen.diagnostics.some(({ code }) => code !== "no-match");
  if (isBroken) exitWith(SETUP_ERROR, chosen.diagnostics);
  const findings = chosen.status === "ok" ? chosen.warnings : chosen.diagnostics;
  const binary = basename(program.at(-1) ?? "");
  if (filters.length > 0)
    printDiagnostics(
      findings.map(({ code, message, hint }) => warning(code, `${binary}: ${message}`, hint)),
    );
  const tree = chosen.status === "ok" ? chosen.tree : indexTree(root);
  if (!tree[0].hasCases)
    usageError(
      `${quoted(program.join(" "))} has no test case`,
      "Check that its tests are linked in.",
    );
  const template = {
    prefix: options.prefix ?? "",
    target: options.target ?? "",
    program,
    extra,
    properties,
    list: options.list ?? "",
    hasReportLevel: setByCommand.includes("report_level"),
  };
  // Another ctest may be reading the file, so it is replaced in one step.
  const output = options.output ?? "";
  writeFileSync(
    `${output}.${process.pid}`,
    ctestFile(tree, chosen.status === "ok" ? testFilters(chosen, filters) : new Map(), template),
  );
  renameSync(`${output}.${process.pid}`, output);
}

const SEPARATORS: Record<string, string> = { string: "", path_list: delimiter, cmake_list: ";" };

/** One step of ENVIRONMENT_MODIFICATION. `initial` is what `reset` goes back to. */
function modified(
  step: string,
  value: string | undefined,
  initial: string | undefined,
): string | undefined {
  const [, operation = "", text = ""] = /^(\w+):(.*)/s.exec(step) ?? [];
  const [, kind = "", side] = /^(\w+)_(append|prepend)$/.exec(operation) ?? [];
  if (!side) return { set: text, reset: initial }[operation];
  const parts = side === "append" ? [value, text] : [text, value];
  return parts.filter(Boolean).join(SEPARATORS[kind]);
}

/**
 * The variables and the directory that CTest's properties give a test, so that its listing gets them
 * too. `properties` are names and values in turn.
 */
function spawnContextFor(properties: readonly string[], context: SpawnContext): SpawnContext {
  const valuesOf = (name: string): string[] =>
    properties.filter((_, at) => at % 2 === 1 && properties[at - 1] === name);
  const assignments = (name: string): [string, string][] =>
    valuesOf(name)
      .flatMap((list) => list.split(/(?<!\\);/))
      .map((item) => /^([^=]+)=(.*)/s.exec(item.replaceAll("\\;", ";")) ?? [])
      .flatMap(([, variable, text = ""]) => (variable ? [[variable, text]] : []));
  const initial = { ...context.env, ...Object.fromEntries(assignments("ENVIRONMENT")) };
  const env = { ...initial };
  for (const [variable, step] of assignments("ENVIRONMENT_MODIFICATION"))
    env[variable] = modified(step, env[variable], initial[variable]);
  return { env, cwd: resolve(context.cwd, valuesOf("WORKING_DIRECTORY").at(-1) ?? "") };
}

discover().catch((thrown) => {
  printDiagnostics(
    thrown instanceof ExitError ? thrown.diagnostics : [error("failure", errorSummary(thrown))],
  );
  process.exit(USAGE_EXIT_CODE);
});
