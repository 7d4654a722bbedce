// Finds the binaries of `run`, and builds the command of each.

import { resolve } from "node:path";
import { Builds, isDelegate } from "../../boost/ctest/programs.js";
import { listAll } from "../../boost/listing.js";
import { outputsOf } from "../../boost/outputs.js";
import {
  type ListedProgram,
  listingOptions,
  programsOf,
  type TestProgram,
  withListings,
} from "../../boost/programs.js";
import type { RunConfig } from "../../boost/run-table.js";
import { tryHint } from "../../config/diagnostics/diagnostic.js";
import { exitWith, usageError } from "../../config/diagnostics/exit-error.js";
import { printable } from "../../config/diagnostics/text.js";
import { requiredError } from "../../config/resolve/constraints.js";
import { plainDiagnostic } from "../../config/resolve/format.js";
import { compile, exitCodeOf } from "../../config/table/compile.js";
import { boostTest } from "../../presets/boost.js";
import { type BinaryFile, type CMakeBuild, findBinaries } from "../../run/find-binaries.js";
import { writtenPaths } from "../../run/globs.js";
import type { Exit } from "../../run/process/exit.js";
import type { Processes } from "../../run/process/processes.js";
import { cleanEnvironment, runProgram, withSlot } from "../../run/process/program.js";
import { Sink } from "../../run/sink.js";
import type { SpawnContext } from "../../system/programs.js";
import type { MergedResolution, Session } from "../session.js";
import { checkedSinks, variablesFor } from "./variables.js";

/** The binaries get only Boost.Test's settings, not those of `run`. */
function spawnContextOf(
  session: Session,
  resolution: MergedResolution,
  shard: string | undefined,
): SpawnContext {
  const { context, invocation, tables } = session;
  const options = { ...invocation.options, shard };
  const ofBoost: Session = {
    context,
    invocation: { ...invocation, options },
    tables: [compile(boostTest)],
  };
  const variables = variablesFor(ofBoost, resolution);
  checkedSinks(ofBoost, { ...resolution, rest: [] }, variables);
  return { env: { ...cleanEnvironment(context.env, tables), ...variables }, cwd: context.cwd };
}

const SOURCES = ["default", "config-file", "env-file", "env", "argv"];
const buildsBySession = new WeakMap<Session, Builds>();

function buildsOf(session: Session): Builds {
  if (!buildsBySession.has(session)) buildsBySession.set(session, new Builds(session.context));
  return buildsBySession.get(session)!;
}

/** Of `binaries` and `ctest`, the one from the stronger source counts. */
export function sourceOf({ origins }: MergedResolution): string {
  return SOURCES.findLast((each) =>
    [origins.binaries?.source, origins.ctest?.source].some((source) => source === each),
  )!;
}

function buildOf({ context }: Session, resolution: MergedResolution): CMakeBuild | undefined {
  const { origins } = resolution;
  const { ctest, ctest_args: args } = resolution.config as RunConfig;
  const source = sourceOf(resolution);
  if (ctest === undefined || origins.ctest?.source !== source) {
    if (origins.ctest_args?.source === "argv")
      usageError("--ctest_args has no effect without ctest", tryHint("--ctest build"));
    return undefined;
  }
  if (origins.binaries?.source === source)
    usageError(
      "ctest runs the tests of a build in place of binaries",
      "Remove one of the two. To select tests, use match or ctest_args.",
    );
  return { directory: resolve(context.cwd, ctest), args };
}

export function namedBinaries(session: Session, resolution: MergedResolution): BinaryFile[] {
  const {
    context,
    tables: [table],
  } = session;
  const { origins } = resolution;
  const build = buildOf(session, resolution);
  if (build) return buildsOf(session).locations(build);
  if (origins.binaries?.source === "default")
    exitWith(exitCodeOf(table.definition), [
      plainDiagnostic(requiredError(table, table.byName.get("binaries")!)),
    ]);
  const { binaries, warnings } = findBinaries(writtenPaths(origins.binaries), context);
  context.report(warnings);
  return binaries;
}

function programsFor(
  session: Session,
  resolution: MergedResolution,
  binaries: readonly BinaryFile[],
): TestProgram[] {
  const { rest: args } = resolution;
  const config = resolution.config as RunConfig;
  const spawnContext = spawnContextOf(session, resolution, config.shard);
  return programsOf(
    binaries,
    resolution,
    { ...spawnContext, wrapper: config.wrapper, args },
    (location) => buildsOf(session).directTest(location),
  );
}

/** Checks how the binaries are started, and returns a function that lists their tests. */
export function listerFor(
  session: Session,
  resolution: MergedResolution,
  binaries: readonly BinaryFile[],
): (jobs: number, processes: Processes) => Promise<ListedProgram[]> {
  const config = resolution.config as RunConfig;
  const builds = buildsOf(session);
  const programs = programsFor(
    session,
    resolution,
    binaries.filter((each) => !each.build || builds.directTest(each)),
  );
  return async (jobs, processes) => {
    const requests = programs.map((program) => ({
      ...program.invocation,
      ...listingOptions(program, config),
      isOptional: program.test !== undefined,
    }));
    const listed = withListings(programs, await listAll(requests, jobs, processes));
    const unlisted = new Set(programs.map(({ location }) => location.file));
    for (const { location } of listed) unlisted.delete(location.file);
    return [
      ...listed,
      ...binaries
        .filter(isDelegate)
        .map((each) => builds.delegateFor(each, unlisted, config, jobs)),
    ];
  };
}

/** Boost.Test writes a listing to its report sink, so the headings go there too. */
export async function printListings(session: Session, resolution: MergedResolution): Promise<Exit> {
  const { shard } = resolution.config as RunConfig;
  if (buildOf(session, resolution))
    usageError("list_content and list_labels need binaries, not ctest", tryHint("--list"));
  const programs = programsFor(session, resolution, namedBinaries(session, resolution));
  const sink = new Sink(
    outputsOf(session.tables, resolution, shard).reportSink,
    session.context.cwd,
  );
  for (const { location, invocation } of programs) {
    const { command, env, cwd } = invocation;
    sink.writeSync([`${printable(location.name)}:\n`]);
    const exit = await runProgram(command, {
      cwd,
      env: { ...withSlot(env, 0), BOOST_TEST_REPORT_SINK: undefined },
      stdio: ["inherit", "inherit", sink.descriptor],
    });
    if (exit !== 0) return exit;
  }
  return 0;
}
