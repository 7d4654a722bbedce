// Asks a Boost.Test binary for its tree.

import { isUtf8 } from "node:buffer";
import type { ChildProcess } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { error } from "../../config/diagnostics/diagnostic.js";
import { exitWith, USAGE_EXIT_CODE } from "../../config/diagnostics/exit-error.js";
import { clip, quoted } from "../../config/diagnostics/text.js";
import { TREE_LIMITS } from "../../config/sources/files/file-error.js";
import { compile } from "../../config/table/compile.js";
import { boostTest } from "../../presets/boost.js";
import { readBoostDot } from "../../select/boost-dot.js";
import type { Unit } from "../../select/unit.js";
import type { Invocation } from "../binary.js";
import { type Exit, exitText } from "../process/exit.js";
import { limitHeapGrowth } from "../process/heap.js";
import type { Processes } from "../process/processes.js";
import { cleanEnvironment, runProgram } from "../process/program.js";
import { rejectUnloadable } from "../process/start-errors.js";
import {
  diskFullError,
  isDiskFull,
  withTemporaryDirectory,
} from "../process/temporary-directory.js";
import { isBoostBinary } from "./recognize.js";

/** A million cases list in a few seconds. A program that takes this long is doing something else. */
const DEFAULT_TIMEOUT_MS = 120_000;
/** A timeout that suits one case may be too short to list thousands. */
const MIN_TIMEOUT_MS = 3000;
const POLL_MS = 100;
/** About 5,000 cases. */
const LARGE_BYTES = 1024 * 1024;
const LIST_FLAG = "--list_content=DOT";
const MAX_BYTES = TREE_LIMITS.mebibytes * 1024 * 1024;
const TOO_LARGE = `its output passed the limit of ${TREE_LIMITS.mebibytes} MiB`;

interface Answer {
  exit: Exit;
  trees: Unit[];
  isGarbled: boolean;
  takesFlags: boolean;
  /** The first line of its output. */
  firstLine: string | undefined;
  /** Why we ended it. */
  limit: string | undefined;
}

async function askForTree(
  invocation: Invocation,
  flags: readonly string[],
  processes: Processes | undefined,
  timeoutMs: number,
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
  const env = {
    ...cleanEnvironment(invocation.env, [compile(boostTest)]),
    BOOST_TEST_LIST_CONTENT: "DOT",
  };
  const exit = await (processes?.launch ?? runProgram)(
    [...invocation.command, ...flags, ...invocation.args],
    { env, cwd: invocation.cwd, stdio: ["ignore", "pipe", "pipe"] },
    watch,
  ).finally(() => clearInterval(timer));
  const takesFlags = file !== undefined && existsSync(file);
  if (takesFlags && statSync(file).size > MAX_BYTES) limit ??= TOO_LARGE;
  const bytes = limit
    ? []
    : [
        ...streams.map((chunks) => Buffer.concat(chunks.splice(0))),
        ...(takesFlags ? [readFileSync(file)] : []),
      ];
  if (bytes.some(({ length }) => length > LARGE_BYTES)) limitHeapGrowth();
  const outputs = bytes.map(String);
  const firstLine = outputs
    .map((text) => text.slice(0, 2000).trim().split(/\r?\n/, 1)[0])
    .find(Boolean);
  const isGarbled = !bytes.every((each) => isUtf8(each));
  return { exit, trees: outputs.flatMap(readBoostDot), isGarbled, firstLine, limit, takesFlags };
}

/** Without `processes`, the listing shares our process group. A `timeoutMs` of 0 is no limit. */
export async function listTree(
  invocation: Invocation,
  processes?: Processes,
  timeoutMs: number = DEFAULT_TIMEOUT_MS,
): Promise<{ root: Unit; takesFlags: boolean; isGarbled: boolean }> {
  const { command, args } = invocation;
  // The variable asks for the listing, also through a wrapper. The flag makes a program that is no
  // Boost.Test binary give up at once. A file is written four times as fast as stderr, and shows
  // that flags arrive.
  const ask = (flags: readonly string[], file?: string): Promise<Answer> =>
    askForTree(invocation, flags, processes, timeoutMs, file);
  const isBoost = (): boolean => command.some((arg) => isBoostBinary(arg, invocation));
  let answer = await withTemporaryDirectory(async (directory) => {
    const file = join(directory, "tree");
    const inFile = await ask([LIST_FLAG, `--report_sink=${file}`], file);
    if (isDiskFull(directory)) throw diskFullError(directory);
    return inFile;
  });
  if (answer.trees.length === 0 && !answer.limit) {
    const mayRefuse = answer.takesFlags || args.length > 0 || isBoost();
    // In a container it cannot write our file, and its `main` or init function may refuse any argument.
    if (answer.exit === 0 && !answer.takesFlags) answer = await ask([LIST_FLAG]);
    if (answer.trees.length === 0 && mayRefuse && typeof answer.exit === "number")
      answer = await ask([]);
  }
  const { exit, trees, isGarbled, takesFlags, firstLine, limit } = answer;
  const [root, another] = trees;
  if (root && !another) return { root, takesFlags, isGarbled };

  // Behind a wrapper, the first argument alone would not say which binary it is.
  const program = command.join(" ");
  rejectUnloadable(program, exit);
  const ending = `it ended with ${exitText(exit)}${firstLine ? ` and said: ${clip(firstLine, 200)}` : ""}`;
  const message = `${quoted(program)} gave no test tree for ${LIST_FLAG}: ${another ? "it listed several trees" : (limit ?? ending)}`;
  const hint = isBoost()
    ? `Run it with ${LIST_FLAG} to see what stops it. It needs Boost 1.72 or later.`
    : 'Name a Boost.Test binary, or a wrapper that runs one. In run, a pattern such as "!**/NAME" leaves a file out.';
  return exitWith(USAGE_EXIT_CODE, [error("no-tree", message, hint)]);
}
