// A CMake build: its tests, and those that a run selects. ctest starts every test. Our launcher gives
// the cases of each Boost.Test binary, and the other tests are the cases of a binary named "ctest".

import { warning } from "../../config/diagnostics/diagnostic.js";
import { counted, listOf } from "../../config/diagnostics/text.js";
import { plannedCases } from "../../select/cases.js";
import { planFor } from "../../select/plan.js";
import { indexTree } from "../../select/tree.js";
import { groupBy } from "../../system/collections.js";
import { type Binary, caseLabel } from "../binary.js";
import type { RunContext } from "../context.js";
import { argumentsOf, type Source } from "../list/find.js";
import { isBoostBinary } from "../list/recognize.js";
import { checkFilters, hasCases, matching, nonEmpty, withFilters } from "../plan/plan.js";
import type { Unpassed } from "../plan/record.js";
import { planRerun } from "../plan/rerun.js";
import { inShard } from "../plan/shards.js";
import { setupError } from "../process/exit.js";
import { type Change, CTest, type CTestTest } from "./ctest.js";
import { withLaunchers } from "./launches.js";
import { listTest, type Reason, reasonOf } from "./test-binary.js";

export interface Build {
  source: Source;
  ctest: CTest;
  /** By name. Of tests that share one, only the first. */
  tests: ReadonlyMap<string, CTestTest>;
  /** The tests that count as one case. */
  reasons: Map<string, Reason>;
  /** The tests whose cases are known, each with those that it runs by itself. */
  listed: Map<string, Binary>;
  /** The names of the tests to run. A binary is the part to run, if the test does not run whole. */
  selected: ReadonlyMap<string, Binary | undefined>;
}

export const DISABLED: Change = { properties: ["DISABLED", "TRUE"] };

/** The tests that are one case each. A name may contain any character, so it is not a filter's path. */
export function singleCases(
  names: readonly string[],
  source: Source,
  { settings: { env, cwd } }: RunContext,
): Binary {
  const tree = indexTree({ name: "ctest", children: names.map((name) => ({ name })) });
  for (const node of tree.slice(1)) Object.assign(node, { path: node.unit.name });
  const options = {
    isolation: "case",
    timeoutMs: 0,
    retries: 0,
    locks: [],
    isSerial: false,
  } as const;
  const listing = {
    file: "ctest",
    version: undefined,
    takesFlags: false,
    isGarbled: false,
    isOfBuild: true,
  };
  return {
    name: "ctest",
    selectedBy: argumentsOf(source),
    command: [],
    args: [],
    env,
    cwd,
    ...listing,
    plan: planFor(tree, [], 0),
    filters: [],
    optionsOf: () => options,
  };
}

export async function openBuild(source: Source, context: RunContext): Promise<Build> {
  const ctest = new CTest(source, context);
  const byName = groupBy(await ctest.tests(), ({ name }) => name);
  const programs = new Map<string, boolean>();
  const isBoost = (program: string): boolean =>
    programs.get(program) ??
    programs.set(program, isBoostBinary(program, context.settings)).get(program)!;
  // A memory checker would check our launcher, and not the binary.
  const isDashboard = source.args!.some((arg) =>
    /^(-[TMD]|--test-action|--test-model|--dashboard)/.test(arg),
  );
  const reasons = new Map<string, Reason>();
  for (const [name, [test, twin]] of byName) {
    const reason =
      reasonOf(test!, isBoost, context.settings) ??
      (twin && "name") ??
      (!ctest.hasGuard ? "guard" : isDashboard ? "dashboard" : undefined);
    if (reason) reasons.set(name, reason);
  }
  const tests = new Map(Array.from(byName, ([name, [test]]) => [name, test!]));
  return {
    source,
    ctest,
    tests,
    reasons,
    listed: new Map(),
    selected: new Map(Array.from(tests.keys(), (name) => [name, undefined])),
  };
}

/** Has ctest start these tests, so that each is listed in its own directory and environment. */
async function listTests(
  { source, ctest, tests, listed }: Build,
  names: readonly string[],
  context: RunContext,
): Promise<void> {
  if (names.length === 0) return;
  const wanted = new Set(names);
  await withLaunchers(
    context,
    async (launch) => {
      const binary = await listTest(launch, tests.get(launch.name)!, source, context);
      if (typeof binary === "object") listed.set(launch.name, binary);
      return { code: 0, text: "" };
    },
    (launcherOf) =>
      ctest.runInMirror(
        new Map(
          Array.from(tests.keys(), (name) => [
            name,
            wanted.has(name) ? { launcher: launcherOf(name) } : DISABLED,
          ]),
        ),
      ),
  );
  const [failure] = context.errors;
  if (failure) setupError("no-tree", failure.message);
}

/** Adds the tests that these depend on, and those of their fixtures. */
function withNeeded(names: Iterable<string>, { tests }: Build): Set<string> {
  const listOfTest = (name: string, ...properties: string[]): string[] =>
    properties.flatMap((each) => (tests.get(name)?.properties[each] as string[] | undefined) ?? []);
  const providers = groupBy(
    [...tests.keys()].flatMap((name) =>
      listOfTest(name, "FIXTURES_SETUP", "FIXTURES_CLEANUP").map((fixture) => ({ name, fixture })),
    ),
    ({ fixture }) => fixture,
  );
  const all = new Set(names);
  for (const name of all) {
    for (const fixture of listOfTest(
      name,
      "FIXTURES_REQUIRED",
      "FIXTURES_SETUP",
      "FIXTURES_CLEANUP",
    ))
      for (const provider of providers.get(fixture) ?? []) all.add(provider.name);
    // ctest makes a cleanup depend on every test of its fixture.
    if (!listOfTest(name, "FIXTURES_CLEANUP")[0])
      for (const each of listOfTest(name, "DEPENDS")) if (tests.has(each)) all.add(each);
  }
  return all;
}

/** Applies the filters to the tests that are one case each. Only a discovered case has a path. */
async function filteredSingles(
  build: Build,
  names: readonly string[],
  context: RunContext,
): Promise<string[]> {
  const { settings } = context;
  const { run_test: filters } = settings.config;
  if (filters.length === 0) return [...names];
  const binaries = [...build.listed.values()];
  const commandOf = (name: string): string[] => build.tests.get(name)!.command ?? [];
  const indexOfFilter = (name: string): number =>
    commandOf(name).findIndex((arg) => arg.startsWith("--run_test="));
  const discovered = groupBy(
    names.filter((name) => build.reasons.get(name) === "discovered"),
    (name) => commandOf(name).toSpliced(indexOfFilter(name), 1).join("\0"),
  );
  const samples = { ...build, listed: new Map<string, Binary>() };
  await listTests(
    samples,
    Array.from(
      discovered.values(),
      (all) => all.find((name) => !build.tests.get(name)!.properties.DISABLED) ?? all[0]!,
    ),
    context,
  );
  checkFilters([...binaries, ...samples.listed.values()], filters, settings);
  const isSelected = new Map<string, boolean>();
  for (const all of discovered.values()) {
    const { tree } = all.map((name) => samples.listed.get(name)).find(Boolean)?.plan ?? {};
    const paths = new Set(
      tree && plannedCases(planFor(tree, filters, 0)).map(({ path }) => `--run_test=${path}`),
    );
    for (const name of tree ? all : [])
      isSelected.set(name, paths.has(commandOf(name)[indexOfFilter(name)]!));
  }
  const leftOut = filters.some(({ action }) => action === "select")
    ? names.filter((name) => !isSelected.has(name))
    : [];
  for (const name of leftOut) isSelected.set(name, false);
  const message = `the filter leaves out ${counted(leftOut.length, "test")} that ctest would run`;
  if (leftOut[0])
    settings.report([
      warning("no-match", message, "To select those too, use match or ctest_args."),
    ]);
  return names.filter((name) => isSelected.get(name) ?? true);
}

/** Applies the filters, `match` and the shard, or with `unpassed`, selects those for a rerun. */
export async function selectIn(
  build: Build,
  unpassed: ReadonlyMap<string, Unpassed> | undefined,
  context: RunContext,
): Promise<Build> {
  const { settings } = context;
  const { run_test: filters, match, shard, list, rerun_failed } = settings.config;
  const { ctest, tests, reasons, listed } = build;
  const isNarrowed = filters.length > 0 || (match ?? shard ?? unpassed) !== undefined;
  if (!isNarrowed && !list) return build;
  if (isNarrowed && !ctest.hasGuard)
    setupError(
      "unsupported",
      "ctest: CTestTestfile.cmake cannot be written, so only ctest_args can select tests",
      "Make the build directory writable.",
    );
  const gone = [...(unpassed?.keys() ?? [])].filter((name) => !tests.has(name));
  if (gone[0])
    setupError(
      "no-match",
      `rerun_failed: the build no longer has ${listOf(gone, "and")}`,
      "Run it without rerun_failed.",
    );
  const names = [...(unpassed ?? tests).keys()];
  await listTests(
    build,
    names.filter((name) => !reasons.has(name)),
    context,
  );
  const binaries = names.flatMap((name) => listed.get(name) ?? []);
  const others = names.filter((name) => !listed.has(name));
  const singles = singleCases(
    rerun_failed ? others : await filteredSingles(build, others, context),
    build.source,
    context,
  );
  const planned = rerun_failed
    ? planRerun(binaries, ({ name }) => unpassed?.get(name) ?? "all", settings, singles)
    : inShard(
        matching(
          nonEmpty([...binaries.map((each) => withFilters(each, filters)), singles], filters),
          match,
        ),
        settings,
      );
  const parts = new Map(
    planned
      .filter(hasCases)
      .flatMap((binary): [string, Binary | undefined][] =>
        binary.plan.tree === singles.plan.tree
          ? binary.plan.cases.map(({ path }) => [path, undefined])
          : [[binary.name, binary]],
      ),
  );
  const needed = withNeeded(parts.keys(), build);
  return {
    ...build,
    selected: new Map(
      [...tests.keys()].flatMap((name) => (needed.has(name) ? [[name, parts.get(name)]] : [])),
    ),
  };
}

/** What `list` prints. */
export function labelsOfBuild({ selected, listed, tests }: Build): string[] {
  return [...selected].flatMap(([name, binary = listed.get(name)]) => {
    if (tests.get(name)!.properties.DISABLED) return [];
    return binary?.plan.cases.map(({ path }) => caseLabel(name, path)) ?? caseLabel("ctest", name);
  });
}
