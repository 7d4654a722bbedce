// Runs programs with no variable of the machine's but PATH and HOME.

import { spawnSync } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { main } from "../../src/cli/main.ts";
import { formatDiagnostics } from "../../src/diagnostics/format.ts";
import { folder, ROOT } from "./folders.js";

export const CLI = join(ROOT, "dist/cli.cjs");

export function run(program, args, { cwd = folder(), env = {}, input } = {}) {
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

/** The command in this process, which is enough unless a program is to run. */
export async function command(argv, { cwd = folder(), env = {} } = {}) {
  const output = { stdout: "", stderr: "" };
  const print = (text) => {
    output.stdout += text;
  };
  const report = (diagnostics) => {
    output.stderr += formatDiagnostics(diagnostics);
  };
  const code = await main({ argv, env, cwd, print, report, columns: () => 80 });
  return { code, ...output };
}

export const lines = (text) => text.split("\n").filter(Boolean);
