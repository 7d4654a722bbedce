// Finds the command by which the user can start us again from their shell.

import { basename, isAbsolute, relative, resolve } from "node:path";
import { findExecutable, type SpawnContext } from "../system/programs.js";

const NAME = "runparams";

/** A package manager adds node_modules/.bin to PATH, but only for the process that it starts. */
function isFromPackageManager(context: SpawnContext): boolean {
  const { npm_command: command, npm_lifecycle_script: script = NAME } = context.env;
  if (command === "exec" && script.includes(NAME)) return true;
  const isLocal = /node_modules.\.bin/.test(findExecutable(NAME, context) ?? "");
  return isLocal && context.env.npm_execpath !== undefined;
}

/** `script` is the path by which Node was given our program. */
export function selfCommand(
  context: SpawnContext,
  script: string = process.argv[1] ?? "",
): string[] {
  if (isFromPackageManager(context)) {
    const packages = context.env.npm_config_package?.split("\n\n").filter(Boolean) ?? [];
    return ["npx", ...packages.map((each) => `--package=${each}`), NAME];
  }
  if (basename(script) !== NAME || findExecutable(NAME, context)) return [NAME];
  const near = relative(resolve(context.cwd), script);
  return [near.startsWith("..") || isAbsolute(near) ? script : `./${near}`];
}
