// Finds the binaries of `run`, and builds the command of each.

import { listAll } from "../../boost/listing.js";
import { outputsOf } from "../../boost/outputs.js";
import { listingOptions } from "../../boost/overrides/cases.js";
import { type ListedProgram, programsOf, type TestProgram } from "../../boost/programs.js";
import type { RunConfig } from "../../boost/run-table.js";
import { exitWith } from "../../diagnostics/exit-error.js";
import { printable } from "../../diagnostics/text.js";
import { boostTest } from "../../presets/boost.js";
import { requiredError } from "../../resolve/constraints.js";
import { type BinaryFile, findBinaries } from "../../run/find-binaries.js";
import { writtenPaths } from "../../run/globs.js";
import type { Exit } from "../../run/process/exit.js";
import type { Processes } from "../../run/process/processes.js";
import { cleanEnvironment, runProgram, withSlot } from "../../run/process/program.js";
import { Sink } from "../../run/sink.js";
import type { SpawnContext } from "../../system/programs.js";
import { compile, exitCodeOf } from "../../table/compile.js";
import type { MergedResolution, Session } from "../session.js";
import { checkedSinks, variablesFor } from "./variables.js";

/** The binaries get only Boost.Test's settings, not those of `run`. */
function spawnContextOf(
  session: Session,
  resolution: MergedResolution,
  shard: string | undefined,
): SpawnContext {
  const { context, invocation, tables } = session;
  const options = { ...invocation.options, shard, jobs: "auto" };
  const ofBoost: Session = {
    context,
    invocation: { ...invocation, options },
    tables: [compile(boostTest)],
  };
  const variables = variablesFor(ofBoost, resolution);
  checkedSinks(ofBoost, { ...resolution, rest: [] }, variables);
  return { env: { ...cleanEnvironment(context.env, tables), ...variables }, cwd: context.cwd };
}

export function namedBinaries(
  { context, tables: [table] }: Session,
  { origins }: MergedResolution,
): BinaryFile[] {
  if (origins.binaries?.source === "default")
    exitWith(exitCodeOf(table.definition), [requiredError(table, table.byName.get("binaries")!)]);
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
  return programsOf(binaries, resolution, { ...spawnContext, wrapper: config.wrapper, args });
}

/** Checks how the binaries are started, and returns a function that lists their tests. */
export function listerFor(
  session: Session,
  resolution: MergedResolution,
  binaries: readonly BinaryFile[],
): (jobs: number, processes: Processes) => Promise<ListedProgram[]> {
  const config = resolution.config as RunConfig;
  const programs = programsFor(session, resolution, binaries);
  return async (jobs, processes) => {
    const requests = programs.map((program) => ({
      ...program.invocation,
      ...listingOptions(program.overrides, config),
    }));
    const listed = await listAll(requests, jobs, processes);
    return programs.map((program, at) => ({ ...program, binary: listed[at]! }));
  };
}

/** Boost.Test writes a listing to its report sink, so the headings go there too. */
export async function printListings(session: Session, resolution: MergedResolution): Promise<Exit> {
  const { shard } = resolution.config as RunConfig;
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
