// Runs programs with no variable of the machine's but PATH and HOME.

import { execFile, spawnSync } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { TestRunner } from "vitest";
import { folder, ROOT } from "./folders.js";

export const CLI = join(ROOT, "dist/cli.cjs");

const UNIX_TOOLS = ["sh", "bash", "mkfifo", "setsid"];

/** Skips the running test if it needs a tool that this system lacks. On Linux it fails instead. */
export function needsTools(words) {
  if (process.platform === "linux") return;
  const lacking = UNIX_TOOLS.find(
    (tool) => words.includes(tool) && spawnSync(tool, ["--version"], { cwd: folder() }).error,
  );
  if (lacking) TestRunner.getCurrentTest().context.skip(`this system has no ${lacking}`);
}

export function run(program, args, { cwd = folder(), env = {}, input } = {}) {
  needsTools([program, ...args]);
  const PATH = [join(cwd, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(
    delimiter,
  );
  const options = {
    cwd,
    input,
    env: { PATH, HOME: process.env.HOME, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  };
  const { status, signal, stdout, stderr, error } = spawnSync(program, args, options);
  if (error) throw error;
  return { code: status ?? signal, stdout, stderr };
}

export const node = (args, options) => run(process.execPath, args, options);

/** The built command, in a process of its own. */
export const cli = (args, options) => node([CLI, ...args], options);

/** The same without blocking, so that several can run at once. */
export function command(argv, { cwd = folder(), env = {} } = {}) {
  needsTools(argv);
  return new Promise((resolve) => {
    const options = { cwd, env, maxBuffer: 2 ** 28 };
    const child = execFile(process.execPath, [CLI, ...argv], options, (_, stdout, stderr) =>
      resolve({ code: child.exitCode ?? child.signalCode, stdout, stderr }),
    );
    child.stdin.end();
  });
}

export const lines = (text) => text.split("\n").filter(Boolean);
