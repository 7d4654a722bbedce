// Asks a Boost.Test binary for its tree.

import type { ChildProcess } from "node:child_process";
import { error } from "../diagnostics/diagnostic.js";
import { MISUSE, misuse, stop } from "../diagnostics/stop.js";
import { quoted, shown } from "../diagnostics/text.js";
import { readBoostDot } from "../select/boost-dot.js";
import type { Unit } from "../select/unit.js";
import { TREE_LIMITS } from "../sources/files/file-fault.js";
import type { Environment } from "../sources/setting.js";
import { compile } from "../table/compile.js";
import { boostTest } from "../tables/boost.js";
import { cleanEnvironment, runProgram } from "./program.js";

/** A million cases list in a few seconds. A program that takes this long is doing something else. */
const LISTING_SECONDS = 120;

/**
 * The variable asks for the listing, also through a wrapper. The flag makes a program that is no
 * Boost.Test binary give up at once, but after a `--` it could land among anybody's arguments.
 */
function listingCommand(command: readonly string[]): readonly string[] {
  return command.includes("--") ? command : [...command, "--list_content=DOT"];
}

/** The binary would obey these in place of ours, so the answer would be wrong. */
function refuseOwnSelection(command: readonly string[]): void {
  const args = command.slice(1, command.includes("--") ? command.indexOf("--") : undefined);
  const isSelecting = (word: string, index: number): boolean =>
    /^--(ru[n_test]*=|ra[ndom]*(=|$))/.test(word) ||
    (word === "-t" && args.slice(0, index).every((earlier) => earlier[0] === "-"));
  const flag = args.find(isSelecting);
  if (flag === undefined) return;
  misuse(
    `${quoted(flag)} stands after --, where runparams cannot take it into account`,
    "Move it before --",
  );
}

/** `given` must not hold the variables of the table that is in use. */
export async function binaryTree(
  command: readonly string[],
  given: Environment,
  cwd: string,
): Promise<Unit> {
  refuseOwnSelection(command);
  const streams: [Buffer[], Buffer[]] = [[], []];
  let size = 0;
  let limit: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  const watch = (child: ChildProcess): void => {
    const halt = (why: string): void => {
      limit ??= why;
      child.kill("SIGKILL");
      child.stdout?.destroy();
      child.stderr?.destroy();
    };
    timer = setTimeout(
      () => halt(`it ran past the limit of ${LISTING_SECONDS} seconds`),
      LISTING_SECONDS * 1000,
    ).unref();
    for (const [index, stream] of [child.stderr, child.stdout].entries()) {
      stream?.on("data", (chunk: Buffer) => {
        size += chunk.length;
        if (size <= TREE_LIMITS.mebibytes * 1024 * 1024) streams[index]!.push(chunk);
        else halt(`its output passed the limit of ${TREE_LIMITS.mebibytes} MiB`);
      });
    }
  };
  // None of Boost.Test's variables may redirect or refuse the listing, whichever table is in use.
  const clean = cleanEnvironment(given, [compile(boostTest)]);
  const env = { ...clean, BOOST_TEST_LIST_CONTENT: "DOT" };
  const exit = await runProgram(
    listingCommand(command),
    { env, cwd, stdio: ["ignore", "pipe", "pipe"] },
    watch,
  );
  clearTimeout(timer);
  const outputs = limit ? [] : streams.map((chunks) => Buffer.concat(chunks.splice(0)).toString());
  const [tree, another] = outputs.flatMap(readBoostDot);
  if (tree && !another) return tree;

  const said = outputs.map((text) => text.trim().slice(0, 2000).split("\n", 1)[0]).find(Boolean);
  const ending = `it ended with ${typeof exit === "number" ? `the code ${exit}` : exit}${said ? ` and said: ${shown(said, 200)}` : ""}`;
  const cause = another ? "it listed several trees" : (limit ?? ending);
  const message = `${quoted(command[0]!)} gave no test tree for --list_content=DOT: ${cause}`;
  return stop(MISUSE, [
    error(
      "no-tree",
      message,
      "Name one Boost.Test binary after --, not a tool such as ctest or make.",
    ),
  ]);
}
