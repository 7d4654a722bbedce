// Asks a Boost.Test binary for its tree.

import { isUtf8 } from "node:buffer";
import type { ChildProcess } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, error, warning } from "../config/diagnostics/diagnostic.js";
import { ExitError, exitWith, USAGE_EXIT_CODE } from "../config/diagnostics/exit-error.js";
import { printDiagnostics } from "../config/diagnostics/format.js";
import { clip, quoted } from "../config/diagnostics/text.js";
import { TREE_LIMITS } from "../config/sources/files/file-error.js";
import { compile } from "../config/table/compile.js";
import { boostTest } from "../presets/boost.js";
import type { Invocation } from "../run/framework.js";
import { areExclusive, type CaseOptions } from "../run/options.js";
import { type Exit, exitText } from "../run/process/exit.js";
import type { Processes } from "../run/process/processes.js";
import { cleanEnvironment, freeSlot, runProgram, withSlot } from "../run/process/program.js";
import { rejectUnloadable } from "../run/process/start-errors.js";
import { diskFullError, isDiskFull, withTemporaryDirectory } from "../run/temporary-directory.js";
import { readBoostDot } from "../select/boost-dot.js";
import type { Unit } from "../select/unit.js";
import type { SpawnContext } from "../system/programs.js";
import type { Binary } from "./binary.js";
import {
  rejectSetInCommand,
  rejectSeveral,
  withFlags,
  withoutSettings,
} from "./command-settings.js";
import { isBoostBinary, oldVersionIn, UPGRADE_HINT, unselectableName } from "./recognize.js";
import { toolIn } from "./tools.js";

/** A million cases list in a few seconds. A program that takes this long is doing something else. */
const DEFAULT_TIMEOUT_MS = 120_000;
/** A timeout that suits one case may be too short to list thousands. */
const MIN_TIMEOUT_MS = 3000;
const POLL_MS = 100;
const LIST_FLAG = "--list_content=DOT";
const MAX_BYTES = TREE_LIMITS.mebibytes * 1024 * 1024;
const TOO_LARGE = `its output passed the limit of ${TREE_LIMITS.mebibytes} MiB`;

/** Given one of these, a binary would write to the user's files, or list something else. */
const UNFIT_FOR_LISTING = [
  "logger",
  "log_sink",
  "report_sink",
  "report_memory_leaks_to",
  "list_content",
  "list_labels",
  "wait_for_debugger",
];

function noTreeHint(command: readonly string[], spawnContext: SpawnContext): string {
  if (toolIn(command)) return "Name one Boost.Test binary, not a tool such as ctest or make.";
  return command.some((arg) => isBoostBinary(arg, spawnContext))
    ? "Run it with --list_content=DOT to see what stops it."
    : "Name a Boost.Test binary, or a wrapper that runs one.";
}

/** How a listing is run. Without `processes`, it shares our process group. */
interface Listing {
  processes?: Processes;
  /** 0 for no limit. */
  timeoutMs?: number | undefined;
}

interface Answer {
  exit: Exit;
  trees: Unit[];
  isGarbled: boolean;
  takesFlags: boolean;
  /** The first line of its output. */
  firstLine: string | undefined;
  outputs: string[];
  /** Why we ended it. */
  limit: string | undefined;
}

async function askForTree(
  command: readonly string[],
  spawnContext: SpawnContext,
  { processes, timeoutMs = DEFAULT_TIMEOUT_MS }: Listing,
  file?: string,
): Promise<Answer> {
  const streams: Buffer[][] = [[], []];
  let size = 0;
  let limit: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  const watch = (child: ChildProcess): void => {
    const halt = (why: string): void => {
      limit ??= why;
      if (processes) processes.kill(child);
      else child.kill("SIGKILL");
      child.stdout?.destroy();
      child.stderr?.destroy();
    };
    const now = (): number => (processes ?? performance).now();
    const [start, limitMs] = [now(), Math.max(timeoutMs || Infinity, MIN_TIMEOUT_MS)];
    timer = setInterval(() => {
      if (now() - start > limitMs) halt(`it ran past the limit of ${limitMs / 1000} seconds`);
    }, POLL_MS).unref();
    for (const [index, stream] of [child.stderr, child.stdout].entries()) {
      stream?.on("data", (chunk: Buffer) => {
        size += chunk.length;
        if (size <= MAX_BYTES) streams[index]!.push(chunk);
        else halt(TOO_LARGE);
      });
    }
  };
  // None of Boost.Test's variables may redirect or refuse the listing, whichever table is in use.
  const clean = cleanEnvironment(spawnContext.env, [compile(boostTest)]);
  const env = { ...clean, BOOST_TEST_LIST_CONTENT: "DOT" };
  const exit = await (processes?.launch ?? runProgram)(
    command,
    { env, cwd: spawnContext.cwd, stdio: ["ignore", "pipe", "pipe"] },
    watch,
  );
  clearInterval(timer);
  const hasFile = file !== undefined && existsSync(file);
  if (hasFile && statSync(file).size > MAX_BYTES) limit ??= TOO_LARGE;
  else if (hasFile) streams.push([readFileSync(file)]);
  const bytes = limit ? [] : streams.map((chunks) => Buffer.concat(chunks.splice(0)));
  const outputs = bytes.map(String);
  const firstLine = outputs
    .map((text) => text.trim().slice(0, 2000).split(/\r?\n/, 1)[0])
    .find(Boolean);
  const isGarbled = !bytes.every((each) => isUtf8(each));
  return {
    exit,
    trees: outputs.flatMap(readBoostDot),
    isGarbled,
    firstLine,
    outputs,
    limit,
    takesFlags: hasFile,
  };
}

/** The environment of `spawnContext` must not contain the variables of the table that is in use. */
export async function listBinary(
  command: readonly string[],
  spawnContext: SpawnContext,
  listing: Listing = {},
): Promise<Binary> {
  rejectSetInCommand(command, spawnContext, ["run_test", "random"]);
  rejectSeveral(command, spawnContext);
  const harmless = withoutSettings(command, spawnContext, UNFIT_FOR_LISTING);
  // The variable asks for the listing, also through a wrapper. The flag makes a program that is no
  // Boost.Test binary give up at once. A file is written four times as fast as stderr, and shows
  // that flags arrive.
  const ask = (flags: readonly string[], file?: string): Promise<Answer> =>
    askForTree(withFlags(harmless, spawnContext, flags), spawnContext, listing, file);
  let answer = await withTemporaryDirectory(async (directory) => {
    const file = join(directory, "tree");
    const inFile = await ask([LIST_FLAG, `--report_sink=${file}`], file);
    if (isDiskFull(directory)) throw diskFullError(directory);
    return inFile;
  });
  if (answer.trees.length === 0 && !answer.limit) {
    const mayRefuse =
      answer.takesFlags ||
      command.includes("--") ||
      command.some((arg) => isBoostBinary(arg, spawnContext));
    // In a container it cannot write our file, and its `main` or init function may refuse any argument.
    if (answer.exit === 0 && !answer.takesFlags) answer = await ask([LIST_FLAG]);
    if (answer.trees.length === 0 && mayRefuse && typeof answer.exit === "number")
      answer = await ask([]);
  }
  const { exit, trees, isGarbled, takesFlags, firstLine, limit } = answer;
  const [root, another] = trees;
  // Behind a wrapper, the first argument alone would not say which binary it is.
  const program = command.join(" ");
  const askVersion = async (): Promise<string | undefined> =>
    (await ask(["--version"])).outputs.map(oldVersionIn).find(Boolean);
  if (root && !another) {
    const name = unselectableName(root);
    const version = name && (await askVersion());
    if (name && version) {
      const message = `${quoted(program)} is built with Boost ${version}, in which no filter can select a test such as ${quoted(name)}`;
      printDiagnostics([warning("unsupported", message, UPGRADE_HINT)]);
    }
    return { ...spawnContext, command, root, takesFlags, isGarbled };
  }

  rejectUnloadable(program, exit, firstLine);
  const version = exit === 0 || limit || toolIn(command) ? undefined : await askVersion();
  if (version) {
    const message = `${quoted(program)} is built with Boost ${version}, which is too old to list its tests for runparams`;
    exitWith(USAGE_EXIT_CODE, [error("no-tree", message, UPGRADE_HINT)]);
  }
  const ending = `it ended with ${exitText(exit)}${firstLine ? ` and said: ${clip(firstLine, 200)}` : ""}`;
  const cause = another ? "it listed several trees" : (limit ?? ending);
  const message = `${quoted(program)} gave no test tree for --list_content=DOT: ${cause}`;
  return exitWith(USAGE_EXIT_CODE, [error("no-tree", message, noTreeHint(command, spawnContext))]);
}

function withExclusionHint(diagnostic: Diagnostic): Diagnostic {
  const hint = `${diagnostic.hint} To skip it, add a pattern such as "!**/NAME".`;
  return diagnostic.code === "no-tree" ? { ...diagnostic, hint } : diagnostic;
}

export interface ListingRequest extends Invocation, Listing {
  options: CaseOptions;
  /** If it lists no tree, that is no error. */
  isOptional: boolean;
}

/**
 * Lists `jobs` binaries at a time, and exits with the errors of all that list no tree. Equal
 * invocations are listed once.
 */
export async function listAll(
  programs: readonly ListingRequest[],
  jobs: number,
  processes: Processes,
): Promise<(Binary | undefined)[]> {
  const binaries: Binary[] = [];
  const errors: unknown[] = [];
  const keys = programs.map(({ command, cwd, env }) => JSON.stringify([command, cwd, env]));
  const indexByKey = new Map(keys.map((key, at) => [key, at]));
  const running = new Map<number, { options: CaseOptions; done: Promise<unknown> }>();
  const mustWait = (options: CaseOptions): boolean =>
    running.size >= jobs ||
    [...running.values()].some((other) => areExclusive(options, other.options));
  const ends = (): Promise<unknown>[] => Array.from(running.values(), ({ done }) => done);
  for (const [at, { command, env, cwd, options, timeoutMs, isOptional }] of programs.entries()) {
    if (indexByKey.get(keys[at]!) !== at) continue;
    while (mustWait(options)) await Promise.race(ends());
    const slot = freeSlot(running.keys());
    const done = listBinary(command, { env: withSlot(env, slot), cwd }, { processes, timeoutMs })
      .then((binary) => {
        binaries[at] = binary;
      })
      .catch((thrown) => {
        if (!isOptional || processes.interruption) errors[at] = thrown;
      })
      .finally(() => running.delete(slot));
    running.set(slot, { options, done });
  }
  await Promise.all(ends());
  const exits = errors.filter(Boolean).map((thrown) => {
    if (thrown instanceof ExitError) return thrown;
    throw thrown;
  });
  return exits[0]
    ? exitWith(
        exits[0].exitCode,
        exits.flatMap(({ diagnostics }) => diagnostics).map(withExclusionHint),
      )
    : keys.map((key) => binaries[indexByKey.get(key)!]);
}
