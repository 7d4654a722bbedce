// The scripts are static, so that completion never waits for Node.

import { compile } from "../../table/compile.js";
import type { AnyTable } from "../../table/table.js";
import { bashScript } from "./bash.js";
import { fishScript } from "./fish.js";
import { powerShellScript } from "./powershell.js";
import { programOf } from "./program.js";
import { zshScript } from "./zsh.js";

export const SCRIPTS = {
  bash: bashScript,
  zsh: zshScript,
  fish: fishScript,
  powershell: powerShellScript,
};

/**
 * Returns a shell completion script. `program` is the command to complete, by default the table's
 * name.
 */
export function completion(
  table: AnyTable,
  shell: "bash" | "zsh" | "fish" | "powershell",
  options: { program?: string | undefined } = {},
): string {
  if (!Object.hasOwn(SCRIPTS, shell))
    throw new TypeError("the shell must be bash, zsh, fish or powershell");
  return SCRIPTS[shell](programOf([compile(table)], options.program ?? table.name));
}
