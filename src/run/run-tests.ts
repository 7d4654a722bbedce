// The engine's entry point: lists the binaries, runs their cases, and tells the reporters.

import module from "node:module";
import { join } from "node:path";
import { usageError } from "../config/diagnostics/exit-error.js";
import type { Reporter, RunEvent } from "./events.js";
import type { TestBinary } from "./framework.js";
import type { RunOptions } from "./options.js";
import { GRACE_MS, Processes } from "./process/processes.js";
import { NamedPipes } from "./process/stdio.js";
import { addError, emptyResults, type RunResults } from "./results.js";
import { runRounds } from "./schedule/rounds.js";
import { Store } from "./store.js";
import { SetupError, systemErrorText } from "./system-errors.js";
import { withTemporaryDirectory } from "./temporary-directory.js";

export interface RunRequest {
  options: RunOptions;
  /** An error that this throws is passed on, and nothing is reported. */
  list(processes: Processes): Promise<TestBinary[]>;
  /** They get `run-finished` one after another, so the summary can report a failed JUnit write. */
  reporters(store: Store): Reporter[];
}

async function runListed(
  request: RunRequest,
  binaries: readonly TestBinary[],
  processes: Processes,
  directory: string,
): Promise<RunResults> {
  const store = new Store(join(directory, "texts"));
  const reporters = request.reporters(store);
  const results: RunResults = {
    binaries: binaries.map(({ name, plan }) => emptyResults(name, plan)),
    errors: [],
  };
  let isAborted = false;
  const addThrown = (thrown: unknown): void =>
    addError(results, { message: systemErrorText(thrown), isSetup: thrown instanceof SetupError });
  const abort = (thrown: unknown): void => {
    // Later errors usually have the same cause.
    if (!isAborted) addThrown(thrown);
    isAborted = true;
  };
  const send = async (reporter: Reporter, event: RunEvent): Promise<void> => reporter(event);
  let directories = 0;
  await runRounds(binaries, results.binaries, store, {
    options: request.options,
    processes,
    pipes: new NamedPipes(directory),
    abort,
    async emit(event) {
      await Promise.all(reporters.map((reporter) => send(reporter, event).catch(abort)));
    },
    isStopped: () => isAborted || processes.interruption !== undefined,
    nextDirectory: () => join(directory, String(directories++)),
  }).catch(abort);

  // A reader that has stalled must not keep an interrupted run alive.
  const wait = (work: Promise<void>): Promise<unknown> =>
    Promise.race([
      work,
      processes.interrupted.then(() => new Promise((resolve) => setTimeout(resolve, GRACE_MS / 2))),
    ]);
  for (const reporter of reporters) {
    if (processes.interruption)
      addError(results, { message: `the run was stopped by ${processes.interruption}` });
    await wait(send(reporter, { type: "run-finished", results }).catch(addThrown));
  }
  return { ...results, interruption: processes.interruption };
}

/** Once the binaries are listed, an error ends all processes and becomes part of the results. */
export async function runTests(request: RunRequest): Promise<RunResults> {
  // Their pipes and signals differ from Node's in ways that give false timeouts and failures.
  const runtime = ["Bun", "Deno"].find((name) => process.versions[name.toLowerCase()]);
  if (runtime)
    usageError(
      `running tests needs Node, but this is ${runtime}`,
      "Start runparams with node or npx.",
    );
  limitHeapGrowth();
  const processes = new Processes();
  try {
    const binaries = await request.list(processes).catch((thrown) => {
      if (processes.interruption) return [];
      throw thrown;
    });
    return await withTemporaryDirectory((directory) =>
      runListed(request, binaries, processes, directory),
    );
  } finally {
    processes.release();
  }
}

/** The heap of a shorter run has no time to grow, so it should not wait for `node:v8` to load. */
const HEAP_LIMIT_DELAY_MS = 300;
/** V8 prints an error for a flag that it does not know. These exist from Node 20 to 24. */
const HEAP_FLAGS = "--semi-space-growth-factor=1 --heap-growing-percent=30";
const NEWEST_CHECKED_NODE = 24;

/**
 * On a machine with much memory, V8 lets garbage grow to four times the data that is in use. A run
 * competes for that memory with its tests.
 */
function limitHeapGrowth(): void {
  if (Number.parseInt(process.versions.node, 10) > NEWEST_CHECKED_NODE) return;
  setTimeout(() => {
    // Code that is cached under other flags is rejected at the next start.
    (module as { flushCompileCache?(): void }).flushCompileCache?.();
    process.getBuiltinModule("node:v8").setFlagsFromString(HEAP_FLAGS);
  }, HEAP_LIMIT_DELAY_MS).unref();
}
